package dev.tailwatch.baseline;

import dev.tailwatch.evt.sample.Ranks;

/** Robust summaries of arrays in which NaN marks a gap. They leave their argument as it is. */
final class Robust {
  private Robust() {}

  /** NaN if there is no value. */
  static double median(double[] values) {
    return quantile(values, 0, values.length, 0.5);
  }

  /** The median of each column. */
  static double[] medians(double[][] rows) {
    double[] medians = new double[rows[0].length];
    double[] column = new double[rows.length];
    for (int i = 0; i < medians.length; i++) {
      for (int row = 0; row < rows.length; row++) {
        column[row] = rows[row][i];
      }
      medians[i] = median(column);
    }
    return medians;
  }

  /** Of the first n values, all finite. It counts ranks, which for few beats any branching. */
  static double medianOfFew(double[] values, int n) {
    int lower = 0;
    int upper = 0;
    for (int i = 0; i < n; i++) {
      // Adding zero turns −0 into 0. Of equal values the earlier has the lower rank.
      double value = values[i] + 0.0;
      int rank = i;
      for (int j = 0; j < i; j++) {
        rank -= Ranks.below(value, values[j]);
      }
      for (int j = i + 1; j < n; j++) {
        rank += Ranks.below(values[j] + 0.0, value);
      }
      lower += i & (((rank ^ ((n - 1) / 2)) - 1) >> 31);
      upper += i & (((rank ^ (n / 2)) - 1) >> 31);
    }
    return lower == upper ? values[lower] : values[lower] + 0.5 * (values[upper] - values[lower]);
  }

  static double quantile(double[] values, double share) {
    return quantile(values, 0, values.length, share);
  }

  /** Of {@code values[from, to)}, between the two nearest ranks. */
  static double quantile(double[] values, int from, int to, double share) {
    double[] present = new double[to - from];
    int n = 0;
    for (int i = from; i < to; i++) {
      if (Double.isFinite(values[i])) {
        present[n++] = values[i];
      }
    }
    if (n == 0) {
      return Double.NaN;
    }
    double rank = share * (n - 1);
    int below = (int) rank;
    double lower = Ranks.select(present, 0, n, below);
    if (rank == below) {
      return lower;
    }
    double upper = present[below + 1];
    for (int i = below + 2; i < n; i++) {
      upper = Math.min(upper, present[i]);
    }
    return lower + (rank - below) * (upper - lower);
  }

  /**
   * The typical size of some magnitudes: their mean, winsorised at the 80% quantile. Where four
   * fifths are zero, their plain mean.
   */
  static double size(double[] magnitudes) {
    double top = quantile(magnitudes, 0.8);
    double total = 0;
    int n = 0;
    for (double magnitude : magnitudes) {
      if (Double.isFinite(magnitude)) {
        total += top > 0 && magnitude > top ? top : magnitude;
        n++;
      }
    }
    return total / n;
  }

  static double clamp(double value, double least, double most) {
    return value < least ? least : value > most ? most : value;
  }

  /** The smaller of two slopes, or 0 if they disagree. It follows a ramp and ignores a step. */
  static double minmod(double one, double other) {
    return Math.signum(one) * other > 0 ? Math.abs(one) < Math.abs(other) ? one : other : 0;
  }
}
