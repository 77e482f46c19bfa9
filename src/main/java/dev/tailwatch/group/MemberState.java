package dev.tailwatch.group;

import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.stage.Member;
import dev.tailwatch.stage.Tick;
import dev.tailwatch.state.Stored;
import org.jspecify.annotations.Nullable;

/** All that a group keeps of one member. */
final class MemberState {
  /** A member's latest value stands for it until it has missed so many. */
  private static final int MISSED = 3;

  /** For so many ticks after it was out, its series may find that incident to be a shift. */
  private static final int AFTERMATH = 2 * MemberAlerts.RECENT;

  final @Stored(1) Moves moves = new Moves();
  final @Stored(2) MemberAlerts alerts = new MemberAlerts();

  /** Its part in the incident, if it has one. */
  @Stored(3)
  @Nullable Part part;

  /** Since when its values have been out; 0 if the last was not. */
  private @Stored(4) long outSinceMicros;

  /** Whether it took a step while young and has stayed out, so that its own alert will count. */
  private @Stored(5) boolean hasStepped;

  private @Stored(6) int aftermath;

  // Of the present tick.
  final Sample sample = new Sample();
  private transient String name = "";
  private transient boolean isCurrent;
  private transient boolean hasOutage;

  /** Takes what it said in a tick. */
  void read(Member member, Tick tick) {
    if (member.isNew()) {
      moves.loadings.seed(member.slot());
    }
    name = member.name();
    hasOutage = false;
    aftermath = Math.max(0, aftermath - 1);
    sample.clear();
    alerts.beginTick();
    for (Contribution said : member.now()) {
      alerts.add(said);
      if (said instanceof Contribution.Judged judged) {
        sample.add(judged);
      }
    }
    long pace = Math.max(member.paceMicros(), tick.stepMicros());
    isCurrent =
        !alerts.hasEnded() && Math.abs(tick.timeMicros() - member.lastMicros()) <= MISSED * pace;
  }

  /** Takes its sample, once the factors are solved. */
  void judge(Factors factors, boolean isGroupYoung) {
    moves.add(sample, factors, !isSetAside());
    if (!moves.isOut()) {
      outSinceMicros = 0;
    } else if (outSinceMicros == 0 || moves.isFresh()) {
      outSinceMicros = sample.farthest().timeMicros();
    }
    boolean isYoung = isGroupYoung || moves.isYoung();
    hasStepped = part == null && moves.isOut() && (hasStepped || (isYoung && moves.hasStepped()));
    hasOutage = hasStepped && alerts.hasEvent();
    if (part != null) {
      part.follow(this);
    }
  }

  double term(Measure measure) {
    return moves.term(measure, sample);
  }

  /**
   * The severity of an alert of its own that needs an incident, whatever the score; mostly null.
   * That is one that the user asked for, or one for a step while there is no past to judge it by.
   */
  @Nullable Severity need() {
    return alerts.demand() == null && hasOutage ? alerts.event() : alerts.demand();
  }

  String name() {
    return name;
  }

  /** Whether its latest value still stands for it. */
  boolean isCurrent() {
    return isCurrent;
  }

  /** Whether it has been out for so long that the rest of the group is judged without it. */
  boolean isSetAside() {
    return part != null && part.isSetAside();
  }

  /** Whether a finding of its own is news, and not part or aftermath of an incident. */
  boolean hasNews(Finding finding) {
    return alerts.hasRecent(finding) && part == null && aftermath == 0 && !moves.isYoung();
  }

  /** Takes a tick of an incident, in whose score it has this part. */
  void takePart(double inScore, Moment now) {
    if (alerts.demand() != null) {
      join(now).addAlert();
    }
    if (inScore > 0 || hasOutage) {
      join(now).addMove(hasOutage ? inScore + 1 : inScore);
    }
    if (part != null) {
      part.advance(this, now.length().quiet());
    }
  }

  /** Ends its part in the incident. */
  void leave() {
    if (part != null && part.wasSustained()) {
      aftermath = AFTERMATH;
    }
    if (part != null) {
      alerts.forgetRecent();
    }
    part = null;
  }

  /** Its part in the incident, which begins now if it has none. */
  Part join(Moment now) {
    if (part == null) {
      part = new Part();
      part.begin(
          this,
          outSinceMicros != 0 && !sample.isEmpty()
              ? Math.min(now.micros(), outSinceMicros)
              : now.micros());
    }
    return part;
  }
}
