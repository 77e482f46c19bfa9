package dev.tailwatch.evt.tail;

import dev.tailwatch.evt.sample.Arguments;
import dev.tailwatch.state.Stored;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * What some estimators need besides k. Each is NaN where it is undefined or was not asked for.
 *
 * @param order the p of the mean of order p
 * @param hillWeight the weight a of the affine jackknife of Hill
 * @param momentWeight the same for the moment estimator
 * @param portOrigin the sample quantile from which PORT measures
 */
public record Tuning(
    @Stored(1) SecondOrder secondOrder,
    @Stored(2) double order,
    @Stored(3) double hillWeight,
    @Stored(4) double momentWeight,
    @Stored(5) double portOrigin) {

  /**
   * Chooses everything from a whole sample; PORT measures from the median of its values.
   *
   * @throws IllegalArgumentException if the sample holds only its largest values, and not its
   *     median
   */
  public static Tuning of(TailSample sample) {
    SecondOrder secondOrder = SecondOrder.of(sample);
    int n = sample.size();
    if (n > 0 && n - 1 - n / 2 >= sample.held()) {
      throw new IllegalArgumentException(
          "tuning takes a whole sample, not " + sample.held() + " of its " + n + " values");
    }
    return new Tuning(
        secondOrder,
        adaptiveOrder(sample, secondOrder),
        steadiestWeight(sample::hill, n),
        steadiestWeight(sample::moment, n),
        n == 0 ? Double.NaN : sample.threshold(n - 1 - n / 2));
  }

  /** Only the second-order parameters. */
  public static Tuning of(SecondOrder secondOrder) {
    return new Tuning(secondOrder, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  }

  /** This tuning with other second-order parameters. */
  public Tuning withSecondOrder(SecondOrder other) {
    return new Tuning(other, order, hillWeight, momentWeight, portOrigin);
  }

  /** The best p, with γ from Hill's estimate at its plug-in k. NaN where ρ is undefined. */
  public static double adaptiveOrder(TailSample sample, SecondOrder secondOrder) {
    return secondOrder.bestOrder(sample.hill(ChoiceOfK.plugIn(sample, secondOrder)));
  }

  /**
   * The a₀ for which a T(k/2) + (1 − a) T(k) has the least sum of squares about its mean. Gomes,
   * Martins and Neves (2002), section 4.1, leave the range open; it is k from n/20 to 3n/4 here,
   * since noise rules below and higher-order bias above. NaN if the path is defined at fewer than
   * two of those k.
   *
   * @throws IllegalArgumentException if n is negative
   */
  public static double steadiestWeight(IntToDoubleFunction path, int n) {
    Arguments.requireAtLeast("n", n, 0);
    SimpleRegression regression = new SimpleRegression();
    for (int k = Math.max(4, n / 20); k <= 0.75 * n; k++) {
      double value = path.applyAsDouble(k);
      double rise = value - path.applyAsDouble(k / 2);
      if (Double.isFinite(rise)) {
        regression.addData(rise, value);
      }
    }
    return regression.getSlope();
  }
}
