package dev.tailwatch.model;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the page shows of one series and tail.
 *
 * @param timesMicros the time of each value of the window, oldest first
 * @param values the window after the transform, in the sign of the series
 * @param history earlier headline estimates, oldest first
 * @param alerts recent alert records, firing and resolved, oldest first
 * @param bands one for each value, by the alert levels as they are now; or none
 * @param forecasts the latest 1% levels that were forecast, oldest first
 */
public record SeriesDetail(
    SeriesSummary summary,
    long[] timesMicros,
    double[] values,
    List<Point> history,
    List<Alert> alerts,
    Diagnostics diagnostics,
    List<Band> bands,
    List<Forecast.Past> forecasts) {

  public SeriesDetail with(SeriesSummary other) {
    return new SeriesDetail(
        other, timesMicros, values, history, alerts, diagnostics, bands, forecasts);
  }

  /** The headline at one moment. */
  public record Point(
      Instant time,
      long seq,
      Estimate.@Nullable Index tailIndex,
      Estimate.@Nullable Index extremalIndex) {
    public static Point of(Estimate estimate) {
      return new Point(
          estimate.time(), estimate.seq(), estimate.tailIndex(), estimate.extremalIndex());
    }
  }
}
