package dev.tailwatch.group;

import java.time.Instant;
import java.util.List;

/**
 * A group in the present tick.
 *
 * @param isOverfull whether it has lately refused a series
 */
record Moment(Instant time, TickLength length, List<MemberState> members, boolean isOverfull) {
  /** That of all parts in the incident. */
  double weight() {
    return members.stream()
        .mapToDouble(member -> member.part == null ? 0 : member.part.weight)
        .sum();
  }

  boolean haveAllEnded() {
    return members.stream().allMatch(member -> member.alerts.hasEnded());
  }
}
