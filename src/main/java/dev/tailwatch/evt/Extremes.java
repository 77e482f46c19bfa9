package dev.tailwatch.evt;

import dev.tailwatch.evt.risk.TailRisk;
import dev.tailwatch.evt.sample.Arguments;
import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.sample.Peaks;
import dev.tailwatch.evt.tail.SecondOrder;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a series says about its upper tail, guarded against the ways in which bare formulas mislead.
 * For the lower tail, negate the values.
 */
public sealed interface Extremes {
  /** The fewest observations that give an estimate. */
  int LEAST_SIZE = 100;

  /**
   * Estimates from finite values in time order, with the default settings.
   *
   * @throws IllegalArgumentException if a value is NaN or infinite
   */
  static Extremes of(double[] series) {
    return of(series, Origin.AUTO, EstimatorSettings.DEFAULTS);
  }

  /**
   * Estimates from finite values in time order. The same values give the same result.
   *
   * @throws IllegalArgumentException if a value is NaN or infinite
   */
  static Extremes of(double[] series, Origin origin, EstimatorSettings settings) {
    Objects.requireNonNull(origin, "origin");
    Objects.requireNonNull(settings, "settings");
    Arguments.requireFinite(series);
    if (series.length < LEAST_SIZE) {
      return new TooFew(LEAST_SIZE - series.length);
    }
    Peaks peaks = Peaks.of(series);
    Calibration calibration = Calibration.of(peaks, origin, settings, series.length, null);
    return GuardedFit.of(peaks, calibration, settings, series.length, Choices.NONE).extremes();
  }

  /** There are fewer than {@link #LEAST_SIZE} observations. */
  record TooFew(int needed) implements Extremes {}

  /** The values have no tail to fit, for a reason given in plain words. */
  record Degenerate(String reason) implements Extremes {}

  /**
   * A fitted tail.
   *
   * @param light whether the tail is no heavier than an exponential one, as far as the data show:
   *     γ's interval reaches 0 or below, and ends below 0.15
   * @param threshold X(n−k : n) at the tail index's k
   * @param extremalIndex null where the order of the values says nothing
   * @param dependence what serial dependence multiplies variances by
   * @param estimators each formula's own value by name, where it exists
   * @param note what a reader should know about the data, if anything
   * @param wild how many of the largest values were found wild, and left out of the tail index and
   *     the risk
   */
  record Fit(
      boolean light,
      double origin,
      double threshold,
      double largest,
      Index tailIndex,
      @Nullable Index extremalIndex,
      int runLength,
      double dependence,
      SecondOrder secondOrder,
      Map<String, Double> estimators,
      TailRisk risk,
      @Nullable String note,
      int wild)
      implements Extremes {

    /** A fit without wild values. */
    public Fit(
        boolean light,
        double origin,
        double threshold,
        double largest,
        Index tailIndex,
        @Nullable Index extremalIndex,
        int runLength,
        double dependence,
        SecondOrder secondOrder,
        Map<String, Double> estimators,
        TailRisk risk,
        @Nullable String note) {
      this(
          light,
          origin,
          threshold,
          largest,
          tailIndex,
          extremalIndex,
          runLength,
          dependence,
          secondOrder,
          estimators,
          risk,
          note,
          0);
    }

    /** The headline θ, or 1 where there is none. */
    public double theta() {
      return extremalIndex == null ? 1 : extremalIndex.interval().value();
    }
  }

  /** A headline index, and how it was made. */
  record Index(Interval interval, String estimator, int k) {}
}
