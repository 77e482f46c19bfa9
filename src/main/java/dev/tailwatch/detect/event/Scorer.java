package dev.tailwatch.detect.event;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * How far out the newest observation is in each {@link View}, its score, and the levels it passes.
 *
 * <p>The duration is a cumulative sum (Page, 1954). A value that lies over a <i>bar</i> above the
 * level that the series left adds one, or its surprise beyond the ordinary peak if that is more.
 * Any other value takes one off. So it grows without limit even where the values cannot.
 */
final class Scorer {

  /** The bar is so many times the wander of the level, and as many times the least change. */
  @Tuned(low = 2.5, high = 3.5)
  private static final double BAR = 2.7;

  /** A critical alert is so many times as far out as a warning. */
  @Tuned(low = 1.5, high = 3)
  static final double CRITICAL_SIZE = 2;

  /** It is also as much rarer as a quarter is longer than a week. */
  private static final double WEEKS_PER_QUARTER = 13;

  final RecentLevels recent = new RecentLevels();

  /** From each view's centre, by its index. */
  final double[] distances = new double[View.ALL.size()];

  private final Watched series;
  private @Stored(1) double duration;

  /** The level of the series when the duration began. */
  private @Stored(2) double left;

  private transient @Nullable Fit fit;
  private final double[] fitted = new double[View.ALL.size()];
  private transient long seq;
  private transient double value;
  private transient double usual;
  private transient double former;
  private transient double recentIncident;

  Scorer(Watched series) {
    this.series = series;
  }

  /**
   * Takes the value at the next position.
   *
   * @param formerLevel where the series was before it left the other way, or NaN. Nothing up to
   *     there is out.
   */
  @SuppressWarnings("ReferenceEquality") // Each fit is a new object.
  void add(long position, double next, History history, double formerLevel) {
    Fit latest = history.fit();
    if (latest != fit && latest != null) {
      View.ALL.forEach(
          view -> fitted[view.index] = latest.tail(view).distance(latest.period(view)));
    }
    fit = latest;
    seq = position;
    value = next;
    recent.add(seq, value);
    usual = Double.isNaN(history.usual()) ? recent.before() : history.usual();
    former = formerLevel;
    recentIncident = history.recentIncident(seq);
    if (duration == 0) {
      // It rises slowly, so that a few low values at the start of a rise do not lose it.
      left =
          Math.min(
              recent.before(),
              left - left / RecentLevels.LENGTH + recent.before() / RecentLevels.LENGTH);
    }
    duration = latest == null ? 0 : Math.max(0, duration + step(latest));
    distances[View.VALUE.index] = value - centre(View.VALUE);
    distances[View.JUMP.index] = value - centre(View.JUMP);
    distances[View.RUN.index] = recent.threeOfFour() - centre(View.RUN);
    distances[View.DURATION.index] = duration;
  }

  private double step(Fit by) {
    double excess = value - expected(View.DURATION);
    // The first test spares most values the second.
    if (!(excess > BAR * by.wander() && excess > bar())) {
      return -1;
    }
    PeakTail tail = by.tail(View.VALUE);
    double surprise =
        Math.log(excess / Math.max(bar(), tail.ordinary()))
            / Math.max(tail.gamma(), PeakTail.TYPICAL_GAMMA);
    // No two values make a long time, however large they are.
    return surprise > 1 ? Math.min(surprise, Fit.LEAST_DURATION / 2) : 1;
  }

  private double bar() {
    return BAR * Math.max(fit().wander() / Math.min(1, spread()), leastChange(View.DURATION));
  }

  void endDuration() {
    duration = 0;
  }

  /** The decimal logarithm of the longest return period of any view, in observations. */
  double score() {
    double logPeriod = 0;
    for (View view : View.ALL) {
      if (value > expected(View.VALUE) && distance(view) > 0 && judges(view)) {
        PeakTail tail = fit().tail(view);
        logPeriod =
            Math.max(
                logPeriod,
                tail.hasScale()
                    ? tail.logPeriod(distance(view))
                    : passes(view) ? Math.log(fit().period()) : 0);
      }
    }
    return Math.min(logPeriod, Math.log(Long.MAX_VALUE)) / Math.log(10);
  }

  /** The plainest view that is past its level. */
  @Nullable View passing() {
    for (int view = 0; view < distances.length; view++) {
      if (distances[view] > fitted[view] && passes(View.ALL.get(view))) {
        return View.ALL.get(view);
      }
    }
    return null;
  }

  /** A run or a duration counts only while the newest values are out themselves. */
  boolean passes(View view) {
    return distance(view) > Floor.highest(view, this)
        && Math.min(value, actual(view)) > level(view);
  }

  /** Whether a view of distances is far beyond its level, in size and in rarity. */
  boolean isLarge(View view) {
    PeakTail tail = fit().tail(view);
    double level = Math.max(Floor.TYPICAL_TAIL.of(view, this), Floor.COMMON_PEAKS.of(view, this));
    return isUnheardOf(view)
        && passes(view)
        && distance(view) >= CRITICAL_SIZE * Math.max(level, fitted(view))
        && distance(view) >= tail.distance(WEEKS_PER_QUARTER * fit().period(view));
  }

  /** Whether a view is clearly beyond what has come three times. A duration never is. */
  boolean isUnheardOf(View view) {
    return distance(view) > Floor.CLEARLY * fit().tail(view).repeated();
  }

  /** The level that a view is judged from. */
  double expected(View view) {
    return former > centre(view) ? former : centre(view);
  }

  /** What the values must pass to alert in a view; for the duration, to add to it. */
  double level(View view) {
    return expected(view) + (view == View.DURATION ? bar() : Floor.highest(view, this));
  }

  double distance(View view) {
    return view == View.DURATION ? duration : actual(view) - expected(view);
  }

  /** Where the values began to lie out: the stretch up to now in which most of them do, by most. */
  long onset(View view) {
    Window window = series.values();
    double distance = actual(view) - expected(view);
    double bar =
        expected(view)
            + Math.min(distance / 2, Math.max(fit().tail(View.RUN).ordinary(), distance / 10));
    long onset = seq;
    int lead = 0;
    int best = 0;
    for (long at = seq; at >= window.firstReadable() && best - lead < Incident.QUIET; at--) {
      lead += window.value(at) > bar ? 1 : -1;
      if (lead > best) {
        best = lead;
        onset = at;
      }
    }
    return onset;
  }

  Fit fit() {
    return requireNonNull(fit);
  }

  double fitted(View view) {
    return fitted[view.index];
  }

  double spread() {
    return series.spread(seq);
  }

  double leastChange(View view) {
    return series.leastChange(seq, expected(view));
  }

  double recentIncident() {
    return recentIncident;
  }

  boolean judges(View view) {
    return view == View.JUMP || view == View.DURATION || !series.isUnlearnt();
  }

  private double actual(View view) {
    return view.isSingle() ? value : recent.threeOfFour();
  }

  private double centre(View view) {
    return switch (view) {
      case VALUE -> usual;
      case JUMP -> recent.before();
      case RUN -> Math.max(usual, recent.before());
      case DURATION -> Math.max(usual, left);
    };
  }
}
