package dev.tailwatch.streams;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.record.InputSettings;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.text.Labelling;
import java.util.List;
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
    Labelling labels) {}
