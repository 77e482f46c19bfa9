package dev.tailwatch.baseline;

import java.util.Arrays;

/** A level that wanders slowly: a test for it, and its removal. */
final class Drift {
  /** The fewest values that {@link #of} can judge. */
  static final int LEAST_VALUES = 15 * 16;

  /** The level is a line through the medians of so many values. A shorter burst stays in. */
  private static final int SPAN = 64;

  private static final int BLOCK = 16;
  private static final int MOST_PAIRS = 64;

  /**
   * The variogram of blocks of a Gaussian AR(0.9), the most persistent series that counts as
   * steady.
   */
  private static final double STEADY = 0.75;

  /** The standard error of the log of ofBlocks is this over the root of the number of pairs. */
  private static final double ERROR = 1.4;

  /** Steps are compared at this quantile, so a level must hold for a fifth of the time to count. */
  private static final double SHARE = 0.7;

  private Drift() {}

  /** Reads a series. */
  @FunctionalInterface
  interface Values {
    /** So many values from an index, where the first is 0. */
    double[] from(int index, int length);
  }

  /**
   * Two points of a robust variogram, in units of the difference between blocks far apart.
   *
   * @param ofBlocks the step between neighbouring blocks, and so how badly the last few values
   *     predict the next few: 1 for independent values of any distribution, and near 0 for a smooth
   *     swing
   * @param ofValues the step between neighbouring values: about 0.35 for an AR(0.9)
   */
  record Variogram(double ofBlocks, double ofValues) {
    static final Variogram NONE = new Variogram(1, 1);

    /**
     * Whether it looks like part of a season. A short stretch of an AR(0.9) does one time in ten.
     */
    boolean looksSeasonal() {
      return ofBlocks < 0.42 || (ofBlocks < STEADY && ofValues < 0.13);
    }
  }

  static Variogram of(Values values, int n) {
    int pairs = pairs(n);
    double[] middles = new double[pairs];
    double[] steps = new double[pairs];
    double[] widths = new double[pairs];
    double[] valueSteps = new double[pairs];
    // A column for each block: first the earlier of each pair, then the later.
    double[][] blocks = new double[BLOCK][2 * pairs];
    for (int pair = 0; pair < pairs; pair++) {
      double[] both = values.from((int) ((long) (n - 2 * BLOCK) * pair / (pairs - 1)), 2 * BLOCK);
      for (int i = 0; i < BLOCK; i++) {
        blocks[i][pair] = both[i];
        blocks[i][pairs + pair] = both[BLOCK + i];
      }
      valueSteps[pair] = Math.abs(both[1] - both[0]);
    }
    Columns.sort(blocks);
    for (int pair = 0; pair < pairs; pair++) {
      middles[pair] = midmean(blocks, pairs + pair);
      steps[pair] = Math.abs(middles[pair] - midmean(blocks, pair));
      widths[pair] = blocks[BLOCK - 2][pairs + pair] - blocks[1][pairs + pair];
    }
    // Blocks are compared with others at eight distances, which no period matches all at once.
    double[] contrasts = new double[8 * pairs];
    for (int distance = 0; distance < 8; distance++) {
      int other = (1 + (distance + 1) * (pairs - 2) / 17) % pairs;
      for (int pair = 0; pair < pairs; pair++) {
        contrasts[distance * pairs + pair] = Math.abs(middles[pair] - middles[other]);
        other = other + 1 < pairs ? other + 1 : 0;
      }
    }
    // Tied values can repeat a middle exactly, though a step of about this size is due by chance.
    double step = Math.max(Robust.quantile(steps, SHARE), Robust.median(widths) / 8);
    double distance = Robust.quantile(contrasts, SHARE);
    return distance > 0
        ? new Variogram(step / distance, Robust.size(valueSteps) / distance)
        : Variogram.NONE;
  }

  /**
   * The variogram of blocks of n values below which they surely drift: 3.5 standard errors from
   * steady. With three, long heavy bursts passed in 1% of tests.
   */
  static double driftsBelow(int n) {
    return STEADY * Math.exp(-3.5 * ERROR / Math.sqrt(pairs(n)));
  }

  /** The variogram of blocks above which a series that drifted counts as steady again. */
  static double steadyAbove() {
    return STEADY;
  }

  /**
   * Brings {@code values[from, to)} to the level at their end. Where the spread grows with the
   * level it is scaled too; other changes of spread stay.
   *
   * @param sign −1 if the values are negated, as for a lower tail
   */
  static void remove(double[] values, int from, int to, double sign) {
    int blocks = (to - from) / SPAN;
    if (blocks < 2) {
      return;
    }
    double width = (double) (to - from) / blocks;
    double[] levels = new double[blocks];
    double[] heights = new double[blocks];
    double[] spreads = new double[blocks];
    for (int block = 0; block < blocks; block++) {
      int start = from + (int) (block * width);
      levels[block] = Robust.quantile(values, start, from + (int) ((block + 1) * width), 0.5);
      heights[block] = sign * levels[block];
      double logs = 0;
      for (int i = start + 1; i < start + SPAN; i++) {
        logs += Math.sqrt(Math.abs(values[i] - values[i - 1]));
      }
      spreads[block] = logs * logs;
    }
    NoiseLaw law = NoiseLaw.of(heights, spreads);
    double last = levelAt(levels, blocks - 0.5);
    Arrays.setAll(spreads, block -> law.ratio(heights[block], sign * last));
    // Level and spread are straight from one block's centre to the next, and beyond the outer ones.
    double perValue = 1 / width;
    for (int block = -1, i = from; block < blocks; block++) {
      double start = Math.max(-0.5, block);
      double end = Math.min(blocks - 0.5, block + 1);
      double level = levelAt(levels, start);
      double rise = (levelAt(levels, end) - level) / (end - start);
      double spread = spreads[Math.max(0, block)];
      double widening = spreads[Math.min(blocks - 1, block + 1)] - spread;
      int until = block == blocks - 1 ? to : from + (int) Math.ceil((end + 0.5) * width - 0.5);
      for (double count = i - from + 0.5; i < until; i++, count++) {
        double into = count * perValue - (0.5 + start);
        values[i] = last + (values[i] - (level + into * rise)) / (spread + into * widening);
      }
    }
  }

  /**
   * Between the blocks' centres a straight line; beyond the outer ones, the slope that they agree
   * on.
   */
  private static double levelAt(double[] levels, double place) {
    int last = levels.length - 1;
    int left = (int) Robust.clamp(place, 0, last - 1);
    double slope = levels[left + 1] - levels[left];
    if (place < 0) {
      return levels[0] + (last < 2 ? 0 : place * Robust.minmod(slope, levels[2] - levels[1]));
    }
    if (place > last) {
      return levels[last]
          + (last < 2 ? 0 : (place - last) * Robust.minmod(slope, levels[left] - levels[left - 1]));
    }
    return levels[left] + (place - left) * slope;
  }

  private static int pairs(int n) {
    return Math.min(MOST_PAIRS, n / BLOCK - 1);
  }

  /** The mean of the middle half of a sorted column. */
  private static double midmean(double[][] blocks, int column) {
    double mean = 0;
    for (int i = BLOCK / 4; i < 3 * BLOCK / 4; i++) {
      mean += blocks[i][column] * 2 / BLOCK;
    }
    return mean;
  }
}
