package dev.tailwatch.streams;

/**
 * The time that one tick of a task may spend on its series. A large fleet's estimates or expiries
 * can all fall due at once; done in one go, they would outlast the transaction. What is left over
 * waits for the next tick.
 */
final class TimeBudget {
  /** So many series are always served, however slow the first are while classes load. */
  private static final int LEAST_SERIES = 64;

  private final long untilNanos;
  private int served;

  private TimeBudget(long untilNanos) {
    this.untilNanos = untilNanos;
  }

  static TimeBudget ofNanos(long nanos) {
    return new TimeBudget(System.nanoTime() + nanos);
  }

  /** The time that is left, and the least number of series anew. */
  TimeBudget rest() {
    return new TimeBudget(untilNanos);
  }

  /** Whether one more series may be served. */
  boolean take() {
    return served++ < LEAST_SERIES || System.nanoTime() - untilNanos < 0;
  }
}
