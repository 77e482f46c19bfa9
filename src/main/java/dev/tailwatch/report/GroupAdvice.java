package dev.tailwatch.report;

import dev.tailwatch.group.GroupSettings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Micros;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.text.Labelling;
import dev.tailwatch.text.Printable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Suggests a label to group a noisy replay by. A label suits if alerts that come together share it
 * more often than any two series do: so {@code host} beats both {@code metric}, which parts them,
 * and {@code job}, which joins everything.
 */
public final class GroupAdvice {
  /** Alerts this close are one event to whoever is on call. */
  private static final long TOGETHER_MICROS = Micros.of(Duration.ofMinutes(30));

  /** Fewer alerts are no noise, and say nothing of labels. */
  private static final int FEWEST_ALERTS = 10;

  /** Grouping is worth a word if it would page this many times less often. */
  private static final int LEAST_GAIN = 3;

  private final List<Page> pages = new ArrayList<>();

  private record Page(String series, long timeMicros) {}

  private record Candidate(String label, double fit, double alertsAWeek) {}

  public void keep(Record record) {
    if (record instanceof Alert alert
        && alert.state() == Alert.State.FIRING
        && alert.severity() != Alert.Severity.INFO) {
      pages.add(new Page(alert.series(), Micros.of(alert.time())));
    }
  }

  /** Empty unless the replay was noisy, and some label would help. */
  public Optional<String> of(Collection<Replay.Series> series, Labelling labelling) {
    if (pages.size() < FEWEST_ALERTS) {
      return Optional.empty();
    }
    pages.sort(Comparator.comparingLong(Page::timeMicros));
    Map<String, Map<String, String>> valuesByLabel = new TreeMap<>();
    for (Replay.Series each : series) {
      labelling
          .of(each.name())
          .forEach(
              (label, value) ->
                  valuesByLabel
                      .computeIfAbsent(label, key -> new HashMap<>())
                      .put(each.name(), value));
    }
    return valuesByLabel.entrySet().stream()
        .flatMap(each -> candidate(each.getKey(), each.getValue(), series).stream())
        .max(Comparator.comparingDouble(Candidate::fit))
        .filter(best -> best.alertsAWeek >= LEAST_GAIN * budgetAWeek())
        .map(GroupAdvice::words);
  }

  private static double budgetAWeek() {
    return ReplayReport.WEEK_MICROS / (double) Micros.of(GroupSettings.DEFAULTS.returnPeriod());
  }

  private Optional<Candidate> candidate(
      String label, Map<String, String> valueOf, Collection<Replay.Series> series) {
    Map<String, Integer> sizes = new HashMap<>();
    Map<String, Long> coveredMicros = new HashMap<>();
    for (Replay.Series each : series) {
      String value = valueOf.get(each.name());
      if (value != null) {
        sizes.merge(value, 1, Integer::sum);
        coveredMicros.merge(value, each.coverage().coveredMicros(), Math::max);
      }
    }
    long alerts = pages.stream().filter(page -> valueOf.containsKey(page.series)).count();
    double weeks =
        coveredMicros.values().stream().mapToDouble(it -> it).sum() / ReplayReport.WEEK_MICROS;
    if (2 * alerts < pages.size()
        || weeks == 0
        || valueOf.size() < 2 * sizes.size()
        || Collections.max(sizes.values()) > GroupSettings.DEFAULTS.maxMembers()) {
      return Optional.empty();
    }
    double pairs = sizes.values().stream().mapToDouble(n -> n * (n - 1.0)).sum();
    double byChance = pairs / (series.size() * (series.size() - 1.0));
    double joined = followers(valueOf::get) / Math.max(1.0, followers(name -> ""));
    return Optional.of(new Candidate(label, joined - byChance, (double) alerts / weeks));
  }

  /** How many alerts closely follow one of another series in their group. */
  private double followers(Function<String, @Nullable String> groupOf) {
    Map<String, Page> latest = new HashMap<>();
    int count = 0;
    for (Page page : pages) {
      String group = groupOf.apply(page.series);
      Page before = group == null ? null : latest.put(group, page);
      if (before != null
          && !before.series.equals(page.series)
          && page.timeMicros - before.timeMicros <= TOGETHER_MICROS) {
        count++;
      }
    }
    return count;
  }

  private static String words(Candidate best) {
    String label = Printable.of(best.label);
    String pasteable = label.matches("[\\w.-]+") ? label : "'" + label.replace("'", "'\\''") + "'";
    return ("That is %s warnings or worse a week for each %s. Add --group-by %s to judge its series"
            + " together, with one incident in place of their alerts.")
        .formatted(ReplayReport.rounded(best.alertsAWeek), label, pasteable);
  }
}
