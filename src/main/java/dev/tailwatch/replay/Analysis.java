package dev.tailwatch.replay;

import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.monitor.HistogramSeries;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.estimate.SampleAnalysis;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Estimates from each series of a history as one sample. */
public final class Analysis {
  private final Function<String, SeriesSettings> whole;
  private final Function<String, SeriesSettings> streaming;
  private final HistogramSeries bySeries;
  private final Map<String, WholeSeries> series = new LinkedHashMap<>();

  /** {@code streaming} lacks what suits the whole sample alone, and makes the forecast. */
  public Analysis(
      Function<String, SeriesSettings> whole, Function<String, SeriesSettings> streaming) {
    this.whole = whole;
    this.streaming = streaming;
    this.bySeries = new HistogramSeries(whole, this::take);
  }

  public void observe(Observation observation) {
    bySeries.accept(observation);
  }

  private void take(Observation observation) {
    if (observation.reading().kind() == Reading.Kind.END) {
      return;
    }
    series
        .computeIfAbsent(
            observation.series(),
            name -> new WholeSeries(name, whole.apply(name), streaming.apply(name)))
        .add(observation);
  }

  /** What the user should know, a line each. */
  public List<String> notes() {
    return series.values().stream().flatMap(each -> each.notes().stream()).toList();
  }

  /** One for each series and tail that has an observation; to be called once. */
  public List<SampleAnalysis> finish() {
    return series.values().stream()
        .flatMap(each -> each.analyze(series.size() == 1).stream())
        .toList();
  }
}
