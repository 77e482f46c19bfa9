package dev.tailwatch.detect.shape;

import dev.tailwatch.detect.Measure;
import dev.tailwatch.evt.sample.Tuned;

/** γ and θ, each with its bets on a change for the worse and for the better. */
@SuppressWarnings("ImmutableEnumChecker") // A record of two numbers cannot change.
enum Index {
  GAMMA(Measure.HEAVINESS, new Bet(Index.HEAVIER_SHARE, Index.HEAVIER), new Bet(0.4, -1)),
  THETA(Measure.CLUSTERING, new Bet(Index.BURSTIER_SHARE, Index.BURSTIER), new Bet(1, -1));

  /** The bet on a heavier tail is that γ nearly doubles, in the highest of the peaks. */
  @Tuned(low = 0.35, high = 0.55)
  private static final double HEAVIER = 0.45;

  @Tuned(low = 0.15, high = 0.5)
  private static final double HEAVIER_SHARE = 0.3;

  @Tuned(low = 0.45, high = 0.75)
  private static final double BURSTIER = 0.6;

  @Tuned(low = 0.25, high = 1)
  private static final double BURSTIER_SHARE = 0.5;

  /** What Hill's estimate at so low a threshold has over γ, on Student's laws. */
  private static final double BIAS = 0.2;

  final Measure measure;
  final Bet worse;
  final Bet better;

  Index(Measure measure, Bet worse, Bet better) {
    this.measure = measure;
    this.worse = worse;
    this.better = better;
  }

  /**
   * The index that a mean effect stands for. The mean log height of the peaks is Hill's estimate,
   * and the sum of the grades' autocorrelations is about the mean size of a cluster less 1.
   */
  double of(double effect) {
    return this == GAMMA ? effect - BIAS : 1 / (1 + Math.max(0, effect));
  }
}
