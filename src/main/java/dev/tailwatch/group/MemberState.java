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

  /** A young series may take so many values after a step to raise its alert. */
  private static final int STEP_VALUES = 100;

  final @Stored(1) Moves moves = new Moves();
  final @Stored(2) MemberAlerts alerts = new MemberAlerts();

  /** Its part in the incident, if it has one. */
  @Stored(3)
  @Nullable Part part;

  /** Since when its values have been out; 0 if the last was not. */
  private @Stored(4) long outSinceMicros;

  /** For how many more values its last step waits for an alert. */
  private @Stored(5) int stepValues;

  // Of the present tick.
  final Sample sample = new Sample();
  private transient String name = "";
  private transient boolean isCurrent;
  private transient boolean hasOutage;

  /** Takes what it said in a tick. */
  void read(Member member, Tick tick) {
    name = member.name();
    hasOutage = false;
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
    outSinceMicros =
        !moves.isOut() ? 0 : outSinceMicros != 0 ? outSinceMicros : sample.farthest().timeMicros();
    boolean isYoung = isGroupYoung || moves.isYoung();
    stepValues = isYoung && moves.hasStepped() ? STEP_VALUES : Math.max(0, stepValues - 1);
    hasOutage = stepValues > 0 && alerts.hasEvent() && part == null;
    if (hasOutage || part != null) {
      stepValues = 0;
    }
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

  /** Its part in the incident, which begins now if it has none. */
  Part join(long nowMicros) {
    if (part == null) {
      part = new Part();
      part.begin(
          this,
          outSinceMicros != 0 && !sample.isEmpty()
              ? Math.min(nowMicros, outSinceMicros)
              : nowMicros);
    }
    return part;
  }
}
