package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import java.util.List;

/**
 * The ways in which a group can be far out. Each gathers one term from every member, and is judged
 * by its own past.
 */
enum Measure {
  /** Several members jump or depart at once: the sum of their logs. */
  SUDDEN,
  /** One member stays far out for a run of values: the largest. */
  FAR,
  /** Many members lean away from their own levels: the root mean square. */
  SHIFTED,
  /** Many members lean away from each other: the root mean square. */
  DEPARTED,
  /** One member has an alert of its own: the highest of their own scores. */
  OWN;

  static final List<Measure> ALL = List.of(values());

  /** A lean counts as no less, so that members at rest do not make the others look far out. */
  @Tuned(low = 0.3, high = 0.7)
  private static final double LEAST_LEAN = 0.5;

  private static final double PW = 1;
  private static final double PL = 1;
  private static final double S0 = 0.9;
  private static final double S1 = 0.013;
  private static final double F0 = 0.7;
  private static final double B0 = 0.3;
  private static final double O0 = 2;

  /** Its place in arrays and in stored state. */
  @SuppressWarnings("EnumOrdinal")
  int index() {
    return ordinal();
  }

  /** Adds a member's term to those of the others. */
  double gather(double gathered, double term) {
    return switch (this) {
      case SUDDEN -> gathered + term;
      case FAR, OWN -> Math.max(gathered, term);
      case SHIFTED, DEPARTED -> gathered + Math.max(LEAST_LEAN * LEAST_LEAN, term * term);
    };
  }

  /** Its value, from what was gathered of so many members. */
  double of(double gathered, int members) {
    return this == SHIFTED || this == DEPARTED
        ? Math.sqrt(gathered / Math.max(1, members))
        : gathered;
  }

  /** A member's part in a value that is past its level. Those that stand out add up to about 1. */
  double part(double term, double level, int members) {
    return switch (this) {
      case SUDDEN -> term / level;
      case FAR, OWN -> term >= level ? PW * (1 + PL * Math.log(term / level)) : 0;
      case SHIFTED, DEPARTED -> term >= level ? term * term / (level * level * members) : 0;
    };
  }

  /** The least that its ordinary peak in a block of ticks is taken to be. */
  double leastOrdinary(int members, int blockTicks) {
    return switch (this) {
      case SUDDEN -> 0;
      case FAR -> 1;
      case SHIFTED, DEPARTED -> LEAST_LEAN;
      case OWN -> Math.log10(10.0 * members * blockTicks);
    };
  }

  /** The least scale of its peaks' tail: that of healthy simulated groups of this size. */
  double leastScale(int members) {
    return switch (this) {
      case SUDDEN -> S0 + S1 * members;
      case FAR -> F0;
      case SHIFTED, DEPARTED -> B0 / Math.sqrt(members);
      case OWN -> O0;
    };
  }
}
