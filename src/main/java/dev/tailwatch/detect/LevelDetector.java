package dev.tailwatch.detect;

import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds the shifts in the level of one series and tail, a pane at a time. */
public final class LevelDetector {
  private final AlertSettings settings;
  private final @Stored(1) PaneLog log = new PaneLog();
  private @Stored(2) Dependence dependence = new Dependence();
  private @Stored(3) boolean wasLevelled;
  private final @Stored(4) LevelTracker tracker;

  public LevelDetector(AlertSettings settings) {
    this.settings = settings;
    tracker = new LevelTracker(log, Math.log(settings.tailLevel().minRatio()));
  }

  /**
   * Takes the next {@link Pane#SIZE} values, and returns the shifts that end or begin with them.
   *
   * @param values null for a pane that cannot be judged, with which a shift may end but not begin
   * @param levelled the same without their drift, from which their dependence is then read; or null
   */
  public List<Shift> add(double @Nullable [] values, double @Nullable [] levelled, Pace pace) {
    Pane pane = Pane.blank();
    if (values != null) {
      wasLevelled = levelled != null;
      pane = levelled == null ? Pane.of(values) : Pane.of(values, levelled);
      dependence.add(pane);
    }
    log.add(pane);
    tracker.addPane();
    if (!settings.watches(Measure.LEVEL)) {
      return List.of();
    }
    double period = settings.shiftPeriod(pace);
    if (tracker.active()) {
      // A return takes two panes to show.
      double panes = Math.ceil((double) settings.shiftAcceptAfter(pace) / Pane.SIZE);
      return tracker.follow(Math.max(2, panes), period);
    }
    return values == null ? List.of() : tracker.seek(pane, dependence, period);
  }

  /**
   * Measures the newest panes again, from values that are now better adjusted. Their errors would
   * otherwise stay in the baseline as noise, and hide a change.
   *
   * @param byAge the values of a pane, where the newest has age 0; null if it cannot be judged
   */
  public void remeasure(int panes, IntFunction<double @Nullable []> byAge) {
    if (wasLevelled || tracker.active()) {
      return;
    }
    dependence = new Dependence();
    for (int age = panes - 1; age >= 0; age--) {
      double[] values = byAge.apply(age);
      Pane pane = values == null ? Pane.blank() : Pane.of(values);
      log.replace(age, pane);
      if (values != null) {
        dependence.add(pane);
      }
    }
  }

  /** Takes the shift in progress as the baseline. */
  public void accept() {
    tracker.accept();
  }
}
