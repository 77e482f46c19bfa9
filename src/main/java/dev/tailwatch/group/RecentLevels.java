package dev.tailwatch.group;

import dev.tailwatch.state.Stored;
import java.util.Arrays;

/** Two running medians of a member's residuals: of the last dozen, and of about a hundred. */
final class RecentLevels {
  private static final int FAST = 12;

  /** The slow level is the median of so many fast ones that do not overlap. */
  private static final int SLOW = 9;

  private final @Stored(1) float[] residuals = new float[FAST];
  private final @Stored(2) float[] medians = new float[SLOW];
  private transient float fast;
  private transient float slow;

  double fast() {
    return fast;
  }

  double slow() {
    return slow;
  }

  /** Takes the member's residual with that number, from 1. The first stands for all before it. */
  void add(long count, float residual) {
    if (count == 1) {
      Arrays.fill(residuals, residual);
    }
    residuals[(int) (count % FAST)] = residual;
    fast = median(residuals);
    if (count % FAST == 0) {
      medians[(int) (count / FAST % SLOW)] = fast;
      slow = median(medians);
    }
  }

  @Stored.AfterLoad
  void derive() {
    fast = median(residuals);
    slow = median(medians);
  }

  private static float median(float[] values) {
    float[] sorted = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      int at = i;
      for (; at > 0 && sorted[at - 1] > values[i]; at--) {
        sorted[at] = sorted[at - 1];
      }
      sorted[at] = values[i];
    }
    return (sorted[(values.length - 1) / 2] + sorted[values.length / 2]) / 2;
  }
}
