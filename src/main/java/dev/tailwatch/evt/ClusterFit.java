package dev.tailwatch.evt;

import static dev.tailwatch.evt.cluster.ExtremalIndexEstimator.INTERVALS;
import static dev.tailwatch.evt.cluster.ExtremalIndexEstimator.RUNS;
import static dev.tailwatch.evt.cluster.ExtremalIndexEstimator.RUNS_JACKKNIFE;

import dev.tailwatch.evt.cluster.BlockResampling;
import dev.tailwatch.evt.cluster.ClusterBias;
import dev.tailwatch.evt.cluster.ClusterSample;
import dev.tailwatch.evt.cluster.Exceedances;
import dev.tailwatch.evt.cluster.ExtremalIndexEstimator;
import dev.tailwatch.evt.cluster.Jackknife;
import dev.tailwatch.evt.cluster.RunLength;
import dev.tailwatch.evt.sample.Descending;
import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.sample.Peaks;
import dev.tailwatch.evt.sample.Tuned;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The headline θ of one estimate: its k, run length and interval. */
final class ClusterFit {
  private static final Set<ExtremalIndexEstimator> FROM_PEAKS =
      EnumSet.of(RUNS, RUNS_JACKKNIFE, INTERVALS);

  /** The longest automatic run, in mean gaps between the exceedances of θ's lowest level. */
  @Tuned(low = 1, high = 4)
  private static final double LONGEST_RUN = 2;

  /** What chance neighbours add to the variance of θ, times n. */
  @Tuned(low = 1, high = 16)
  private static final double CHANCE_VARIANCE = 4;

  private final Peaks peaks;
  private final EstimatorSettings settings;
  private final Jackknife jackknife;
  private final boolean automatic;
  private final int k;
  private final Exceedances base;
  private final int runLength;

  /** The jackknife's three levels. */
  private final Exceedances low;

  private final Exceedances middle;
  private final Exceedances high;

  /**
   * Chooses the levels.
   *
   * @param calibratedK the choice of the largest-run rule, or 0
   * @param lastRunLength the run length of the last estimate, or 0
   */
  ClusterFit(Peaks peaks, EstimatorSettings settings, int calibratedK, int lastRunLength) {
    this.peaks = peaks;
    this.settings = settings;
    int n = peaks.length();
    int asked = Math.max(settings.extremalK().given(n), calibratedK);
    int usual = SampleFraction.extremal(n);
    jackknife = new Jackknife(settings.delta());
    automatic = asked == 0;
    k =
        automatic
            ? Descending.countAbove(peaks.sorted(), peaks.threshold(usual))
            : Math.min(asked, n - 1);
    base = new Exceedances(peaks, SampleFraction.of(n, n).base());
    Integer given = settings.runLength();
    // Longer runs would join independent clusters faster than the jackknife can undo.
    int longest = (int) Math.max(3, Math.round(LONGEST_RUN * n / usual));
    runLength = given != null ? given : RunLength.of(base, longest, lastRunLength);
    int deepest = peaks.sorted().length - 1;
    low = base.at(k);
    middle = base.at(Math.min(deepest, jackknife.middle(k)));
    high = base.at(Math.min(deepest, jackknife.highest(k)));
  }

  /** Whether the settings name an estimator that looks at more than the peaks. */
  static boolean needsWholeSeries(EstimatorSettings settings) {
    return !FROM_PEAKS.containsAll(settings.clusterEstimators());
  }

  /** The path of the headline's estimator on a whole series. */
  static IntToDoubleFunction path(Peaks series, EstimatorSettings settings) {
    return new ClusterFit(series, settings, 0, 0).headline(ClusterSample.of(series.values()));
  }

  /** The headline's variance if it takes resampling of the whole series, else NaN. */
  static double resampledVariance(
      Peaks series, EstimatorSettings settings, int calibratedK, long seed) {
    ExtremalIndexEstimator estimator = settings.extremalIndex();
    boolean bootstrap = settings.interval() == IntervalKind.BOOTSTRAP;
    if (!bootstrap && (estimator == RUNS || estimator == RUNS_JACKKNIFE)) {
      return Double.NaN;
    }
    ClusterFit fit = new ClusterFit(series, settings, calibratedK, 0);
    int k = fit.levelOf(estimator);
    return bootstrap
        ? BlockResampling.bootstrapVariance(series.values(), fit::headline, k, seed)
        : BlockResampling.subseriesVariance(series.values(), fit::headline, k);
  }

  int runLength() {
    return runLength;
  }

  /** See {@link Exceedances#varianceFactor}. */
  double dependence() {
    return base.varianceFactor();
  }

  /** Adds each formula's own value, and returns the headline if there is one. */
  Extremes.@Nullable Index report(Map<String, Double> values, double resampledVariance) {
    Exceedances plain = automatic ? middle : low;
    double atLow = low.runs(runLength);
    double atMiddle = middle.runs(runLength);
    double atHigh = high.runs(runLength);
    Map<ExtremalIndexEstimator, Double> own = new EnumMap<>(ExtremalIndexEstimator.class);
    own.put(RUNS, automatic ? atMiddle : atLow);
    own.put(RUNS_JACKKNIFE, jackknife.combine(atLow, atMiddle, atHigh));
    own.put(INTERVALS, plain.intervals());
    if (needsWholeSeries(settings)) {
      ClusterSample sample = ClusterSample.of(peaks.values());
      for (ExtremalIndexEstimator each : settings.clusterEstimators()) {
        own.computeIfAbsent(
            each, e -> e.path(sample, runLength, jackknife).applyAsDouble(levelOf(e)));
      }
    }
    own.values().removeIf(value -> !Double.isFinite(value));
    own.forEach((each, value) -> values.put(each.toString(), value));

    ExtremalIndexEstimator estimator = settings.extremalIndex();
    Double value = own.get(estimator);
    if (value == null || value <= 0) {
      return index(RUNS, atLow, binomial(atLow, low), k);
    }
    double variance =
        resampledVariance > 0
            ? resampledVariance
            : estimator.isJackknife()
                ? jackknife.variance(
                    binomial(atLow, low), binomial(atMiddle, middle), binomial(atHigh, high))
                : binomial(Math.min(1, value), plain);
    return index(estimator, value, variance, levelOf(estimator));
  }

  /** There is at least one cluster. And chance neighbours blur θ, even where none are counted. */
  private Extremes.@Nullable Index index(
      ExtremalIndexEstimator estimator, double value, double variance, int at) {
    if (low.count() == 0) {
      return null;
    }
    double least = 1.0 / low.count();
    int n = peaks.length();
    Interval interval =
        Interval.normal(Math.max(least, Math.min(1, value)), variance + CHANCE_VARIANCE / n);
    if (settings.interval() == IntervalKind.DEPENDENT
        && settings.extremalIndex() == RUNS_JACKKNIFE) {
      interval = ClusterBias.widen(interval, middle, high, runLength, n);
    }
    interval = interval.clamp(least, 1);
    return interval.isFinite() ? new Extremes.Index(interval, estimator.toString(), at) : null;
  }

  /** Left to themselves, the plain estimators work at the jackknife's middle level. */
  private int levelOf(ExtremalIndexEstimator estimator) {
    if (!automatic) {
      return k;
    }
    return estimator.isJackknife()
        ? Math.min(k, estimator.largestK(peaks.length(), runLength))
        : jackknife.middle(k);
  }

  private IntToDoubleFunction headline(ClusterSample sample) {
    return settings.extremalIndex().path(sample, runLength, jackknife);
  }

  /** Exact where cluster sizes are geometric. */
  private static double binomial(double theta, Exceedances exceedances) {
    return theta * (1 - theta) / exceedances.count();
  }
}
