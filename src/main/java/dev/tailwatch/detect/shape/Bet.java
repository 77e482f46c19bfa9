package dev.tailwatch.detect.shape;

import dev.tailwatch.detect.shape.Reference.Rank;

/**
 * A bet on a rank p, which is 0 for the highest score and uniform while nothing changes. It pays in
 * proportion to (p / share)^−power within the top share, and to 1 below, and is fair: its mean is
 * 1.
 *
 * <p>That is the likelihood ratio of a Pareto tail whose γ has grown by the factor 1 / (1 − power).
 * So a negative power bets on a lighter tail.
 */
record Bet(double share, double power) {
  /** The mean payoff over the ranks that tied scores share. */
  double payoff(Rank rank) {
    double from = rank.from();
    double to = rank.to();
    return (from >= share ? 1 : (integral(to) - integral(from)) / (to - from)) / integral(1);
  }

  private double integral(double rank) {
    if (rank >= share) {
      return share / (1 - power) + rank - share;
    }
    return share * Math.pow(rank / share, 1 - power) / (1 - power);
  }
}
