package dev.tailwatch.monitor.alert;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.Measure;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.detect.shape.ShapeDetector;
import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.util.List;
import java.util.Objects;

/** Raises {@code tail_heaviness} and {@code clustering}, in the terms of the headline γ and θ. */
final class ShapeAlerts implements AlertSource.OfValues, ShapeDetector.Judge {
  /**
   * A drift, or a season that is not learnt yet, changes the shape of a series' values for hours.
   * So by default the budget is so many times smaller there. Chosen on the labelled sets.
   */
  private static final double DRIFT_DOUBT = 1000;

  /**
   * A young series keeps showing what it has not shown yet. So nothing fires in so many
   * observations, or in a twentieth of the budget's period if that is less.
   */
  private static final int LEARNT_AFTER = 1250;

  private static final List<Measure> MEASURES = List.of(Measure.HEAVINESS, Measure.CLUSTERING);

  private final AlertContext context;
  private final AlertSettings settings;
  private final AdjustedWindow adjusted;
  private final @Stored.In(Section.SHAPES) ShapeDetector detector = new ShapeDetector();

  /** An index before and after a shift, as its alert shows them. */
  private record Change(double before, double after) {}

  ShapeAlerts(AlertContext context) {
    this.context = context;
    settings = context.settings;
    adjusted = context.adjusted;
  }

  @Override
  public void observe(double value) {
    detector.add(adjusted.values(), value, this);
  }

  /** Shifts within the window are history, and raise nothing. */
  @Override
  public void startOver() {
    for (Measure measure : MEASURES) {
      records(measure).acceptForNewSeason();
      detector.accept(measure);
    }
    detector.learn(adjusted.values(), this);
  }

  /**
   * The errors of the earlier fit would stay in the reference, and hide a change. So it is learnt
   * anew, unless most of it is older than the window.
   */
  @Override
  public void readjusted() {
    if (context.window.count() <= 2L * context.window.size()
        && MEASURES.stream().allMatch(measure -> records(measure).firing() == null)) {
      detector.relearn(adjusted.values(), this);
    }
  }

  /**
   * A series that was stored without this detector keeps its alerts, and learns from its window.
   */
  @Override
  public void resume() {
    if (detector.isNew()) {
      for (Measure measure : MEASURES) {
        OpenAlert alert = records(measure).firing();
        if (alert != null) {
          detector.adopt(measure, alert.direction() == Direction.UP, alert.sinceSeq(), alert.seq());
        }
      }
      detector.learn(adjusted.values(), this);
    }
  }

  @Override
  public boolean wants(OpenAlert alert) {
    return MEASURES.stream().anyMatch(measure -> records(measure).wants(alert));
  }

  @Override
  public void dropUnwanted() {
    MEASURES.stream().filter(measure -> !settings.watches(measure)).forEach(detector::accept);
  }

  @Override
  public double period() {
    boolean doubted =
        (adjusted.isDrifting() || adjusted.isUnlearnt())
            && settings.falseAlarmsPerMillion() == null;
    return settings.shiftPeriod(context.window.pace()) * (doubted ? DRIFT_DOUBT : 1);
  }

  @Override
  public int acceptAfter() {
    return settings.shiftAcceptAfter(context.window.pace());
  }

  @Override
  public boolean isAtEdge(long seq) {
    return adjusted.isAtEdge(seq);
  }

  @Override
  public boolean matters(Shift shift) {
    Change change = change(shift);
    double least =
        shift.measure() == Measure.HEAVINESS
            ? settings.tailHeaviness().minChange()
            : settings.clustering().minChange();
    double worsening = worsening(shift.measure(), change.before(), change.after());
    double size = shift.up() ? worsening : -worsening;
    boolean learnt = context.window.count() >= Math.min(LEARNT_AFTER, period() / 20);
    return learnt && settings.watches(shift.measure()) && size > 0 && size >= least;
  }

  @Override
  public void report(Shift shift) {
    ShiftRecords records = records(shift.measure());
    if (shift.phase() == Shift.Phase.BEGAN) {
      Change change = change(shift);
      records.fire(shift, since(shift), change.before(), change.after());
      return;
    }
    OpenAlert alert = Objects.requireNonNull(records.firing());
    double carried = carried(shift, alert.before());
    // The headline is the better figure once its window holds only the new regime.
    boolean settled =
        shift.phase() == Shift.Phase.ACCEPTED && context.window.first() >= alert.sinceSeq();
    double headline = context.indices.now(shift.measure());
    boolean quoted = Double.isNaN(carried) || (settled && !Double.isNaN(headline));
    records.resolve(shift, rounded(quoted ? headline : carried));
  }

  /**
   * The headline when the shift began, and the same with the change that was measured since. A
   * headline takes a whole window to follow, and the latest always lies between the two.
   */
  private Change change(Shift shift) {
    Measure measure = shift.measure();
    double sign = shift.up() ? 1 : -1;
    double latest = context.indices.now(measure);
    double before = context.indices.at(measure, since(shift), context.window.count());
    if (Double.isNaN(before) || sign * worsening(measure, before, latest) < 0) {
      before = Double.isNaN(latest) ? shift.before() : latest;
    }
    double after = carried(shift, before);
    boolean overtaken = sign * worsening(measure, after, latest) > 0;
    return new Change(rounded(before), rounded(overtaken ? latest : after));
  }

  /** Applies the change that the detector measured to an index on the headline's scale. */
  private static double carried(Shift shift, double before) {
    return shift.measure() == Measure.HEAVINESS
        ? before + shift.after() - shift.before()
        : Math.min(1, before * shift.after() / shift.before());
  }

  private static double worsening(Measure measure, double from, double to) {
    return measure == Measure.HEAVINESS ? to - from : from - to;
  }

  private long since(Shift shift) {
    return context.window.count() - shift.lasted() + 1;
  }

  private ShiftRecords records(Measure measure) {
    return new ShiftRecords(context, measure);
  }

  private static double rounded(double index) {
    return Math.rint(1000 * index) / 1000;
  }
}
