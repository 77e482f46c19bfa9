package dev.tailwatch.detect.event;

import dev.tailwatch.state.Stored;
import java.util.Arrays;

/**
 * The times and sizes of the last incidents. One is routine if it is the fourth at equal intervals
 * and not much larger than those three: a job whose interval the season does not cover.
 */
final class Schedule {
  private static final int KEPT = 8;
  private static final int EARLIER = 3;

  /**
   * The share of its interval by which a job may be off. It must be a step or more, or chance fits
   * too often.
   */
  private static final double SLACK = 0.01;

  /** A job may be so many times its largest earlier size. */
  private static final double GROWTH = 1.5;

  // Newest first.
  private @Stored(1) long[] times = {};
  private @Stored(2) double[] sizes = {};

  /**
   * Notes an incident, and returns the size up to which it is routine; 0 if it is not on schedule.
   */
  double add(long timeMicros, double spacingMicros) {
    double allowed = 0;
    for (int first = 0; first < times.length; first++) {
      double interval = (double) timeMicros - (double) times[first];
      double slack = SLACK * interval;
      double largest = sizes[first];
      int found = 1;
      for (int last = first, i = first + 1; i < times.length && found < EARLIER; i++) {
        if (Math.abs((double) times[last] - (double) times[i] - interval) <= slack) {
          largest = Math.max(largest, sizes[i]);
          last = i;
          found++;
        }
      }
      allowed =
          found == EARLIER && slack >= spacingMicros
              ? Math.max(allowed, GROWTH * largest)
              : allowed;
    }
    int count = Math.min(KEPT, times.length + 1);
    times = Arrays.copyOf(times, count);
    sizes = Arrays.copyOf(sizes, count);
    System.arraycopy(times, 0, times, 1, count - 1);
    System.arraycopy(sizes, 0, sizes, 1, count - 1);
    times[0] = timeMicros;
    sizes[0] = 0;
    return allowed;
  }

  /** Notes how large the newest incident became. */
  void reached(double size) {
    if (sizes.length > 0) {
      sizes[0] = size;
    }
  }
}
