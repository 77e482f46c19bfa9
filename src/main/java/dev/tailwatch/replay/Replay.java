package dev.tailwatch.replay;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.HistogramSeries;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.text.Labelling;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs a history through one monitor a series, as the service would have, and counts alerts. */
public final class Replay {
  private final Function<String, SeriesSettings> settings;
  private final Labelling labels;
  private final Consumer<Record> out;
  private final HistogramSeries bySeries;
  private final Map<String, Series> series = new LinkedHashMap<>();
  private final Map<Alert.Severity, Integer> severities = new EnumMap<>(Alert.Severity.class);
  private BiConsumer<String, SeriesMonitor> started = (name, monitor) -> {};
  private long values;
  private long late;

  /** One series of the history. */
  public final class Series implements SeriesMonitor.Listener {
    private final String name;
    private final SeriesMonitor monitor;
    private final Coverage coverage;
    private final Map<Tail, Map<Alert.Kind, Integer>> fired = new EnumMap<>(Tail.class);

    private Series(String name, SeriesSettings own) {
      this.name = name;
      monitor = new SeriesMonitor(name, own, this);
      coverage = new Coverage(own.alerts().noData().after());
    }

    public String name() {
      return name;
    }

    public SeriesMonitor monitor() {
      return monitor;
    }

    public Coverage coverage() {
      return coverage;
    }

    /** How many alerts of each kind a tail has raised. */
    public Map<Alert.Kind, Integer> fired(Tail tail) {
      return fired.computeIfAbsent(tail, unused -> new EnumMap<>(Alert.Kind.class));
    }

    @Override
    public void estimate(Estimate estimate) {
      out.accept(estimate);
    }

    @Override
    public void alert(Alert alert) {
      out.accept(alert.withLabels(labels.of(name)));
      if (alert.state() == Alert.State.FIRING) {
        fired(alert.tail()).merge(alert.kind(), 1, Integer::sum);
        severities.merge(alert.severity(), 1, Integer::sum);
      }
    }

    @Override
    public void late() {
      late++;
    }

    @Override
    public void startedOver() {
      started.accept(name, monitor);
    }
  }

  /** {@code out} gets each estimate and alert as it comes. */
  public Replay(Function<String, SeriesSettings> settings, Labelling labels, Consumer<Record> out) {
    this.settings = settings;
    this.labels = labels;
    this.out = out;
    this.bySeries = new HistogramSeries(settings, this::take);
  }

  /**
   * Shows each new series' monitor to the action before its first value, so that it can be traced;
   * and again if it starts over, when the traces so far are void.
   */
  public void onStart(BiConsumer<String, SeriesMonitor> action) {
    started = started.andThen(action);
  }

  public void observe(Observation observation) {
    values += observation.reading().kind() == Reading.Kind.END ? 0 : 1;
    bySeries.accept(observation);
  }

  private void take(Observation observation) {
    boolean ends = observation.reading().kind() == Reading.Kind.END;
    if (ends && !series.containsKey(observation.series())) {
      return;
    }
    Series own = series.computeIfAbsent(observation.series(), this::start);
    if (!ends) {
      own.coverage.add(observation.timeMicros());
    }
    own.monitor.observe(observation.timeMicros(), observation.value(), observation.reading());
  }

  private Series start(String name) {
    Series fresh = new Series(name, settings.apply(name));
    started.accept(name, fresh.monitor);
    return fresh;
  }

  /** {@code timed} is false if the times are row numbers, in which nothing can be missing. */
  public void finish(boolean timed) {
    series().forEach(each -> each.monitor.finish());
    if (timed) {
      long end = series().stream().mapToLong(each -> each.coverage.trustedMicros()).max().orElse(0);
      for (Series each : series()) {
        each.coverage.endAt(end);
        each.monitor.silence().endAt(end);
        each.monitor.endBy(end);
      }
    }
  }

  /** In the order of their first values. */
  public Collection<Series> series() {
    return series.values();
  }

  /** How many alerts of each severity were raised, over all series. */
  public Map<Alert.Severity, Integer> severities() {
    return severities;
  }

  public long values() {
    return values;
  }

  /** How many values came too late to be put in time order. */
  public long late() {
    return late;
  }
}
