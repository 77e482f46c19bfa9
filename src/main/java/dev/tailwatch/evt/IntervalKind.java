package dev.tailwatch.evt;

import java.util.Locale;

/** How the headline's 95% intervals are made. */
public enum IntervalKind {
  /**
   * Allows for serial dependence and, with the default estimators, for the bias that the sample
   * shows.
   */
  DEPENDENT,
  /** The papers' variances, for independent data and no bias. */
  ASYMPTOTIC,
  /** Resamples single values for γ, and blocks for θ. */
  BOOTSTRAP;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
