package dev.tailwatch.model;

/** Receives how surprising each observation of a series is, on one scale for all series. */
@FunctionalInterface
public interface ScoreTrace {

  /**
   * Follows the observation's alerts. The last two figures are NaN while {@code extreme_event} is
   * not armed or is switched off.
   *
   * @param value in the unit and sign of the series
   * @param expected the usual value for its time, in the same
   * @param score the decimal logarithm of the return period, in observations, of going so far or
   *     staying out so long: 3 is once in 1000. It is 0 for a value that is not on this tail's
   *     side, and under 19. A change that is too small to alert by the settings still scores.
   */
  void scored(Tail tail, long seq, long timeMicros, double value, double expected, double score);
}
