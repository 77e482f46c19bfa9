package dev.tailwatch.config;

import dev.tailwatch.group.GroupSettings;
import dev.tailwatch.stage.AggregateSettings;
import dev.tailwatch.stage.Rule;
import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.Labelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Explains the entries of {@code groups} and {@code aggregates} that no series falls under. */
public final class EmptyRules {
  private static final String UNPICKED = "its match picks no series that can be a member";

  private final Collection<String> series;
  private final Labelling labelling;
  private final Set<String> labels = new TreeSet<>();

  private EmptyRules(Collection<String> series, Labelling labelling) {
    this.series = series;
    this.labelling = labelling;
  }

  /** A line for each, given the names of all series. */
  public static List<String> of(Settings settings, Collection<String> series) {
    return new EmptyRules(series, settings.labels()).lines(settings.service());
  }

  private List<String> lines(ServiceSettings service) {
    List<GroupSettings> groups = service.groups().stream().filter(this::isEmpty).toList();
    List<AggregateSettings> aggregates =
        service.aggregates().stream().filter(this::isEmpty).toList();
    if (!groups.isEmpty() || !aggregates.isEmpty()) {
      series.forEach(name -> labels.addAll(labelling.of(name).keySet()));
    }
    List<String> lines = new ArrayList<>();
    for (GroupSettings group : groups) {
      lines.add(
          group.by().isEmpty()
              ? "the group " + Excerpt.quoted(group.name()) + " is empty: " + UNPICKED
              : "nothing is grouped by " + Excerpt.list(group.by()) + ": " + cause(group));
    }
    for (AggregateSettings aggregate : aggregates) {
      List<String> over = aggregate.over();
      String cause = Collections.disjoint(labels, over) ? lacking(over) : UNPICKED;
      lines.add("nothing is aggregated over " + Excerpt.list(over) + ": " + cause);
    }
    return lines;
  }

  private boolean isEmpty(Rule rule) {
    return series.stream().allMatch(name -> rule.wholeOf(name, labelling) == null);
  }

  private String cause(GroupSettings group) {
    List<String> absent = group.by().stream().filter(label -> !labels.contains(label)).toList();
    if (!absent.isEmpty()) {
      return lacking(absent);
    }
    return series.stream().anyMatch(name -> labelling.of(name).keySet().containsAll(group.by()))
        ? UNPICKED
        : "no series has all of these labels";
  }

  private String lacking(List<String> absent) {
    return labels.isEmpty()
        ? "the series have no labels. Those come from braces in a name, as in cpu{host=a}, from a"
            + " file's columns, or from labels.patterns"
        : "no series has the label%s %s. Their labels are %s"
            .formatted(
                absent.size() == 1 ? "" : "s",
                Excerpt.list(absent),
                Excerpt.list(List.copyOf(labels)));
  }
}
