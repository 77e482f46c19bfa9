package dev.tailwatch.monitor.alert;

import dev.tailwatch.detect.Measure;
import dev.tailwatch.detect.Pane;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.window.Pace;
import dev.tailwatch.window.Window;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the shifts of one measure into alerts: dated, worded, and with a severity. */
record ShiftRecords(AlertContext context, Measure measure) {
  private Kind kind() {
    return switch (measure) {
      case HEAVINESS -> Kind.TAIL_HEAVINESS;
      case CLUSTERING -> Kind.CLUSTERING;
      case LEVEL -> Kind.TAIL_LEVEL;
    };
  }

  @Nullable OpenAlert firing() {
    return context.open.find(kind(), false);
  }

  boolean isWatched() {
    return context.settings.watches(measure);
  }

  boolean wants(OpenAlert alert) {
    return !alert.isLimit() && alert.kind() == kind() && isWatched();
  }

  /** Fires for a shift that began at a position, with the figures that the alert is to show. */
  void fire(Shift shift, long since, double before, double after) {
    Window window = context.window;
    Pace pace = window.pace();
    // One incident is one alert. What it does to the statistics is worth a record, but no second
    // call.
    boolean ofIncident =
        context.settings.extremeEvent().followsClock(pace)
            && context.hadIncidentSince(since - Pane.SIZE);
    Severity severity = ofIncident ? Severity.INFO : severity(shift, before, after);
    long sinceMicros =
        since >= window.firstReadable()
            ? window.time(since)
            : context.indices.startMicros(since, window.count());
    OpenAlert alert =
        OpenAlert.now(kind(), window, shift.up() ? Direction.UP : Direction.DOWN, severity, before)
            .since(since, sinceMicros);
    double evidence = Math.round(10 * shift.evidence()) / 10.0;
    String summary =
        AlertWording.shifted(context.tail, alert, after, shift, context.adjusted.isSeasonal(), pace)
            + (ofIncident ? AlertWording.OF_INCIDENT : "");
    context.open.fire(alert, record -> record.after(after).evidence(evidence).summary(summary));
  }

  void resolve(Shift shift, double after) {
    OpenAlert alert = Objects.requireNonNull(firing());
    Resolution why =
        switch (shift.phase()) {
          case RETURNED -> Resolution.RETURNED;
          case ACCEPTED -> Resolution.ACCEPTED;
          case SUPERSEDED -> Resolution.SUPERSEDED;
          case BEGAN -> throw new IllegalArgumentException("a beginning resolves nothing");
        };
    long now = context.window.count();
    context.open.resolve(
        alert, why, after, AlertWording.settled(context.tail, alert, shift, after, now));
  }

  /** Resolves what fires, because the series is judged against another kind of season. */
  void acceptForNewSeason() {
    accept(AlertWording.newSeason(context.adjusted.season().kind()));
  }

  /** Resolves what fires, with these words. */
  void accept(String summary) {
    OpenAlert alert = firing();
    if (alert != null) {
      context.open.resolve(alert, Resolution.ACCEPTED, Double.NaN, summary);
    }
  }

  private Severity severity(Shift shift, double before, double after) {
    // A level that wanders changes the shape of the values by itself.
    boolean ofDrift = measure != Measure.LEVEL && context.adjusted.isDrifting();
    if (!shift.up() || ofDrift || shift.novelty() == Shift.Novelty.RECURRING) {
      return Severity.INFO;
    }
    boolean large =
        switch (measure) {
          // A change that was only just detected is probably overstated, so two errors come off it.
          case HEAVINESS -> after >= 0.5 && (1 - 2 / shift.evidence()) * (after - before) >= 0.25;
          case CLUSTERING -> shift.after() <= shift.before() / 2.5;
          case LEVEL -> shift.size() >= Math.log(2.5);
        };
    return large && shift.novelty() == Shift.Novelty.NEW ? Severity.CRITICAL : Severity.WARNING;
  }
}
