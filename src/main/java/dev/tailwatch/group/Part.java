package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Stored;

/** One member's part in an incident: how much it has added, and whether it is still out. */
final class Part {
  /** A member is back once it is within this share of its farthest distance. */
  @Tuned(low = 0.2, high = 0.5)
  private static final double BACK = 0.3;

  /** Or within so many of its spreads, or its least change. Both are by judgement. */
  @Tuned(low = 1, high = 3)
  private static final double SPREADS = 1.5;

  /** The sum of its parts in the scores that were past their levels. */
  @Stored(1)
  double weight;

  /** Whether a shift of γ, θ or the level is a reason for the incident. */
  @Stored(2)
  boolean isForShift;

  private @Stored(3) long sinceMicros;
  private @Stored(4) int kinds;

  // Where it was farthest out.
  private @Stored(5) double value = Double.NaN;
  private @Stored(6) double expected = Double.NaN;
  private @Stored(7) float residual;

  // Its slow level and its spread before the incident.
  private @Stored(8) float before;
  private @Stored(9) float spread;

  private @Stored(10) boolean isOut;
  private @Stored(11) int ticks;
  private @Stored(12) int ticksBack;
  private @Stored(13) boolean isSetAside;

  private @Stored(14) boolean hasMoved;
  private @Stored(15) int ticksOut;

  private @Stored(16) boolean watchesRises = true;

  void begin(MemberState member, long since) {
    sinceMicros = since;
    before = (float) member.moves.levels().slow();
    spread = (float) member.moves.spread();
    if (!member.sample.isEmpty()) {
      follow(member);
    }
  }

  /** Takes the member's sample. */
  void follow(MemberState member) {
    Sample now = member.sample;
    Contribution.Judged farthest = now.farthest();
    watchesRises = farthest.watchesRises();
    if (Double.isNaN(value)
        || (now.watches(now.residual())
            && Math.abs(now.residual() - before) > Math.abs(residual - before))) {
      value = farthest.value();
      expected = farthest.expected();
      residual = now.residual();
    }
    double side = Math.signum(residual - before);
    double home = Math.max(0, side * before);
    double distance = Math.min(side * now.residual(), side * member.moves.levels().fast()) - home;
    double bar =
        Math.max(BACK * (side * residual - home), Math.max(SPREADS * spread, now.leastTogether()));
    // Until a season is learnt, the expected value follows the series out.
    boolean staysThere =
        member.alerts.hasEvent()
            && Math.abs(farthest.value() - value) < Math.abs(farthest.value() - expected);
    isOut = distance > bar || staysThere;
  }

  void addMove(double more) {
    weight += more;
    ticksBack = 0;
    hasMoved = true;
  }

  /** An alert weighs as much as a tick at the level. */
  void addAlert() {
    weight++;
  }

  void addShift() {
    addAlert();
    isForShift = true;
  }

  /** Ends a tick. */
  void advance(MemberState member, int quiet) {
    kinds |= member.alerts.kinds();
    isOut &= hasMoved && member.isCurrent();
    ticksOut += isOut ? 1 : 0;
    ticks++;
    ticksBack = isOut ? 0 : ticksBack + 1;
    isSetAside = hasMoved && ticks >= quiet && ticksBack < quiet;
  }

  boolean isOut() {
    return isOut;
  }

  /** Whether it was out for a run of ticks, and not for a lone spike. */
  boolean wasSustained() {
    return ticksOut >= Moves.RUN;
  }

  boolean isSetAside() {
    return isSetAside;
  }

  Incident.Member describe(String series, double allWeight) {
    return new Incident.Member(
        series,
        (hasMoved ? value < expected : !watchesRises) ? Tail.LOWER : Tail.UPPER,
        weight / allWeight,
        hasMoved ? value : null,
        hasMoved ? expected : null,
        Micros.toInstant(sinceMicros),
        MemberAlerts.listOf(kinds));
  }
}
