package dev.tailwatch.detect.event;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/**
 * The times and sizes of the last incidents, to tell a job that the season does not cover. An
 * incident is routine if it keeps the schedule of three earlier ones, and is not clearly larger.
 */
final class Schedule {

  /** Enough for three months of a monthly job among other incidents. */
  @Tuned(low = 8, high = 32)
  private static final int KEPT = 16;

  /** The share of its interval by which a job may be off. */
  @Tuned(low = 0.005, high = 0.02)
  private static final double SLACK = 0.01;

  private static final double HOUR = (double) TimeUnit.HOURS.toMicros(1);
  private static final double DAY = 24 * HOUR;
  private static final double SHORTEST_MONTH = 28 * DAY;
  private static final double LONGEST_MONTH = 31 * DAY;

  // Newest first.
  private @Stored(1) long[] times = {};
  private @Stored(2) double[] sizes = {};

  /** Notes an incident, and returns the size up to which it is routine; 0 if it is off schedule. */
  double add(long timeMicros, double spacingMicros) {
    times = Arrays.copyOf(times, Math.min(KEPT, times.length + 1));
    sizes = Arrays.copyOf(sizes, times.length);
    System.arraycopy(times, 0, times, 1, times.length - 1);
    System.arraycopy(sizes, 0, sizes, 1, times.length - 1);
    times[0] = timeMicros;
    sizes[0] = 0;
    // A slack under the spacing would be met by chance too often.
    double largest = spacingMicros < HOUR ? atThisHour() : 0;
    for (int last = 1; last < times.length; last++) {
      largest =
          SLACK * gap(0, last) < spacingMicros ? largest : Math.max(largest, atIntervalOf(last));
    }
    return Floor.CLEARLY * largest;
  }

  /** Notes how large the newest incident became. */
  void reached(double size) {
    if (sizes.length > 0) {
      sizes[0] = size;
    }
  }

  /** The largest of those within an hour of this time of day, if they are most of the month's. */
  private double atThisHour() {
    double largest = 0;
    int alike = 0;
    int others = 0;
    for (int i = 1; i < times.length && gap(0, i) < SHORTEST_MONTH; i++) {
      if (gap(0, i) > HOUR && Math.abs(Math.IEEEremainder(gap(0, i), DAY)) <= HOUR) {
        largest = Math.max(largest, sizes[i]);
        alike++;
      } else {
        others++;
      }
    }
    return alike >= Math.max(PeakTail.HABIT, others) ? largest : 0;
  }

  /** The largest of three, from the given one back, that came at equal intervals or monthly. */
  private double atIntervalOf(int last) {
    double interval = gap(0, last);
    double largest = sizes[last];
    int found = 1;
    for (int from = last, i = last + 1; i < times.length && found < PeakTail.HABIT; i++) {
      double gap = gap(from, i);
      if (Math.abs(gap - interval) <= SLACK * interval || (isMonth(interval) && isMonth(gap))) {
        largest = Math.max(largest, sizes[i]);
        from = i;
        found++;
      }
    }
    return found == PeakTail.HABIT ? largest : 0;
  }

  private static boolean isMonth(double gap) {
    double days = Math.max(SHORTEST_MONTH, Math.min(LONGEST_MONTH, DAY * Math.rint(gap / DAY)));
    return Math.abs(gap - days) <= SLACK * gap;
  }

  private double gap(int later, int earlier) {
    return (double) times[later] - (double) times[earlier];
  }
}
