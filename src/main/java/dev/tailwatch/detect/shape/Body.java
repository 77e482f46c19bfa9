package dev.tailwatch.detect.shape;

import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.SplittableRandom;

/**
 * The place and width of a series' latest values, against which the next ones are measured. That
 * makes their distances and grades blind to level and scale.
 *
 * @param floor the value that most are tied at, such as the zero of an idle series, or else the
 *     lowest. Values up to it say nothing of the others' width
 * @param centre a trimmed mean of the others
 * @param unit the mean distance from it of the same values; NaN if there are too few
 * @param raised the 80% quantile
 * @param threshold the 90% quantile
 * @param tiedShare the share of the values at the threshold that count as above it
 * @param step the distance between neighbouring values: 1 for counts, and next to nothing without
 *     ties
 */
record Body(
    @Stored(1) double floor,
    @Stored(2) double centre,
    @Stored(3) double unit,
    @Stored(4) double raised,
    @Stored(5) double threshold,
    @Stored(6) double tiedShare,
    @Stored(7) double step) {
  /** That of values with nothing to judge: no value is above or below its quantiles. */
  static final Body NONE = new Body(0, 0, Double.NaN, Double.NaN, Double.NaN, 0, 0);

  private static final double RAISED = 0.2;
  private static final double EXTREME = 0.1;

  /** What each factor of e beyond the threshold adds to a grade, for up to two of them. */
  @Tuned(low = 1, high = 3)
  private static final double EXCESS = 2;

  /** The share that is left out of the centre and the unit, at each end. */
  @Tuned(low = 0.1, high = 0.3)
  private static final double TRIM = 0.2;

  /** γ takes so many values above the floor, and θ half as many. */
  private static final int LEAST = 16;

  /** Measures some values, and reorders them. */
  static Body of(double[] values) {
    int n = values.length;
    double floor = floorOf(values);
    int idle = 0;
    for (int i = 0; i < n; i++) {
      double value = values[i];
      if (value <= floor) {
        values[i] = values[idle];
        values[idle++] = value;
      }
    }
    if (n - idle < LEAST / 2) {
      return NONE;
    }
    int from = idle + (int) (TRIM * (n - idle));
    int to = n - (from - idle);
    // The highest of the middle values goes last, where it is mostly the 80% quantile too.
    double last = Ranks.select(values, idle, n, to - 1);
    Ranks.select(values, idle, to - 1, from);
    double weight = 1.0 / (to - from);
    double centre = 0;
    for (int i = from; i < to; i++) {
      centre += values[i] * weight;
    }
    double unit = 0;
    for (int i = from; i < to; i++) {
      unit += Math.abs(values[i] - centre) * weight;
    }
    double raised = top(values, floor, idle, to, RAISED);
    double threshold = top(values, floor, idle, to, EXTREME);

    int above = 0;
    int tied = 0;

    double beyond = Double.POSITIVE_INFINITY;
    for (int i = threshold > last ? to : 0; i < n; i++) {
      double value = values[i];
      above += Ranks.below(threshold, value);
      tied += value == threshold ? 1 : 0;

      beyond = value > last && value < beyond ? value : beyond;
    }
    double step = beyond < Double.POSITIVE_INFINITY ? beyond - last : 0;
    // Small counts have no steadier unit than their step.
    unit = Math.max(unit, step);
    return new Body(
        floor,
        centre,
        n - idle >= LEAST && unit > 0 ? unit : Double.NaN,
        raised,
        threshold,
        (EXTREME * (n + 1) - above) / (tied + 1),
        step);
  }

  /** By the majority vote of Boyer and Moore (1981). */
  private static double floorOf(double[] values) {
    double lowest = values[0];
    boolean repeats = false;
    for (int i = 1; i < values.length; i++) {
      if (values[i] < lowest) {
        lowest = values[i];
      }
      repeats |= values[i] == values[i - 1];
    }
    double leader = lowest;
    int lead = 0;
    for (int i = 0; repeats && i < values.length; i++) {
      leader = lead == 0 ? values[i] : leader;
      lead += values[i] == leader ? 1 : -1;
    }
    int votes = 0;
    for (int i = 0; lead > 0 && i < values.length; i++) {
      votes += values[i] == leader ? 1 : 0;
    }
    return 2 * votes > values.length ? leader : lowest;
  }

  /**
   * The value that a share of the next ones will pass. The values are already split at two places.
   */
  private static double top(double[] values, double floor, int first, int second, double share) {
    int n = values.length;
    int rank = n - (int) Math.round(share * (n + 1));
    if (rank < first) {
      return floor;
    }
    if (rank == second - 1) {
      return values[rank];
    }
    return rank < second
        ? Ranks.select(values, first, second - 1, rank)
        : Ranks.select(values, second, n, rank);
  }

  /** Whether a value is in the top tenth. Ties are broken by lot, which the position seeds. */
  boolean isExtreme(double value, long seq) {
    return value > threshold || (value == threshold && lot(-seq) < tiedShare);
  }

  /** A point for each of the two quantiles that a value passes, and more for its excess. */
  double grade(double value, boolean extreme) {
    if (value > threshold && threshold > centre) {
      double excess = Math.log((value - centre) / (threshold - centre));
      // It is NaN where both distances overflow.
      return 2 + EXCESS * (excess < 2 ? excess : 2);
    }
    return (value > raised ? 1 : 0) + (extreme ? 1 : 0);
  }

  /** From the centre, with its sign. Tied values are spread over their step, by lot. */
  double distance(double value, long seq) {
    return value - centre + step * (lot(seq) - 0.5);
  }

  private static double lot(long seq) {
    return new SplittableRandom(seq).nextDouble();
  }
}
