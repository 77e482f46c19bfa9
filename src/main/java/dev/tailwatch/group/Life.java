package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.time.Duration;

/** Where an incident stands between its opening and its end. It counts in ticks. */
final class Life {
  /** An incident is critical from this score on. The constants here keep the servers' pages few. */
  @Tuned(low = 3, high = 6)
  static final double CRITICAL = 4;

  /** It has grown at so many times the peak of its first ticks, in which runs only build up. */
  @Tuned(low = 2, high = 4)
  private static final double GROWN = 3;

  private static final int FIRST_TICKS = 2 * Moves.RUN;

  /** A large one lasts once it has been out for so many quiet periods, and any for the second. */
  @Tuned(low = 2, high = 4)
  private static final double LASTING_IF_LARGE = 2;

  @Tuned(low = 8, high = 24)
  private static final double LASTING = 12;

  /** What comes after so many quiet periods without news is a separate event. */
  @Tuned(low = 1, high = 4)
  private static final double SETTLED = 2;

  /** Sooner than its series accept a level, after which it would seem to have returned. */
  private static final Duration ACCEPT_AFTER = Duration.ofHours(12);

  private static final int LEAST_ACCEPT_AFTER = 40;

  /** The first three go on, and the last two end it. */
  enum State {
    /** The score is past its level. */
    FIRING,
    /** The score has fallen, but something {@link Hold holds} it. */
    STANDING,
    /** All is back, but not yet for a quiet period. */
    RECOVERING,
    RETURNED,
    ACCEPTED
  }

  /** What keeps an incident open when its score has fallen, from weakest to strongest. */
  enum Hold {
    NOTHING,
    /** Shifts of γ, θ or the level. */
    SHIFTS,
    /** Members that are still out. */
    MEMBERS,
    /** A silence, a limit or a refused series. That is never accepted. */
    DEMAND
  }

  private @Stored(1) long ticks;
  private @Stored(2) long ticksOut;
  private @Stored(3) long sinceHeld;
  private @Stored(4) long sincePassed;
  private @Stored(5) long sinceNews;
  private @Stored(6) double firstPeak = 1;
  private @Stored(7) double peak = 1;

  /** Takes a tick, which may have brought a new reason for an incident. */
  State advance(double score, boolean hasNews, Hold hold, TickLength tick) {
    boolean passes = score >= 1;
    ticks++;
    ticksOut += passes || hold == Hold.MEMBERS ? 1 : 0;
    sinceHeld = passes || hasNews || hold != Hold.NOTHING ? 0 : sinceHeld + 1;
    sincePassed = passes || hasNews ? 0 : sincePassed + 1;
    sinceNews = hasNews ? 0 : sinceNews + 1;
    peak = Math.max(peak, score);
    firstPeak = ticks <= FIRST_TICKS ? peak : firstPeak;
    if (sinceHeld > 0) {
      return sinceHeld < tick.quiet() ? State.RECOVERING : State.RETURNED;
    }
    boolean isOld = ticks >= Math.max(LEAST_ACCEPT_AFTER, tick.ticksIn(ACCEPT_AFTER));
    if (isOld && hold != Hold.DEMAND && sincePassed >= tick.quiet()) {
      return State.ACCEPTED;
    }
    return passes ? State.FIRING : State.STANDING;
  }

  /** Whether news would now be of a separate event. */
  boolean isSettled(TickLength tick) {
    return sinceNews >= SETTLED * tick.quiet();
  }

  boolean hasGrown() {
    return peak >= Math.max(CRITICAL, GROWN * firstPeak);
  }

  boolean isLasting(TickLength tick) {
    return ticksOut >= (peak >= CRITICAL ? LASTING_IF_LARGE : LASTING) * tick.quiet();
  }

  double peak() {
    return peak;
  }
}
