package dev.tailwatch.evt.forecast;

import dev.tailwatch.state.Stored;

/**
 * Where the next value is expected: a slow level, plus a share of the last value's distance from
 * it. That is the AR(1) mean of McNeil and Frey (2000), fitted recursively, with each error cut to
 * three deviations so that a wild value moves nothing (Masreliez and Martin 1977).
 */
final class ConditionalMean {
  private static final double LARGEST_RESIDUAL = 3;

  /** The share starts as if so many values had shown it to be 0; 100 to 500 do alike on markets. */
  private static final double PRIOR = 100;

  /**
   * The values over which the distances are watched for lying to one side, after Trigg and Leach
   * (1967). By chance their mean is then an eighth of their mean size, whose fourth power leaves
   * the level alone; after a step it is all of it, and the level follows at the quickest rate.
   */
  private static final double WATCHED = 50;

  private static final double QUICKEST = 1 / 8.0;

  private static final int LEVEL_MEMORY = 2 * GarchMixture.MEMORY;

  @Stored(1)
  double level;

  @Stored(3)
  double distance;

  @Stored(4)
  double products;

  @Stored(5)
  double squares;

  @Stored(6)
  double meanDistance;

  @Stored(2)
  double meanSize;

  /** Follows from the products and the squares. */
  private transient double share;

  /** One that is to be loaded. */
  ConditionalMean() {}

  ConditionalMean(double level, double deviation) {
    this.level = level;
    meanSize = deviation;
  }

  ConditionalMean copy() {
    ConditionalMean copy = new ConditionalMean(level, meanSize);
    copy.distance = distance;
    copy.products = products;
    copy.squares = squares;
    copy.meanDistance = meanDistance;
    copy.share = share;
    return copy;
  }

  /** The AR(1) coefficient. */
  double share() {
    return share;
  }

  double next() {
    return level + share * distance;
  }

  /** About how far the share's log-likelihood leads that of none. */
  double lead() {
    return share * products / 2;
  }

  @Stored.AfterLoad
  void fitShare() {
    double free = products / (squares + PRIOR);
    share = free > 1 ? 1 : free < -1 ? -1 : free;
  }

  /** Takes the next error, the variance that it was to have, and how many values came before. */
  void add(double error, double variance, long count) {
    // Errors are seldom cut, and only then is the root needed.
    double cut =
        error * error > LARGEST_RESIDUAL * LARGEST_RESIDUAL * variance
            ? Math.copySign(LARGEST_RESIDUAL * Math.sqrt(variance), error)
            : error;
    double weighted = distance / variance;
    double now = share * distance + cut;
    products += weighted * now - products * (1.0 / GarchMixture.MEMORY);
    squares += weighted * distance - squares * (1.0 / GarchMixture.MEMORY);
    fitShare();
    distance = now;

    meanDistance += (distance - meanDistance) * (1 / WATCHED);
    meanSize += (Math.abs(distance) - meanSize) * (1 / WATCHED);
    double onesided = meanDistance / meanSize;
    double rate = QUICKEST * (onesided * onesided) * (onesided * onesided);
    double move =
        distance * (rate + (count < LEVEL_MEMORY ? 1.0 / (double) count : 1.0 / LEVEL_MEMORY));
    level += move;
    distance -= move;
  }
}
