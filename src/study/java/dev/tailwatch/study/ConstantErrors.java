package dev.tailwatch.study;

import dev.tailwatch.evt.EstimatorSettings;
import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.Origin;
import dev.tailwatch.evt.SlidingExtremes;
import dev.tailwatch.evt.sample.Descending;
import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.sample.Peaks;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** What the study of {@link Constants} measures with one variant of {@code evt}. */
public final class ConstantErrors {
  private static final double RARE = 1e-3;
  private static final int WINDOW = 2000;
  private static final int STEP = 100;

  /** Each is a mean, and less is better. docs/constants.md defines them. */
  enum Measure {
    GAMMA_ERROR("γ error"),
    GAMMA_MISSES("γ misses"),
    GAMMA_WIDTH("γ width"),
    THETA_ERROR("θ error"),
    THETA_MISSES("θ misses"),
    THETA_WIDTH("θ width"),
    QUANTILE_ERROR("quantile error"),
    WRONG_STATUS("wrong status"),
    NO_FIT("no fit"),
    FLIPS("flips"),
    LAG("lag"),
    REFRESHES("refreshes");

    private final String label;

    Measure(String label) {
      this.label = label;
    }

    @Override
    public String toString() {
      return label;
    }
  }

  private final double[] sums = new double[Measure.values().length];
  private final int[] counts = new int[sums.length];

  private ConstantErrors() {}

  /** Each measure at its ordinal. */
  public static double[] of(List<ConstantCase> cases) {
    ConstantErrors errors = new ConstantErrors();
    for (int i = 0; i < cases.size(); i++) {
      ConstantCase each = cases.get(i);
      for (double[] sample : each.samples()) {
        errors.score(each, sample);
        errors.score(each, Arrays.copyOf(sample, 500));
      }
      errors.slide(each.samples().get(0), cases.get((i + 7) % cases.size()).samples().get(0));
    }
    double[] means = new double[errors.sums.length];
    Arrays.setAll(means, i -> errors.sums[i] / errors.counts[i]);
    return means;
  }

  private void score(ConstantCase truth, double[] sample) {
    Extremes extremes = Extremes.of(sample);
    add(Measure.NO_FIT, !(extremes instanceof Extremes.Fit));
    if (!(extremes instanceof Extremes.Fit fit)) {
      return;
    }
    if (!Double.isNaN(truth.gamma())) {
      Interval gamma = fit.tailIndex().interval();
      add(Measure.GAMMA_ERROR, Math.abs(gamma.value() - truth.gamma()));
      add(Measure.GAMMA_MISSES, !gamma.contains(truth.gamma()));
      add(Measure.GAMMA_WIDTH, gamma.high() - gamma.low());
      add(Measure.WRONG_STATUS, fit.light() == truth.gamma() > 0);
    }
    if (!Double.isNaN(truth.theta()) && fit.extremalIndex() != null) {
      Interval theta = fit.extremalIndex().interval();
      add(Measure.THETA_ERROR, Math.abs(theta.value() - truth.theta()));
      add(Measure.THETA_MISSES, !theta.contains(truth.theta()));
      add(Measure.THETA_WIDTH, theta.high() - theta.low());
    }
    // Among tied values any rank is as good as another, so the nearest to the promise counts.
    double quantile = fit.risk().quantile(RARE);
    double promised = RARE * ConstantCase.TRUTH_SIZE;
    int above = Descending.countAbove(truth.largest(), quantile);
    int atLeast = Descending.countAbove(truth.largest(), Math.nextDown(quantile));
    double passed = Math.max(promised / 10, Math.max(above, Math.min(atLeast, promised)));
    add(Measure.QUANTILE_ERROR, Math.abs(Math.log(passed / promised)));
  }

  /** Fills a window from one process, slides along it, and then on into another. */
  private void slide(double[] first, double[] second) {
    double[] values = DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    SlidingExtremes sliding = new SlidingExtremes(Origin.AUTO, EstimatorSettings.DEFAULTS, 1);
    Extremes last = null;
    for (int end = STEP; end <= first.length + 2 * WINDOW; end += STEP) {
      Slice window = new Slice(values, end);
      Extremes now = sliding.advance(window);
      add(Measure.REFRESHES, window.refreshed);
      if (now instanceof Extremes.Fit fit) {
        if (end > WINDOW && end <= first.length) {
          if (last instanceof Extremes.Fit before) {
            add(
                Measure.FLIPS,
                !fit.tailIndex().estimator().equals(before.tailIndex().estimator())
                    || fit.light() != before.light()
                    || fit.runLength() != before.runLength());
          }
        } else if (Extremes.of(window.peaks.values()) instanceof Extremes.Fit afresh) {
          add(
              Measure.LAG,
              Math.abs(fit.tailIndex().interval().value() - afresh.tailIndex().interval().value()));
        }
      }
      last = now;
    }
  }

  private void add(Measure measure, boolean happened) {
    add(measure, happened ? 1 : 0);
  }

  private void add(Measure measure, double value) {
    sums[measure.ordinal()] += value;
    counts[measure.ordinal()]++;
  }

  private static final class Slice implements SlidingExtremes.Source {
    private final Peaks peaks;
    private final int end;
    private boolean refreshed;

    Slice(double[] values, int end) {
      this.peaks = Peaks.of(Arrays.copyOfRange(values, Math.max(0, end - WINDOW), end));
      this.end = end;
    }

    @Override
    public long position() {
      return end;
    }

    @Override
    public int size() {
      return peaks.length();
    }

    @Override
    public double value(int index) {
      return peaks.values()[index];
    }

    @Override
    public Peaks largest(int count) {
      return peaks;
    }

    @Override
    public Peaks all() {
      refreshed = true;
      return peaks;
    }
  }
}
