package dev.tailwatch.backtest;

import dev.tailwatch.window.Window;

/**
 * Takes the window's own quantile, and the mean beyond it, as the forecast. Over a horizon, the
 * window holds the past sums.
 */
final class HistoricalSimulation {
  private final Window window;
  private final double[] largest;
  private final int[] positions;
  private boolean current;

  HistoricalSimulation(int size, long maxAgeMicros, double largestProbability) {
    window = new Window(size, 0, maxAgeMicros);
    largest = new double[(int) (size * largestProbability) + 1];
    positions = new int[largest.length];
  }

  void add(long timeMicros, double loss) {
    window.add(timeMicros, loss);
    current = false;
  }

  boolean isEmpty() {
    return window.count() == 0;
  }

  /** The least loss that at most a share p of the window exceeds. */
  double valueAtRisk(double p) {
    return largest()[(int) (window.size() * p)];
  }

  /** The mean of the worst share p of the window. */
  double expectedShortfall(double p) {
    double[] sorted = largest();
    double count = window.size() * p;
    double mean = 0;
    for (int i = 0; i < count; i++) {
      mean += Math.min(1, count - i) / count * sorted[i];
    }
    return mean;
  }

  private double[] largest() {
    if (!current) {
      window.top(largest.length, largest, positions);
      current = true;
    }
    return largest;
  }
}
