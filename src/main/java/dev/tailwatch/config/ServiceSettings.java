package dev.tailwatch.config;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailwatch.book.BookRule;
import dev.tailwatch.book.BookSettings;
import dev.tailwatch.group.GroupSettings;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.record.Format;
import dev.tailwatch.ingest.record.InputSettings;
import dev.tailwatch.metrics.MetricsSettings;
import dev.tailwatch.notify.NotifySettings;
import dev.tailwatch.stage.AggregateSettings;
import dev.tailwatch.stage.Rule;
import dev.tailwatch.streams.KafkaSettings;
import dev.tailwatch.streams.StateSettings;
import dev.tailwatch.streams.TopicSettings;
import dev.tailwatch.web.HttpSettings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The settings that are not those of a series. */
public record ServiceSettings(
    KafkaSettings kafka,
    TopicSettings topics,
    List<InputSettings> inputs,
    LabelSettings labels,
    List<GroupSettings> groups,
    List<AggregateSettings> aggregates,
    List<BookSettings> books,
    Limits limits,
    StateSettings state,
    HttpSettings http,
    MetricsSettings metrics,
    @JsonProperty("notify") NotifySettings delivery,
    LogLevel log) {

  public static final ServiceSettings DEFAULTS =
      new ServiceSettings(
          KafkaSettings.DEFAULTS,
          TopicSettings.DEFAULTS,
          List.of(),
          LabelSettings.DEFAULTS,
          List.of(),
          List.of(),
          List.of(),
          Limits.DEFAULTS,
          StateSettings.DEFAULTS,
          HttpSettings.DEFAULTS,
          MetricsSettings.DEFAULTS,
          NotifySettings.DEFAULTS,
          LogLevel.QUIET);

  /**
   * Tailwatch's warnings alone; Kafka's warnings too; Kafka's progress; and stack traces as well.
   */
  public enum LogLevel {
    QUIET,
    WARN,
    INFO,
    DEBUG
  }

  public ServiceSettings {
    inputs = inputs.isEmpty() ? List.of(InputSettings.DEFAULTS) : List.copyOf(inputs);
    if (http.remoteWrite() || http.otlp()) {
      inputs = withObservations(inputs, topics, http.remoteWrite() ? "remote_write" : "otlp");
    }
    groups = List.copyOf(groups);
    aggregates = List.copyOf(aggregates);
    books = List.copyOf(books);
    BookSettings.check(books);
    GroupSettings.check(groups);
    AggregateSettings.check(aggregates);
    if (!groups.isEmpty() && topics.outputs(false).contains(topics.incidents())) {
      throw new IllegalArgumentException(
          "topics.incidents must be a topic of its own, but "
              + topics.incidents()
              + " is named twice");
    }
    Set<String> read = new HashSet<>();
    for (InputSettings input : inputs) {
      for (String topic : topics.of(input)) {
        if (topics.outputs(!groups.isEmpty()).contains(topic)) {
          throw new IllegalArgumentException(
              "inputs cannot read " + topic + ", which Tailwatch writes");
        }
        if (!read.add(topic)) {
          throw new IllegalArgumentException(
              "inputs name the topic "
                  + topic
                  + " twice; one input can take several values from a record");
        }
      }
    }
  }

  /**
   * How a format is read that comes over HTTP: as its first input says, or else by its defaults.
   */
  public InputSettings mappingOf(Format format) {
    return inputs.stream()
        .filter(input -> input.resolvedFormat() == format)
        .findFirst()
        .orElseGet(() -> InputSettings.of(format));
  }

  /** The labels that groups and aggregates go by. */
  public Set<String> labelsOfWholes() {
    Set<String> names = new HashSet<>();
    groups.forEach(group -> names.addAll(group.by()));
    aggregates.forEach(aggregate -> names.addAll(aggregate.over()));
    return names;
  }

  /** All that makes wholes of series, given the books as they were read. */
  List<Rule> rules(List<BookRule> read) {
    return Stream.of(groups, aggregates, read).<Rule>flatMap(List::stream).toList();
  }

  /** The inputs, and the mapping of the spans that come over HTTP. */
  List<InputSettings> mappings() {
    Stream<InputSettings> spans =
        http.otlp() ? Stream.of(mappingOf(Format.OTLP_SPANS)) : Stream.empty();
    return Stream.concat(inputs.stream(), spans).distinct().toList();
  }

  /**
   * What comes over HTTP goes to the observations topic, so that must be read, and as it is
   * written.
   */
  private static List<InputSettings> withObservations(
      List<InputSettings> inputs, TopicSettings topics, String route) {
    for (InputSettings input : inputs) {
      if (topics.of(input).contains(topics.observations())) {
        if (!input.readsDefaultRecord()) {
          throw new IllegalArgumentException(
              "http."
                  + route
                  + " sends default records to "
                  + topics.observations()
                  + ", which an input reads with another format or mapping; give that input topics"
                  + " of its own");
        }
        return inputs;
      }
    }
    return Stream.concat(inputs.stream(), Stream.of(InputSettings.DEFAULTS)).toList();
  }
}
