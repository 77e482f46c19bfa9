package dev.tailwatch.detect.shape;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;

/**
 * The past scores of one index, in bins. While nothing changes, the rank of a new score among them
 * is uniform whatever their law, so no threshold has to be fitted to a series.
 */
final class Reference {
  static final int BINS = 48;

  /** When there are so many scores, a quarter of each is forgotten. */
  @Tuned(low = 1000, high = 4000)
  private static final int MEMORY = 2000;

  /** The weight of each further lag in the sum of the ranks' autocorrelations. */
  @Tuned(low = 0.85, high = 0.98)
  private static final double DECAY = 0.95;

  /** That sum for independent values, whose scores share the errors of a {@link Body}. */
  @Tuned(low = 0.15, high = 0.5)
  private static final double INDEPENDENT = 0.3;

  /** Dependence skews a sum as well as widening it, so the factor on its variance is too little. */
  @Tuned(low = 1.5, high = 3)
  private static final double SKEW = 2;

  /**
   * A rank cannot tell a record from a crash. So beyond the highest score the tail is taken to fall
   * by a factor of e in so many bins, as it does there for γ from 0.25 to 1.
   */
  @Tuned(low = 1.5, high = 3)
  private static final double BEYOND = 2;

  /** No score is taken to be rarer, so that one wrong value raises no alert on a fast series. */
  private static final double RAREST = 2.5e-5;

  private static final int LEAST_TO_EXTRAPOLATE = 3;

  /** The sum is shrunk as if so many independent scores had come first. */
  private static final int PRIOR = 50;

  /** The scores in each bin or a higher one, and then 0. */
  private final @Stored(1) float[] atLeast = new float[BINS + 1];

  private final @Stored(2) Mean effect = new Mean();

  /** The latest centred ranks, summed with decaying weights. */
  private @Stored(3) double trace;

  private @Stored(4) double products;

  /** The ranks from 0, the top, to 1 that a new score shares with the others in its bin. */
  record Rank(double from, double to) {
    double middle() {
      return (from + to) / 2;
    }
  }

  Rank rank(int bin) {
    double share = 1 / (size() + 1);
    if (atLeast[bin] > 0 || size() < LEAST_TO_EXTRAPOLATE) {
      return new Rank(atLeast[bin + 1] * share, (atLeast[bin] + 1) * share);
    }
    int empty = 0;
    while (atLeast[bin - empty - 1] == 0) {
      empty++;
    }
    return new Rank(0, Math.max(RAREST, share * Math.exp(-empty / BEYOND)));
  }

  void add(Score score, Rank rank) {
    // The bets pay by −ln p, which is exponential: its mean and its variance are 1.
    double centred = -Math.log(rank.middle()) - 1;
    products += centred * trace;
    trace = DECAY * trace + centred;
    effect.add(score);
    for (int bin = 0; bin <= score.bin(); bin++) {
      atLeast[bin]++;
    }
    if (size() > MEMORY) {
      for (int bin = 0; bin < BINS; bin++) {
        atLeast[bin] *= 0.75f;
      }
      products *= 0.75;
      effect.fade(0.75);
    }
  }

  double size() {
    return atLeast[0];
  }

  /**
   * How much higher the scores of another reference are, as the z of the rank-sum test. It is NaN
   * if either has none.
   */
  double excessOf(Reference other) {
    double wins = 0;
    for (int bin = 0; bin < BINS; bin++) {
      double beaten = size() - (atLeast[bin] + atLeast[bin + 1]) / 2;
      wins += beaten * (other.atLeast[bin] - other.atLeast[bin + 1]);
    }
    double pairs = size() * other.size();
    return (wins - pairs / 2) / Math.sqrt(dispersion() * pairs * (size() + other.size() + 1) / 12);
  }

  /** The mean effect; NaN without scores. */
  double effect() {
    return effect.value();
  }

  /** How many scores are worth one independent score, as in quasi-likelihood. */
  double dispersion() {
    double excess = products / (size() + PRIOR) - INDEPENDENT;
    return excess > 0 ? Math.pow(1 + 2 * excess, SKEW) : 1;
  }
}
