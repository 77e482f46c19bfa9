package dev.tailwatch.detect.event;

import dev.tailwatch.window.Window;
import java.util.Arrays;

/**
 * The level of the last 4 and 16 observations, in a few comparisons each. That of 16 is the median
 * of four medians (the remedian of Rousseeuw and Bassett, 1990), so it moves once in 4
 * observations. Both follow from the window, and are not stored.
 */
final class RecentLevels {

  static final int LENGTH = 16;

  private final double[] values = new double[4];
  private final double[] fours = new double[4];
  private transient double threeOfFour;
  private transient double ofSixteen;
  private transient double before;

  /** Reads what came before a position. */
  void restart(Window window, long next) {
    long from = Math.max(window.firstReadable(), next - 2L * LENGTH);
    ofSixteen = window.value(from);
    Arrays.fill(values, ofSixteen);
    Arrays.fill(fours, ofSixteen);
    for (long seq = from; seq < next; seq++) {
      add(seq, window.value(seq));
    }
  }

  void add(long seq, double value) {
    before = ofSixteen;
    values[(int) seq & 3] = value;
    double one = largerLow(values);
    double other = smallerHigh(values);
    threeOfFour = Math.min(one, other);
    if ((seq & 3) == 0) {
      fours[(int) (seq >> 2) & 3] = one / 2 + other / 2;
      ofSixteen = largerLow(fours) / 2 + smallerHigh(fours) / 2;
    }
  }

  /** The level that three of the last four reach. */
  double threeOfFour() {
    return threeOfFour;
  }

  double ofSixteen() {
    return ofSixteen;
  }

  /** The level of the last 16 before the newest value came. */
  double before() {
    return before;
  }

  // Of two pairs, these are the middle two values, in either order.
  private static double largerLow(double[] four) {
    return Math.max(Math.min(four[0], four[1]), Math.min(four[2], four[3]));
  }

  private static double smallerHigh(double[] four) {
    return Math.min(Math.max(four[0], four[1]), Math.max(four[2], four[3]));
  }
}
