package dev.tailwatch.config;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.Labelling;
import dev.tailwatch.text.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/**
 * The entries of {@code overrides}. As with Alertmanager's routes, the first that matches ends the
 * search unless it says {@code continue}. Of several that give a key, the first wins.
 */
final class Overrides {
  private static final int SHOWN = 200;
  private static final String WHOLE_NAME =
      ", since a glob takes the whole name; put {} after it for a metric with any labels";

  private final List<Entry> entries;
  private final Set<Entry> warnedOf = ConcurrentHashMap.newKeySet();

  private Overrides(List<Entry> entries) {
    this.entries = entries;
  }

  /** The keys of an entry that are no settings of a series. */
  public record Head(Selector match, @JsonProperty("continue") boolean continues) {
    static final Head DEFAULTS = new Head(Selector.parse(""), false);
  }

  record Entry(int number, Selector match, boolean continues, Layer layer) {
    @Override
    public String toString() {
      return Tree.OVERRIDES + "." + number + " (" + Excerpt.of(match.toString(), SHOWN) + ")";
    }
  }

  /** Reads and checks the entries. */
  static Overrides of(Tree tree) {
    List<Entry> entries = new ArrayList<>();
    for (Object node : tree.root().get(Tree.OVERRIDES) instanceof List<?> all ? all : List.of()) {
      String name = Tree.OVERRIDES + "." + entries.size();
      Map<?, ?> keys = (Map<?, ?>) node;
      Head head =
          keys.get("match") instanceof String
              ? Binder.bind(Head.class, Head.DEFAULTS, keys, name + ".")
              : null;
      if (head == null) {
        throw new BadInputException(
            "setting "
                + name
                + ".match is missing, or is no text; give a pattern in quotes, such as \"BTC-*\" or"
                + " '{job=\"api\"}'");
      }

      String place = ", " + name + " (" + Excerpt.of(head.match.toString(), SHOWN) + ")";
      Layer layer = new Layer(keys, name + ".", key -> tree.source(name + "." + key) + place);
      layer.over(SeriesSettings.DEFAULTS);

      entries.add(new Entry(entries.size(), head.match, head.continues, layer));
    }
    return new Overrides(entries);
  }

  /** The entries that a series gets, in their order. */
  List<Entry> applying(String name, Labelling labelling) {
    List<Entry> applying = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.match.matches(name, labelling)) {
        applying.add(entry);
        if (!entry.continues) {
          break;
        }
      }
    }
    return applying;
  }

  /**
   * Logs, once for each entry, that it misses a series only for its labels, and no other applies.
   */
  void warnOfNearMiss(String name, Labelling labelling) {
    for (Entry entry : entries) {
      if (entry.match.missesForItsLabels(name)
          && applying(name, labelling).isEmpty()
          && warnedOf.add(entry)) {
        // Not a constant: a logger takes its level when it is made, which must follow the settings.
        LoggerFactory.getLogger(Overrides.class)
            .warn("{} does not match {}{}", entry, Excerpt.of(name, SHOWN), WHOLE_NAME);
      }
    }
  }

  /** A line for each entry that a series does not get, though its writer may have meant it to. */
  List<String> passedOver(String name, Labelling labelling) {
    List<Entry> applying = applying(name, labelling);
    List<String> lines = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.match.missesForItsLabels(name)) {
        lines.add(entry + " does not match" + WHOLE_NAME);
      } else if (!applying.contains(entry) && entry.match.matches(name, labelling)) {
        lines.add(
            entry
                + " matches, but "
                + applying.get(applying.size() - 1)
                + " comes first, and has no continue: true");
      }
    }
    return lines;
  }

  /** A line for each entry that can never apply. */
  List<String> warnings(Labelling labelling) {
    List<String> warnings = new ArrayList<>();
    for (Entry entry : entries) {
      entry
          .match
          .flaw()
          .or(() -> shadow(entry, labelling))
          .ifPresent(cause -> warnings.add(entry + " can never apply: " + cause));
    }
    return warnings;
  }

  private Optional<String> shadow(Entry entry, Labelling labelling) {
    List<String> own =
        SeriesKeys.of(SeriesSettings.DEFAULTS).keySet().stream().filter(entry.layer::sets).toList();
    List<String> left = new ArrayList<>(own);
    for (Entry earlier : entries.subList(0, entry.number)) {
      if (!earlier.match.covers(entry.match, labelling)) {
        continue;
      }
      if (!earlier.continues) {
        return Optional.of(
            earlier
                + " takes all its series first. Move it above that entry, with continue: true"
                + " to keep that entry's other settings");
      }
      // Without continue it would still keep later entries from its series.
      boolean endsNoSearch = entry.continues || entry.number == entries.size() - 1;
      if (left.removeIf(earlier.layer::sets) && left.isEmpty() && endsNoSearch) {
        return Optional.of(
            earlier
                + " comes first, and sets "
                + String.join(", ", own)
                + ". Move it above that entry");
      }
    }
    return Optional.empty();
  }
}
