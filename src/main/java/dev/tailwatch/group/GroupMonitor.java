package dev.tailwatch.group;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.stage.Member;
import dev.tailwatch.stage.Tick;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Judges a group tick by tick, and keeps its one incident from start to end. Four things are news
 * that opens or joins one: the {@link GroupScore}, more {@link Finding findings} than chance gives,
 * an alert that a member {@link MemberState#need needs} delivered, and an {@link Overflow}.
 */
public final class GroupMonitor implements Whole {
  /** The weight that the members of a replaced incident share: half a tick at the level. */
  private static final double CARRIED = 0.5;

  private final GroupSettings settings;
  private final Results out;

  private final @Stored(1) List<MemberState> slots = new ArrayList<>();
  private final @Stored(2) GroupScore score = new GroupScore();
  private final @Stored(3) FindingRate shifts = new FindingRate(Finding.SHIFT);
  private final @Stored(4) FindingRate events = new FindingRate(Finding.CRITICAL_EVENT);
  private final @Stored(5) Overflow overflow = new Overflow();
  private final @Stored(6) IncidentRecords records;

  /** Null while there is no incident. */
  private @Stored(7) @Nullable Life life;

  /** Those of the present tick. */
  private final List<MemberState> members = new ArrayList<>();

  GroupMonitor(String group, GroupSettings settings, Results out) {
    this.settings = settings;
    this.out = out;
    records = new IncidentRecords(group, settings.maxMembers(), out);
  }

  @Override
  public void tick(Tick tick) {
    Moment now = read(tick);
    score.judge(members, now.length());
    List<MemberState> shifted = shifts.excess(members, now.length());
    List<MemberState> struck = events.excess(members, now.length());
    Severity news = news(!shifted.isEmpty() || !struck.isEmpty());
    if (life != null && news != null && (life.isSettled(now.length()) || overflow.isUntold())) {
      news = records.isCritical() ? Severity.CRITICAL : news;
      makeWay(life, now);
    }
    if (life != null || news != null) {
      shifted.forEach(member -> member.join(now).addShift());
      struck.forEach(member -> member.join(now).addMove(1));
      members.forEach(member -> member.takePart(score.partOf(member), now));
      follow(news, now);
    }
    score.learn(now.length());
    out.group(records.summary(now, score.isYoung() ? null : score.get()));
  }

  private Moment read(Tick tick) {
    tick.left().forEach(slot -> slots.set(slot, new MemberState()));
    members.clear();
    for (Member member : tick.members()) {
      while (slots.size() <= member.slot()) {
        slots.add(new MemberState());
      }
      MemberState state = slots.get(member.slot());
      state.read(member, tick);
      members.add(state);
    }
    overflow.add(tick);
    TickLength length = TickLength.of(tick, settings.returnPeriod());
    return new Moment(tick.timeMicros(), length, members, overflow.isPresent());
  }

  /** How severe the news of this tick is; null if there is none. */
  private @Nullable Severity news(boolean hasFindings) {
    boolean isNews = score.isNews() || hasFindings || overflow.isUntold();
    boolean isCritical = score.isNews() && score.get() >= Life.CRITICAL;
    for (MemberState member : members) {
      Severity need = member.need();
      isNews |= need != null;
      isCritical |=
          need == Severity.CRITICAL
              || (score.isNews()
                  && member.alerts.event() == Severity.CRITICAL
                  && score.partOf(member) > 0);
    }
    if (!isNews) {
      return null;
    }
    return isCritical ? Severity.CRITICAL : Severity.WARNING;
  }

  /** Opens the incident, or takes it a tick further. */
  private void follow(@Nullable Severity news, Moment now) {
    boolean opens = life == null;
    Life open = life == null ? new Life() : life;
    life = open;
    Life.State state = open.advance(score.get(), news != null, now.hold(), now.length());
    if (opens) {
      records.open(requireNonNull(news), open.peak(), now);
      overflow.tell();
    }
    if (now.haveAllEnded()) {
      end(Resolution.EXPIRED, open, now);
      return;
    }
    switch (state) {
      case FIRING, STANDING -> escalateIfDue(open, now);
      case RECOVERING -> {}
      case RETURNED -> end(Resolution.RETURNED, open, now);
      case ACCEPTED -> end(Resolution.ACCEPTED, open, now);
    }
  }

  private void escalateIfDue(Life open, Moment now) {
    if (records.isCritical()) {
      return;
    }
    boolean hasGrown =
        open.hasGrown()
            || members.stream().anyMatch(member -> member.alerts.demand() == Severity.CRITICAL);
    if (hasGrown || open.isLasting(now.length())) {
      records.escalate(hasGrown, open.peak(), now);
    }
  }

  /** A separate event gets an incident of its own, which keeps the members that still stand. */
  private void makeWay(Life old, Moment now) {
    records.resolve(Resolution.SUPERSEDED, old.peak(), now);
    life = null;
    for (MemberState member : members) {
      if (!member.isSetAside() && !member.alerts.isDemanding()) {
        member.leave();
      }
    }
    double all = now.weight();
    for (MemberState member : members) {
      if (member.part != null) {
        member.part.weight *= CARRIED / all;
      }
    }
  }

  private void end(Resolution why, Life over, Moment now) {
    records.resolve(why, over.peak(), now);
    life = null;
    members.forEach(MemberState::leave);
  }
}
