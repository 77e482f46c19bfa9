package dev.tailwatch.replay;

import dev.tailwatch.detect.SilenceDetector;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What time one series of a replay covers, and its gaps, whether or not they raise alerts. */
public final class Coverage {
  private final SilenceDetector detector;
  private Gaps gaps = Gaps.NONE;
  private long coveredMicros;
  private Gaps atTheEnd = Gaps.NONE;

  /** So many gaps of so long in all, with the start and the length of the longest. */
  public record Gaps(long count, long totalMicros, long fromMicros, long longestMicros) {
    static final Gaps NONE = new Gaps(0, 0, 0, 0);

    Gaps plus(long from, long length) {
      return new Gaps(
          count + 1,
          totalMicros + length,
          length > longestMicros ? from : fromMicros,
          Math.max(length, longestMicros));
    }
  }

  Coverage(@Nullable Duration after) {
    detector = new SilenceDetector(after);
  }

  void add(long timeMicros) {
    long step = detector.isEmpty() ? 0 : timeMicros - detector.latestMicros();
    if (step > 0 && step <= detector.limitMicros()) {
      coveredMicros += step;
    }
    note(detector.add(timeMicros));
  }

  /** The time for which the series had data. */
  public long coveredMicros() {
    return coveredMicros;
  }

  /** The last time of the series that a second value bears out. */
  long trustedMicros() {
    return detector.latestMicros();
  }

  /** Ends the series, in a history that goes on until the given time. */
  void endAt(long endMicros) {
    note(detector.settle(Long.MAX_VALUE));
    long silent = endMicros - detector.latestMicros();
    if (silent > detector.limitMicros()) {
      atTheEnd = atTheEnd.plus(detector.latestMicros(), silent);
    }
  }

  private void note(SilenceDetector.@Nullable Gap gap) {
    if (gap != null) {
      gaps = gaps.plus(gap.fromMicros(), gap.toMicros() - gap.fromMicros());
    }
  }

  /** The gaps between values. */
  public Gaps gaps() {
    return gaps;
  }

  /** From its last value to the end of the history, if that is a gap. */
  public Gaps atTheEnd() {
    return atTheEnd;
  }
}
