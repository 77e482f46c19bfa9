package dev.tailwatch.monitor.forecast;

import dev.tailwatch.evt.Extremes;
import dev.tailwatch.state.Stored;
import java.util.Arrays;
import java.util.List;

/** The window's own risk figures at the last estimate by count, without the season. */
final class PlainLevels {
  /**
   * A fit is refuted if no value comes a third of the way to a level that five should pass. Even at
   * γ = 1, fifteen values should.
   */
  private static final double SHOULD_PASS = 5;

  private static final double WAY = 1 / 3.0;

  private final double[] probabilities;
  private @Stored(1) double[] takenFor;
  private @Stored(2) double[] quantiles;
  private @Stored(3) double[] shortfalls;

  PlainLevels(double[] probabilities) {
    this.probabilities = probabilities;
    takenFor = probabilities;
    quantiles = new double[probabilities.length];
    shortfalls = new double[probabilities.length];
    forget();
  }

  void forget() {
    Arrays.fill(quantiles, Double.NaN);
    Arrays.fill(shortfalls, Double.NaN);
  }

  /**
   * Takes the fit to n values. Where a tail was fitted across the gap between two modes, its levels
   * can lie far beyond all of them; the largest value then stands in.
   */
  void take(Extremes extremes, int n) {
    forget();
    if (!(extremes instanceof Extremes.Fit fit)) {
      return;
    }
    double level = fit.risk().quantile(SHOULD_PASS / n);
    if (fit.largest() - fit.threshold() < WAY * (level - fit.threshold())) {
      Arrays.fill(quantiles, fit.largest());
    } else {
      boolean hasMean = fit.tailIndex().interval().value() < 1;
      for (int i = 0; i < probabilities.length; i++) {
        quantiles[i] = fit.risk().quantile(probabilities[i]);
        if (hasMean) {
          shortfalls[i] = fit.risk().expectedShortfall(probabilities[i]).orElse(Double.NaN);
        }
      }
    }
  }

  /** At the i-th probability; NaN if there is none. */
  double quantile(int i) {
    return quantiles[i];
  }

  double shortfall(int i) {
    return shortfalls[i];
  }

  /** A probability that is new in the settings has no figures until the next estimate. */
  @Stored.AfterLoad
  void fitSettings() {
    quantiles = rearranged(quantiles);
    shortfalls = rearranged(shortfalls);
    takenFor = probabilities;
  }

  private double[] rearranged(double[] stored) {
    List<Double> known = Arrays.stream(takenFor).boxed().toList();
    return Arrays.stream(probabilities)
        .map(p -> known.contains(p) ? stored[known.indexOf(p)] : Double.NaN)
        .toArray();
  }
}
