package dev.tailwatch.evt;

import dev.tailwatch.evt.tail.TailIndexEstimator;

/** How a sample's tail approaches its power law, which decides the automatic estimator and k. */
enum TailForm {
  /** A power law from the origin holds far into the sample, as for Fréchet and Pareto. */
  STRAIGHT(TailIndexEstimator.CORRECTED_HILL),
  /**
   * One-sided, on a floor that is not zero, as latencies are. The floor causes most of the bias.
   */
  FLOORED(TailIndexEstimator.CORRECTED_MOMENT),
  /** The power law sets in late, as for Student's t and most returns. */
  CURVED(TailIndexEstimator.BLEND);

  private final TailIndexEstimator estimator;

  TailForm(TailIndexEstimator estimator) {

    this.estimator = estimator;
  }

  TailIndexEstimator estimator() {
    return estimator;
  }

  int k(SampleFraction fraction) {
    return switch (this) {
      case STRAIGHT, FLOORED -> fraction.wide();
      case CURVED -> fraction.base();
    };
  }
}
