package dev.tailwatch.group;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.stage.Rule;
import dev.tailwatch.stage.Timing;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.text.LabelledName;
import dev.tailwatch.text.Labelling;
import dev.tailwatch.text.Selector;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code groups}. It makes a group, such as <code>{host=a}</code>, for each value of
 * its labels.
 *
 * @param name stands before the braces; without labels it is the name of the one group
 * @param by a series that lacks one of these labels is in none of the groups
 * @param match the series that may be members; all if there is no selector
 * @param exempt members whose own alerts are still delivered
 * @param returnPeriod how seldom a healthy group is to have an incident
 */
public record GroupSettings(
    String name,
    List<String> by,
    List<Selector> match,
    List<Selector> exempt,
    Duration returnPeriod,
    @Nullable Duration every,
    @JsonProperty("wait") @Nullable Duration patience,
    int maxMembers)
    implements Rule {

  public static final GroupSettings DEFAULTS =
      new GroupSettings("", List.of(), List.of(), List.of(), Duration.ofDays(7), null, null, 1000);

  /**
   * The state that changes at each tick is one record, which must stay under Kafka's usual 1 MB.
   */
  private static final int MOST_MEMBERS = 2000;

  public GroupSettings {
    by = List.copyOf(by);
    match = List.copyOf(match);
    exempt = List.copyOf(exempt);
    if (name.contains("{")) {
      throw new IllegalArgumentException("name cannot have braces, which hold a group's labels");
    }
    if (by.contains("")) {
      throw new IllegalArgumentException("by has a label without a name");
    }
    if (returnPeriod.isZero()) {
      throw new IllegalArgumentException("return_period must be longer than 0");
    }
    new Timing(every, patience, maxMembers).check(MOST_MEMBERS);
  }

  /** Throws {@link IllegalArgumentException} if the entries do not tell their groups apart. */
  public static void check(List<GroupSettings> entries) {
    Map<Map.Entry<String, Set<String>>, Integer> seen = new HashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      GroupSettings entry = entries.get(i);
      if (entry.name.isEmpty() && entry.by.isEmpty()) {
        throw new IllegalArgumentException(
            "groups." + i + " needs the labels to group by, as in \"by: [host]\", or a name");
      }
      Integer same = seen.putIfAbsent(Map.entry(entry.name, Set.copyOf(entry.by)), i);
      if (same != null) {
        throw new IllegalArgumentException(
            "groups." + i + " would name its groups as groups." + same + " does; give it a name");
      }
    }
  }

  @Override
  public WholeKind kind() {
    return WholeKind.GROUP;
  }

  @Override
  public @Nullable String wholeOf(String series, Labelling labelling) {
    Map<String, String> labels = new HashMap<>(labelling.of(series));
    labels.keySet().retainAll(by);
    boolean matches = match.isEmpty() || Selector.anyMatches(match, series, labelling);
    return matches && labels.keySet().containsAll(by)
        ? new LabelledName(name, labels).toString()
        : null;
  }

  @Override
  public boolean speaksFor(String series, Labelling labelling) {
    return wholeOf(series, labelling) != null && !Selector.anyMatches(exempt, series, labelling);
  }

  @Override
  public boolean makes(String whole) {
    LabelledName parsed = LabelledName.parse(whole);
    return parsed.metric().equals(name) && parsed.labels().keySet().equals(Set.copyOf(by));
  }

  @Override
  public Timing timing() {
    return new Timing(every, patience, maxMembers);
  }

  @Override
  public Whole start(String whole, Whole.Results out) {
    return new GroupMonitor(whole, this, out);
  }
}
