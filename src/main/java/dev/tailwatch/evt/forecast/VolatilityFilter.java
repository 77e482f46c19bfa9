package dev.tailwatch.evt.forecast;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.evt.sample.Arguments;
import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.state.Stored;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Predicts the mean and the volatility of a series' next value from its past, at a fixed cost for
 * each value and with nothing to fit or tune. For one thread.
 *
 * <p>The mean is AR(1). The variance is a weighted mean of fixed GJR-GARCH recursions, on which a
 * single value has a bounded effect. While a value repeats the last one, as the zero returns of a
 * closed market or a coarse price do, the predictions stay as they are. A short run counts once it
 * has ended, and a long one never does.
 */
public final class VolatilityFilter {
  /** So many values, without repeats, give the first level and volatility. */
  public static final int START = 31;

  /** The standard deviation of a normal law over its median absolute deviation. */
  private static final double PER_MEDIAN_DEVIATION = 1.4826;

  /**
   * The weight of the last score in the next variance alone, if it came from a rise. Without it,
   * markets breach too often on the day after a breach; 0.05 to 0.1 did alike there.
   */
  private static final double AFTERSHOCK = 0.08;

  /**
   * Repeats beyond so many in a row are a market that is closed or a feed that is stuck. Where
   * every other return is zero, one run in 65,000 is longer.
   */
  private static final int LONGEST_RUN = 16;

  /** A lead in log-likelihood that is 150 to 1, "very strong" for Kass and Raftery (1995). */
  private static final double CLEAR_LEAD = 5;

  @Stored(2)
  double[] first = {};

  @Stored(4)
  @Nullable ConditionalMean location;

  @Stored(5)
  @Nullable GarchMixture spread;

  @Stored(1)
  double last = Double.NaN;

  @Stored(3)
  double aftershock;

  /** How often the last value has been repeated, up to one more than the longest run. */
  @Stored(6)
  int repeats;

  // Derived from the above.
  private transient double mean = Double.NaN;
  private transient double volatility = Double.NaN;

  /** Makes a filter that has seen nothing. */
  public VolatilityFilter() {}

  /**
   * Takes the next value.
   *
   * @return its residual, (value − mean) / volatility, by the predictions from before it and with
   *     any run that it ends; NaN until the filter has started
   * @throws IllegalArgumentException if the value is NaN or infinite
   */
  public double add(double value) {
    Arguments.require(Double.isFinite(value), "the value must be finite", value);
    if (value == last) {
      repeats = Math.min(repeats, LONGEST_RUN) + 1;
      return (value - mean) / volatility;
    }
    // Without the run, a price in whole ticks would seem to move by one volatility every time.
    for (int i = isStuck() ? 0 : repeats; i > 0 && location != null; i--) {
      take(last);
    }
    double residual = (value - mean) / volatility;
    repeats = 0;
    last = value;
    take(value);
    return residual;
  }

  /** Whether the last value has been repeated for too long to count. */
  boolean isStuck() {
    return repeats > LONGEST_RUN;
  }

  private void take(double value) {
    if (location == null || spread == null) {
      gather(value);
    } else {
      double error = value - mean;
      location.add(error, spread.variance(), spread.count());
      aftershock = spread.add(error) * Ranks.below(0, error);
    }
    predict();
  }

  private void gather(double value) {
    first = Arrays.copyOf(first, first.length + 1);
    first[first.length - 1] = value;
    if (first.length == START) {
      double median = Ranks.median(first.clone(), START);
      double[] distances =
          Arrays.stream(first).map(each -> Math.abs(each - median)).filter(d -> d > 0).toArray();
      double deviation = PER_MEDIAN_DEVIATION * Ranks.median(distances, distances.length);
      location = new ConditionalMean(median, deviation);
      spread = new GarchMixture(deviation * deviation, START);
      first = new double[0];
    }
  }

  /** Starts anew if the variance left the range of a double, as on a perfectly regular series. */
  @Stored.AfterLoad
  void predict() {
    if (location != null && spread != null) {
      mean = location.next();
      volatility = Math.sqrt(spread.variance() * (1 + AFTERSHOCK * (aftershock - 0.5)));
      if (!(Double.isFinite(mean) && volatility > 1e-150 && volatility < 1e150)) {
        location = null;
        spread = null;
        aftershock = 0;
        mean = Double.NaN;
        volatility = Double.NaN;
      }
    }
  }

  /** The expected next value; NaN before {@link #START} values. */
  public double mean() {
    return mean;
  }

  /**
   * The scale of the next value about its mean, which for moderate tails is near its standard
   * deviation; NaN before {@link #START} values.
   */
  public double volatility() {
    return volatility;
  }

  /**
   * Whether the filter has lately predicted clearly better than a constant mean and volatility. It
   * has not where the values are independent.
   */
  public boolean isInformative() {
    return location != null && spread != null && spread.lead() + location.lead() > CLEAR_LEAD;
  }

  /** A filter that goes on from the same state on its own. This one must have started. */
  VolatilityFilter copy() {
    VolatilityFilter copy = new VolatilityFilter();
    copy.location = requireNonNull(location).copy();
    copy.spread = requireNonNull(spread).copy();
    copy.last = last;
    copy.aftershock = aftershock;
    copy.mean = mean;
    copy.volatility = volatility;
    return copy;
  }

  /**
   * The mean and the scale of a weighted sum of the next values, one for each weight. They allow
   * for the volatility's return to its long-run level, and for what each error adds to later means.
   * Both are NaN before {@link #START} values.
   *
   * @throws IllegalArgumentException if there is no weight
   */
  public SumScale sum(double[] weights) {
    Arguments.requireAtLeast("the number of weights", weights.length, 1);
    if (location == null || spread == null) {
      return new SumScale(Double.NaN, Double.NaN);
    }
    double[] variances = spread.termStructure(weights.length);
    variances[0] = volatility * volatility;
    double total = 0;
    double effect = 0;
    double variance = 0;
    for (int i = weights.length - 1; i >= 0; i--) {
      total += weights[i];
      effect = weights[i] + location.share() * effect;
      variance += effect * effect * variances[i];
    }
    return new SumScale(
        total * location.level + effect * (mean - location.level), Math.sqrt(variance));
  }
}
