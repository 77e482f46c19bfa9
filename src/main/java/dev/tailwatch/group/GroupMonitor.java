package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Micros;
import dev.tailwatch.stage.Member;
import dev.tailwatch.stage.Tick;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Judges a group tick by tick, and keeps its one incident from start to end. */
public final class GroupMonitor implements Whole {
  /** An incident stands while the members that are out have this share of it. */
  @Tuned(low = 0.1, high = 0.5)
  private static final double STANDING_SHARE = 0.25;

  /** A group is overfull for so many ticks after it refused a series, which may be a slow one. */
  private static final int OVERFULL_TICKS = 100;

  /** The weight that the members of a replaced incident share: half a tick at the level. */
  private static final double CARRIED = 0.5;

  private static final double JUMPS = 1;
  private static final double GROWN = 3;

  private final GroupSettings settings;
  private final Results out;

  /** By slot. */
  private final @Stored(1) List<MemberState> slots = new ArrayList<>();

  private final @Stored(2) GroupScore score = new GroupScore();
  private final @Stored(3) FindingRate shifts = new FindingRate(Finding.SHIFT);
  private final @Stored(8) FindingRate events = new FindingRate(Finding.CRITICAL_EVENT);
  private final @Stored(4) IncidentRecords records;
  private @Stored(5) @Nullable Life life;
  private @Stored(6) int overfullTicks;
  private @Stored(7) boolean isOverfullTold;

  /** Those of the present tick. */
  private final List<MemberState> members = new ArrayList<>();

  GroupMonitor(String group, GroupSettings settings, Results out) {
    this.settings = settings;
    this.out = out;
    records = new IncidentRecords(group, settings.maxMembers(), out);
  }

  @Override
  public void tick(Tick tick) {
    TickLength length = TickLength.of(tick, settings.returnPeriod());
    read(tick);
    score.judge(members, length);
    List<MemberState> shifted = shifts.excess(members, length);
    List<MemberState> struck = events.excess(members, length);
    Severity reason = reason(!shifted.isEmpty() || !struck.isEmpty());
    Moment now =
        new Moment(Micros.toInstant(tick.timeMicros()), length, members, overfullTicks > 0);
    if (life != null && reason != null && (life.isSettled(length) || isOverfullUntold())) {
      reason = records.isCritical() ? Severity.CRITICAL : reason;
      makeWay(life, now);
    }
    giveParts(tick.timeMicros());
    shifted.forEach(member -> member.join(tick.timeMicros()).addShift());
    struck.forEach(member -> member.join(tick.timeMicros()).add(1));
    if (life != null) {
      follow(life, reason, now);
    } else if (reason != null) {
      open(reason, now);
    }
    score.learn(length);
    out.group(records.summary(now, score.isYoung() ? null : score.get()));
  }

  private void read(Tick tick) {
    tick.left().forEach(slot -> slots.set(slot, new MemberState()));
    members.clear();
    for (Member member : tick.members()) {
      while (slots.size() <= member.slot()) {
        slots.add(new MemberState());
      }
      MemberState state = slots.get(member.slot());
      if (member.isNew()) {
        state.moves.loadings.seed(member.slot());
      }
      state.read(member, tick);
      members.add(state);
    }
    overfullTicks = tick.refused() > 0 ? OVERFULL_TICKS : Math.max(0, overfullTicks - 1);
    isOverfullTold &= overfullTicks > 0;
  }

  /** How severe the new reasons for an incident are in this tick; null if there is none. */
  private @Nullable Severity reason(boolean hasFindings) {
    boolean isReason =
        score.ofRest() >= 1
            || (JUMPS == 1 && score.hasJumped())
            || hasFindings
            || isOverfullUntold();
    boolean isCritical = score.ofRest() >= Life.CRITICAL;
    for (MemberState member : members) {
      isReason |= member.need() != null;
      isCritical |= member.need() == Severity.CRITICAL;
    }
    return isCritical ? Severity.CRITICAL : isReason ? Severity.WARNING : null;
  }

  /** An alert weighs as much as a tick at the level. */
  private void giveParts(long nowMicros) {
    boolean passes = score.ofRest() >= 1 || (life != null && score.get() >= 1);
    for (MemberState member : members) {
      double weight = (passes ? score.partOf(member) : 0) + (member.need() != null ? 1 : 0);
      if (weight > 0) {
        member.join(nowMicros).add(weight);
      }
    }
  }

  private boolean isOverfullUntold() {
    return overfullTicks > 0 && !isOverfullTold;
  }

  private void open(Severity severity, Moment now) {
    life = new Life();
    life.advance(score.get(), hold(now), now.length());
    records.open(severity, score.get(), now);
    isOverfullTold = now.isOverfull();
  }

  private void follow(Life open, @Nullable Severity reason, Moment now) {
    if (now.haveAllEnded()) {
      end(Resolution.EXPIRED, open, now);
      return;
    }
    open.stir(reason != null);
    switch (open.advance(score.get(), hold(now), now.length())) {
      case FIRING, STANDING -> {
        boolean hasGrown =
            reason == Severity.CRITICAL
                && (score.ofRest() < Life.CRITICAL || score.get() >= GROWN * records.score());
        if (!records.isCritical() && (hasGrown || open.isLasting(now.length()))) {
          records.escalate(hasGrown, open.peak(), now);
        }
      }
      case RECOVERING -> {}
      case RETURNED -> end(Resolution.RETURNED, open, now);
      case ACCEPTED -> end(Resolution.ACCEPTED, open, now);
    }
  }

  /** A separate event gets an incident of its own, which keeps the members that are still out. */
  private void makeWay(Life old, Moment now) {
    records.resolve(Resolution.SUPERSEDED, old.peak(), now);
    life = null;
    for (MemberState member : members) {
      if (member.part != null && !member.part.isSetAside() && !member.alerts.isDemanding()) {
        member.part = null;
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
    members.forEach(member -> member.part = null);
  }

  /** Advances the members' parts, and says what they hold the incident open by. */
  private Life.Hold hold(Moment now) {
    double all = 0;
    double stillOut = 0;
    boolean demands = now.isOverfull();
    boolean shifted = false;
    for (MemberState member : members) {
      Part part = member.part;
      if (part != null) {
        part.advance(member, now.length().quiet());
        all += part.weight;
        stillOut += part.isOut() ? part.weight : 0;
        demands |= member.alerts.isDemanding();
        shifted |= part.isForShift && member.alerts.hasShift();
      }
    }
    return demands
        ? Life.Hold.DEMAND
        : stillOut > STANDING_SHARE * all
            ? Life.Hold.MEMBERS
            : shifted ? Life.Hold.SHIFTS : Life.Hold.NOTHING;
  }
}
