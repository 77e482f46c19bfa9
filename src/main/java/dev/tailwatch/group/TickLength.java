package dev.tailwatch.group;

import dev.tailwatch.model.Micros;
import dev.tailwatch.stage.Tick;
import dev.tailwatch.window.Pace;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Turns spans of time into ticks. A group counts in ticks, so gaps and clocks that go back do not
 * trouble it. A numbered row counts as a minute.
 *
 * @param hasClock false if the times are only row numbers
 * @param returnPeriod the group's budget, in ticks
 */
record TickLength(long micros, boolean hasClock, double returnPeriod) {
  /** A shorter period lies in the body of the peaks' distribution. It is a year of daily closes. */
  private static final int LEAST_PERIOD = 250;

  private static final Duration QUIET = Duration.ofMinutes(30);
  private static final int LEAST_QUIET = 6;
  private static final int MOST_QUIET = 50;

  static TickLength of(Tick tick, Duration returnPeriod) {
    boolean hasClock = Pace.of(i -> tick.timeMicros() + i * tick.stepMicros(), 2).hasClock();
    long micros = hasClock ? tick.stepMicros() : TimeUnit.MINUTES.toMicros(1);
    double period = 1e6 * (double) returnPeriod.toSeconds() / (double) micros;
    return new TickLength(micros, hasClock, Math.max(LEAST_PERIOD, period));
  }

  double ticksIn(Duration span) {
    return Micros.of(span) / (double) micros;
  }

  /** For how many ticks an incident must be back to be over: as for one series. */
  int quiet() {
    return (int) Math.max(LEAST_QUIET, Math.min(MOST_QUIET, ticksIn(QUIET)));
  }
}
