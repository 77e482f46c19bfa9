package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.time.Duration;

/** Where an incident stands between its opening and its end. It counts in ticks. */
final class Life {
  /** An incident is critical from this score on. */
  @Tuned(low = 3, high = 6)
  static final double CRITICAL = 4;

  /** It is also critical once its members have been out for so many quiet periods. */
  @Tuned(low = 2, high = 8)
  private static final double LASTING = 12;

  private static final Duration ACCEPT_AFTER = Duration.ofHours(12);

  /** By then the members' slow levels have followed. */
  private static final int LEAST_ACCEPT_AFTER = 60;

  private static final double HOLD = 1;
  private static final double SETTLED = 2;
  private static final double LASTPEAK = 0;

  /** The first three go on, and the last two end it. */
  enum State {
    /** The score is high. */
    FIRING,
    /** The score has fallen, but the members are still out, or their alerts still fire. */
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
    /** Members that are out. */
    MEMBERS,
    /** A silence, a limit or a refused series. That is never accepted. */
    DEMAND
  }

  private @Stored(1) long ticks;
  private @Stored(2) long sinceOut;
  private @Stored(3) long sincePassed;
  private @Stored(4) long ticksMoved;
  private @Stored(5) double peak;

  /** Takes a tick. */
  State advance(double score, Hold hold, TickLength tick) {
    boolean isHigh = score >= HOLD;
    ticks++;
    peak = Math.max(peak, score);
    sincePassed = score >= 1 ? 0 : sincePassed + 1;
    sinceOut = isHigh || hold != Hold.NOTHING ? 0 : sinceOut + 1;
    ticksMoved += score >= 1 || hold == Hold.MEMBERS ? 1 : 0;
    if (sinceOut >= tick.quiet()) {
      return State.RETURNED;
    }
    boolean isOld = ticks >= Math.max(LEAST_ACCEPT_AFTER, tick.ticksIn(ACCEPT_AFTER));
    if (isOld && sinceOut == 0 && hold != Hold.DEMAND && sincePassed >= tick.quiet()) {
      return State.ACCEPTED;
    }
    return isHigh ? State.FIRING : sinceOut == 0 ? State.STANDING : State.RECOVERING;
  }

  /** Whether what comes now is a separate event: it has been calm for a quiet period. */
  boolean isSettled(TickLength tick) {
    return calm >= SETTLED * tick.quiet();
  }

  /** Notes whether this tick brought anything from members that are not set aside. */
  void stir(boolean isStirred) {
    calm = isStirred ? 0 : calm + 1;
  }

  private @Stored(6) long calm;

  boolean isLasting(TickLength tick) {
    return peak >= LASTPEAK && ticksMoved >= LASTING * tick.quiet();
  }

  double peak() {
    return peak;
  }
}
