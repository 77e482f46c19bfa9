package dev.tailwatch.streams;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.record.InputSettings;
import dev.tailwatch.model.Observation;
import dev.tailwatch.monitor.HistogramSeries;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.text.Labelling;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Everything that the topology is told.
 *
 * @param series the settings for a series' name
 * @param labels the labels for a series' name
 */
public record Job(
    KafkaSettings kafka,
    TopicSettings topics,
    List<InputSettings> inputs,
    Limits limits,
    StateSettings state,
    Function<String, SeriesSettings> series,
    Labelling labels) {
  /** Passes on each observation under the name of every series that is to have it. */
  public Consumer<Observation> bySeries(Consumer<Observation> out) {
    return new HistogramSeries(series, out);
  }
}
