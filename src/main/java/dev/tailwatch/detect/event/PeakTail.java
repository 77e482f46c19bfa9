package dev.tailwatch.detect.event;

import dev.tailwatch.state.Stored;

/**
 * How often one view passes a distance: a Fréchet law for its block peaks, fitted to their median
 * and their 90% quantile. The largest tenth has no say in it, so past incidents do not hide the
 * next one.
 *
 * @param high the 90% quantile; 0 if the view has hardly ever left its centre
 * @param gamma the local tail index between the two quantiles
 * @param plainGamma the same before short blocks were allowed for, and so no smaller
 * @param highPeriod in how many observations {@code high} is passed once
 * @param weight the fit is as exact as a Hill estimate from so many values
 * @param common a distance that was reached too often to be rare, whatever the fit says
 * @param repeated one that was reached three times, and so is not critical
 * @param span how many observations the peaks come from
 */
record PeakTail(
    @Stored(1) double high,
    @Stored(2) double gamma,
    @Stored(3) double plainGamma,
    @Stored(4) double highPeriod,
    @Stored(5) double weight,
    @Stored(6) double common,
    @Stored(7) double repeated,
    @Stored(8) double span) {
  /** Of a view that is not judged. */
  static final PeakTail UNUSED = new PeakTail(Double.POSITIVE_INFINITY, 0, 0, 1, 1, 0, 0, 0);

  private static final double HIGH = 0.9;

  /** The log of the ratio of the two quantiles' return periods. */
  private static final double SPAN = Math.log(Math.log(0.5) / Math.log(HIGH));

  /** The variance of γ̂ is γ² times this over the number of blocks, by that of sample quantiles. */
  private static final double VARIANCE = 2.3;

  /**
   * With fewer peaks, {@link #weight} stays at this, since the predictive level would have no
   * bound.
   */
  private static final double LEAST_WEIGHT = 16;

  private static final int LEAST_PEAKS = 3;

  /**
   * Fewer peaks give only an order of magnitude, so a critical alert takes that many times their
   * size.
   */
  private static final int FEW_PEAKS = 10;

  /** A larger γ is the gap between rounding errors and real movements, or between two modes. */
  private static final double HEAVIEST = 1.5;

  /** That of most telemetry and returns. */
  static final double TYPICAL_GAMMA = 0.25;

  /**
   * Short blocks overstate γ, so the typical one counts as so many of them. Chosen on the labelled
   * sets.
   */
  private static final double PRIOR_BLOCKS = 100;

  /**
   * Blocks of four read an exponential tail as γ = 0.5. Somewhat less than that is the most taken
   * off.
   */
  private static final double MOST_OVERSTATED = 0.4;

  /**
   * What this share of blocks reaches is no incident any more: about two a day at one value a
   * minute.
   */
  private static final double COMMON_SHARE = 0.04;

  /**
   * The alert level keeps so far above that, so that the same again, with some noise, stays quiet.
   */
  private static final double ABOVE_COMMON = 1.3;

  /** Fits one view, whose alert level is to be passed once in {@code period} observations. */
  static PeakTail of(PeakMemory memory, View view, double period) {
    short[] codes = memory.sortedCodes(view);
    int n = codes.length;
    // Where many blocks have no peak, as with rare errors, the others are the sample.
    int from = 0;
    if (memory.size(codes[n / 3]) == 0) {
      while (from < n && memory.size(codes[from]) == 0) {
        from++;
      }
    }
    int count = n - from;
    if (count < LEAST_PEAKS) {
      return new PeakTail(0, 0, 0, 1, 1, 0, 0, 0);
    }
    double median = memory.size(codes[from + (count - 1) / 2]);
    double high =
        memory.size(codes[from + (int) (HIGH * (count - 1) + 0.5)]) + step(memory, codes, from) / 2;
    double plainGamma = Math.min(HEAVIEST, Math.log(high / median) / SPAN);
    double gamma = plainGamma;
    if (memory.blockLength() < PeakMemory.FULL_LENGTH && gamma > TYPICAL_GAMMA) {
      gamma -=
          Math.min(
              MOST_OVERSTATED, (gamma - TYPICAL_GAMMA) * PRIOR_BLOCKS / (PRIOR_BLOCKS + count));
    }
    double observations = (double) memory.blockLength() * n;
    // Chance alone does not bring ten times the passages that were promised.
    int allowed =
        (int) Math.max(LEAST_PEAKS, Math.max(COMMON_SHARE * n, 10 * observations / period));
    return new PeakTail(
        high,
        gamma,
        plainGamma,
        observations / count / -Math.log(HIGH),
        Math.max(LEAST_WEIGHT, count / VARIANCE),
        allowed < count ? ABOVE_COMMON * memory.size(codes[n - 1 - allowed]) : 0,
        count < FEW_PEAKS ? FEW_PEAKS * high : ABOVE_COMMON * memory.size(codes[n - LEAST_PEAKS]),
        observations);
  }

  /** The least step between peaks if most are tied, as those of counts are; else 0. */
  private static double step(PeakMemory memory, short[] sorted, int from) {
    int distinct = 1;
    for (int i = from + 1; i < sorted.length; i++) {
      distinct += (sorted[i - 1] - sorted[i]) >>> 31;
    }
    if (3 * distinct > sorted.length - from) {
      return 0;
    }
    double step = Double.POSITIVE_INFINITY;
    double below = 0;
    for (int i = from; i < sorted.length; i++) {
      if (i == from || sorted[i] != sorted[i - 1]) {
        double size = memory.size(sorted[i]);
        step = size > below ? Math.min(step, size - below) : step;
        below = size;
      }
    }
    return step;
  }

  /** This with a tail index of at least so much. */
  PeakTail noLighterThan(double least) {
    return new PeakTail(
        high,
        Math.max(gamma, least),
        Math.max(plainGamma, least),
        highPeriod,
        weight,
        common,
        repeated,
        span);
  }

  /** Whether the view has a spread by which a distance can be called rare. */
  boolean hasScale() {
    return high > 0;
  }

  /**
   * The distance that is passed once in {@code period} observations. One from the best fit would be
   * passed more often, so this is the predictive one, which allows for the error of γ.
   */
  double distance(double period) {
    return distance(period, gamma);
  }

  /**
   * The same for a critical alert: on the far side where blocks are short, and beyond what keeps
   * coming.
   */
  double cautiousDistance(double period) {
    return Math.max(repeated, distance(period, plainGamma));
  }

  private double distance(double period, double index) {
    double reach = Math.log(period / highPeriod);
    return Math.max(
        common, high * Math.exp(Math.min(700, index * weight * Math.expm1(reach / weight))));
  }

  /** The inverse of {@link #distance}, but no longer than the peaks themselves allow. */
  double period(double distance) {
    double fitted =
        highPeriod * Math.exp(weight * Math.log1p(Math.log(distance / high) / (gamma * weight)));
    return distance < repeated ? Math.min(fitted, span / LEAST_PEAKS) : fitted;
  }
}
