package dev.tailwatch.monitor.alert;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.Measure;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Band;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.ScoreTrace;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Stored;
import java.util.List;
import java.util.function.Consumer;

/** All alerts of one series and tail: drives each {@link AlertSource}. */
public final class TailAlerts {
  /** So many of the newest observations must be readable, whatever the window's size or age. */
  public static final int LOOKBACK = 1000;

  private final @Stored(1) AlertContext context;
  private final @Stored(2) EventAlerts events;
  private final @Stored(3) LevelAlerts levels;
  private final @Stored(4) LimitAlerts heavinessLimit;
  private final @Stored(5) LimitAlerts clusteringLimit;
  private final @Stored(6) SilenceAlerts silence;
  private final @Stored(7) ShapeAlerts shapes;
  private final RiskAlerts risks;

  /** In the order in which they see an observation. */
  private final List<AlertSource> sources;

  private final AlertSource.OfValues[] observers;

  private transient boolean justLoaded;

  public TailAlerts(
      String series,
      Tail tail,
      AlertSettings settings,
      AdjustedWindow window,
      int horizon,
      NextLevels forecast,
      Consumer<Alert> out) {
    context =
        new AlertContext(
            tail, settings, window, new OpenAlerts(series, tail, window.observed(), out));
    events = new EventAlerts(context);
    levels = new LevelAlerts(context);
    shapes = new ShapeAlerts(context);
    heavinessLimit = LimitAlerts.onTailIndex(context);
    clusteringLimit = LimitAlerts.onExtremalIndex(context);
    silence = new SilenceAlerts(context);
    risks = new RiskAlerts(context, horizon, forecast);
    sources = List.of(events, levels, shapes, heavinessLimit, clusteringLimit, silence, risks);
    observers =
        sources.stream()
            .filter(AlertSource.OfValues.class::isInstance)
            .toArray(AlertSource.OfValues[]::new);
  }

  /** Lets the two tails of one series know of each other. */
  public void oppose(TailAlerts other) {
    context.opposite = other.context;
    other.context.opposite = context;
  }

  /** Call after each value was added to the window, with the value less its season. */
  public void observe(double value) {
    if (justLoaded) {
      justLoaded = false;
      for (OpenAlert alert : context.open.firing()) {
        if (sources.stream().noneMatch(source -> source.wants(alert))) {
          close(alert, Resolution.DISABLED);
        }
      }
      sources.forEach(AlertSource::dropUnwanted);
    }
    for (AlertSource.OfValues source : observers) {
      source.observe(value);
    }
  }

  /** Call after {@link #observe} with each estimate that is made by count. */
  public void estimated(Estimate estimate) {
    for (AlertSource source : sources) {
      source.estimated(estimate);
    }
    context.indices.update(estimate);
  }

  /** Call last for each observation, once the forecast for the next is final. */
  public void forecasted() {
    risks.forecasted();
  }

  /** Call when a season of the same kind was fitted clearly better. */
  public void readjusted() {
    sources.forEach(AlertSource::readjusted);
  }

  /** Call when the kind of season has changed. */
  public void startOver() {
    sources.forEach(AlertSource::startOver);
  }

  /**
   * Call when a book's past was valued again, once the forecast is for the new positions.
   *
   * @param anew whether its size has changed so much that what was learnt no longer holds
   */
  public void revalued(boolean anew) {
    if (anew) {
      for (Measure measure : Measure.values()) {
        new ShiftRecords(context, measure).accept(AlertWording.NEW_BOOK);
      }
      startOver();
    }
    sources.forEach(AlertSource::revalued);
  }

  public SilenceAlerts silence() {
    return silence;
  }

  /**
   * In how many observations extreme events are armed: 0 once they are, or if they are switched
   * off.
   */
  public int armedIn() {
    return context.events == null ? 0 : context.events.armedIn();
  }

  /** Tells the score of the newest observation. */
  public void trace(ScoreTrace trace) {
    events.trace(trace);
  }

  /** What the newest observation was expected to be; NaN while it is not judged. */
  public double expected() {
    return events.expected();
  }

  /** The largest magnitude of late, which tells whether the series can be a ratio. */
  public double largest() {
    return events.largest();
  }

  /** What the newest observation was judged against. */
  public Band band() {
    return events.band();
  }

  /** The same for each observation of the window, by the alert levels as they are now. */
  public List<Band> bands() {
    return events.bands();
  }

  /** Resolves all that fires, because the series expired. This object is of no use afterwards. */
  public void closeAll() {
    context.open.firing().forEach(alert -> close(alert, Resolution.EXPIRED));
  }

  /**
   * Ends a load, once the window is adjusted. Alerts that the settings no longer ask for resolve at
   * the next value.
   */
  public void resume() {
    justLoaded = true;
    sources.forEach(AlertSource::resume);
  }

  private void close(OpenAlert alert, Resolution why) {
    context.open.resolve(alert, why, Double.NaN, AlertWording.closed(why));
  }
}
