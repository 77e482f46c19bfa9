package dev.tailwatch.detect.event;

import dev.tailwatch.state.Stored;
import java.util.List;

/** How far out each {@link View} must be for a warning, and for a critical alert. */
final class AlertLevels {
  /** A critical alert is also at least so many times as far out as a warning. */
  static final double CRITICAL_SIZE = 2;

  /** A quarter has 13 weeks. */
  private static final double CRITICAL_RARITY = 13;

  /** A block must hold so many of a long run for its peak to be an extreme one. */
  private static final int RUNS_PER_BLOCK = 2;

  /** The margin grows with the period up to this factor. Chosen on the labelled sets. */
  private static final double WIDEST_MARGIN = 3;

  /** Four values must be this share of an ordinary single peak out. Chosen on the labelled sets. */
  private static final double RUN_SHARE = 0.5;

  /**
   * Of a period that was set, a single value gets the whole budget, since its two views mostly pass
   * together. A run gets an eighth, with which {@code bin/study calm promise} comes out near 1 on
   * clustered series too.
   */
  private static final double RUN_RARITY = 8;

  /**
   * By the clock, each view aims at a period this much longer. The margin and the overlap of the
   * views keep their sum within the budget, as {@code bin/study calm rates} shows.
   */
  private static final double HEADROOM = 1.5;

  /**
   * Far out, a run in the wake of one large value has that value's tail, which its ordinary peaks
   * do not show yet. So its γ is at most this much below: half of γ, the truth for independent
   * values, at γ = 0.5.
   */
  private static final double RUN_LIGHTER = 0.25;

  /** What the levels follow from: a tail for each view, and the period that was asked for. */
  record Fit(
      @Stored(1) List<PeakTail> tails, @Stored(2) double period, @Stored(3) boolean withMargin) {}

  private final PeakTail[] tails;
  private final double period;
  private final boolean withMargin;
  private final double[] warning = new double[View.COUNT];

  AlertLevels(Fit fit) {
    tails = fit.tails.toArray(PeakTail[]::new);
    period = fit.period;
    withMargin = fit.withMargin;
    for (View view : View.ALL) {
      PeakTail tail = tails[view.index];
      double margin =
          Math.min(
              WIDEST_MARGIN,
              Math.pow(HEADROOM * period / tail.highPeriod(), PeakTail.TYPICAL_GAMMA));
      warning[view.index] =
          Math.max(tail.distance(rarity(view) * period), withMargin ? margin * tail.high() : 0);
    }
    if (withMargin || !tails[View.RUN.index].hasScale()) {
      warning[View.RUN.index] = Math.max(warning(View.RUN), RUN_SHARE * ordinary(View.VALUE));
    }
  }

  /**
   * Fits the levels that together are passed once in {@code period} observations.
   *
   * @param withMargin whether to set them at least as far out as for a typically heavy tail, so
   *     that a light one does not alert on records that nobody would notice
   */
  static Fit fit(PeakMemory memory, double period, boolean withMargin) {
    PeakTail[] tails = new PeakTail[View.COUNT];
    for (View view : View.ALL) {
      boolean isLong = view.length() > View.RUN.length();
      boolean fits = !isLong || memory.blockLength() >= RUNS_PER_BLOCK * view.length();
      tails[view.index] = fits ? PeakTail.of(memory, view, period) : PeakTail.UNUSED;
      if (view.length() > 1 && fits && tails[view.index].hasScale()) {
        tails[view.index] =
            tails[view.index].noLighterThan(tails[View.VALUE.index].gamma() - RUN_LIGHTER);
      }
      if (isLong && !tails[view.index].hasScale()) {
        tails[view.index] = PeakTail.UNUSED;
      }
    }
    return new Fit(List.of(tails), period, withMargin);
  }

  /** How many times as rare as the period a view's own level is. */
  private double rarity(View view) {
    return withMargin ? HEADROOM : view.length() > 1 ? RUN_RARITY : 1;
  }

  /** Whether any view is past its level. */
  boolean isPassed(double[] distances) {
    boolean passed = false;
    for (int view = 0; view < View.COUNT; view++) {
      passed |= distances[view] > warning[view];
    }
    return passed;
  }

  double warning(View view) {
    return warning[view.index];
  }

  /** Infinite for a view without a scale, in which no distance can be called large. */
  double critical(View view) {
    PeakTail tail = tails[view.index];
    return tail.hasScale()
        ? Math.max(
            CRITICAL_SIZE * warning(view),
            tail.cautiousDistance(
                CRITICAL_RARITY * (view.length() > 1 ? RUN_RARITY : rarity(view)) * period))
        : Double.POSITIVE_INFINITY;
  }

  /** The peak of one block in ten: as far as the view ordinarily goes. */
  double ordinary(View view) {
    return tails[view.index].high();
  }

  /** The period that was asked for, in observations. */
  double period() {
    return period;
  }

  boolean hasMargin() {
    return withMargin;
  }

  /** In how many observations any view is expected to be as rare; NaN without a scale. */
  double period(View view, double distance) {
    PeakTail tail = tails[view.index];
    return tail.hasScale() ? Math.max(period, tail.period(distance) / rarity(view)) : Double.NaN;
  }
}
