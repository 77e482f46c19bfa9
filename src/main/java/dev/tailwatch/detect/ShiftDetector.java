package dev.tailwatch.detect;

import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds the shifts of one series and tail, a pane at a time. */
public final class ShiftDetector {
  private static final ThreadLocal<ChangeScan> SCAN = ThreadLocal.withInitial(ChangeScan::new);

  /** The level comes first, since a step in it spoils a pane for the other two. */
  private static final Measure[] ORDER = {Measure.LEVEL, Measure.CLUSTERING, Measure.HEAVINESS};

  /**
   * A drift is never taken out whole, and what is left changes the shape scores for hours. So by
   * default their budget is so many times smaller on a drifting series. Chosen on the labelled
   * sets.
   */
  private static final double DRIFT_DOUBT = 1000;

  private final AlertSettings settings;
  private final @Stored(1) PaneLog log = new PaneLog();
  private @Stored(2) Dependence dependence = new Dependence();
  private final @Stored(4) ShiftTracker level = new LevelTracker(log);
  private final @Stored(5) ShiftTracker clustering = new ShapeTracker(Measure.CLUSTERING, log);
  private final @Stored(6) ShiftTracker heaviness = new ShapeTracker(Measure.HEAVINESS, log);
  private final ShiftTracker[] trackers = {level, clustering, heaviness};

  private final double[] critical = new double[ORDER.length];
  private final double[] criticalFor = new double[ORDER.length];
  private @Stored(3) boolean wasLevelled;

  public ShiftDetector(AlertSettings settings) {
    this.settings = settings;
  }

  /**
   * Takes the next {@link Pane#SIZE} values, and returns the shifts that end or begin with them.
   *
   * @param values null for a pane that cannot be judged, with which a shift may end but not begin
   * @param levelled the same without their drift, from which the shape is then read; or null
   */
  public List<Shift> add(double @Nullable [] values, double @Nullable [] levelled, Pace pace) {
    if (values == null) {
      return add(Pane.blank(), pace);
    }
    Pane pane = levelled == null ? Pane.of(values) : Pane.of(values, levelled);
    if (wasLevelled != (levelled != null)) {
      wasLevelled = levelled != null;
      // Scores with and without the drift cannot be compared.
      for (int i = 1; i < ORDER.length; i++) {
        if (!trackers[i].active()) {
          log.erase(ORDER[i], 0, PaneLog.CAPACITY);
        }
      }
    }
    dependence.add(pane);
    return add(pane, pace);
  }

  private List<Shift> add(Pane pane, Pace pace) {
    log.add(pane);
    ChangeScan scan = SCAN.get();
    int acceptAfter = (settings.shiftAcceptAfter() + Pane.SIZE - 1) / Pane.SIZE;
    double budget = settings.shiftsPerMillion(pace);
    double shapeBudget =
        wasLevelled && settings.falseAlarmsPerMillion() == null ? budget / DRIFT_DOUBT : budget;
    List<Shift> found = List.of();
    for (int i = 0; i < ORDER.length; i++) {
      ShiftTracker tracker = trackers[i];
      tracker.addPane();
      if (!settings.watches(ORDER[i])) {
        continue;
      }
      double leastSize = leastSize(ORDER[i]);
      if (tracker.active()) {
        Shift ended = tracker.follow(scan.scores, acceptAfter, leastSize);
        found = with(found, ended);
        if (ended != null && ended.phase() == Shift.Phase.SUPERSEDED) {
          found = with(found, tracker.successor(scan.scores));
        }
      } else if (!pane.isBlank()) {
        Shift began =
            tracker.seek(
                scan, pane, dependence, critical(i, i == 0 ? budget : shapeBudget), leastSize);
        found = with(found, began);
        if (began != null && began.measure() == Measure.LEVEL) {
          log.erase(Measure.HEAVINESS, began.panes() - 1, began.panes());
          log.erase(Measure.CLUSTERING, began.panes() - 1, began.panes());
        }
      }
    }
    return found;
  }

  /**
   * Measures the newest panes again, from values that are now better adjusted. Their errors would
   * otherwise stay in the baseline as noise, and hide a change.
   *
   * @param byAge the values of a pane, where the newest has age 0; null if it cannot be judged
   */
  public void remeasure(int panes, IntFunction<double @Nullable []> byAge) {
    if (wasLevelled || Arrays.stream(trackers).anyMatch(ShiftTracker::active)) {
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

  /** Takes the shifts in progress as the baseline. */
  public void acceptAll() {
    Arrays.stream(trackers).forEach(ShiftTracker::accept);
  }

  /** Drops the shifts of measures that are switched off. */
  public void acceptUnwatched() {
    for (ShiftTracker tracker : trackers) {
      if (!settings.watches(tracker.measure)) {
        tracker.accept();
      }
    }
  }

  /**
   * It is worked out anew only when the budget moves, as it does with the pace of a fast series.
   */
  private double critical(int measure, double budget) {
    if (budget != criticalFor[measure]) {
      criticalFor[measure] = budget;
      critical[measure] = ChangeScan.criticalEvidence(ORDER[measure], budget);
    }
    return critical[measure];
  }

  private double leastSize(Measure measure) {
    return switch (measure) {
      case HEAVINESS -> settings.tailHeaviness().minChange();
      case CLUSTERING -> settings.clustering().minChange();
      case LEVEL -> Math.log(settings.tailLevel().minRatio());
    };
  }

  private static List<Shift> with(List<Shift> found, @Nullable Shift shift) {
    if (shift == null) {
      return found;
    }
    List<Shift> more = new ArrayList<>(found);
    more.add(shift);
    return more;
  }
}
