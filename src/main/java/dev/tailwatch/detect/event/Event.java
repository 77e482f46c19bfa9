package dev.tailwatch.detect.event;

/**
 * The beginning of an incident, or a turn for the worse in one. Levels are on the scale of the
 * values that the detector is given.
 *
 * @param view in which it is past its level
 * @param sinceSeq the position at which it most likely began
 * @param expected the level from which that view measures
 * @param level the alert level that it passed
 * @param period its return period in observations; NaN if the series gave no scale
 * @param rarer whether that period is only a lower bound
 */
public record Event(
    View view,
    Grade grade,
    long sinceSeq,
    double expected,
    double level,
    double period,
    boolean rarer) {

  /**
   * Beyond so many times the period asked for, a figure would say more of the model than of the
   * series.
   */
  private static final double LONGEST = 100;

  static Event of(Scorer scorer, View view, Grade grade, long sinceSeq) {
    PeakTail tail = scorer.fit().tail(view);
    double longest = LONGEST * scorer.fit().period();
    double period = tail.hasScale() ? Math.exp(tail.logPeriod(scorer.distance(view))) : Double.NaN;
    return new Event(
        view,
        grade,
        sinceSeq,
        scorer.expected(view),
        scorer.level(view),
        Math.min(period, longest),
        period > longest || tail.gamma() < PeakTail.TYPICAL_GAMMA);
  }

  /** How bad it is, from least to most. */
  public enum Grade {
    /** It came on schedule, and is no larger than before. */
    ROUTINE,
    /** A lone value on a series that has always been zero. */
    BLIP,
    RARE,
    /** Far beyond the level, in rarity and in size. */
    LARGE,
    /** The series has stayed out for long. */
    LASTING;

    public boolean isCritical() {
      return this == LARGE || this == LASTING;
    }
  }
}
