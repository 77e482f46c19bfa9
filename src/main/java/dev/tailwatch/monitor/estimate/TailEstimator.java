package dev.tailwatch.monitor.estimate;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.evt.EstimatorSettings;
import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.Origin;
import dev.tailwatch.evt.SlidingExtremes;
import dev.tailwatch.model.Diagnostics;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Estimate.Trigger;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.function.Consumer;

/**
 * Makes the estimates of one series and tail. Risk figures come from the window as it was observed;
 * γ and θ from the adjusted one, where that differs.
 */
public final class TailEstimator {
  private static final int PLAIN = 0;
  private static final int LEVELLED = 0x40;

  private final EstimateRecords records;
  private final Origin origin;
  private final long seed;
  private @Stored(1) SlidingExtremes ofObserved;
  private @Stored(3) SlidingExtremes ofAdjusted;

  /**
   * What the last estimate by count took out: the code of the season's kind, or {@link #LEVELLED}.
   */
  private @Stored(2) int adjustment = PLAIN;

  public TailEstimator(String series, Tail tail, Origin origin, EstimatorSettings settings) {
    this.origin = origin;
    records = new EstimateRecords(series, tail, settings);
    seed = (long) (series + "/" + tail).hashCode() << 32;
    ofObserved = fresh();
    ofAdjusted = fresh();
  }

  private SlidingExtremes fresh() {
    return new SlidingExtremes(origin, records.settings(), seed);
  }

  /**
   * Estimates at the window's newest position. Only an estimate by count changes the state, since
   * the others come at moments that a replay does not repeat.
   */
  public Estimate estimate(AdjustedWindow window, Trigger trigger) {
    return estimate(window, trigger, fit -> {});
  }

  /** The same, and an estimate by count hands its fit of the adjusted window to {@code fitted}. */
  public Estimate estimate(AdjustedWindow window, Trigger trigger, Consumer<Extremes> fitted) {
    int wanted = window.needsLevelling() ? LEVELLED : window.season().kind().code();
    boolean afresh = trigger == Trigger.END;
    // When the headline changes hands, its choices go with it, so that it does not jump.
    boolean returned = wanted == PLAIN && adjustment != PLAIN;
    SlidingExtremes observed = (returned ? ofAdjusted : ofObserved).copy();
    SlidingExtremes adjusted =
        wanted == PLAIN ? observed : (adjustment == PLAIN ? ofObserved : ofAdjusted).copy();
    SlidingExtremes.Source source = new WindowSource(window.observed());
    Extremes risk = afresh || returned ? observed.renew(source) : observed.advance(source);
    Extremes headline = risk;
    if (wanted != PLAIN) {
      Window values = window.values();
      source =
          wanted == LEVELLED
              ? new ArraySource(window.levelled(values.size()), values.count())
              : new WindowSource(values);
      // Levelled values are brought to the newest level, so nothing carries over but the choices.
      headline =
          afresh || wanted == LEVELLED || wanted != adjustment
              ? adjusted.renew(source)
              : adjusted.advance(source);
    }
    if (trigger == Trigger.COUNT) {
      ofObserved = observed;
      ofAdjusted = adjusted;
      adjustment = wanted;
      fitted.accept(headline);
    }
    long first = window.observed().first();
    return records.of(
        new Fits(window, risk, headline, source, index -> first + index, adjusted.median()),
        trigger);
  }

  /** Forgets what it has learnt of the window, whose values were replaced. */
  public void startOver() {
    ofObserved = fresh();
    ofAdjusted = fresh();
    adjustment = PLAIN;
  }

  /** The curves behind an estimate of this window. */
  public Diagnostics diagnose(AdjustedWindow window, Estimate estimate) {
    int n = window.observed().size();
    return Curves.of(
        window.observed().last(n), window.levelled(n), estimate, origin, records.settings());
  }
}
