package dev.tailwatch.streams;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.record.InputSettings;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.HistogramSeries;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.text.Labelling;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Everything that the topology is told.
 *
 * @param series the settings for a series' name
 * @param plan the wholes that series make up
 */
public record Job(
    KafkaSettings kafka,
    TopicSettings topics,
    List<InputSettings> inputs,
    Limits limits,
    StateSettings state,
    Function<String, SeriesSettings> series,
    Plan plan) {

  /** The labels for a series' name. */
  public Labelling labels() {
    return plan.labels();
  }

  /** The topics of results and of rejected records. */
  public List<String> outputs() {
    return topics.outputs(plan.has(WholeKind.GROUP));
  }

  /** Passes on each observation under the name of every series that is to have it. */
  public Consumer<Observation> bySeries(Consumer<Observation> out) {
    return new HistogramSeries(series, out);
  }
}
