package dev.tailwatch.replay;

import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.KRule;
import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.SampleBaseline;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.estimate.SampleAnalysis;
import dev.tailwatch.monitor.prepare.MetricType;
import dev.tailwatch.monitor.prepare.Readings;
import dev.tailwatch.monitor.prepare.Repeats;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.monitor.prepare.Transformer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers one series of a file, after its transform, for {@code analyze}. */
final class WholeSeries implements Readings.Listener {
  private final String name;
  private final SeriesSettings settings;
  private final SeriesSettings streaming;
  private final Readings readings;
  private final Map<Skip, Integer> skipped = new EnumMap<>(Skip.class);
  private @Nullable MetricType type;

  /** Null until all the raw values are in, since only they may show the type. */
  private @Nullable Transform transform;

  private long[] times = new long[1];
  private double[] values = new double[1];
  private int size;
  private List<String> doubts = List.of();

  WholeSeries(String name, SeriesSettings settings, SeriesSettings streaming) {
    this.streaming = streaming;
    this.name = name;
    this.settings = settings;
    type = settings.typeOf(name);
    readings = new Readings(settings.window().size(), settings.transform(), this);
  }

  boolean isWatched() {
    return settings.isWatched();
  }

  void add(Observation observation) {
    Reading reading = observation.reading();
    if (type == null && reading.kind() != Reading.Kind.EVENT) {
      type = settings.typeOfMetric(name);
    }
    if (type != null) {
      type.declare(reading.kind());
    }
    readings.add(observation.timeMicros(), observation.value(), reading);
  }

  @Override
  public void value(long timeMicros, double raw) {
    if (type != null) {
      type.add(timeMicros, raw);
    }
    if (settings.repeats() == Repeats.REPLACE && size > 0 && times[size - 1] == timeMicros) {
      size--;
    }
    if (size == times.length) {
      times = Arrays.copyOf(times, size + size / 2 + 1);
      values = Arrays.copyOf(values, times.length);
    }
    times[size] = timeMicros;
    values[size++] = raw;
  }

  @Override
  public void skipped(Skip reason) {
    skipped.merge(reason, 1, Integer::sum);
  }

  /** Turns the raw values into observations, the first time. */
  private Transform transformed() {
    if (transform == null) {
      transform = settings.transformFor(type);
      Transformer transformer = transform.start(settings.maxGap(), this::skipped);
      int raw = size;
      size = 0;
      for (int i = 0; i < raw; i++) {
        values[size] = transformer.next(times[i], values[i]);
        times[size] = times[i];
        size += Double.isNaN(values[size]) ? 0 : 1;
      }
      doubts = transformer.doubts();
      times = Arrays.copyOf(times, size);
      values = Arrays.copyOf(values, size);
    }
    return transform;
  }

  List<String> notes() {
    Transform applied = transformed();
    List<String> notes = new ArrayList<>();
    skipped.forEach(
        (reason, count) ->
            notes.add(
                name
                    + ": skipped "
                    + count
                    + (count == 1 ? " value: " : " values: ")
                    + reason.explanation()));
    doubts.forEach(doubt -> notes.add(name + ": " + doubt));
    if (size == 0) {
      notes.add(name + ": no observation is left after the " + applied + " transform");
    }
    if (!settings.bars().interval().isZero()) {
      notes.add(name + ": analyze takes every row as it is; only replay and run make bars");
    }
    return notes;
  }

  /**
   * One analysis for each watched tail; to be called once.
   *
   * @param alone whether it is the file's only series, for which an impossible k is refused
   */
  List<SampleAnalysis> analyze(boolean alone) {
    SeriesSettings.Tails tails = settings.tailsFor(type, transformed());
    KRule k = settings.estimators().k();
    if (alone && size >= Extremes.LEAST_SIZE && k.given(size) >= size) {
      throw new BadInputException(
          "k must be below the " + size + " observations of " + name + ", not " + k);
    }
    if (size == 0) {
      return List.of();
    }
    List<SampleAnalysis> analyses =
        tails.tails().stream()
            .map(
                tail ->
                    new SampleAnalysis(
                        name,
                        tail,
                        SampleBaseline.of(times, values, tail, settings),
                        settings.origin(),
                        settings.estimators()))
            .toList();
    if (size >= RiskForecaster.WARM_UP) {
      List<SeriesDetail> watched = watch(tails);
      for (int i = 0; i < analyses.size(); i++) {
        analyses.get(i).addForecasts(watched.get(i));
      }
    }
    return analyses;
  }

  /** A forecast rests on the past alone, so it is the one that a monitor has at the end. */
  private List<SeriesDetail> watch(SeriesSettings.Tails tails) {
    SeriesMonitor monitor =
        new SeriesMonitor(name, streaming.forPrepared(tails), SeriesMonitor.Listener.NONE);
    for (int i = 0; i < size; i++) {
      monitor.observe(times[i], values[i]);
    }
    monitor.finish();
    return monitor.details();
  }
}
