package dev.tailwatch.detect;

import dev.tailwatch.state.Stored;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stretches of a series' own time that have no data.
 *
 * <p>One wrong time must not look like one. So a leap forward counts once the next value is also
 * beyond the limit, and it takes two values in a row to move time back.
 */
public final class SilenceDetector {
  /** No learnt limit is shorter. */
  public static final Duration SHORTEST = Pauses.SHORTEST;

  private static final long NONE = Long.MIN_VALUE;

  private transient @Nullable Duration given;
  private final @Stored(5) Pauses pauses = new Pauses();
  private @Stored(1) long latest = NONE;
  private @Stored(2) long leap = NONE;

  /** Where time stood before it was last set back. To return there is no gap. */
  private @Stored(3) long former = NONE;

  private @Stored(4) boolean wasBehind;

  /** A silence that has ended, and the limit that it passed. */
  public record Gap(long fromMicros, long toMicros, long limitMicros) {}

  /** {@code after} is the longest pause that is no silence; null learns it from the series. */
  public SilenceDetector(@Nullable Duration after) {
    given = after;
  }

  /** One that is to be loaded. */
  SilenceDetector() {}

  /** Gives one that was loaded its limit, as for the constructor. */
  public void limitTo(@Nullable Duration after) {
    given = after;
  }

  /** Takes the time of the next value. Returns the gap that it confirms, if any. */
  public @Nullable Gap add(long timeMicros) {
    if (latest == NONE) {
      latest = timeMicros;
      return null;
    }
    Gap gap =
        leap != NONE && timeMicros - latest > limit() ? close(Math.min(leap, timeMicros)) : null;
    leap = NONE;
    double limit = limit();
    long step = timeMicros - latest;
    boolean behind = -step > (Double.isFinite(limit) ? limit : SHORTEST.toMillis() * 1e3);
    if (behind && wasBehind) {
      former = latest;
      latest = timeMicros;
    } else if (step > limit && former != NONE && Math.abs(timeMicros - former) <= limit) {
      former = NONE;
      latest = timeMicros;
    } else if (step > limit) {
      leap = timeMicros;
    } else if (step > 0) {
      pauses.add(latest, timeMicros);
      latest = timeMicros;
    }
    wasBehind = behind && !wasBehind;
    return gap;
  }

  /**
   * Decides on a last value that leapt, since no other follows. Returns its gap, unless its time is
   * later than the given one, and so wrong.
   */
  public @Nullable Gap settle(long nowMicros) {
    Gap gap = leap != NONE && leap <= nowMicros ? close(leap) : null;
    leap = NONE;
    return gap;
  }

  private Gap close(long toMicros) {
    Gap gap = new Gap(latest, toMicros, limitMicros());
    pauses.add(latest, toMicros);
    latest = toMicros;
    return gap;
  }

  public boolean isEmpty() {
    return latest == NONE;
  }

  /** The time of the newest value that is trusted. */
  public long latestMicros() {
    return latest;
  }

  /** The longest pause that is no silence; {@link Long#MAX_VALUE} until it is learnt. */
  public long limitMicros() {
    return Math.round(limit());
  }

  private double limit() {
    return given != null ? given.toMillis() * 1e3 : pauses.limitMicros();
  }
}
