package dev.tailwatch.group;

import java.util.Arrays;

/** Each {@link Measure} of some members in one tick. */
final class Measures {
  private final double[] gathered = new double[Measure.ALL.size()];
  private transient int members;

  void clear() {
    Arrays.fill(gathered, 0);
    members = 0;
  }

  void add(MemberState member) {
    if (!member.moves.isYoung()) {
      members++;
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

  double get(Measure measure) {
    return measure.of(gathered[measure.index()], members);
  }
}
