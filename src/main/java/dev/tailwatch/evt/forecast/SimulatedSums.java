package dev.tailwatch.evt.forecast;

import dev.tailwatch.evt.risk.TailRisk;
import dev.tailwatch.evt.sample.Arguments;
import dev.tailwatch.evt.sample.Peaks;
import dev.tailwatch.evt.tail.TailSample;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The law of the sum of the next values of a series, by simulation. After McNeil and Frey (2000):
 * each path draws past residuals ({@link ResidualDraws}), and feeds the values back into the
 * filter. A generalised Pareto tail is then fitted to the sums.
 *
 * <p>Levels are counted in the sum's own {@link SumScale}. In that unit they hardly depend on the
 * present volatility, so one simulation serves until the residuals have changed.
 */
public final class SimulatedSums {
  /** The 1% level then has a standard error of about 2%, well below that of its residuals. */
  private static final int PATHS = 10_000;

  /** The same share of the sums as of the residuals is fitted. */
  private static final int FITTED = (int) (ResidualTail.FITTED * PATHS);

  private static final SimulatedSums NONE = new SimulatedSums(null);

  private final @Nullable TailRisk law;

  private SimulatedSums(@Nullable TailRisk law) {
    this.law = law;
  }

  /**
   * Paths from a forecaster's present state, in the scale of {@link RiskForecaster#sum}.
   *
   * @param past the latest losses, oldest first, whose residuals are drawn
   * @throws IllegalArgumentException if the horizon is below 1, or a loss is NaN or infinite
   */
  public static SimulatedSums filtered(RiskForecaster from, double[] past, int horizon, long seed) {
    SumScale scale = from.sum(ones(horizon));
    double[] residuals =
        Arrays.stream(past).map(new RiskForecaster()::take).filter(Double::isFinite).toArray();
    if (residuals.length == 0 || Double.isNaN(scale.mean())) {
      return NONE;
    }
    DoubleSupplier draws = new ResidualDraws(residuals, horizon, seed);
    return of(
        scale,
        () -> {
          VolatilityFilter path = from.filter.copy();
          double sum = 0;
          for (int step = 0; step < horizon; step++) {
            double value = path.mean() + path.volatility() * draws.getAsDouble();
            if (!Double.isFinite(value)) {
              return Double.NaN;
            }
            path.add(value);
            sum += value;
          }
          return sum;
        });
  }

  /**
   * Sums of draws from the past itself, with no filter, in the scale of {@link
   * SumScale#ofIndependent}.
   *
   * @param centre a middle value of the past, such as its median
   * @throws IllegalArgumentException if the horizon is below 1
   */
  public static SimulatedSums plain(double[] past, double centre, int horizon, long seed) {
    SumScale scale = SumScale.ofIndependent(0, ones(horizon));
    double[] distances =
        Arrays.stream(past).map(value -> value - centre).filter(Double::isFinite).toArray();
    if (distances.length == 0) {
      return NONE;
    }
    DoubleSupplier draws = new ResidualDraws(distances, horizon, seed);
    return of(
        scale,
        () -> {
          double sum = 0;
          for (int step = 0; step < horizon; step++) {
            sum += draws.getAsDouble();
          }
          return sum;
        });
  }

  private static double[] ones(int horizon) {
    Arguments.requireAtLeast("the horizon", horizon, 1);
    double[] ones = new double[horizon];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static SimulatedSums of(SumScale scale, DoubleSupplier path) {
    double[] sums = new double[PATHS];
    for (int i = 0; i < PATHS; i++) {
      sums[i] = (path.getAsDouble() - scale.mean()) / scale.scale();
      if (!Double.isFinite(sums[i])) {
        return NONE;
      }
    }
    Peaks peaks = Peaks.of(sums);
    TailSample sample = TailSample.above(peaks.sorted(), peaks.threshold(PATHS / 2));
    int k = Math.min(FITTED, sample.largestK());
    return k == 0 ? NONE : new SimulatedSums(new TailRisk(peaks, sample, k, sample.moment(k)));
  }

  /**
   * The level that a sum exceeds with probability p. NaN if the sums overflow or do not vary.
   *
   * @throws IllegalArgumentException unless p is from 0 to 1
   */
  public double quantile(double p) {
    return law == null ? Double.NaN : law.quantile(p);
  }

  /**
   * The mean of the sums beyond {@link #quantile}. NaN where that is, or the mean is infinite.
   *
   * @throws IllegalArgumentException unless p is from 0 to 1
   */
  public double expectedShortfall(double p) {
    return law == null ? Double.NaN : law.expectedShortfall(p).orElse(Double.NaN);
  }
}
