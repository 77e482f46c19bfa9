package dev.tailwatch.monitor.alert;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.event.Event;
import dev.tailwatch.detect.event.EventDetector;
import dev.tailwatch.detect.event.Watched;
import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Band;
import dev.tailwatch.model.ScoreTrace;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Turns incidents into {@code extreme_event} alerts, in the units of the series at their time. */
final class EventAlerts implements AlertSource.OfValues, Watched, EventDetector.Listener {
  private final AlertContext context;
  private final Window observed;
  private final AdjustedWindow adjusted;
  private final AlertSettings.ExtremeEvent settings;
  private @Stored(1) EventDetector detector;

  /** The newest position that the detector knows of. */
  private @Stored(2) long judgedSeq;

  // The largest magnitude of late, and where it came. It tells whether the series can be a ratio.
  private @Stored(3) double largest;
  private @Stored(4) long largestSeq;

  EventAlerts(AlertContext context) {
    this.context = context;
    observed = context.window;
    adjusted = context.adjusted;
    settings = context.settings.extremeEvent();
    detector = new EventDetector(context.settings, this, this);
    context.events = settings.enabled() ? detector : null;
  }

  @Override
  public void observe(double value) {
    if (settings.enabled()) {
      judgedSeq = observed.count();
      double magnitude = Math.abs(observed.value(judgedSeq));
      if (magnitude >= largest || judgedSeq - largestSeq > TailAlerts.LOOKBACK) {
        largest = magnitude;
        largestSeq = judgedSeq;
      }
      detector.observe(judgedSeq, value);
    }
  }

  @Override
  public void startOver() {
    if (settings.enabled()) {
      judgedSeq = observed.count();
      detector.relearn(0);
    }
  }

  /** A detector that was switched off, or never stored, learns from the window. */
  @Override
  public void resume() {
    if (settings.enabled() && judgedSeq != observed.count()) {
      startOver();
      OpenAlert open = context.open.find(Kind.EXTREME_EVENT, false);
      if (open != null) {
        detector.adopt(open.seq(), open.severity() == Severity.CRITICAL);
      }
    }
  }

  @Override
  public void dropUnwanted() {
    if (!settings.enabled()) {
      detector = new EventDetector(context.settings, this, this);
    }
  }

  @Override
  public boolean wants(OpenAlert alert) {
    return alert.kind() == Kind.EXTREME_EVENT && settings.enabled();
  }

  @Override
  public Window values() {
    return adjusted.values();
  }

  @Override
  public double observed(long seq) {
    return observed.value(seq);
  }

  @Override
  public double leastChange(long seq, double level) {
    long time = observed.time(seq);
    // Beside an edge, the level of its other side is expected too.
    double edge = adjusted.season().edgeHeight(time);
    double expected = Math.abs(adjusted.restore(time, level)) + edge;
    return (edge + settings.leastChange(expected, largest)) / spread(seq);
  }

  @Override
  public double spread(long seq) {
    return adjusted.season().spread(observed.time(seq));
  }

  @Override
  public boolean isUnlearnt() {
    return adjusted.isUnlearnt();
  }

  @Override
  public @Nullable EventDetector opposite() {
    return context.opposite == null ? null : context.opposite.events;
  }

  @Override
  public void raise(Event event) {
    long seq = event.view().isSingle() ? observed.count() : middleOfRun();
    double expected = shown(seq, event.expected());
    double level = shown(seq, event.level());
    double actual = context.tail.signed(observed(seq));
    OpenAlert earlier = context.open.find(Kind.EXTREME_EVENT, false);
    if (earlier != null) {
      context.open.resolve(
          earlier, Resolution.SUPERSEDED, actual, EventWording.replaced(event, actual, level));
    }
    Severity severity =
        switch (event.grade()) {
          case ROUTINE, BLIP -> Severity.INFO;
          case RARE -> Severity.WARNING;
          case LARGE, LASTING -> Severity.CRITICAL;
        };
    // An incident can outlast the window, and then only its first alert knows when it began.
    long sinceMicros =
        earlier != null && earlier.sinceSeq() == event.sinceSeq()
            ? earlier.sinceMicros()
            : observed.time(event.sinceSeq());
    OpenAlert alert =
        OpenAlert.now(Kind.EXTREME_EVENT, observed, Direction.UP, severity, level)
            .since(event.sinceSeq(), sinceMicros);
    String summary =
        EventWording.raised(context.tail, event, alert, actual, expected, observed.pace());
    context.open.fire(
        alert,
        record ->
            record
                .after(actual)
                .expected(expected)
                .returnPeriod(Math.rint(event.period()))
                .summary(summary));
  }

  /** The position of the value that three of the last four reach, by which a run is described. */
  private long middleOfRun() {
    return LongStream.rangeClosed(observed.count() - 3, observed.count())
        .boxed()
        .sorted(Comparator.comparingDouble(values()::value))
        .toList()
        .get(1);
  }

  @Override
  public void end(boolean accepted, double worst) {
    OpenAlert open = context.open.find(Kind.EXTREME_EVENT, false);
    if (open != null) {
      double peak = context.tail.signed(worst);
      context.open.resolve(
          open,
          accepted ? Resolution.ACCEPTED : Resolution.RETURNED,
          peak,
          EventWording.over(accepted, peak, open.before()));
    }
  }

  /** Tells the score of the newest observation. */
  void trace(ScoreTrace trace) {
    long seq = observed.count();
    double value = context.tail.signed(observed.value(seq));
    trace.scored(context.tail, seq, observed.time(seq), value, expected(), detector.score());
  }

  double expected() {
    return shown(observed.count(), detector.expected());
  }

  double largest() {
    return largest;
  }

  /** What the newest observation was judged against. */
  Band band() {
    return band(detector, observed.count());
  }

  /** The same for each observation of the window, by the alert levels as they are now. */
  List<Band> bands() {
    if (!settings.enabled()) {
      return Collections.nCopies(observed.size(), Band.NONE);
    }
    EventDetector frozen = detector.withFitFrozen();
    List<Band> bands = new ArrayList<>(observed.size());
    for (long seq = observed.first(); seq <= observed.count(); seq++) {
      frozen.observe(seq, values().value(seq));
      bands.add(seq <= EventDetector.ARMED_AFTER ? Band.NONE : band(frozen, seq));
    }
    return bands;
  }

  private Band band(EventDetector judge, long seq) {
    EventDetector.Bounds bounds = judge.bounds();
    return bounds == null
        ? Band.NONE
        : new Band(
            shown(seq, bounds.expected()),
            shown(seq, bounds.ordinary()),
            shown(seq, bounds.level()),
            shown(seq, bounds.runLevel()));
  }

  /** An adjusted level in the unit and sign of the series, at the time of a position. */
  private double shown(long seq, double level) {
    return Double.isFinite(level)
        ? context.tail.signed(adjusted.restore(observed.time(seq), level))
        : Double.NaN;
  }
}
