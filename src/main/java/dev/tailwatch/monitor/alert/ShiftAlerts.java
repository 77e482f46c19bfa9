package dev.tailwatch.monitor.alert;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.detect.Measure;
import dev.tailwatch.detect.Pane;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.detect.ShiftDetector;
import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the detector's shifts into alerts: in the headline's terms, dated, and with a severity. */
final class ShiftAlerts implements AlertSource.OfValues {
  private final AlertContext context;
  private final Tail tail;
  private final Window window;
  private final PaneIndices indices;
  private final AdjustedWindow adjusted;
  private @Stored.In(Section.SHIFTS) ShiftDetector detector;

  ShiftAlerts(AlertContext context) {
    this.context = context;
    tail = context.tail;
    window = context.window;
    adjusted = context.adjusted;
    indices = context.indices;
    detector = new ShiftDetector(context.settings);
  }

  static Kind kindOf(Measure measure) {
    return switch (measure) {
      case HEAVINESS -> Kind.TAIL_HEAVINESS;
      case CLUSTERING -> Kind.CLUSTERING;
      case LEVEL -> Kind.TAIL_LEVEL;
    };
  }

  static Resolution resolutionOf(Shift.Phase phase) {
    return switch (phase) {
      case RETURNED -> Resolution.RETURNED;
      case ACCEPTED -> Resolution.ACCEPTED;
      case SUPERSEDED -> Resolution.SUPERSEDED;
      case BEGAN -> throw new IllegalArgumentException("a beginning resolves nothing");
    };
  }

  @Override
  public void observe(double value) {
    if (window.count() % Pane.SIZE != 0) {
      return;
    }

    indices.addPane(window.time(window.count() - Pane.SIZE + 1));

    double[] levelled = adjusted.isDrifting() ? adjusted.lessDrift(Pane.SIZE) : null;
    for (Shift shift : detector.add(pane(window.count()), levelled, window.pace())) {
      if (shift.phase() == Shift.Phase.BEGAN) {
        fire(shift);
      } else {
        resolve(shift);
      }
    }
  }

  /**
   * The panes of the window are measured again. Shifts among them are history, and raise nothing.
   */
  @Override
  public void startOver() {
    for (Measure measure : Measure.values()) {
      OpenAlert alert = context.open.find(kindOf(measure), false);
      if (alert != null) {
        context.open.resolve(
            alert,
            Resolution.ACCEPTED,
            Double.NaN,
            AlertWording.newSeason(adjusted.season().kind()));
      }
    }
    detector = new ShiftDetector(context.settings);
    long last = lastPaneEnd();
    for (long end = last - (readablePanes() - 1L) * Pane.SIZE; end <= last; end += Pane.SIZE) {
      detector.add(pane(end), null, window.pace());
    }
    detector.acceptAll();
  }

  @Override
  public void readjusted() {
    detector.remeasure(readablePanes(), age -> pane(lastPaneEnd() - (long) age * Pane.SIZE));
  }

  private double @Nullable [] pane(long end) {
    return adjusted.unlessAtEdge(end, Pane.SIZE);
  }

  private long lastPaneEnd() {
    return window.count() - window.count() % Pane.SIZE;
  }

  private int readablePanes() {
    return (int) Math.min(indices.size(), (lastPaneEnd() - window.firstReadable() + 1) / Pane.SIZE);
  }

  @Override
  public boolean wants(OpenAlert alert) {
    return !alert.isLimit()
        && Arrays.stream(Measure.values())
            .anyMatch(
                measure -> kindOf(measure) == alert.kind() && context.settings.watches(measure));
  }

  @Override
  public void dropUnwanted() {
    detector.acceptUnwatched();
  }

  private void fire(Shift shift) {
    long now = window.count();
    long sinceSeq = now - (long) shift.panes() * Pane.SIZE + 1;
    long sinceMicros = indices.startMicros(shift.panes());
    double before;
    double after;
    if (shift.measure() == Measure.LEVEL) {
      before = levelAt(window.time(now), shift.before());
      after = levelAt(window.time(now), shift.after());
      if (now - sinceSeq + Pane.SIZE < TailAlerts.LOOKBACK) {
        sinceSeq = onset(shift, adjusted.values(), Math.max(1, sinceSeq - Pane.SIZE));
        sinceMicros = window.time(sinceSeq);
      }
    } else {
      before = anchor(shift);
      after = carried(shift, before);
    }
    // One incident is one alert. What it does to the statistics is worth a record, but no second
    // call.
    boolean ofIncident =
        context.settings.extremeEvent().followsClock(window.pace())
            && context.hadIncidentSince(sinceSeq - Pane.SIZE);
    Severity severity = ofIncident ? Severity.INFO : severity(shift, before, after);
    Direction direction = shift.up() ? Direction.UP : Direction.DOWN;
    OpenAlert alert =
        OpenAlert.now(kindOf(shift.measure()), window, direction, severity, before)
            .since(sinceSeq, sinceMicros);
    double evidence = Math.round(10 * shift.evidence()) / 10.0;
    String summary =
        AlertWording.shifted(tail, alert, after, shift, adjusted.isSeasonal())
            + (ofIncident ? AlertWording.OF_INCIDENT : "");
    context.open.fire(alert, record -> record.after(after).evidence(evidence).summary(summary));
  }

  private void resolve(Shift shift) {
    OpenAlert alert = Objects.requireNonNull(context.open.find(kindOf(shift.measure()), false));
    Resolution why = resolutionOf(shift.phase());
    double after;
    if (shift.measure() == Measure.LEVEL) {
      after = levelAt(alert.timeMicros(), shift.after());
    } else {
      // The headline is the better figure once its window holds only the new regime.
      double headline = indices.now(shift.measure());
      boolean settled =
          why == Resolution.ACCEPTED
              && window.first() >= alert.sinceSeq()
              && (headline - alert.before()) * (shift.after() - shift.before()) > 0;
      after = settled ? rounded(headline) : carried(shift, alert.before());
    }
    String summary = AlertWording.settled(tail, alert, shift, after, window.count());
    context.open.resolve(alert, why, after, summary);
  }

  /** An adjusted level as it would be observed at a time. */
  private double levelAt(long timeMicros, double level) {
    return tail.signed(adjusted.restore(timeMicros, level));
  }

  /** The headline from before the shift, unless there was none or it leaves no room for it. */
  private double anchor(Shift shift) {
    double headline = indices.before(shift.measure(), shift.panes());
    boolean usable = Math.abs(carried(shift, headline) - headline) >= shift.size() / 2;
    return rounded(usable ? headline : shift.before());
  }

  /** Applies the change that the panes show to an index on the headline's scale. */
  private static double carried(Shift shift, double before) {
    return rounded(
        shift.measure() == Measure.HEAVINESS
            ? before + shift.after() - shift.before()
            : Math.min(1, before * shift.after() / shift.before()));
  }

  private static double rounded(double index) {
    return Math.rint(1000 * index) / 1000;
  }

  private static Severity severity(Shift shift, double before, double after) {
    if (!shift.up() || shift.novelty() == Shift.Novelty.RECURRING) {
      return Severity.INFO;
    }
    // A change that was only just detected is probably overstated, so two errors come off it.
    double sure = 1 - 2 / shift.evidence();
    boolean large =
        switch (shift.measure()) {
          case HEAVINESS -> after >= 0.5 && sure * (after - before) >= 0.25;
          case CLUSTERING -> after <= before / 2.5;
          case LEVEL -> shift.size() >= Math.log(2.5);
        };
    return large && shift.novelty() == Shift.Novelty.NEW ? Severity.CRITICAL : Severity.WARNING;
  }

  /**
   * The likeliest first observation of a new level: where the share of values above the lower of
   * the two 95% quantiles changes, by the binomial likelihood.
   */
  private static long onset(Shift shift, Window window, long from) {
    double mark = Math.min(shift.before(), shift.after());
    long now = window.count();
    int total = 0;
    for (long seq = from; seq <= now; seq++) {
      total += window.value(seq) > mark ? 1 : 0;
    }
    long likeliest = Math.min(now, from + Pane.SIZE);
    double best = fit(total, now - from + 1) + 1e-9;
    int earlier = 0;
    for (long seq = from + 1; seq < now; seq++) {
      earlier += window.value(seq - 1) > mark ? 1 : 0;
      double rise = (total - earlier) / (now - seq + 1.0) - earlier / (double) (seq - from);
      double likelihood = fit(earlier, seq - from) + fit(total - earlier, now - seq + 1);
      if (rise > 0 == shift.up() && likelihood > best) {
        best = likelihood;
        likeliest = seq;
      }
    }
    return likeliest;
  }

  private static double fit(int hits, long trials) {
    double share = (double) hits / trials;
    return hits == 0 || hits == trials
        ? 0
        : hits * Math.log(share) + (trials - hits) * Math.log(1 - share);
  }
}
