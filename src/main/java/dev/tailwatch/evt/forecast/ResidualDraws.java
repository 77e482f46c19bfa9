package dev.tailwatch.evt.forecast;

import dev.tailwatch.evt.sample.Descending;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/**
 * Draws past residuals in runs of random length: the stationary bootstrap of Politis and Romano
 * (1994). Runs keep what dependence the filter left. Stocks, for one, tend to give back part of a
 * move within days, and single draws made their ten-day levels too cautious.
 *
 * <p>One of the largest is replaced by a draw from the fitted tail at its rank. So the draws can
 * pass the largest, and a bad tick is not among them.
 */
final class ResidualDraws implements DoubleSupplier {
  private final double[] residuals;

  /** How many are larger than each, with ties broken by age. */
  private final int[] ranks;

  private final ResidualTail tail;
  private final int meanRun;
  private final SplittableRandom random;
  private int at;

  /** From at least one residual, oldest first. */
  ResidualDraws(double[] residuals, int meanRun, long seed) {
    this.residuals = residuals;
    this.meanRun = meanRun;
    int n = residuals.length;
    double[] sorted = Descending.sort(residuals);
    tail = new ResidualTail(sorted.clone(), n);
    ranks = new int[n];
    int[] tied = new int[n];
    for (int i = 0; i < n; i++) {
      int above = Descending.countAbove(sorted, residuals[i]);
      ranks[i] = above + tied[above]++;
    }
    random = new SplittableRandom(seed);
    at = random.nextInt(n);
  }

  @Override
  public double getAsDouble() {
    int n = residuals.length;
    at = random.nextInt(meanRun) == 0 ? random.nextInt(n) : (at + 1) % n;
    return ranks[at] < tail.fitted()
        ? tail.quantile((ranks[at] + 1 - random.nextDouble()) / n)
        : residuals[at];
  }
}
