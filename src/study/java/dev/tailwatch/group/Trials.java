package dev.tailwatch.group;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A simulated group with ten faults of six ticks each, spread over the second half of its time. */
final class Trials {
  static final int COUNT = 10;
  private static final int LENGTH = 6;

  /** What a fault multiplies its members' values by. */
  enum Fault {
    HALF_UP(Math.exp(3 * SimulatedGroup.SPREAD)),
    TENFOLD(10),
    ZERO(0);

    final double factor;

    Fault(double factor) {
      this.factor = factor;
    }

    boolean hits(int member, int trial) {
      return this == HALF_UP
          ? member < 40 && new SplittableRandom(100L * trial + member / 2).nextInt(2) == member % 2
          : member == trial;
    }
  }

  private Trials() {}

  /** The first members of the group, as far as the fault hits any. */
  static List<Said> hit(SimulatedGroup group, Fault fault) {
    List<Said> members = new ArrayList<>();
    for (int member = 0; member < (fault == Fault.HALF_UP ? 40 : COUNT); member++) {
      double[] values = group.values(member);
      for (int trial = 0; trial < COUNT; trial++) {
        for (int i = 0; fault.hits(member, trial) && i < LENGTH; i++) {
          values[start(group, trial) + i] *= fault.factor;
        }
      }
      members.add(group.said(member, values));
    }
    return members;
  }

  /** How many of the faults fire an incident while they last. */
  static long found(SimulatedGroup group, List<Said> hit, List<Said> healthy) {
    List<Said> members = new ArrayList<>(hit);
    members.addAll(healthy.subList(hit.size(), healthy.size()));
    List<Integer> fired =
        GroupRun.of(members).fired().stream()
            .map(it -> GroupRun.tickOf(it, group.stepSeconds()))
            .toList();
    return IntStream.range(0, COUNT)
        .map(trial -> start(group, trial))
        .filter(start -> fired.stream().anyMatch(tick -> tick >= start && tick < start + LENGTH))
        .count();
  }

  static int start(SimulatedGroup group, int trial) {
    return group.ticks() / 2 + trial * (group.ticks() / (2 * COUNT) - 7) + 100;
  }
}
