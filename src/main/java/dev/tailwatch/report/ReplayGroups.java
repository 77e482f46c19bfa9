package dev.tailwatch.report;

import static dev.tailwatch.report.ReplayReport.breakdown;
import static dev.tailwatch.report.ReplayReport.counted;
import static dev.tailwatch.report.ReplayReport.rounded;
import static dev.tailwatch.report.ReplayReport.total;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.stage.WholeId;
import dev.tailwatch.text.Printable;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The summary of a replay by group: its incidents, and how many alerts they stand for. */
final class ReplayGroups {
  private static final int MOST_LEADERS = 3;

  private final Map<String, Tally> groups = new TreeMap<>();

  private static final class Tally {
    final Map<Alert.Severity, Integer> incidents = new EnumMap<>(Alert.Severity.class);

    /** In how many incidents each member moved most. */
    final Map<String, Integer> leaders = new HashMap<>();

    int escalations;
    int members;
    long alerts;
    long firstJudgedMicros = Long.MAX_VALUE;
    @Nullable GroupSummary last;
  }

  private Tally of(String group) {
    return groups.computeIfAbsent(group, name -> new Tally());
  }

  void add(Incident record) {
    Tally tally = of(record.group());
    if (record.state() == Alert.State.FIRING) {
      tally.incidents.merge(record.severity(), 1, Integer::sum);
    } else if (record.resolution() == Alert.Resolution.SUPERSEDED) {
      // It goes on under another id, and counts once, with the severity that it reached.
      tally.incidents.computeIfPresent(record.severity(), (key, n) -> n == 1 ? null : n - 1);
      tally.escalations++;
    } else {
      countLeader(record, tally);
    }
  }

  private static void countLeader(Incident incident, Tally tally) {
    incident.members().stream()
        .limit(1)
        .forEach(member -> tally.leaders.merge(member.series(), 1, Integer::sum));
  }

  void add(GroupSummary tick) {
    Tally tally = of(tick.group());
    tally.last = tick;
    if (tick.score() != null) {
      tally.firstJudgedMicros = Math.min(tally.firstJudgedMicros, Micros.of(tick.time()));
    }
  }

  /** Counts a series in its groups, with the alerts that were not printed for it. */
  void add(Replay.Series series, int unprinted) {
    for (WholeId whole : series.wholes()) {
      if (whole.kind() == WholeKind.GROUP) {
        of(whole.name()).members++;
        of(whole.name()).alerts += unprinted;
      }
    }
  }

  boolean isEmpty() {
    return groups.isEmpty();
  }

  void print(boolean timed, PrintWriter out) {
    groups.forEach((name, tally) -> print(name, tally, timed, out));
  }

  private static void print(String name, Tally tally, boolean timed, PrintWriter out) {
    int count = total(tally.incidents);
    out.printf(
        "%s: %s, %s in place of %s%n",
        Printable.of(name),
        counted(tally.members, "member"),
        count == 0
            ? "no incidents"
            : counted(count, "incident") + " (" + breakdown(tally.incidents) + ")",
        counted(tally.alerts, "alert"));
    GroupSummary last = tally.last;
    if (last == null || tally.firstJudgedMicros == Long.MAX_VALUE) {
      out.println("  never judged: the history is too short. Without the group, its alerts show");
      return;
    }
    double weeks = (Micros.of(last.time()) - tally.firstJudgedMicros) / ReplayReport.WEEK_MICROS;
    if (timed && weeks > 0) {
      out.printf(
          "  judged from %s on: %s a week%n",
          Timeline.time(tally.firstJudgedMicros), rounded(count / weeks));
    }
    if (tally.escalations > 0) {
      out.println("  escalated after they began: " + tally.escalations);
    }
    Incident firing = last.firing();
    if (firing != null) {
      countLeader(firing, tally);
    }
    if (!tally.leaders.isEmpty()) {
      out.println("  moved most: " + leaders(List.copyOf(tally.leaders.entrySet())));
    }
    if (firing != null) {
      out.println("  still firing at the end");
    }
  }

  private static String leaders(List<Map.Entry<String, Integer>> counts) {
    return counts.stream()
        .sorted(
            Map.Entry.<String, Integer>comparingByValue(Comparator.reverseOrder())
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(MOST_LEADERS)
        .map(each -> Printable.of(each.getKey()) + " in " + each.getValue())
        .collect(Collectors.joining(", "));
  }
}
