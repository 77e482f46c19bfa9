package dev.tailwatch.detect.event;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;

/**
 * How often one view passes a distance: a Fréchet law for its block peaks, fitted to their median
 * and their 90% quantile. The largest tenth has no say in it, so past incidents do not hide the
 * next one.
 *
 * @param ordinary the 90% quantile; 0 if the view has hardly ever left its centre
 * @param gamma the local tail index between the two quantiles
 * @param ordinaryPeriod in how many observations {@code ordinary} is passed once
 * @param weight the fit is as exact as a Hill estimate from so many values
 * @param common a peak that came too often to be rare, whatever the fit says
 * @param repeated a peak that came three times, and so is not critical; infinite if peaks are few
 */
record PeakTail(
    @Stored(1) double ordinary,
    @Stored(2) double gamma,
    @Stored(3) double ordinaryPeriod,
    @Stored(4) double weight,
    @Stored(5) double common,
    @Stored(6) double repeated) {

  /** What has come so many times is a habit of the series. */
  static final int HABIT = 3;

  /** The quantile of the peaks that counts as ordinary. */
  @Tuned(low = 0.85, high = 0.93)
  static final double ORDINARY = 0.9;

  /** That of most telemetry and returns. */
  @Tuned(low = 0.2, high = 0.3)
  static final double TYPICAL_GAMMA = 0.25;

  /** Short blocks overstate γ, so the typical one counts as so many of them. */
  @Tuned(low = 100, high = 300)
  private static final double PRIOR_BLOCKS = 200;

  /** The weight of short blocks, and of few. With less, the predictive level has no bound. */
  @Tuned(low = 7, high = 12)
  private static final double LEAST_WEIGHT = 9;

  /** A peak is common if it comes so many times a period: by default, twice a day. */
  @Tuned(low = 10, high = 30)
  private static final double COMMON = 20;

  /** The variance of γ̂ is γ² times this over the number of blocks, by that of sample quantiles. */
  private static final double VARIANCE = 2.3;

  /** If this share of the blocks has no peak, as with rare errors, the others are the sample. */
  @Tuned(low = 0.2, high = 0.45)
  private static final double SPARSE = 1.0 / 3;

  /** Fits a view of distances, whose alert level is to be passed once in {@code period}. */
  static PeakTail of(PeakMemory.Sizes all, int blockLength, double period) {
    PeakMemory.Sizes peaks = all.quantile(SPARSE) > 0 ? all : all.positive();
    int count = peaks.count();
    if (count < HABIT) {
      return new PeakTail(0, 0, 1, Double.MAX_VALUE, 0, Double.POSITIVE_INFINITY);
    }
    double ordinary = peaks.quantile(ORDINARY);
    double gamma =
        Math.log(ordinary / peaks.quantile(0.5)) / Math.log(blocks(ORDINARY) / blocks(0.5));
    boolean isYoung = blockLength < PeakMemory.FULL_LENGTH;
    if (isYoung && gamma > TYPICAL_GAMMA) {
      gamma -= (gamma - TYPICAL_GAMMA) * PRIOR_BLOCKS / (PRIOR_BLOCKS + count);
    }
    double observations = (double) blockLength * all.count();
    return new PeakTail(
        ordinary,
        gamma,
        observations / count * blocks(ORDINARY),
        isYoung ? LEAST_WEIGHT : Math.max(LEAST_WEIGHT, count / VARIANCE),
        peaks.afterLargest(
            (int) Math.min(count / 2.0, Math.max(HABIT, COMMON * observations / period))),
        count < 3 * LEAST_WEIGHT ? Double.POSITIVE_INFINITY : peaks.afterLargest(HABIT - 1));
  }

  /** A typical tail through a given ordinary peak. */
  static PeakTail typical(double ordinary, int blockLength) {
    return new PeakTail(
        ordinary,
        TYPICAL_GAMMA,
        blockLength * blocks(ORDINARY),
        Double.MAX_VALUE,
        0,
        Double.POSITIVE_INFINITY);
  }

  /** The return period of a quantile of the peaks, in blocks. */
  private static double blocks(double quantile) {
    return -1 / Math.log(quantile);
  }

  PeakTail noHeavierThan(double most) {
    return new PeakTail(ordinary, Math.min(gamma, most), ordinaryPeriod, weight, common, repeated);
  }

  /** Whether the view has a spread by which a distance can be called rare. */
  boolean hasScale() {
    return ordinary > 0;
  }

  /**
   * The distance that is passed once in {@code period} observations. One from the best fit would be
   * passed more often, so this is the predictive one, which allows for the error of γ.
   */
  double distance(double period) {
    double reach = Math.log(period / ordinaryPeriod);
    return ordinary * Math.exp(gamma * (weight * Math.expm1(reach / weight)));
  }

  /** The same if the tail were a typical one. */
  double typicalDistance(double period) {
    return ordinary * Math.pow(period / ordinaryPeriod, TYPICAL_GAMMA);
  }

  /**
   * The logarithm of a distance's return period: the inverse of the larger of those two. The fit
   * says nothing below the ordinary peak, where the law is taken to be exponential.
   */
  double logPeriod(double distance) {
    if (distance <= ordinary) {
      return Math.log(ordinaryPeriod) * Math.max(0, distance) / ordinary;
    }
    double excess = Math.log(distance / ordinary);
    return Math.log(ordinaryPeriod)
        + Math.min(excess / TYPICAL_GAMMA, weight * Math.log1p(excess / gamma / weight));
  }
}
