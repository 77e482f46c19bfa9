package dev.tailwatch.model;

import java.util.Locale;

/** The quantiles of a histogram that are watched, each as a series of its own. */
public enum Quantile {
  P50(0.5),
  P99(0.99);

  private final double share;

  Quantile(double share) {
    this.share = share;
  }

  public double share() {
    return share;
  }

  /** What follows the metric's name in that of the series. */
  public String suffix() {
    return "." + name().toLowerCase(Locale.ROOT);
  }
}
