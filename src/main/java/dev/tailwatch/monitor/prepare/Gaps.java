package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Micros;
import dev.tailwatch.state.Stored;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Tells a gap from a step of a series' time, by a given limit or by the usual step.
 *
 * <p>The usual step is a mean, since ticks come in bursts whose median step is next to nothing. A
 * gap goes into it at the length of the limit, so pauses that are frequent stop being gaps.
 */
final class Gaps {
  /**
   * Daily closes pause for up to 10 steps over holidays, and gold once did for 94. An exchange's
   * night is about 1000 steps of a minute.
   */
  private static final int USUAL_STEPS = 200;

  /** Among ticks that are milliseconds apart, a lull of seconds is ordinary. */
  private static final double SHORTEST_MICROS = 60e6;

  /** A mean of 15 exponential steps is under a quarter of the true one about once in 100,000. */
  private static final int LEARNT_AFTER = 16;

  /**
   * Steps over which the mean is taken: several times {@link #USUAL_STEPS}, so one gap moves it
   * little.
   */
  private static final int MEMORY = 1000;

  private final @Nullable Duration given;
  private @Stored(1) int steps;
  private @Stored(2) double usual;
  private @Stored(3) long longest;
  private @Stored(4) boolean lastWasGap;

  /** Null goes by the usual step, and zero finds no gaps. */
  Gaps(@Nullable Duration given) {
    this.given = given;
  }

  /** The longest step that is no gap. */
  double limitMicros() {
    if (given != null) {
      return given.isZero() ? Double.POSITIVE_INFINITY : (double) Micros.of(given);
    }
    return steps < LEARNT_AFTER
        ? Double.POSITIVE_INFINITY
        : Math.max(SHORTEST_MICROS, USUAL_STEPS * usual);
  }

  /** Takes a step of more than zero, and tells whether it is a gap. */
  boolean add(long stepMicros) {
    double limit = limitMicros();
    boolean gap = (double) stepMicros > limit;
    if (gap && lastWasGap) {
      // The series has a new pace, which is learnt afresh.
      steps = 0;
      longest = 0;
    }
    lastWasGap = gap;
    steps = Math.min(steps + 1, MEMORY);
    if (steps > LEARNT_AFTER) {
      usual += (Math.min((double) stepMicros, limit) - usual) / steps;
    } else {
      // There is no limit yet, so the longest is left out in case it is a gap.
      usual += ((double) Math.min(stepMicros, longest) - usual) / Math.max(1, steps - 1);
      longest = Math.max(longest, stepMicros);
    }
    return gap;
  }
}
