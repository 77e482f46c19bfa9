package dev.tailwatch.streams;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.tailwatch.ingest.record.InputSettings;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.text.Excerpt;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which input reads a topic, and by which {@link Route} its values reach their series. */
final class Inputs {
  /** The way from a topic to the task that has a series' state. */
  enum Route {
    /** The key is the series, so the partition that is read has the state. */
    DIRECT,
    /** Through a repartition topic, by the name of the series. */
    REKEYED,
    /** Once direct, but it has gained partitions: through a repartition topic of its old size. */
    GROWN
  }

  private final Map<String, InputSettings> named = new LinkedHashMap<>();
  private final Map<InputSettings, Pattern> patterns = new LinkedHashMap<>();
  private final Map<String, Integer> originalPartitions;
  private final int partitions;

  /**
   * What no pattern may match: the topics that are named, and those that Tailwatch writes. Kafka
   * Streams also checks the names of repartition topics without the application's id.
   */
  private final List<String> reserved;

  Inputs(Job job) {
    for (InputSettings input : job.inputs()) {
      job.topics().of(input).forEach(topic -> named.put(topic, input));
      if (input.pattern() != null) {
        patterns.put(input, Pattern.compile(withoutGroupNames(input.pattern())));
      }
    }
    reserved =
        Stream.of(
                named.keySet(),
                job.outputs(),
                Topics.internalNames(job),
                Topics.repartitionNames(job))
            .flatMap(Collection::stream)
            .toList();
    originalPartitions = job.topics().originalPartitions();
    partitions = job.topics().partitions();
    for (String topic : originalPartitions.keySet()) {
      if (!named(Route.GROWN).contains(topic)) {
        throw new BadInputException(
            "topics.original_partitions names "
                + Excerpt.quoted(topic)
                + ", which is not an input that is keyed by series; no other topic needs it");
      }
    }
  }

  /** All patterns end up in one expression, in which no two groups may have the same name. */
  private static String withoutGroupNames(String pattern) {
    return pattern.contains("\\k<") ? pattern : pattern.replaceAll("\\(\\?<[A-Za-z]\\w*>", "(");
  }

  /** A pattern can gain a topic with more partitions, which a task with state cannot follow. */
  static boolean isRekeyed(InputSettings input) {
    return !input.seriesIsKey() || input.pattern() != null;
  }

  boolean anyRekeyed() {
    return !patterns.isEmpty() || !named(Route.REKEYED).isEmpty();
  }

  boolean anyRepartitioned() {
    return anyRekeyed() || !originalPartitions.isEmpty();
  }

  Set<String> named() {
    return named.keySet();
  }

  List<String> named(Route route) {
    return named.keySet().stream().filter(topic -> route(topic) == route).toList();
  }

  /** Whether a topic's values may come to a task through a repartition topic. */
  boolean isRepartitionedTo(String topic, int task) {
    return task
        < (route(topic) == Route.REKEYED ? partitions : originalPartitions.getOrDefault(topic, 0));
  }

  Route route(String topic) {
    if (of(topic).filter(Inputs::isRekeyed).isPresent()) {
      return Route.REKEYED;
    }
    return originalPartitions.containsKey(topic) ? Route.GROWN : Route.DIRECT;
  }

  /** The topics that have grown, by the number of partitions that they had. */
  Map<Integer, List<String>> grown() {
    return named(Route.GROWN).stream()
        .collect(groupingBy(originalPartitions::get, TreeMap::new, toList()));
  }

  /** Matches every topic that is re-keyed, named or not; empty if no input has a pattern. */
  Optional<Pattern> rekeyedPattern() {
    if (patterns.isEmpty()) {
      return Optional.empty();
    }
    String unreserved =
        reserved.stream().map(Pattern::quote).collect(joining("|", "(?!(?:", ")$)"));
    return Optional.of(
        Pattern.compile(
            Stream.concat(
                    named(Route.REKEYED).stream().map(Pattern::quote),
                    patterns.values().stream().map(each -> unreserved + "(?:" + each + ")"))
                .collect(joining("|"))));
  }

  /** The input that names a topic, or else the first whose pattern matches. */
  Optional<InputSettings> of(String topic) {
    return reserved.contains(topic)
        ? Optional.ofNullable(named.get(topic))
        : patterns.entrySet().stream()
            .filter(input -> input.getValue().matcher(topic).matches())
            .map(Map.Entry::getKey)
            .findFirst();
  }

  /** Whether one series may be on several partitions of a topic. */
  boolean scatters(String topic) {
    return originalPartitions.containsKey(topic)
        || of(topic).filter(input -> !input.seriesIsKey()).isPresent();
  }
}
