package dev.tailwatch.monitor;

import dev.tailwatch.model.Band;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.ScoreTrace;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.alert.TailAlerts;
import dev.tailwatch.monitor.prepare.Intake;
import dev.tailwatch.monitor.prepare.MetricType;
import dev.tailwatch.monitor.prepare.Stage;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.monitor.prepare.Transformer;
import dev.tailwatch.monitor.state.SeriesPages;
import dev.tailwatch.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * A series from its transform on: takes raw values that are in order, and shows their observations
 * to the tails.
 *
 * <p>Where the settings leave the transform open, a metric's {@link MetricType} chooses it and the
 * tails, and may choose again as it learns more.
 */
final class TransformedSeries implements Stage {
  // Who else hears of each observation.
  Band.@Nullable Trace trace;
  Forecast.@Nullable Trace forecastTrace;
  @Nullable ScoreTrace scoreTrace;
  @Nullable Contributions contributions;

  private final String series;
  private final SeriesSettings settings;
  private final Intake intake;
  private final SeriesMonitor.Listener listener;
  private final SeriesMonitor.Listener results;

  private @Nullable MetricType type;

  // What follows from the transform in force.
  private Transform transform;
  private Transformer transformer;
  private SeriesTails tails;

  /** Estimates and alerts go to {@code results}, and all else to {@code listener}. */
  TransformedSeries(
      String series,
      SeriesSettings settings,
      Intake intake,
      SeriesMonitor.Listener listener,
      SeriesMonitor.Listener results) {
    this.series = series;
    this.settings = settings;
    this.intake = intake;
    this.listener = listener;
    this.results = results;
    type = settings.typeOf(series);
    begin(settings.transformFor(type));
  }

  private void begin(Transform next) {
    transform = next;
    transformer = next.start(settings.maxGap(), this::skip);
    tails = new SeriesTails(series, settings, settings.tailsFor(type, next), results);
  }

  Transform transform() {
    return transform;
  }

  Transformer transformer() {
    return transformer;
  }

  SeriesTails tails() {
    return tails;
  }

  /** Hears what the source says of a value; {@code first} if it has had only events so far. */
  void declare(Reading.Kind kind, boolean first) {
    if (first && type == null) {
      type = settings.typeOfMetric(series);
    }
    if (type != null) {
      type.declare(kind);
    }
  }

  /** Whether a raw value is of any use. One that is not has been reported. */
  boolean admits(double raw) {
    return (contributions != null && contributions.isPrice() && Double.isFinite(raw))
        || transformer.admits(raw);
  }

  void skip(Skip reason) {
    listener.skipped(reason);
    if (intake.skip(reason)) {
      listener.firstSkipped(reason);
    }
  }

  @Override
  public void accept(long timeMicros, double raw) {
    if (type != null) {
      type.add(timeMicros, raw);
      if (settings.transformFor(type) != transform) {
        startOver(type);
      }
      tails.watch(settings.tailsFor(type, transform));
    }
    if (contributions != null) {
      contributions.raw(timeMicros, raw);
    }
    double observation = transformer.next(timeMicros, raw);
    String doubt = transformer.newDoubt();
    if (doubt != null && transform == Transform.LOG_RETURN) {
      listener.doubted(doubt);
    }
    if (!Double.isNaN(observation)) {
      intake.observed(timeMicros);
      tails.observe(timeMicros, observation, trace, forecastTrace);
      if (contributions != null) {
        contributions.observed(timeMicros, observation, tails.all());
      }
      if (scoreTrace != null) {
        for (TailMonitor tail : tails.all()) {
          tail.trace(scoreTrace);
        }
      }
    }
  }

  /** Changes the transform, and applies the new one to the raw values that can still be had. */
  private void startOver(MetricType now) {
    SeriesTails before = tails;
    before.stream().forEach(TailMonitor::retire);
    listener.startedOver();
    begin(settings.transformFor(now));
    Window past = new Window(settings.window().size(), TailAlerts.LOOKBACK, 0);
    Stage again =
        (timeMicros, raw) -> {
          double observation = transformer.next(timeMicros, raw);
          if (!Double.isNaN(observation)) {
            past.add(timeMicros, observation);
          }
        };
    if (transform == Transform.RATE) {
      before.repeat(again);
    } else {
      now.repeatEarlier(again);
    }
    tails.learn(past);
  }

  byte @Nullable [] saveType(SeriesPages.Writer pages) {
    return type == null ? null : pages.write(null, type);
  }

  /** Forgets all, so that an earlier save can be loaded. */
  void reset() {
    type = type == null ? null : settings.typeOfMetric(series);
    begin(settings.transformFor(type));
  }

  /** Returns whether a tail or the season was dropped. */
  boolean load(SeriesPages.Reader pages, RootPage root) {
    loadType(pages, root);
    boolean sameScale = root.transform() == transform;
    if (sameScale) {
      pages.read(null, root.transformer(), transformer);
    }
    boolean dropped = tails.load(pages, root, sameScale);
    if (type != null && root.type() == null && transform == Transform.NONE) {
      tails.repeat(type::add);
    }
    return dropped;
  }

  /** A type that now asks for a rate gets it at the next value, which keeps the history. */
  private void loadType(SeriesPages.Reader pages, RootPage root) {
    if (root.readings() != null) {
      type = settings.typeOfMetric(series);
    }
    if (type == null) {
      return;
    }
    if (root.type() != null) {
      pages.read(null, root.type(), type);
    } else if (root.transform() == Transform.RATE) {
      type.presumeCounter();
    }
    boolean goesOn = root.transform() == Transform.RATE || root.transform() == Transform.NONE;
    begin(goesOn ? root.transform() : settings.transformFor(type));
  }
}
