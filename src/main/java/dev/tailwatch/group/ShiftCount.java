package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.List;
import org.apache.commons.math3.special.Gamma;

/**
 * Whether the members' recent shifts of γ, θ or the level are more than chance gives. Each series
 * has its own budget of those, so a large group raises some every week. They are taken to come as a
 * Poisson process, at the nominal rate or the group's own, whichever is higher.
 */
final class ShiftCount {
  /** A shift is recent for so many ticks, which is how often a series' level is checked. */
  static final int RECENT = 250;

  /** What healthy simulated series raise above {@code info}, for each value. */
  @Tuned(low = 5e-7, high = 3e-6)
  private static final double NOMINAL_RATE = 1e-6;

  /** The share of the group's budget that goes to shifts. */
  @Tuned(low = 0.2, high = 0.5)
  private static final double BUDGET = 0.3;

  /** The group's own rate is that of so many return periods. */
  private static final double MEMORY = 4;

  /** The shifts that are no longer recent, and the ticks that they came in. Both fade. */
  private @Stored(1) double shifts;

  private @Stored(2) double ticks;

  /** Takes a tick, and says whether it brought a shift that makes the recent ones too many. */
  boolean isTooMany(List<MemberState> members, TickLength tick) {
    double kept = 1 - 1 / (MEMORY * tick.returnPeriod());
    shifts *= kept;
    ticks = kept * ticks + 1;
    int recent = 0;
    boolean isNew = false;
    for (MemberState member : members) {
      if (member.alerts.hasNewShift() && member.part == null && !member.moves.isYoung()) {
        isNew |= member.shiftTicks == 0;
        member.shiftTicks = RECENT;
      } else if (member.shiftTicks > 0 && --member.shiftTicks == 0) {
        shifts++;
      }
      recent += member.hasRecentShift() ? 1 : 0;
    }
    if (!isNew) {
      return false;
    }
    double rate =
        Math.max(NOMINAL_RATE * members.size(), shifts / Math.max(ticks, tick.returnPeriod()));
    // The chance that a shift finds at least so many others that are recent.
    double chance = recent <= 1 ? 1 : Gamma.regularizedGammaP(recent - 1, rate * RECENT);
    return rate * tick.returnPeriod() * chance <= BUDGET;
  }
}
