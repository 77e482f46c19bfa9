package dev.tailwatch.baseline;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Tests of whether rows, such as days or weeks, repeat one pattern. Only whole rows count as
 * independent, so the tests hold for series whose values depend on each other. NaN marks a gap.
 */
final class Repetition {
  /** {@link #recurring} looks beyond these multiples of the typical magnitude. */
  private static final int[] THRESHOLDS = {3, 6, 12, 24};

  private Repetition() {}

  /** The means of a row's blocks of {@code width}. */
  static double[] blocks(double[] row, int width) {
    double[] means = new double[row.length / width];
    for (int block = 0; block < means.length; block++) {
      double total = 0;
      int count = 0;
      for (int i = block * width; i < (block + 1) * width; i++) {
        if (!Double.isNaN(row[i])) {
          total += row[i];
          count++;
        }
      }
      means[block] = total / count;
    }
    return means;
  }

  static double mean(double[] row) {
    return blocks(row, row.length)[0];
  }

  /** The mean of each column. */
  static double[] means(double[][] rows) {
    double[] means = new double[rows[0].length];
    int[] counts = new int[means.length];
    for (double[] row : rows) {
      for (int i = 0; i < means.length; i++) {
        if (!Double.isNaN(row[i])) {
          means[i] += row[i];
          counts[i]++;
        }
      }
    }
    Arrays.setAll(means, i -> means[i] / counts[i]);
    return means;
  }

  /**
   * The chance that columns would differ as much if there were no pattern, by an analysis of
   * variance. In effect it asks whether the other rows predict a row better than a constant does.
   * The degrees of freedom allow for the autocorrelation of what is left (Bartlett, 1935).
   *
   * @param leastSize a pattern with a smaller standard deviation counts as none
   */
  static double chance(double[][] rows, double leastSize) {
    double[] means = means(rows);
    int[] counts = new int[means.length];
    double within = 0;
    double lagged = 0;
    for (double[] row : rows) {
      double previous = 0;
      for (int i = 0; i < means.length; i++) {
        if (!Double.isNaN(row[i])) {
          double rest = row[i] - means[i];
          within += rest * rest;
          lagged += rest * previous;
          previous = rest;
          counts[i]++;
        }
      }
    }
    int columns = 0;
    int values = 0;
    double total = 0;
    double squares = 0;
    for (int i = 0; i < means.length; i++) {
      // A column that was seen once shows nothing that repeats.
      if (counts[i] > 1) {
        columns++;
        values += counts[i];
        total += counts[i] * means[i];
        squares += counts[i] * means[i] * means[i];
      }
    }
    double between = (squares - total * total / values) / (columns - 1);
    double noise = within / (values - columns);
    if (columns < 3 || !((between - noise) * columns / values > leastSize * leastSize)) {
      return 1;
    }
    double lagOne = within > 0 ? Math.max(0, lagged / within) : 0;
    double share = (1 - lagOne * lagOne) / (1 + lagOne * lagOne);
    double above = Math.max(1, share * (columns - 1));
    double below = above * (values - columns) / (columns - 1);
    return Beta.regularizedBeta(
        below * noise / (below * noise + above * between), below / 2, above / 2);
  }

  /**
   * The columns in which most rows have a large magnitude, more often than chance would put them
   * anywhere: jobs at fixed times. The bound is Bonferroni's, and holds for any tail.
   */
  static BitSet recurring(double[][] magnitudes, double chance) {
    double typical = Robust.median(Arrays.stream(magnitudes).mapToDouble(Robust::size).toArray());
    return recurring(magnitudes, typical, chance);
  }

  /** The same where the typical magnitude is known. */
  static BitSet recurring(double[][] magnitudes, double typical, double chance) {
    int width = magnitudes[0].length;
    int[] seen = new int[width];
    int[][] hits = new int[THRESHOLDS.length][width];
    int[] totals = new int[THRESHOLDS.length];
    for (double[] row : magnitudes) {
      for (int i = 0; i < width; i++) {
        seen[i] += Double.isNaN(row[i]) ? 0 : 1;
        for (int k = 0; k < THRESHOLDS.length && row[i] > THRESHOLDS[k] * typical; k++) {
          hits[k][i]++;
          totals[k]++;
        }
      }
    }

    int values = 0;
    int columns = 0;
    for (int count : seen) {
      values += count;
      columns += count > 1 ? 1 : 0;
    }
    BitSet found = new BitSet();
    for (int i = 0; i < width; i++) {
      for (int k = 0; k < THRESHOLDS.length && hits[k][i] > 1 && 2 * hits[k][i] > seen[i]; k++) {
        double ways = columns * CombinatoricsUtils.binomialCoefficientDouble(seen[i], hits[k][i]);
        if (ways * Math.pow((double) totals[k] / values, hits[k][i]) < chance) {
          found.set(i);
        }
      }
    }
    return found;
  }
}
