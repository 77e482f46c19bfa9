package dev.tailwatch.evt;

import dev.tailwatch.evt.sample.Descending;
import dev.tailwatch.evt.sample.LargestRun;
import dev.tailwatch.evt.sample.Peaks;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.evt.tail.ChoiceOfK;
import dev.tailwatch.evt.tail.SecondOrder;
import dev.tailwatch.evt.tail.TailIndexEstimator;
import dev.tailwatch.evt.tail.TailSample;
import dev.tailwatch.evt.tail.Tuning;
import dev.tailwatch.state.Stored;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that an estimate needs from the whole of a series. It moves slowly, so a monitor keeps it and
 * in between works from the largest values alone.
 *
 * @param size the observations that it was made from
 * @param above how many of them lay above the origin
 * @param level the threshold of the time, by which staleness is judged
 * @param coarse whether ties are spread before the headline is taken
 * @param tuning from the values as they are
 * @param correction what the headline corrects with; undefined where ρ is not identified
 * @param k the choice of a rule that looks at the data; otherwise 0
 * @param extremalK the same for θ
 * @param extremalVariance θ's variance where it comes from resampling; otherwise NaN
 */
record Calibration(
    @Stored(1) int size,
    @Stored(2) int above,
    @Stored(3) double origin,
    @Stored(4) double median,
    @Stored(5) double level,
    @Stored(6) TailForm form,
    @Stored(7) boolean coarse,
    @Stored(8) Tuning tuning,
    @Stored(9) SecondOrder correction,
    @Stored(10) int k,
    @Stored(11) int extremalK,
    @Stored(12) double extremalVariance) {

  /** A calibration is stale once the threshold's height above the median moves by this factor, */
  @Tuned(low = 1.5, high = 3)
  private static final double STALE_FACTOR = 2;

  /** or the count above the origin by this share. */
  @Tuned(low = 0.125, high = 0.5)
  private static final double STALE_SHARE = 0.25;

  static Calibration of(
      Peaks series,
      Origin origin,
      EstimatorSettings settings,
      long seed,
      @Nullable Calibration previous) {
    int n = series.length();
    double median = TailSample.quantile(series.sorted(), 0.5);
    Trimmed trimmed = Trimmed.of(series, median);
    TailClassifier classifier = new TailClassifier(trimmed.peaks(), origin, previous);
    boolean altered = classifier.isCoarse() || trimmed.wild() > 0;
    TailSample sample = classifier.sample();
    TailSample raw = altered ? TailSample.above(series.sorted(), sample.origin()) : sample;
    Tuning tuning = tune(series, raw, settings);
    SecondOrder correction =
        !classifier.identifiesRho()
            ? SecondOrder.UNDEFINED
            : altered ? SecondOrder.of(sample) : tuning.secondOrder();
    TailIndexEstimator estimator = TailFit.estimator(settings, classifier.form(), correction);
    int extremalK = 0;
    if (settings.extremalK().kind() == KRule.Kind.LARGEST_RUN) {
      // These only bound the search: the rule finds the steady stretch between them.
      extremalK =
          LargestRun.of(ClusterFit.path(series, settings), SampleFraction.extremal(n) / 8, n / 2);
    }
    return new Calibration(
        n,
        sample.size(),
        sample.origin(),
        median,
        series.threshold(SampleFraction.of(n, n).base()),
        classifier.form(),
        classifier.isCoarse(),
        tuning,
        correction,
        chooseK(settings.k(), sample, estimator, tuning.withSecondOrder(correction), seed),
        extremalK,
        ClusterFit.resampledVariance(series, settings, extremalK, seed));
  }

  /**
   * How many values now lie above the origin: counted if the peaks reach it, else in proportion.
   */
  int above(Peaks peaks) {
    int seen = Descending.countAbove(peaks.sorted(), origin);
    return seen < peaks.sorted().length || seen == peaks.length()
        ? seen
        : Math.max(seen, (int) ((long) above * peaks.length() / size));
  }

  /** Whether the peaks still look like the series that this was made from. */
  boolean fits(Peaks peaks) {
    int n = peaks.length();
    double then = level - median;
    double now = peaks.threshold(SampleFraction.of(n, n).base()) - median;
    double expected = (double) above * n / size;
    return now <= STALE_FACTOR * then
        && then <= STALE_FACTOR * now
        && Math.abs(above(peaks) - expected) <= STALE_SHARE * expected;
  }

  static Tuning tune(Peaks series, TailSample raw, EstimatorSettings settings) {
    Set<TailIndexEstimator> wanted = settings.tailEstimators();
    SecondOrder secondOrder = SecondOrder.of(raw);
    Double order = settings.order();
    return new Tuning(
        secondOrder,
        order != null ? order : Tuning.adaptiveOrder(raw, secondOrder),
        wanted.contains(TailIndexEstimator.HILL_AFFINE)
            ? Tuning.steadiestWeight(raw::hill, raw.size())
            : Double.NaN,
        wanted.contains(TailIndexEstimator.MOMENT_AFFINE)
            ? Tuning.steadiestWeight(raw::moment, raw.size())
            : Double.NaN,
        TailSample.quantile(series.sorted(), settings.portQuantile()));
  }

  /** Rules that rest on ρ̂ give way to the automatic k where it is not identified. */
  private static int chooseK(
      KRule rule, TailSample sample, TailIndexEstimator estimator, Tuning tuning, long seed) {
    boolean enough = sample.size() >= TailFit.LEAST_ABOVE;
    if (!enough || !(tuning.secondOrder().isDefined() || rule.kind() == KRule.Kind.LARGEST_RUN)) {
      return 0;
    }
    return switch (rule.kind()) {
      case AUTO, FIXED, FRACTION -> 0;
      case PLUG_IN -> ChoiceOfK.plugIn(sample, tuning.secondOrder());
      case BEST_RATIO -> ChoiceOfK.bestRatio(sample, tuning.secondOrder());
      case LARGEST_RUN -> ChoiceOfK.largestRun(sample, estimator, tuning);
      case DOUBLE_BOOTSTRAP -> ChoiceOfK.doubleBootstrap(sample, estimator, tuning, seed);
    };
  }
}
