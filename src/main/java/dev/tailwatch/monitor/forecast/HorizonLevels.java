package dev.tailwatch.monitor.forecast;

import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.evt.forecast.SimulatedSums;
import dev.tailwatch.evt.forecast.SumScale;
import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The levels of the sum of the next so many observations, in its {@link SumScale}, for each method.
 * They are stored, since the window from which they were simulated moves on.
 */
final class HorizonLevels {
  private final int horizon;
  private final double[] probabilities;
  private final long seriesSeed;

  private @Stored(1) int simulatedHorizon;
  private @Stored(2) double[] simulatedFor = {};

  // A quantile and a shortfall for each probability.
  private @Stored(3) double[] filtered = {};
  private @Stored(4) double[] plain = {};

  private @Stored(5) double median;

  HorizonLevels(String series, int horizon, double[] probabilities) {
    this.horizon = horizon;
    this.probabilities = probabilities;
    seriesSeed = (long) series.hashCode() << Integer.SIZE;
  }

  int horizon() {
    return horizon;
  }

  /** Simulates from a forecaster that has taken the newest of these values. */
  void simulate(RiskForecaster forecaster, Window values) {
    if (horizon == 1 || values.count() < RiskForecaster.WARM_UP) {
      simulatedHorizon = 0;
      return;
    }
    double[] past = values.last((int) (values.count() - values.firstReadable() + 1));
    long seed = seriesSeed + values.count();
    median = Ranks.median(past.clone(), past.length);
    filtered = levels(SimulatedSums.filtered(forecaster, past, horizon, seed));
    plain = levels(SimulatedSums.plain(past, median, horizon, seed));
    simulatedHorizon = horizon;
    simulatedFor = probabilities;
  }

  private double[] levels(SimulatedSums sums) {
    return Arrays.stream(probabilities)
        .flatMap(p -> DoubleStream.of(sums.quantile(p), sums.expectedShortfall(p)))
        .toArray();
  }

  /** Whether the levels are those of the present settings. */
  boolean isCurrent() {
    return simulatedHorizon == horizon && Arrays.equals(simulatedFor, probabilities);
  }

  /** The scale of the plain levels. */
  SumScale plainScale(double[] weights) {
    return SumScale.ofIndependent(median, weights);
  }

  /** At the i-th probability; NaN if there is none. */
  double quantile(int i, boolean isFiltered) {
    return (isFiltered ? filtered : plain)[2 * i];
  }

  double shortfall(int i, boolean isFiltered) {
    return (isFiltered ? filtered : plain)[2 * i + 1];
  }
}
