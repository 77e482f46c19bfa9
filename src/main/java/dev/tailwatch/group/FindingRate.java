package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.List;
import org.apache.commons.math3.special.Gamma;

/**
 * Whether the members' recent {@link Finding findings} of one kind are more than chance gives. A
 * large group has some every week. They are taken to come as a Poisson process, at the nominal rate
 * or at the group's own, whichever is higher.
 */
final class FindingRate {
  /** The share of the group's budget that goes to each kind of finding. */
  @Tuned(low = 0.1, high = 0.4)
  private static final double BUDGET = 0.25;

  /** The group's own rate is that of so many return periods. */
  private static final double MEMORY = 4;

  private final Finding finding;

  /** How many there have been, and in how many ticks. Both fade. */
  private @Stored(1) double count;

  private @Stored(2) double ticks;

  FindingRate(Finding finding) {
    this.finding = finding;
  }

  /**
   * Takes a tick. If it brought a finding that makes the recent ones too many, returns the members
   * that have them. Members that are in the incident already do not count.
   */
  List<MemberState> excess(List<MemberState> members, TickLength tick) {
    int fresh = 0;
    int recent = 0;
    for (MemberState member : members) {
      if (member.hasNews(finding)) {
        recent++;
        fresh += member.alerts.hasNew(finding) ? 1 : 0;
      }
    }
    // The recent ones are what is tested, so they are no part of the rate.
    double own = (count - (recent - fresh)) / Math.max(ticks, MemberAlerts.RECENT);
    double rate = Math.max(finding.nominalRate * members.size(), own);
    double kept = 1 - 1 / (MEMORY * tick.returnPeriod());
    count = kept * count + fresh;
    ticks = kept * ticks + 1;
    if (fresh == 0) {
      return List.of();
    }
    // The chance that one finds at least so many others that are recent.
    double chance =
        recent == 1 ? 1 : Gamma.regularizedGammaP(recent - 1, rate * MemberAlerts.RECENT);
    return rate * tick.returnPeriod() * chance <= BUDGET
        ? members.stream().filter(member -> member.hasNews(finding)).toList()
        : List.of();
  }
}
