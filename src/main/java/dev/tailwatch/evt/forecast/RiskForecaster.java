package dev.tailwatch.evt.forecast;

import dev.tailwatch.evt.sample.Arguments;
import dev.tailwatch.state.Stored;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Value at risk and expected shortfall for the next value of a series of losses, given its
 * volatility now. After McNeil and Frey (2000): a {@link VolatilityFilter} gives the mean and the
 * volatility, and the tail of its last 5000 residuals says how many volatilities a rare loss is.
 *
 * <p>A value costs O(1); the tail is fitted anew after every 250. For one thread.
 */
public final class RiskForecaster {
  /** Forecasts begin after so many values, or later if some of them were repeats. */
  public static final int WARM_UP = 2 * ResidualPeaks.BLOCK;

  /**
   * More residuals in a row than a crash or a bad tick gives, each as far out as 19 October 1987,
   * are the filter catching up with a new level. They say nothing of the tail.
   */
  private static final int LONGEST_SHOCK = 3;

  private static final double SHOCK = 10;

  private final double[] probabilities;
  final @Stored(4) VolatilityFilter filter = new VolatilityFilter();
  final @Stored(5) ResidualPeaks peaks = new ResidualPeaks();

  // The numbers 1 and 2 have been used.
  @Stored(3)
  int shocks;

  /**
   * A quantile and a shortfall of the residuals for each probability; made when first asked for.
   */
  private transient double @Nullable [] levels;

  /**
   * Makes a forecaster for these probabilities of a worse loss, such as 0.01 for the 99% level.
   *
   * @throws IllegalArgumentException unless each is above 0 and at most 0.1
   */
  public RiskForecaster(double... probabilities) {
    for (double p : probabilities) {
      Arguments.require(
          p > 0 && p <= ResidualTail.DEEPEST, "a probability must be above 0 and at most 0.1", p);
    }
    this.probabilities = probabilities.clone();
  }

  /**
   * Takes the next loss.
   *
   * @throws IllegalArgumentException if it is NaN or infinite
   */
  public void add(double loss) {
    double residual = take(loss);
    if (!Double.isNaN(residual) && peaks.add(residual)) {
      levels = null;
    }
  }

  /** Moves the filter on. Returns the loss's residual, or NaN if that says nothing of the tail. */
  double take(double loss) {
    double residual = filter.add(loss);
    shocks = residual > SHOCK ? Math.min(shocks, LONGEST_SHOCK) + 1 : 0;
    return !isStuck() && shocks <= LONGEST_SHOCK ? residual : Double.NaN;
  }

  /**
   * As {@link VolatilityFilter#sum}. {@link SimulatedSums} has the levels in that scale.
   *
   * @throws IllegalArgumentException if there is no weight
   */
  public SumScale sum(double[] weights) {
    return filter.sum(weights);
  }

  /** Whether the last loss has come so often in a row that its repeats are left out. */
  public boolean isStuck() {
    return filter.isStuck();
  }

  /** As {@link VolatilityFilter#mean}. */
  public double mean() {
    return filter.mean();
  }

  /** As {@link VolatilityFilter#volatility}. */
  public double volatility() {
    return filter.volatility();
  }

  /** As {@link VolatilityFilter#isInformative}. If not, the forecasts hardly move. */
  public boolean isInformative() {
    return filter.isInformative();
  }

  /**
   * The level that the next loss exceeds with probability p. NaN before {@link #WARM_UP} values, or
   * if hardly any lie above their mean.
   *
   * @throws IllegalArgumentException unless p was given to the constructor
   */
  public double valueAtRisk(double p) {
    return filter.mean() + filter.volatility() * levels()[2 * indexOf(p)];
  }

  /**
   * The mean of the next loss if it exceeds {@link #valueAtRisk}. NaN where that is, and where the
   * residuals' tail is so heavy that the mean is infinite.
   *
   * @throws IllegalArgumentException unless p was given to the constructor
   */
  public double expectedShortfall(double p) {
    return filter.mean() + filter.volatility() * levels()[2 * indexOf(p) + 1];
  }

  private int indexOf(double p) {
    for (int i = 0; i < probabilities.length; i++) {
      if (probabilities[i] == p) {
        return i;
      }
    }
    throw new IllegalArgumentException(
        "p must be one of " + Arrays.toString(probabilities) + ", not " + p);
  }

  private double[] levels() {
    if (levels == null) {
      levels = new double[2 * probabilities.length];
      Arrays.fill(levels, Double.NaN);
      if (peaks.size() > ResidualPeaks.BLOCK) {
        ResidualTail tail = new ResidualTail(peaks.sorted(), peaks.size());
        for (int i = 0; i < probabilities.length; i++) {
          levels[2 * i] = tail.quantile(probabilities[i]);
          levels[2 * i + 1] = tail.expectedShortfall(probabilities[i]);
        }
      }
    }
    return levels;
  }

  /**
   * Writes the part of the state that changes with each value, under 1 KB. The rest is {@link
   * #history}.
   *
   * @throws IOException if the output does
   */
  public void save(DataOutput out) throws IOException {
    ForecasterBytes.write(this, out);
  }

  /**
   * The part of the state that changes once in 250 values, under 3 KB. It is the same array until
   * then, and must not be altered.
   */
  public byte[] history() {
    return peaks.closed;
  }

  /**
   * Makes this new forecaster go on exactly as the saved one would have. Its probabilities may
   * differ.
   *
   * @throws IOException if the input ends early, or the history is not one
   */
  public void load(DataInput in, byte[] history) throws IOException {
    ForecasterBytes.read(this, in, history);
    levels = null;
  }
}
