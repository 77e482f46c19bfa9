package dev.tailwatch.detect.shape;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.window.Window;

/**
 * Tells a step in level or scale from a spell of high volatility, such as a market's crisis. In a
 * spell the centre stays where it was, and the width keeps varying: within the spell, or before it.
 */
final class Step {
  /** A centre that has moved by so many of the new units is a new level. */
  @Tuned(low = 1.5, high = 4)
  private static final double NEW_LEVEL = 2.5;

  /** No spell widens a series so many times. That is a change of its unit. */
  @Tuned(low = 6, high = 20)
  private static final double NEW_UNIT = 10;

  /** The z at which a width varies. */
  @Tuned(low = 2, high = 4)
  private static final double VARYING = 3;

  /** The weight of each further lag in that test. */
  @Tuned(low = 0.7, high = 0.92)
  private static final double DECAY = 0.85;

  /** So many values before the burst are tested: two years of daily closes. */
  private static final int PAST = 500;

  private Step() {}

  /** Whether a burst from one position to another is a step away from the body before it. */
  static boolean liesAt(Window values, long start, long now, Body before) {
    double[] burst = values.upTo(now, (int) (now - start + 1));
    Body after = Body.of(burst.clone());
    boolean inPlace =
        Math.abs(after.centre() - before.centre()) < NEW_LEVEL * after.unit()
            && after.unit() < NEW_UNIT * before.unit();
    if (!inPlace) {
      return true;
    }
    int past = (int) Math.min(PAST, start - Math.max(1, values.firstReadable()));
    return !varies(burst, before.centre(), after.unit())
        && !varies(values.upTo(start - 1, past), before.centre(), before.unit());
  }

  /**
   * Whether the sizes of some values follow one another, by a weighted sum of the autocorrelations
   * of their logs. It overwrites the values.
   */
  private static boolean varies(double[] values, double centre, double unit) {
    int n = values.length;
    double mean = 0;
    for (int i = 0; i < n; i++) {
      double size = (values[i] - centre) / (2 * unit);
      values[i] = Math.log(1 + size * size);
      mean += values[i] / n;
    }
    double products = 0;
    double squares = 0;
    double trace = 0;
    for (double value : values) {
      products += (value - mean) * trace;
      squares += (value - mean) * (value - mean);
      trace = DECAY * trace + value - mean;
    }
    // For independent values each autocorrelation has the mean −1 / n and the variance 1 / n.
    double excess = products / squares + 1 / (1 - DECAY) / n;
    return excess * Math.sqrt(n * (1 - DECAY * DECAY)) > VARYING;
  }
}
