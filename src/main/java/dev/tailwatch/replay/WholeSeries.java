package dev.tailwatch.replay;

import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.KRule;
import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.SampleBaseline;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.estimate.SampleAnalysis;
import dev.tailwatch.monitor.prepare.Transformer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Gathers one series of a file, after its transform, for {@code analyze}. */
final class WholeSeries {
  private final String name;
  private final SeriesSettings settings;
  private final SeriesSettings streaming;
  private final Transformer transformer;
  private final Map<Skip, Integer> skipped = new EnumMap<>(Skip.class);
  private final LongStream.Builder times = LongStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private int size;

  WholeSeries(String name, SeriesSettings settings, SeriesSettings streaming) {
    this.streaming = streaming;
    this.name = name;
    this.settings = settings;
    transformer =
        settings
            .transform()
            .start(settings.maxGap(), reason -> skipped.merge(reason, 1, Integer::sum));
  }

  void add(Observation observation) {
    double value = transformer.next(observation.timeMicros(), observation.value());
    if (!Double.isNaN(value)) {
      times.add(observation.timeMicros());
      values.add(value);
      size++;
    }
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    skipped.forEach(
        (reason, count) ->
            notes.add(
                name
                    + ": skipped "
                    + count
                    + (count == 1 ? " value: " : " values: ")
                    + reason.explanation()));
    if (size == 0) {
      notes.add(name + ": no observation is left after the " + settings.transform() + " transform");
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
    KRule k = settings.estimators().k();
    if (alone && size >= Extremes.LEAST_SIZE && k.given(size) >= size) {
      throw new BadInputException(
          "k must be below the " + size + " observations of " + name + ", not " + k);
    }
    if (size == 0) {
      return List.of();
    }
    long[] allTimes = times.build().toArray();
    double[] allValues = values.build().toArray();
    List<SampleAnalysis> analyses =
        settings.tail().tails().stream()
            .map(
                tail ->
                    new SampleAnalysis(
                        name,
                        tail,
                        SampleBaseline.of(allTimes, allValues, tail, settings),
                        settings.origin(),
                        settings.estimators()))
            .toList();
    if (size >= RiskForecaster.WARM_UP) {
      List<SeriesDetail> watched = watch(allTimes, allValues);
      for (int i = 0; i < analyses.size(); i++) {
        analyses.get(i).addForecasts(watched.get(i));
      }
    }
    return analyses;
  }

  /** A forecast rests on the past alone, so it is the one that a monitor has at the end. */
  private List<SeriesDetail> watch(long[] timesMicros, double[] observations) {
    SeriesMonitor monitor =
        new SeriesMonitor(name, streaming.forPrepared(), SeriesMonitor.Listener.NONE);
    for (int i = 0; i < size; i++) {
      monitor.observe(timesMicros[i], observations[i]);
    }
    monitor.finish();
    return monitor.details();
  }
}
