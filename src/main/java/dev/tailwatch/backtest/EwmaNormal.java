package dev.tailwatch.backtest;

import java.util.Arrays;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * A normal law whose variance is an exponentially weighted mean, as in RiskMetrics (J.P. Morgan
 * 1996). Its mean is that of about a window, where theirs is 0, so that it serves any series. Over
 * a horizon, its deviation grows with the square root of time.
 */
final class EwmaNormal {
  /** RiskMetrics' decay for daily returns. */
  private static final double DECAY = 0.94;

  private static final NormalDistribution STANDARD = new NormalDistribution(null, 0, 1);

  private final int memory;
  private final int horizon;
  private final double[] quantiles;
  private final double[] shortfalls;
  private long count;
  private double mean;
  private double deviation;

  EwmaNormal(int memory, double[] probabilities, int horizon) {
    this.horizon = horizon;
    this.memory = memory;
    quantiles =
        Arrays.stream(probabilities).map(p -> -STANDARD.inverseCumulativeProbability(p)).toArray();
    shortfalls = new double[quantiles.length];
    Arrays.setAll(shortfalls, i -> STANDARD.density(quantiles[i]) / probabilities[i]);
  }

  void add(double loss) {
    double weight = Math.max(1 - DECAY, 1.0 / (double) ++count);
    double error = count == 1 ? 0 : loss - mean;
    deviation = Math.hypot(Math.sqrt(1 - weight) * deviation, Math.sqrt(weight) * error);
    mean += (loss - mean) / (double) Math.min(count, memory);
  }

  /** At the i-th probability. */
  double valueAtRisk(int i) {
    return horizon * mean + Math.sqrt(horizon) * deviation * quantiles[i];
  }

  double expectedShortfall(int i) {
    return horizon * mean + Math.sqrt(horizon) * deviation * shortfalls[i];
  }
}
