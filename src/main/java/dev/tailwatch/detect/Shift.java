package dev.tailwatch.detect;

/**
 * The beginning or the end of a shift in one measure.
 *
 * @param up whether it is for the worse; reversed if a return went clearly past the baseline
 * @param lasted how many observations ago the shift most likely began, counting its first
 * @param before the baseline: γ, θ or the 95% quantile
 * @param after the same over the shifted values, or over the latest ones once it has returned
 * @param size the absolute change of γ or θ, or the log of the ratio by which the level moved
 * @param evidence on the scale of a normal z
 */
public record Shift(
    Measure measure,
    Phase phase,
    boolean up,
    int lasted,
    double before,
    double after,
    double size,
    double evidence,
    Novelty novelty) {

  /** The most panes by which a shift of the level can precede its detection. */
  public static final int REACH = 24;

  /** A shift begins once and ends in one of the other three ways. */
  public enum Phase {
    BEGAN,
    RETURNED,
    ACCEPTED,
    SUPERSEDED
  }

  /** How the shift compares with what the series did before. */
  public enum Novelty {
    NEW,
    /** The series keeps making shifts of this size. */
    RECURRING,
    /** The series had hardly varied, so there is no scale by which to judge the size. */
    FIRST_MOVEMENT
  }
}
