package dev.tailwatch.detect;

/** What can shift. */
public enum Measure {
  /** Reported as γ. */
  HEAVINESS,
  /** Reported as θ. */
  CLUSTERING,
  /** Reported as the 95% quantile. */
  LEVEL
}
