package dev.tailwatch.evt;

import dev.tailwatch.evt.risk.TailRisk;
import dev.tailwatch.evt.sample.Descending;
import dev.tailwatch.evt.sample.Peaks;
import dev.tailwatch.evt.sample.Tuned;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts γ and θ together into one result, or says why the values have no tail.
 *
 * @param choices what the next estimate builds on
 */
record GuardedFit(Extremes extremes, Choices choices) {
  /** The fewest different values among the base k that show a tail. */
  @Tuned(low = 3, high = 8)
  private static final int LEAST_DISTINCT = 5;

  /** How many of the largest of n values {@link #of} looks at. */
  static int peaksNeeded(int n, EstimatorSettings settings, int calibratedK) {
    if (ClusterFit.needsWholeSeries(settings)) {
      return n;
    }
    int k = Math.max(calibratedK, Math.max(settings.k().given(n), settings.extremalK().given(n)));
    // A resample's k-th value has rank k ± √k, so half as many again is 3 deviations from k = 36.
    // And the risk figures go in to a probability of 0.1, which takes n/10.
    double spare = settings.interval() == IntervalKind.BOOTSTRAP ? 1.5 : 1;
    return (int) Math.min(n, spare * Math.max(Math.max(k, SampleFraction.extremal(n)), n / 10) + 2);
  }

  /** Estimates from the peaks of a series. */
  static GuardedFit of(
      Peaks peaks, Calibration calibration, EstimatorSettings settings, long seed, Choices last) {
    int n = peaks.length();
    int above = calibration.above(peaks);
    int base = SampleFraction.of(n, above).base();
    String flaw = flaw(peaks, calibration, above, base);
    if (flaw != null) {
      return new GuardedFit(new Extremes.Degenerate(flaw), last);
    }
    boolean monotone = peaks.isMonotone(Math.max(base, TailFit.LEAST_ABOVE - 1));
    ClusterFit cluster = new ClusterFit(peaks, settings, calibration.extremalK(), last.runLength());
    double dependence = monotone ? 1 : cluster.dependence();
    Trimmed trimmed = Trimmed.of(peaks, calibration.median());
    TailFit tail = new TailFit(peaks, trimmed, calibration, settings, dependence, last);
    Extremes.Index gamma = tail.index(seed);
    if (!gamma.interval().isFinite() || gamma.interval().low() == gamma.interval().high()) {
      String reason =
          "the " + gamma.k() + " largest values are too alike, or too far apart, to fit a tail";
      return new GuardedFit(new Extremes.Degenerate(reason), last);
    }
    Map<String, Double> estimators = new LinkedHashMap<>();
    tail.report(estimators);
    Extremes.Index theta = cluster.report(estimators, calibration.extremalVariance());
    boolean light = tail.isLight(gamma.interval());
    Extremes fit =
        new Extremes.Fit(
            light,
            calibration.origin(),
            peaks.threshold(gamma.k()),
            peaks.threshold(0),
            gamma,
            monotone ? null : theta,
            cluster.runLength(),
            dependence,
            calibration.tuning().secondOrder(),
            Collections.unmodifiableMap(estimators),
            tail.risk(),
            withWild(note(trimmed.peaks(), monotone, tail, above), trimmed.wild()),
            trimmed.wild());
    boolean looksLight = tail.looksLight();
    return new GuardedFit(
        fit, new Choices(looksLight ? 1 : -1, looksLight && !light, cluster.runLength()));
  }

  private static @Nullable String flaw(Peaks peaks, Calibration calibration, int above, int base) {
    double[] sorted = peaks.sorted();
    if (sorted[0] == sorted[sorted.length - 1]) {
      return "the series is constant, or at its largest value much of the time, so it has no tail";
    }
    if (above == 0 && calibration.origin() == 0) {
      return "there are no positive values to measure from zero; watch the lower tail, or set the"
          + " origin to median";
    }
    if (above < TailFit.LEAST_ABOVE) {
      return "only "
          + above
          + " of "
          + peaks.length()
          + " values lie above "
          + (calibration.origin() == 0 ? "zero" : "the median")
          + ", and a tail takes "
          + TailFit.LEAST_ABOVE;
    }
    int distinct = Ties.distinct(sorted, base);
    if (distinct < LEAST_DISTINCT) {
      return "the "
          + Math.max(base, Descending.countAbove(sorted, sorted[base]))
          + " largest values take only "
          + distinct
          + (distinct == 1 ? " value" : " different values")
          + ", too few to show a tail";
    }
    return null;
  }

  private static @Nullable String note(Peaks peaks, boolean monotone, TailFit tail, int above) {
    if (monotone) {
      return "the largest values only rise or only fall, so clustering cannot be judged: the data"
          + " are sorted, or they are a counter and need the diff or rate transform";
    }
    if (tail.isShortOfK()) {
      return "only " + above + " values lie above the origin, so k is smaller than was asked";
    }
    if (TailRisk.isCapped(peaks)) {
      return "values pile up at the largest, as at a timeout or a full gauge, which hides how heavy"
          + " the tail would be without that cap";
    }
    if (tail.flattens()) {
      return "the largest values form a group of their own, as when a system has a busy mode, so"
          + " only they are fitted";
    }
    if (peaks.threshold(0) <= 0) {
      return FitNotes.NONE_POSITIVE;
    }
    return null;
  }

  private static @Nullable String withWild(@Nullable String note, int wild) {
    if (wild == 0) {
      return note;
    }
    return (note == null ? "" : note + "; ")
        + (wild == 1
            ? "one wild value, far beyond the tail, is left out"
            : wild + " wild values, far beyond the tail, are left out");
  }
}
