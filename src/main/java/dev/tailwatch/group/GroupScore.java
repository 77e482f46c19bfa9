package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.List;

/** Scores each tick of a group by its {@link Measure measures}, and learns from it. */
final class GroupScore {
  /** A jump of this share of its level is named, whichever measure it is that passes. */
  @Tuned(low = 0.02, high = 0.1)
  private static final double NOTABLE = 0.05;

  private final @Stored(1) Levels levels = new Levels();
  private final Factors factors = new Factors();
  private final Measures ofAll = new Measures();
  private final Measures ofRest = new Measures();

  /** Judges the members' samples. */
  void judge(List<MemberState> members, TickLength tick) {
    factors.clear();
    for (MemberState member : members) {
      if (!member.sample.isEmpty() && !member.isSetAside()) {
        member.moves.inform(factors, member.sample);
      }
    }
    factors.solve();
    ofAll.clear();
    ofRest.clear();

    for (MemberState member : members) {
      if (!member.sample.isEmpty()) {
        boolean isSetAside = member.isSetAside();
        member.judge(factors, levels.isYoung());

        ofAll.add(member);
        if (!isSetAside) {
          ofRest.add(member);
        }
      }
    }
    levels.set(Math.max(1, ofAll.members()), tick);
  }

  /** Ends the tick. */
  void learn(TickLength tick) {
    if (ofRest.members() > 0) {
      levels.learn(ofRest, tick);
    }
  }

  boolean isYoung() {
    return levels.isYoung();
  }

  /** 1 is the level at which an incident opens. */
  double get() {
    return levels.score(ofAll);
  }

  /** The same without the members that are set aside. */
  double ofRest() {
    return levels.score(ofRest);
  }

  /** Whether the members jump past the level, those that are set aside included. */
  boolean hasJumped() {
    return levels.score(Measure.SUDDEN, ofAll) >= 1;
  }

  /** A member's part in the measures that are past their levels. */
  double partOf(MemberState member) {
    if (member.sample.isEmpty() || member.moves.isYoung()) {
      return 0;
    }
    Measures among = member.isSetAside() ? ofAll : ofRest;
    double part = 0;
    for (Measure measure : Measure.ALL) {
      double own = measure.part(member.term(measure), levels.of(measure), among.members());
      boolean isNotable = measure == Measure.SUDDEN && own >= NOTABLE;
      part += isNotable || levels.score(measure, among) >= 1 ? own : 0;
    }
    return part;
  }
}
