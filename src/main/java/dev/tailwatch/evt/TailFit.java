package dev.tailwatch.evt;

import static dev.tailwatch.evt.tail.TailIndexEstimator.CORRECTED_MOMENT;
import static dev.tailwatch.evt.tail.TailIndexEstimator.HILL;
import static dev.tailwatch.evt.tail.TailIndexEstimator.MOMENT;

import dev.tailwatch.evt.risk.TailRisk;
import dev.tailwatch.evt.sample.Descending;
import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.sample.Peaks;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.evt.tail.SecondOrder;
import dev.tailwatch.evt.tail.TailBootstrap;
import dev.tailwatch.evt.tail.TailIndexEstimator;
import dev.tailwatch.evt.tail.TailSample;
import dev.tailwatch.evt.tail.Tuning;
import java.util.Map;
import java.util.Set;

/** The headline γ of one estimate: its k, estimator and interval, and whether the tail is light. */
final class TailFit {
  /** The fewest values above the origin from which a tail is fitted. */
  @Tuned(low = 16, high = 64)
  static final int LEAST_ABOVE = 32;

  /** A tail is light if γ is not shown to be positive, and is shown to be below this. */
  @Tuned(low = 0.1, high = 0.2)
  private static final double CLEARLY_HEAVY = 0.15;

  /** The 95% quantile of the standard normal law. */
  private static final double ONE_SIDED_Z = 1.645;

  /** Standard errors by which the test for a light tail favours its last answer. */
  @Tuned(low = 0, high = 1)
  private static final double LIGHT_HYSTERESIS = 0.5;

  /** Standard errors to spare that an interval needs to make a tail light that was not. */
  @Tuned(low = 0, high = 0.5)
  private static final double STATUS_HYSTERESIS = 0.25;

  /** A separate group of large values is sought among the base k divided by this, */
  @Tuned(low = 6, high = 24)
  private static final int TOP_DIVISOR = 12;

  /** or among this many if that is more. */
  @Tuned(low = 8, high = 32)
  private static final int LEAST_TOP = 16;

  /** The group is separate if its Hill estimate is below this share of γ at the base k. */
  @Tuned(low = 0.0625, high = 0.25)
  private static final double FLAT_SHARE = 0.125;

  /** This share of Hill's distance from the headline counts as the headline's bias, not Hill's. */
  @Tuned(low = 0.2, high = 0.4)
  private static final double HILL_SHARE = 0.3;

  /** That distance counts up to this multiple of Hill's estimate, which cannot be negative. */
  @Tuned(low = 1, high = 5)
  private static final double HILL_REACH = 3;

  /** The weight of the moment estimate in the γ of a curved tail's quantiles. */
  @Tuned(low = 0, high = 1)
  private static final double RISK_MOMENT_WEIGHT = 0.5;

  private final Peaks peaks;
  private final Calibration calibration;
  private final EstimatorSettings settings;
  private final TailSample raw;
  private final TailSample sample;
  private final Tuning tuning;
  private final double dependence;
  private final int base;
  private final int asked;
  private final int k;
  private final boolean flattens;
  private final Choices last;
  private final boolean looksLight;
  private final TailIndexEstimator estimator;

  /**
   * Fits the peaks.
   *
   * @param dependence what serial dependence multiplies variances by
   */
  TailFit(
      Peaks observed,
      Trimmed trimmed,
      Calibration calibration,
      EstimatorSettings settings,
      double dependence,
      Choices last) {
    peaks = trimmed.peaks();
    this.calibration = calibration;
    this.settings = settings;
    this.dependence = dependence;
    this.last = last;
    double[] sorted = peaks.sorted();
    double origin = calibration.origin();
    int above = calibration.above(peaks);
    SampleFraction fraction = SampleFraction.of(peaks.length(), above);
    asked = Math.max(settings.k().given(peaks.length()), calibration.k());
    int depth =
        settings.interval() == IntervalKind.BOOTSTRAP
            ? sorted.length
            : Math.max(asked, calibration.form().k(fraction));
    raw = new TailSample(observed.sorted(), origin, above, depth);
    sample =
        calibration.coarse()
            ? new TailSample(Ties.spread(sorted, origin), origin, above, depth)
            : trimmed.wild() > 0 ? new TailSample(sorted, origin, above, depth) : raw;
    tuning = calibration.tuning().withSecondOrder(calibration.correction());
    // The peaks may hold only part of their lowest tied group, which so cannot be spread.
    boolean cut = calibration.coarse() && above > sorted.length;
    int deepest = cut ? Descending.countAbove(sorted, sorted[sorted.length - 1]) : raw.largestK();
    int usual = Math.min(deepest, fraction.base());
    int top = Math.min(usual, Math.max(LEAST_TOP, usual / TOP_DIVISOR));
    boolean automatic = settings.chosenTailIndex().isEmpty();
    flattens = automatic && asked == 0 && flattens(usual, top);
    base = flattens ? top : usual;
    looksLight = testLight();
    boolean wide = automatic && !looksLight && !flattens;
    k =
        asked > 0
            ? Math.min(asked, raw.largestK())
            : wide ? Math.min(deepest, calibration.form().k(fraction)) : base;
    TailIndexEstimator wanted =
        looksLight || flattens
            ? lightEstimator()
            : estimator(settings, calibration.form(), calibration.correction());
    estimator = Double.isFinite(variance(wanted, valueOf(wanted, k))) ? wanted : HILL;
  }

  /** The estimator for a heavy tail. Without ρ it falls back on the uncorrected one. */
  static TailIndexEstimator estimator(
      EstimatorSettings settings, TailForm form, SecondOrder correction) {
    TailIndexEstimator wanted = settings.chosenTailIndex().orElse(form.estimator());
    return correction.isDefined() ? wanted : wanted.withoutSecondOrder();
  }

  /** Whether γ comes from the estimator for light tails. That test makes no allowance for bias. */
  boolean looksLight() {
    return looksLight;
  }

  /** Whether the tail looks light, and the headline's interval bears that out. */
  boolean isLight(Interval gamma) {
    double margin = last.deniedLight() ? STATUS_HYSTERESIS * momentError(gamma.value()) : 0;
    return looksLight && gamma.low() <= 0 && gamma.high() + margin < CLEARLY_HEAVY;
  }

  /** Whether only the very largest values were fitted, since they belie the ones below. */
  boolean flattens() {
    return flattens;
  }

  /** Whether the settings ask for a k that the values above the origin cannot give. */
  boolean isShortOfK() {
    return asked > k;
  }

  Extremes.Index index(long seed) {
    double value = valueOf(estimator, k);
    Interval interval =
        switch (settings.interval()) {
          case ASYMPTOTIC -> Interval.normal(value, variance(estimator, value));
          case BOOTSTRAP -> TailBootstrap.interval(sample, estimator, tuning, k, seed);
          case DEPENDENT -> dependentInterval(value);
        };
    return new Extremes.Index(interval, estimator.toString(), k);
  }

  /**
   * Quantiles depend on the shape just beyond the data rather than on its limit. On a curved tail
   * that lies between the moment estimate and the headline.
   */
  TailRisk risk() {
    boolean automatic = settings.chosenTailIndex().isEmpty();
    double gamma = valueOf(estimator, k);
    if (automatic && estimator == TailIndexEstimator.BLEND) {
      gamma = (1 - RISK_MOMENT_WEIGHT) * gamma + RISK_MOMENT_WEIGHT * sample.moment(k);
    }
    return new TailRisk(peaks, sample, k, gamma);
  }

  /** Adds each formula's own value, on the values as they are. */
  void report(Map<String, Double> values) {
    Set<TailIndexEstimator> wanted = settings.tailEstimators();
    wanted.add(estimator);
    for (TailIndexEstimator each : wanted) {
      double value = each.path(raw, calibration.tuning()).applyAsDouble(Math.max(asked, k));
      if (Double.isFinite(value)) {
        values.put(each.toString(), value);
      }
    }
  }

  /**
   * Under a power law Hill's estimate is near γ or above it at every k. A small part of that at the
   * top means that the apparent tail is the gap between two modes, such as idle and busy.
   */
  private boolean flattens(int usual, int top) {
    return sample.hill(top) < FLAT_SHARE * sample.moment(usual)
        && Double.isFinite(sample.moment(top))
        && !TailRisk.isCapped(peaks);
  }

  private boolean testLight() {
    double gamma = valueOf(lightEstimator(), base);
    double error = momentError(gamma);
    double shifted = gamma - LIGHT_HYSTERESIS * last.lookedLight() * error;
    return shifted < ONE_SIDED_Z * error && shifted + ONE_SIDED_Z * error < CLEARLY_HEAVY;
  }

  private double momentError(double gamma) {
    return Math.sqrt(dependence * MOMENT.variance(gamma, sample.size(), base, tuning));
  }

  /** The correction for a floor holds for positive γ only. */
  private TailIndexEstimator lightEstimator() {
    return calibration.form() == TailForm.FLOORED && !flattens && sample.moment(base) > 0
        ? CORRECTED_MOMENT
        : MOMENT;
  }

  /**
   * Each automatic estimator is exact for one family of tails only. On the others it parts from
   * Hill's and the moment estimate, which err in other ways, and less so at half its k. The largest
   * gap on each side counts as the bias there, and that end lies 1.96 root mean square errors away.
   */
  private Interval dependentInterval(double value) {
    double variance = dependence * variance(estimator, value);
    if (!looksLight && settings.chosenTailIndex().isPresent()) {
      return Interval.normal(value, variance);
    }
    if (!looksLight && !flattens && calibration.form() == TailForm.STRAIGHT) {
      // That zero is the right origin is known only as well as the moment estimate can tell.
      variance += dependence / k;
    }
    int half = (k + 1) / 2;
    double hill = sample.hill(half);
    double gap = HILL_SHARE * Math.min(hill - value, HILL_REACH * hill);
    double down = Math.min(0, gap);
    double up = Math.max(0, gap);
    if (!looksLight) {
      for (int at : new int[] {k, half}) {
        gap = valueOf(lightEstimator(), at) - value;
        // The moment estimate is NaN where the values are equal.
        down = gap < down ? gap : down;
        up = gap > up ? gap : up;
      }
    }
    return new Interval(
        value,
        Interval.normal(value, variance + down * down).low(),
        Interval.normal(value, variance + up * up).high());
  }

  private double valueOf(TailIndexEstimator which, int at) {
    return which.path(sample, tuning).applyAsDouble(at);
  }

  private double variance(TailIndexEstimator which, double value) {
    return which.variance(value, sample.size(), k, tuning);
  }
}
