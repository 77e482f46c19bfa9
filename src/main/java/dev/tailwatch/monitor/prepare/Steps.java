package dev.tailwatch.monitor.prepare;

import dev.tailwatch.state.Stored;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Says how each time of a series follows from those before it. */
final class Steps {
  /** How a time follows. */
  enum Step {
    /** The first time, or an ordinary step forward. */
    FORWARD,
    EQUAL,
    /** See {@link Front.Place#LATE}. */
    LATE,
    /** See {@link Front.Place#SET_BACK}. */
    SET_BACK,
    /** A long way forward: a pause, a wrong time or a clock that was put forward. */
    GAP,
    /** A long way forward, but only to where time was before a run of late values. */
    RESUMED
  }

  private final @Stored(1) Front front = new Front(0);
  private final @Stored(2) Gaps gaps;
  private @Stored(3) long former = Front.NONE;

  Steps(@Nullable Duration maxGap) {
    gaps = new Gaps(maxGap);
  }

  Step next(long timeMicros) {
    long from = front.latest();
    return switch (front.see(timeMicros)) {
      case LATE -> Step.LATE;
      case SET_BACK -> {
        former = from;
        yield Step.SET_BACK;
      }
      case ON_TIME ->
          from == Front.NONE
              ? Step.FORWARD
              : timeMicros == from ? Step.EQUAL : forward(from, timeMicros);
    };
  }

  private Step forward(long from, long to) {
    double limit = gaps.limitMicros();
    if ((double) (to - from) > limit
        && former != Front.NONE
        && (double) Math.abs(to - former) <= limit) {
      former = Front.NONE;
      return Step.RESUMED;
    }
    if (!gaps.add(to - from)) {
      return Step.FORWARD;
    }
    front.doubtLeapFrom(from);
    return Step.GAP;
  }
}
