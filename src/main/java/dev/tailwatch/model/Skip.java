package dev.tailwatch.model;

import java.util.Locale;

/** Why a value that was read never reaches a window. */
public enum Skip {
  /** NaN or an infinity, as given or as the result of a transform. */
  NOT_FINITE("not finite, as given or after the transform"),
  /** Zero or less under {@code log-return}. */
  NON_POSITIVE_PRICE(
      "log-return needs prices above zero. For a price that can reach zero, use the transform"
          + " diff"),
  /** Under {@code rate}, no later than the reading before. Its increase goes into the next rate. */
  NO_TIME_ELAPSED("rate needs time to pass between readings"),
  /** Under any transform, too long after the value before. The next step starts from it. */
  GAP("no step is taken across a long pause or a jump of the clock (max_gap)"),
  /** Under bars, far ahead of the ticks on both sides of it, so that its interval is unknown. */
  STRAY_TIME("the time is far ahead of those before and after it, and fits no bar"),
  /** Under {@code rate}, below the reading before, yet too large to have been counted from zero. */
  COUNTER_FELL("the counter fell, but not far enough to have restarted"),

  /** A sample for a time that the series has passed: a retry, or history that it has had. */
  REPEATED("the series has already had its samples up to that time"),

  /** A running total that does not go on from the one before, and did not begin after it. */
  UNKNOWN_START("a running total began anew at an unknown time, or two senders share its name"),

  /** A histogram to which nothing was added since the reading before. */
  EMPTY_INTERVAL("nothing was measured since the reading before");

  private final String explanation;

  Skip(String explanation) {
    this.explanation = explanation;
  }

  /** In plain words, to follow "skipped a value:". */
  public String explanation() {
    return explanation;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
