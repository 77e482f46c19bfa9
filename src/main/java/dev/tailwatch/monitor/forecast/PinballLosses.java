package dev.tailwatch.monitor.forecast;

import dev.tailwatch.model.Forecast;
import dev.tailwatch.state.Stored;

/**
 * The pinball losses of the filtered and the plain 1% level. On a series that idles and then leaps,
 * such as a batch host's CPU, the filter predicts ordinary values well, but its residuals are so
 * large that its levels during a leap are absurd. Only the levels' own record shows that.
 */
final class PinballLosses {
  /** Ten breaches' worth. */
  private static final double MEMORY = 1000;

  /** The filter starts with the credit of a Basel year, so an early verdict takes more. */
  private static final double PRIOR = 250;

  /**
   * On markets the filter's loss is 0.6 to 0.85 of the plain one's; on such series among the
   * Numenta benchmark's it was 3 to 45 times. From 1 to 1.25 no market's forecast changed; 2 let
   * simulated ones through.
   */
  private static final double CLEARLY_WORSE = 1.25;

  private @Stored(1) double filtered;
  private @Stored(2) double plain;
  private @Stored(3) double count;

  /** Takes an observation, and the two levels that were forecast for it. */
  void add(double value, double filteredLevel, double plainLevel) {
    double first = filtered * (1 - 1 / MEMORY) + pinball(value - filteredLevel);
    double second = plain * (1 - 1 / MEMORY) + pinball(value - plainLevel);
    if (Double.isFinite(first + second)) {
      filtered = first;
      plain = second;
      count = count * (1 - 1 / MEMORY) + 1;
    }
  }

  private static double pinball(double excess) {
    return excess * (excess > 0 ? 1 - Forecast.SCORED : -Forecast.SCORED);
  }

  boolean filterIsWorse() {
    return filtered * count > plain * (CLEARLY_WORSE * count + PRIOR);
  }
}
