package dev.tailwatch.streams;

import dev.tailwatch.ingest.record.InputSettings;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The topics' names, and the shape of those that have to be created.
 *
 * @param replication null for the broker's default
 * @param originalPartitions for each keyed input that has gained partitions, how many it had when
 *     its state was first stored
 */
public record TopicSettings(
    String observations,
    String estimates,
    String alerts,
    String incidents,
    String rejected,
    int partitions,
    @Nullable Integer replication,
    Map<String, Integer> originalPartitions) {

  public static final TopicSettings DEFAULTS =
      new TopicSettings(
          "tailwatch.observations",
          "tailwatch.estimates",
          "tailwatch.alerts",
          "tailwatch.incidents",
          "tailwatch.rejected",
          4,
          null,
          Map.of());

  public TopicSettings {
    Set<String> taken = new HashSet<>();
    requireName("observations", observations, taken);
    requireName("estimates", estimates, taken);
    requireName("alerts", alerts, taken);
    requireName("incidents", incidents, new HashSet<>());
    requireName("rejected", rejected, taken);
    if (partitions < 1 || partitions > 10_000) {
      throw new IllegalArgumentException(
          "partitions must be between 1 and 10000, not " + partitions);
    }
    if (replication != null && (replication < 1 || replication > 100)) {
      throw new IllegalArgumentException(
          "replication must be between 1 and 100, not " + replication);
    }
    if (originalPartitions.values().stream().anyMatch(count -> count < 1)) {
      throw new IllegalArgumentException("original_partitions must be at least 1 for each topic");
    }
    originalPartitions = Map.copyOf(originalPartitions);
  }

  /** The topics that are written. That of incidents is among them only if there are groups. */
  public List<String> outputs(boolean grouped) {
    return grouped
        ? List.of(estimates, alerts, incidents, rejected)
        : List.of(estimates, alerts, rejected);
  }

  /** The topics that an input names; none if it has a pattern. */
  public List<String> of(InputSettings input) {
    return input.topics().isEmpty() && input.pattern() == null
        ? List.of(observations)
        : input.topics();
  }

  private static void requireName(String key, String name, Set<String> taken) {
    if (!name.matches("[A-Za-z0-9._-]{1,249}")) {
      throw new IllegalArgumentException(key + " is not a topic name: \"" + name + "\"");
    }
    if (!taken.add(name)) {
      throw new IllegalArgumentException(
          key + " must be a topic of its own, but " + name + " is named twice");
    }
  }
}
