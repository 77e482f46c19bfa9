package dev.tailwatch.detect;

import dev.tailwatch.state.Stored;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** How long a series may pause before that is silence, as its own past shows. */
final class Pauses {
  /** Among ticks that are milliseconds apart, a lull of seconds is ordinary. */
  static final Duration SHORTEST = Duration.ofMinutes(1);

  /**
   * The limit is so many mean steps plus so many of their standard deviations: 5 steps of a regular
   * series, and 15 of a Poisson one, which it passes once in e^15, or 3 million, steps.
   */
  private static final int MEANS = 5;

  private static final int DEVIATIONS = 10;

  /** A mean of 15 exponential steps is under a quarter of the true one about once in 100,000. */
  private static final int LEARNT_AFTER = 16;

  /** Steps over which the mean is taken, so that one silence moves it little. */
  private static final int MEMORY = 1000;

  /** Days with data whose longest pauses are kept: at least four weekends. */
  private static final int DAYS = 28;

  /** A pause is routine on its third day, so that an outage and its relapse teach nothing. */
  private static final int ROUTINE_AFTER = 3;

  /** Twice a weekend covers one with two holidays. */
  private static final int ROUTINE_MARGIN = 2;

  private static final long DAY = TimeUnit.DAYS.toMicros(1);

  private final @Stored(1) float[] longestOfDay = new float[DAYS];
  private @Stored(2) int slot;
  private @Stored(3) long day;
  private transient double routine;
  private @Stored(4) int steps;
  private @Stored(5) double mean;
  private @Stored(6) double variance;
  private @Stored(7) long longestAtFirst;
  private @Stored(8) boolean lastWasSilence;

  /** The longest pause that is no silence; infinite until it is learnt. */
  double limitMicros() {
    if (steps < LEARNT_AFTER) {
      return Double.POSITIVE_INFINITY;
    }
    double byPace = MEANS * mean + DEVIATIONS * Math.sqrt(variance);
    return Math.max(Math.max(byPace, ROUTINE_MARGIN * routine), SHORTEST.toSeconds() * 1e6);
  }

  /** Takes a step forward in the series' time. */
  void add(long fromMicros, long toMicros) {
    long step = toMicros - fromMicros;
    double limit = limitMicros();
    if (step > limit && lastWasSilence) {
      // The series has a new pace, which is learnt afresh.
      steps = 0;
      longestAtFirst = 0;
      mean = 0;
      variance = 0;
    }
    lastWasSilence = step > limit;
    steps = Math.min(steps + 1, MEMORY);
    if (steps > LEARNT_AFTER) {
      average(Math.min((double) step, limit), steps);
    } else {
      // There is no limit yet, so the longest is left out in case it is a silence.
      average((double) Math.min(step, longestAtFirst), Math.max(1, steps - 1));
      longestAtFirst = Math.max(longestAtFirst, step);
    }
    if (Math.floorDiv(toMicros, DAY) != day) {
      day = Math.floorDiv(toMicros, DAY);
      slot = (slot + 1) % DAYS;
      longestOfDay[slot] = 0;
    }
    if ((float) step > longestOfDay[slot]) {
      longestOfDay[slot] = (float) step;
      findRoutine();
    }
  }

  private void average(double step, int count) {
    double off = step - mean;
    mean += off / count;
    variance += (off * (step - mean) - variance) / count;
  }

  @Stored.AfterLoad
  void findRoutine() {
    float[] sorted = longestOfDay.clone();
    Arrays.sort(sorted);
    routine = sorted[DAYS - ROUTINE_AFTER];
  }
}
