package dev.tailwatch.model;

import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A group as of its latest tick.
 *
 * @param size how many members it has
 * @param score 1 is the level at which an incident opens; null while the group is not judged yet
 * @param firing the record of the incident in progress, if there is one
 */
public record GroupSummary(
    String group,
    Map<String, String> labels,
    Instant time,
    int size,
    @Nullable Double score,
    @Nullable Incident firing) {

  /** The most urgent incident first, and then by name, so that the order does not flicker. */
  public static final Comparator<GroupSummary> WORST_FIRST =
      Comparator.comparing(
              (GroupSummary it) -> it.firing == null ? Alert.Severity.INFO : it.firing.severity(),
              Comparator.reverseOrder())
          .thenComparing(it -> it.firing == null)
          .thenComparing(GroupSummary::group);

  public GroupSummary {
    labels = Objects.requireNonNullElse(labels, Map.of());
    score = Figures.orAbsent(score);
  }
}
