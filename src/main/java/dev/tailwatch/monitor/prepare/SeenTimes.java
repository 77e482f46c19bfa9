package dev.tailwatch.monitor.prepare;

import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The times that a series' samples have covered, so that none is taken twice.
 *
 * <p>That is everything up to the latest, but for a few holes in which no sample was seen: the time
 * before the first, and what a leap passed over. A hole can be filled from its start onwards. So
 * history may follow the first live samples or mix with them, and a time far ahead does not shut
 * out the right ones.
 */
final class SeenTimes {
  /** A step of so many times the one before is a leap. A few missed scrapes are none. */
  private static final int LEAP = 10;

  /** What the second sample's step is compared with: Prometheus's default interval. */
  private static final long FIRST_STEP_MICROS = 60_000_000;

  /** One for history, one for a wrong time, and two for outages. The narrowest gives way. */
  private static final int MOST_HOLES = 4;

  private final int patience;
  private final @Stored(3) List<Hole> holes = new ArrayList<>(1);
  private @Stored(1) long latest = Front.NONE;
  private @Stored(2) long step;

  /** Both ends have been seen, and nothing between them. */
  private static final class Hole {
    @Stored(1)
    long from;

    @Stored(2)
    long to;

    /** How many samples have come beyond it since it was made or added to. */
    @Stored(3)
    int age;

    double width() {
      return (double) to - (double) from;
    }
  }

  /** A hole closes after {@code patience} later samples, by when the past would only mislead. */
  SeenTimes(int patience) {
    this.patience = patience;
  }

  /** Whether {@link #add} would find a time new. */
  boolean lacks(long timeMicros) {
    return timeMicros > latest
        || holes.stream().anyMatch(hole -> hole.from < timeMicros && timeMicros < hole.to);
  }

  /** Notes a time, and tells whether it is new. */
  boolean add(long timeMicros) {
    if (timeMicros > latest) {
      advance(timeMicros);
      return true;
    }
    for (Hole hole : holes) {
      if (hole.from < timeMicros && timeMicros < hole.to) {
        hole.from = timeMicros;
        hole.age = 0;
        return true;
      }
    }
    return false;
  }

  private void advance(long timeMicros) {
    for (int i = holes.size() - 1; i >= 0; i--) {
      if (++holes.get(i).age >= patience) {
        holes.remove(i);
      }
    }
    long next = latest == Front.NONE ? 0 : timeMicros - latest;
    if (latest == Front.NONE || next / LEAP >= (step == 0 ? FIRST_STEP_MICROS : step)) {
      Hole hole = new Hole();
      hole.from = latest;
      hole.to = timeMicros;
      holes.add(hole);
      if (holes.size() > MOST_HOLES) {
        holes.remove(holes.stream().min(Comparator.comparingDouble(Hole::width)).orElseThrow());
      }
    }
    step = next;
    latest = timeMicros;
  }
}
