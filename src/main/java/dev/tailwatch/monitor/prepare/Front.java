package dev.tailwatch.monitor.prepare;

import dev.tailwatch.state.Stored;

/**
 * How far a series' time has come, for a stage that needs time to move on.
 *
 * <p>The latest time ever seen will not do: one wrong time, or a clock that is set back, would
 * leave every later value behind it. So one value behind the front is late, but a second in a row
 * that is later than the first shows where time now runs, and the front moves back to it.
 */
final class Front {
  static final long NONE = Long.MIN_VALUE;

  /** Where a time stands. */
  enum Place {
    /** Ahead of the front, or behind it by no more than the slack. */
    ON_TIME,
    LATE,
    /** It was behind, and is the front now. */
    SET_BACK
  }

  private final long slackMicros;
  private @Stored(1) long latest = NONE;
  private @Stored(2) long behind = NONE;

  Front(long slackMicros) {
    this.slackMicros = slackMicros;
  }

  /** {@link #NONE} at first. */
  long latest() {
    return latest;
  }

  Place see(long timeMicros) {
    if (timeMicros + slackMicros >= latest) {
      latest = Math.max(latest, timeMicros);
      behind = NONE;
      return Place.ON_TIME;
    }
    if (behind == NONE || timeMicros <= behind) {
      behind = timeMicros;
      return Place.LATE;
    }
    latest = timeMicros;
    behind = NONE;
    return Place.SET_BACK;
  }

  /** After a leap from that time, one value that goes on from there is enough to set it back. */
  void doubtLeapFrom(long timeMicros) {
    behind = timeMicros;
  }
}
