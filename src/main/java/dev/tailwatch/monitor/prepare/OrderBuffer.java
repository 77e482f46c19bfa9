package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Micros;
import dev.tailwatch.state.Stored;
import java.time.Duration;
import java.util.Arrays;

/**
 * Puts a series in time order by holding each value back for a grace period. Equal times keep their
 * order of arrival. A value that comes too late to be placed is reported and passed on at once.
 * When the {@link Front} is set back, the values that wait ahead of it go first, as they came
 * first.
 */
public final class OrderBuffer {
  private static final long[] NO_TIMES = {};
  private static final double[] NO_VALUES = {};

  private final long graceMicros;
  private final int bound;
  private final Stage next;
  private final Runnable late;
  private final @Stored(4) Front front;

  // Sorted from head to end. Input is nearly in order, so an insertion moves few entries.
  private @Stored(2) long[] times = NO_TIMES;
  private @Stored(3) double[] values = NO_VALUES;
  private transient int head;
  private transient int end;
  private @Stored(1) long released = Long.MIN_VALUE;

  public OrderBuffer(Duration grace, int bound, Stage next, Runnable late) {
    this.graceMicros = Micros.of(grace);
    this.bound = bound;
    this.next = next;
    this.late = late;
    this.front = new Front(graceMicros);
  }

  public void add(long timeMicros, double value) {
    if (front.see(timeMicros) == Front.Place.SET_BACK) {
      setBack(timeMicros);
    }
    if (timeMicros < released) {
      late.run();
      next.accept(timeMicros, value);
    } else if (graceMicros == 0 && isEmpty()) {
      released = timeMicros;
      next.accept(timeMicros, value);
    } else {
      insert(timeMicros, value);
      // The cut-off follows this value, not the latest ever seen, so that one time from a clock
      // that runs ahead does not switch ordering off until the others catch up.
      while (!isEmpty() && (times[head] <= timeMicros - graceMicros || end - head > bound)) {
        release();
      }
    }
  }

  public void drain() {
    while (!isEmpty()) {
      release();
    }
  }

  public boolean isEmpty() {
    return head == end;
  }

  private void setBack(long timeMicros) {
    int ahead = end;
    while (ahead > head && times[ahead - 1] > timeMicros) {
      ahead--;
    }
    for (int i = ahead; i < end; i++) {
      next.accept(times[i], values[i]);
    }
    end = ahead;
    released = Long.MIN_VALUE;
  }

  private void release() {
    released = times[head];
    next.accept(released, values[head++]);
  }

  private void insert(long timeMicros, double value) {
    if (end == times.length) {
      makeRoom();
    }
    int at = end++;
    for (; at > head && times[at - 1] > timeMicros; at--) {
      times[at] = times[at - 1];
      values[at] = values[at - 1];
    }
    times[at] = timeMicros;
    values[at] = value;
  }

  private void makeRoom() {
    int size = end - head;
    if (2 * size >= times.length) {
      times = Arrays.copyOf(times, 2 * times.length + 8);
      values = Arrays.copyOf(values, times.length);
    }
    System.arraycopy(times, head, times, 0, size);
    System.arraycopy(values, head, values, 0, size);
    head = 0;
    end = size;
  }

  @Stored.BeforeSave
  void trim() {
    if (end - head < times.length) {
      times = Arrays.copyOfRange(times, head, end);
      values = Arrays.copyOfRange(values, head, end);
      span();
    }
  }

  @Stored.AfterLoad
  void span() {
    head = 0;
    end = times.length;
  }
}
