package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.stage.Member;
import dev.tailwatch.stage.Tick;
import dev.tailwatch.state.Stored;
import org.jspecify.annotations.Nullable;

/** All that a group keeps of one member. */
final class MemberState {
  /** A member is out by its own score from once in 100 values on. */
  private static final double OUT = 2;

  /**
   * While young, a member's own score gains so much for each further value in a row that is out,
   * since a short past says little of how rare one value is.
   */
  @Tuned(low = 0.3, high = 1)
  private static final double PER_VALUE = 0.5;

  private static final double OWNRUN = 1;

  /** A member counts between its values, until it has missed so many. */
  private static final int MISSED = 3;

  final @Stored(1) Moves moves = new Moves();
  final @Stored(2) MemberAlerts alerts = new MemberAlerts();

  /** Its part in the incident, if it has one. */
  @Stored(3)
  @Nullable Part part;

  /** For how many more ticks its last shift of γ, θ or the level is recent. */
  @Stored(4)
  int shiftTicks;

  /** For how many values in a row it has been out, and since when. */
  private @Stored(5) int outFor;

  private @Stored(6) long outSinceMicros;

  // Of the present tick.
  final Sample sample = new Sample();
  private transient String name = "";
  private transient boolean isCurrent;
  private transient double own;

  /** Takes what it said in a tick. */
  void read(Member member, Tick tick) {
    name = member.name();
    sample.clear();
    alerts.beginTick();
    for (Contribution said : member.now()) {
      alerts.add(said);
      if (said instanceof Contribution.Scored scored) {
        sample.add(scored);
      }
    }
    long pace = Math.max(member.paceMicros(), tick.stepMicros());
    isCurrent =
        !alerts.hasEnded() && Math.abs(tick.timeMicros() - member.lastMicros()) <= MISSED * pace;
  }

  /** Takes its sample, once the factors are solved. */
  void judge(Factors factors, boolean isGroupYoung) {
    double shift = Math.abs(sample.residual() - moves.levels().slow());
    boolean isOut = sample.score() >= OUT || (!moves.isYoung() && shift > OUT * moves.spread());
    outFor = isOut ? outFor + 1 : 0;
    outSinceMicros =
        outFor == 1 ? sample.farthest().timeMicros() : outFor == 0 ? 0 : outSinceMicros;
    moves.add(sample, factors, !isSetAside());
    own = alerts.hasEvent() && sample.score() >= OUT && outFor >= OWNRUN ? sample.score() : 0;
    if (own > 0 && (isGroupYoung || moves.isYoung())) {
      own += PER_VALUE * (outFor - 1);
    }
    if (part != null) {
      part.follow(this);
    }
  }

  /** Its term in a measure. A lean lasts between its values, on the side that it watches. */
  double term(Measure measure) {
    return switch (measure) {
      case SUDDEN -> sample.isEmpty() ? 0 : moves.sudden();
      case FAR -> sample.isEmpty() ? 0 : moves.far();
      case SHIFTED -> watched(moves.shifted());
      case DEPARTED -> watched(moves.departed());
      case OWN -> sample.isEmpty() ? 0 : own;
    };
  }

  private double watched(double lean) {
    return !sample.isEmpty() && sample.watches(lean) ? Math.abs(lean) : 0;
  }

  boolean hasRecentShift() {
    return shiftTicks > 0 && alerts.hasShift();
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
      part.begin(this, outFor > 0 ? Math.min(nowMicros, outSinceMicros) : nowMicros);
    }
    return part;
  }
}
