package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.List;

/** Scores each tick of a group by its {@link Measure measures}, and learns from it. */
final class GroupScore {
  /** A jump of this share of its level is named, whichever measure passes. From the servers. */
  @Tuned(low = 0.02, high = 0.1)
  private static final double NOTABLE = 0.05;

  /** Members that are out are news again if they jump by this share of the level. By judgement. */
  @Tuned(low = 0.25, high = 0.5)
  private static final double JUMP_SHARE = 0.4;

  private final @Stored(1) Levels levels = new Levels();
  private final Factors factors = new Factors();
  private final Measures ofAll = new Measures();

  /** Without the members that have long been out, so that those do not hide another event. */
  private final Measures ofRest = new Measures();

  private transient double score;
  private transient boolean isNews;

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
        member.judge(factors, levels.isYoung());
        ofAll.add(member);
        if (!member.isSetAside()) {
          ofRest.add(member);
        }
      }
    }
    levels.set(ofAll.members(), tick);
    // The levels are for all members. Only the far one suits a minority too.
    double rest =
        2 * ofRest.members() >= ofAll.members()
            ? levels.score(ofRest)
            : levels.score(Measure.FAR, ofRest);
    score = Math.max(rest, levels.score(ofAll));
    boolean jumps = ofAll.jumped() >= JUMP_SHARE * levels.of(Measure.SUDDEN);
    isNews = rest >= 1 || (jumps && levels.score(Measure.SUDDEN, ofAll) >= 1);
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
    return score;
  }

  /** Whether it is past its level by more than members that merely stay out. */
  boolean isNews() {
    return isNews;
  }

  /** A member's part in a score that is past its level; else 0. */
  double partOf(MemberState member) {
    if (score < 1 || member.sample.isEmpty() || member.moves.isYoung()) {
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
