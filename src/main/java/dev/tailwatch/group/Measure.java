package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import java.util.List;

/**
 * The ways in which a group can be far out. Each gathers one term from the {@link Moves} of every
 * member, and is judged by its own past. The least levels are those that keep the healthy groups of
 * {@code bin/study groups} within their budget.
 */
enum Measure {
  /** Members jump or depart at once: the sum of the logs of their ratios to the ordinary peaks. */
  SUDDEN,
  /** One member stays far out: the largest ratio of a run of departures to the ordinary one. */
  FAR,
  /** Many members depart a little for some time: the root mean square of their leans. */
  BROAD;

  static final List<Measure> ALL = List.of(values());

  /** A lean counts as no less, so that members at rest do not make the others look far out. */
  @Tuned(low = 0.3, high = 0.7)
  private static final double LEAST_LEAN = 0.5;

  @Tuned(low = 0.7, high = 1.2)
  private static final double SUDDEN_SCALE = 0.8;

  /** Members that move together pass their peaks together, so the scale grows with their number. */
  @Tuned(low = 0.01, high = 0.025)
  private static final double SUDDEN_SCALE_EACH = 0.017;

  @Tuned(low = 0.6, high = 1.2)
  private static final double FAR_SCALE = 0.9;

  /** For one member. It falls with the root of their number. */
  @Tuned(low = 0.25, high = 0.5)
  private static final double BROAD_SCALE = 0.3;

  /**
   * The scale is at most this share of the ordinary peak. A real server has small events in every
   * other block, which would otherwise put its level out of reach. From half of the servers.
   */
  @Tuned(low = 0.1, high = 0.2)
  private static final double MOST_SCALE = 0.14;

  /** The far measure is a ratio and no sum of logs, so its tail is longer. */
  @Tuned(low = 0.3, high = 1)
  private static final double MOST_FAR_SCALE = 0.5;

  /** Its place in arrays and in stored state. */
  @SuppressWarnings("EnumOrdinal")
  int index() {
    return ordinal();
  }

  /** Adds a member's term to those of the others. */
  double gather(double gathered, double term) {
    return switch (this) {
      case SUDDEN -> gathered + term;
      case FAR -> Math.max(gathered, term);
      case BROAD -> gathered + Math.max(LEAST_LEAN * LEAST_LEAN, term * term);
    };
  }

  /** Its value, from what was gathered of so many members. */
  double of(double gathered, int members) {
    return this == BROAD ? Math.sqrt(gathered / Math.max(1, members)) : gathered;
  }

  /**
   * A member's part in a value that is past its level. At the level the parts add up to about 1.
   */
  double part(double term, double level, int members) {
    return switch (this) {
      case SUDDEN -> term / level;
      case FAR -> term >= level ? 1 + Math.log(term / level) : 0;
      case BROAD -> term >= level ? term * term / (level * level * members) : 0;
    };
  }

  /** The least that its ordinary peak is taken to be. */
  double leastOrdinary() {
    return switch (this) {
      case SUDDEN -> 0;
      case FAR -> 1;
      case BROAD -> LEAST_LEAN;
    };
  }

  /** The largest scale of its peaks' tail, as a share of the ordinary peak. */
  double mostScale() {
    return this == FAR ? MOST_FAR_SCALE : MOST_SCALE;
  }

  /** The least scale of its peaks' tail. */
  double leastScale(int members) {
    return switch (this) {
      case SUDDEN -> SUDDEN_SCALE + SUDDEN_SCALE_EACH * members;
      case FAR -> FAR_SCALE;
      case BROAD -> BROAD_SCALE / Math.sqrt(members);
    };
  }
}
