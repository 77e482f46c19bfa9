package dev.tailwatch.monitor.prepare;

import dev.tailwatch.state.Stored;

/**
 * Puts in the zeros of a delta counter, whose sender says nothing of an interval without traffic.
 * They come when the next point shows the gap, or sooner if a caller with a clock tells of the
 * silence. Their times are the same either way.
 */
final class Deltas {
  /** A point may be this late, beyond one whole interval: a Collector's batches and retries. */
  private static final long SLACK_MICROS = 10_000_000;

  /** A sender with shorter intervals than this reports single events, and has no pace. */
  private static final long SHORTEST_MICROS = 100_000;

  /** After a day of zeros, or a default window of them, the sender is gone. */
  private static final long LONGEST_MICROS = 86_400_000_000L;

  private static final int MOST_ZEROS = 5000;

  /** The sender's interval: a length that two points in a row had. 0 until then. */
  private @Stored(1) long stepMicros;

  private @Stored(2) long lastLengthMicros;
  private @Stored(3) long coveredMicros;

  /** Since the last point. */
  private @Stored(4) int zeros;

  void add(long startMicros, long timeMicros, double rate, Stage next) {
    while (canFill()
        && startMicros - coveredMicros > stepMicros / 2
        && coveredMicros + stepMicros < timeMicros) {
      fill(next);
    }
    long length = timeMicros - startMicros;
    if (length >= SHORTEST_MICROS && Math.abs(length - lastLengthMicros) <= length / 10) {
      stepMicros = length;
    }
    lastLengthMicros = length;
    coveredMicros = Math.max(coveredMicros, timeMicros);
    zeros = 0;
    next.accept(timeMicros, rate);
  }

  /** After how long a silence the next zero is due; {@link Long#MAX_VALUE} if none is. */
  long dueMicros() {
    return canFill() ? (zeros + 2) * stepMicros + SLACK_MICROS : Long.MAX_VALUE;
  }

  /** Gives the zeros that are due after a silence, and tells whether they were the last. */
  boolean quietFor(long micros, Stage next) {
    while (dueMicros() <= micros && canFill()) {
      fill(next);
    }
    return zeros > 0 && !canFill();
  }

  private boolean canFill() {
    return stepMicros > 0 && zeros < Math.min(MOST_ZEROS, LONGEST_MICROS / stepMicros);
  }

  private void fill(Stage next) {
    zeros++;
    coveredMicros += stepMicros;
    next.accept(coveredMicros, 0);
  }
}
