package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.model.Micros;
import java.time.Instant;
import java.util.List;

/**
 * A group in the present tick.
 *
 * @param isOverfull whether it has lately refused a series
 */
record Moment(long micros, TickLength length, List<MemberState> members, boolean isOverfull) {
  /** An incident stands while the members that are out have this share of it. By judgement. */
  @Tuned(low = 0.1, high = 0.3)
  private static final double STANDING_SHARE = 0.25;

  Instant time() {
    return Micros.toInstant(micros);
  }

  /** That of all parts in the incident. */
  double weight() {
    double all = 0;
    for (MemberState member : members) {
      all += member.part == null ? 0 : member.part.weight;
    }
    return all;
  }

  boolean haveAllEnded() {
    return members.stream().allMatch(member -> member.alerts.hasEnded());
  }

  /** What the members hold the incident open by. */
  Life.Hold hold() {
    double out = 0;
    boolean isDemanded = isOverfull;
    boolean isShifted = false;
    for (MemberState member : members) {
      Part part = member.part;
      if (part != null) {
        out += part.isOut() ? part.weight : 0;
        isDemanded |= member.alerts.isDemanding();
        isShifted |= part.isForShift && member.alerts.hasShift();
      }
    }
    if (isDemanded) {
      return Life.Hold.DEMAND;
    }
    if (out > STANDING_SHARE * weight()) {
      return Life.Hold.MEMBERS;
    }
    return isShifted ? Life.Hold.SHIFTS : Life.Hold.NOTHING;
  }
}
