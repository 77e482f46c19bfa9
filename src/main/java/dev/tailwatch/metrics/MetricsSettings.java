package dev.tailwatch.metrics;

/**
 * What {@code /metrics} exports.
 *
 * @param maxSeries how many series (each tail counts as one), and how many groups, get gauges of
 *     their own
 */
public record MetricsSettings(int maxSeries) {
  public static final MetricsSettings DEFAULTS = new MetricsSettings(1000);

  public MetricsSettings {
    if (maxSeries < 0) {
      throw new IllegalArgumentException("max_series must be at least 0, not " + maxSeries);
    }
  }
}
