package dev.tailwatch.group;

import java.util.Arrays;

/** Each {@link Measure} of some members in one tick. */
final class Measures {
  private final double[] gathered = new double[Measure.ALL.size()];
  private transient int members;
  private transient double jumped;

  void clear() {
    Arrays.fill(gathered, 0);
    members = 0;
    jumped = 0;
  }

  void add(MemberState member) {
    if (!member.moves.isYoung()) {
      members++;
      jumped += member.moves.jumped();
      for (int i = 0; i < gathered.length; i++) {
        Measure measure = Measure.ALL.get(i);
        gathered[i] = measure.gather(gathered[i], member.term(measure));
      }
    }
  }

  /** How many of the members are past their youth. */
  int members() {
    return members;
  }

  /** The part of {@link Measure#SUDDEN} that jumps make, which unlike departures do not linger. */
  double jumped() {
    return jumped;
  }

  double get(Measure measure) {
    return measure.of(gathered[measure.index()], members);
  }
}
