package dev.tailwatch.stage;

import dev.tailwatch.model.WholeKind;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/**
 * Decides when the service may cut a whole's next tick. Nothing of it is stored, so after a restart
 * each wait begins anew.
 *
 * <p>All waiting goes by the time up to which every partition has been <i>heard</i>: all that the
 * inputs held at that time of the wall clock has reached its wholes. So a backlog on one partition
 * holds the ticks back, however long it takes, and is never mistaken for silence.
 */
final class Patience {
  /** Time for a scrape to reach Kafka, with a retry. */
  private static final Duration USUAL = Duration.ofMinutes(1);

  /** Producers send in batches, so values of one time reach their partitions this far apart. */
  private static final long IN_FLIGHT_MILLIS = 1000;

  /** A market may be closed for so many ticks, and its next close is awaited all the same. */
  private static final int HOLIDAY_TICKS = 10;

  private final Lineup lineup;
  private final Rule rule;
  private final boolean stated;
  private final long waitMillis;
  private final long startMillis;

  /** When a member last brought history to a whole that had not begun. */
  private long joinedMillis;

  /** Up to this time, members that are not known yet have had their chance to be heard. */
  private long safeMicros = Long.MIN_VALUE;

  private final Note newest = new Note();
  private final Note majority = new Note();
  private final Note blocked = new Note();

  /** A time of the data, and when by the wall clock it was seen to hold. */
  private static final class Note {
    long micros = Long.MIN_VALUE;
    long atMillis;

    void set(long timeMicros, long nowMillis) {
      micros = timeMicros;
      atMillis = nowMillis;
    }
  }

  Patience(Lineup lineup, Rule rule, long nowMillis) {
    Timing timing = rule.timing();
    this.rule = rule;
    this.lineup = lineup;
    stated = timing.patience() != null;
    waitMillis = Objects.requireNonNullElse(timing.patience(), USUAL).toMillis();
    // A group begins after the aggregates and books, whose series may be among its members.
    startMillis = (rule.kind() == WholeKind.GROUP ? 2 : 1) * Math.min(waitMillis, USUAL.toMillis());
    joinedMillis = nowMillis;
  }

  /**
   * Notes a new member. A history may be sent series by series, so the first tick waits while
   * members keep joining with values from the older half of what is held.
   */
  void joined(long firstMicros, long nowMillis) {
    if (!lineup.hasBegun() && firstMicros / 2 <= lineup.dueMicros() / 4 + medianFront() / 4) {
      joinedMillis = Math.max(joinedMillis, nowMillis);
    }
  }

  /** Must come before each round of {@link #allows}. */
  void look(long heardMillis, long nowMillis) {
    if (heardMillis >= newest.atMillis + IN_FLIGHT_MILLIS) {
      safeMicros = newest.micros;
      long front = lineup.roster.known().stream().mapToLong(it -> it.frontMicros).max().orElse(0);
      newest.set(front, front == safeMicros ? 0 : nowMillis);
    }
  }

  /** Whether a tick may be cut. Members that have kept it waiting too long become absent. */
  boolean allows(Lineup.Interval tick, long dueMicros, long heardMillis, long nowMillis) {
    if (!lineup.hasBegun() && (mayHaveMore(heardMillis) || !lineup.hasStep())) {
      return false;
    }
    if (dueMicros > safeMicros) {
      return false;
    }
    List<Member> all = lineup.roster.known();
    if (all.stream().anyMatch(member -> blocks(member, tick))) {
      if (!hasWaitedFor(tick, heardMillis, nowMillis)) {
        return false;
      }
      all.stream()
          .filter(member -> blocks(member, tick) && !isOnHoliday(member, tick))
          .forEach(Member::excuse);
    }
    blocked.set(Long.MIN_VALUE, 0);
    return true;
  }

  private boolean mayHaveMore(long heardMillis) {
    return heardMillis < joinedMillis + startMillis && !rule.isComplete(lineup.roster.names());
  }

  private boolean isOnHoliday(Member member, Lineup.Interval tick) {
    long length = tick.endMicros() - tick.startMicros();
    return rule.kind() == WholeKind.BOOK
        && member.frontMicros >= tick.startMicros() - HOLIDAY_TICKS * length;
  }

  private static boolean blocks(Member member, Lineup.Interval tick) {
    return !member.absent && !member.isThrough(tick.startMicros(), tick.endMicros());
  }

  /**
   * A tick has waited enough if most members had passed its end so long ago, or if it has been the
   * next one for so long. Members may send at any point of a tick, so by default its length is
   * added to the second wait, which cannot begin before the tick does. A book's begins a quarter of
   * a tick after the end instead: for daily closes at 06:00 UTC, when those of all time zones are
   * in and the forecast is wanted.
   */
  private boolean hasWaitedFor(Lineup.Interval tick, long heardMillis, long nowMillis) {
    if (majority.micros < tick.endMicros()) {
      majority.set(medianFront(), nowMillis);
    }
    if (blocked.micros != tick.startMicros()) {
      blocked.set(tick.startMicros(), nowMillis);
    }
    long length = stated ? 0 : (tick.endMicros() - tick.startMicros()) / 1000;
    long from =
        rule.kind() == WholeKind.BOOK
            ? Math.max(blocked.atMillis, tick.startMicros() / 1000 + length + length / 4)
            : Math.max(blocked.atMillis, tick.startMicros() / 1000) + length;
    return (majority.micros >= tick.endMicros() && heardMillis >= majority.atMillis + waitMillis)
        || heardMillis >= from + waitMillis;
  }

  /** The time that more than half of the awaited members have reached. */
  private long medianFront() {
    long[] fronts =
        lineup.roster.known().stream()
            .filter(member -> !member.absent)
            .mapToLong(member -> member.frontMicros)
            .sorted()
            .toArray();
    return fronts.length == 0 ? Long.MAX_VALUE : fronts[(fronts.length - 1) / 2];
  }
}
