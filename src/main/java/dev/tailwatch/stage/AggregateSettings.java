package dev.tailwatch.stage;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.prepare.MetricType;
import dev.tailwatch.text.LabelledName;
import dev.tailwatch.text.Labelling;
import dev.tailwatch.text.Selector;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code aggregates}. The series <code>requests{job=api,pod=a}</code>, summed over
 * {@code pod}, goes into <code>sum(requests){job=api}</code>.
 *
 * @param match the series that are combined; all that have one of the labels, if there is no
 *     selector
 * @param over the labels that the new series lack
 */
public record AggregateSettings(
    List<Selector> match,
    List<String> over,
    Take take,
    @Nullable Duration every,
    @JsonProperty("wait") @Nullable Duration patience,
    int maxMembers)
    implements Rule {

  public static final AggregateSettings DEFAULTS =
      new AggregateSettings(List.of(), List.of(), Take.SUM, null, null, 10_000);

  /** The members' last values are one record, which must stay under Kafka's usual 1 MB. */
  private static final int MOST_MEMBERS = 50_000;

  /** How the members' values become one. */
  public enum Take {
    SUM,
    MEAN,
    MAX
  }

  public AggregateSettings {
    match = List.copyOf(match);
    over = List.copyOf(over);
    new Timing(every, patience, maxMembers).check(MOST_MEMBERS);
  }

  /** Throws {@link IllegalArgumentException} if an entry has nothing to combine. */
  public static void check(List<AggregateSettings> entries) {
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i).over.isEmpty()) {
        throw new IllegalArgumentException(
            "aggregates." + i + " needs the labels to combine over, as in \"over: [pod]\"");
      }
    }
  }

  @Override
  public WholeKind kind() {
    return WholeKind.AGGREGATE;
  }

  @Override
  public @Nullable String wholeOf(String series, Labelling labelling) {
    Map<String, String> labels = new HashMap<>(labelling.of(series));
    if (Collections.disjoint(labels.keySet(), over)
        || !(match.isEmpty() || Selector.anyMatches(match, series, labelling))) {
      return null;
    }
    LabelledName written = LabelledName.parse(series);
    String metric = written.metric();
    for (String label : over) {
      String value = labels.remove(label);
      // A label from a dotted name or from a column is part of the metric's text.
      if (value != null && !written.labels().containsKey(label)) {
        metric = metric.replaceFirst("(?<!\\w)" + Pattern.quote(value) + "(?!\\w)", "*");
      }
    }
    // A column that holds the whole name would tell the members apart.
    labels.values().remove(series);
    return new LabelledName(opening() + metric + ")", labels).toString();
  }

  private String opening() {
    return take.name().toLowerCase(Locale.ROOT) + "(";
  }

  @Override
  public boolean makes(String whole) {
    if (!whole.startsWith(opening())) {
      return false;
    }
    LabelledName name = LabelledName.parse(whole);
    return name.metric().endsWith(")") && Collections.disjoint(name.labels().keySet(), over);
  }

  @Override
  public Timing timing() {
    return new Timing(every, patience, maxMembers);
  }

  @Override
  public Whole start(String whole, Whole.Results out) {
    return new Aggregate(whole, take, out);
  }

  /** Its members have had their transforms. It is watched on their tails, unless it has its own. */
  @Override
  public SeriesSettings settingsOf(String whole, Function<String, SeriesSettings> given) {
    LabelledName name = LabelledName.parse(whole);
    String metric = name.metric().substring(opening().length(), name.metric().length() - 1);
    String member = new LabelledName(metric, name.labels()).toString();
    SeriesSettings own = given.apply(whole);
    SeriesSettings theirs = own.givenTail() == null ? given.apply(member) : own;
    MetricType type = theirs.typeOf(member);
    return own.forPrepared(theirs.tailsFor(type, theirs.transformFor(type)));
  }
}
