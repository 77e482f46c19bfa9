package dev.tailwatch.report;

import dev.tailwatch.detect.event.EventDetector;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Skip;
import dev.tailwatch.model.Spans;
import dev.tailwatch.model.Verdict;
import dev.tailwatch.replay.Coverage;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.text.Printable;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * The readable report of {@code replay}: what would have been delivered, where each series and
 * group stands, and how often alerts came.
 */
public final class ReplayReport {
  static final double WEEK_MICROS = 7 * 86_400e6;
  private static final int MOST_NAMED = 8;

  private final Plan plan;
  private final BooleanSupplier numbered;
  private final PrintWriter out;
  private final ReplayGroups groups = new ReplayGroups();
  private final Map<Alert.Severity, Integer> severities = new EnumMap<>(Alert.Severity.class);

  /** By series, the alerts for which a group's incidents stand. */
  private final Map<String, Integer> unprinted = new HashMap<>();

  private boolean printed;

  /** {@code numbered} says whether the times are row numbers, once the reading has begun. */
  public ReplayReport(Plan plan, BooleanSupplier numbered, PrintWriter out) {
    this.plan = plan;
    this.numbered = numbered;
    this.out = out;
  }

  /** Prints an incident, or an alert that no group speaks for. */
  public void print(Record record) {
    if (record instanceof Incident incident) {
      groups.add(incident);
      Timeline.lines(incident, numbered.getAsBoolean()).forEach(out::println);
      printed = true;
    } else if (record instanceof Alert alert) {
      boolean fires = alert.state() == Alert.State.FIRING;
      if (plan.speaksFor(alert.series())) {
        unprinted.merge(alert.series(), fires ? 1 : 0, Integer::sum);
      } else {
        if (fires) {
          severities.merge(alert.severity(), 1, Integer::sum);
        }
        out.println(Timeline.line(alert, numbered.getAsBoolean()));
        printed = true;
      }
    }
  }

  public void tick(GroupSummary tick) {
    groups.add(tick);
  }

  /**
   * What became of the values that were not used as they came, a line for each reason; and doubts
   * about prices.
   */
  public static void printNotes(Replay replay, PrintWriter err) {
    for (Skip reason : Skip.values()) {
      ToLongFunction<Replay.Series> count =
          each -> each.monitor().skipped().getOrDefault(reason, 0L);
      long total = replay.series().stream().mapToLong(count).sum();
      if (total > 0) {
        err.println(
            "Skipped "
                + counted(total, "value")
                + ": "
                + reason.explanation()
                + "."
                + (replay.series().size() == 1 ? "" : where(replay, count)));
      }
    }
    for (Replay.Series each : replay.series()) {
      each.monitor()
          .doubts()
          .forEach(doubt -> err.println(Printable.of(each.name()) + ": " + doubt + "."));
    }
    replay.notesOfBooks().forEach(note -> err.println(Printable.of(note)));
    if (replay.late() > 0) {
      err.println(
          "Used " + counted(replay.late(), "value") + " out of time order; see the setting grace.");
    }
  }

  /** The series that skipped the most. */
  private static String where(Replay replay, ToLongFunction<Replay.Series> count) {
    List<String> names =
        replay.series().stream()
            .filter(each -> count.applyAsLong(each) > 0)
            .sorted(Comparator.comparingLong(count).reversed())
            .map(each -> Printable.of(each.name()) + " (" + count.applyAsLong(each) + ")")
            .toList();
    int more = Math.max(0, names.size() - MOST_NAMED);
    return " In "
        + String.join(", ", names.subList(0, names.size() - more))
        + (more > 0 ? " and " + more + " more." : ".");
  }

  /** The series that stand alone, and then the groups. */
  public void finish(Replay replay) {
    boolean timed = !numbered.getAsBoolean();
    if (printed) {
      out.println();
    }
    replay.series().forEach(each -> groups.add(each, unprinted.getOrDefault(each.name(), 0)));
    List<Replay.Series> alone =
        replay.series().stream()
            .filter(each -> each.isWatched() && !plan.speaksFor(each.name()))
            .toList();
    if (groups.isEmpty()) {
      print(alone, replay.values(), timed);
      return;
    }
    if (!alone.isEmpty()) {
      print(alone, alone.stream().mapToLong(ReplayReport::observations).sum(), timed);
      out.println();
    }
    groups.print(timed, out);
    out.printf("%nThe members' own alerts and estimates are in --json and --html.%n");
  }

  private static long observations(Replay.Series series) {
    return series.monitor().summaries().stream().mapToLong(SeriesSummary::seq).max().orElse(0);
  }

  private void print(List<Replay.Series> alone, long values, boolean timed) {
    for (Replay.Series series : alone) {
      List<SeriesSummary> tails = series.monitor().summaries();
      if (tails.isEmpty()) {
        out.println(Printable.of(series.name()) + ": no observations are left after the transform");
      }
      tails.forEach(tail -> print(tail, series.fired(tail.estimate().tail()), out));
      if (timed) {
        print(series.coverage(), out);
      }
      if (!series.monitor().skipped().isEmpty()) {
        out.println("  skipped: " + breakdown(series.monitor().skipped()));
      }
    }
    out.printf(
        Locale.ROOT,
        "%nAlerts are armed after the first %d observations of a series.%n",
        EventDetector.ARMED_AFTER);
    out.println(rate(alone, values, timed));
  }

  private static void print(
      SeriesSummary summary, Map<Alert.Kind, Integer> fired, PrintWriter out) {
    Estimate last = summary.estimate();
    out.printf(
        "%s: %s, %s%n",
        Timeline.name(last.series(), last.tail()),
        counted(summary.seq(), "observation"),
        fired.isEmpty() ? "no alerts" : alerts(fired));
    if (summary.armedIn() > 0) {
      out.println(
          "  alerts were not armed yet: that takes "
              + counted(summary.armedIn(), "more observation"));
    }
    out.println("  at the end: " + Timeline.headline(last));
    Baseline baseline = last.baseline();
    if (baseline != null && baseline.adjusts()) {
      out.println("  taken out: " + Verdict.takenOut(baseline));
    }
    if (baseline != null && baseline.note() != null) {
      out.println("  note: " + baseline.note());
    }
    Forecast forecast = last.forecast();
    if (forecast != null) {
      Forecast.Level level = forecast.risk().get(0);
      out.println(
          String.format(
              Locale.ROOT,
              "  %s: 1 chance in %,.0f to pass %s",
              forecast.subject(),
              1 / level.probability(),
              Verdict.level(level.quantile(), last)));
    }
    BookRisk book = last.book();
    if (book != null) {
      BookReport.brief(book).forEach(line -> out.println("  " + line));
    }
    if (!summary.firing().isEmpty()) {
      out.println(
          summary.firing().stream()
              .map(alert -> alert.kind().toString())
              .collect(Collectors.joining(", ", "  still firing: ", "")));
    }
  }

  private static void print(Coverage coverage, PrintWriter out) {
    Coverage.Gaps gaps = coverage.gaps();
    String worst = Spans.of(gaps.longestMicros()) + " after " + Timeline.time(gaps.fromMicros());
    if (gaps.count() == 1) {
      out.println("  no data for " + worst);
    } else if (gaps.count() > 1) {
      out.printf(
          "  no data in %s, %s in all; the longest is %s%n",
          counted(gaps.count(), "gap"), Spans.of(gaps.totalMicros()), worst);
    }
    Coverage.Gaps end = coverage.atTheEnd();
    if (end.count() > 0) {
      out.printf(
          "  no data after %s, %s before the file ends%n",
          Timeline.time(end.fromMicros()), Spans.of(end.totalMicros()));
    }
  }

  /**
   * The alerts of all series and tails, by the time that had data; without times, by the values.
   */
  private String rate(List<Replay.Series> alone, long values, boolean timed) {
    int total = total(severities);
    double weeks =
        alone.stream().mapToDouble(each -> each.coverage().coveredMicros()).sum() / WEEK_MICROS;
    String alerts = (total == 0 ? "No alerts" : alerts(severities)) + " in ";
    if (timed && weeks > 0) {
      return alerts
          + rounded(weeks)
          + " series-weeks: "
          + rounded(total / weeks)
          + " per series-week";
    }
    double rate = 1e6 * total / (double) Math.max(1, values);
    return alerts + counted(values, "value") + ": " + rounded(rate) + " per million";
  }

  private static String alerts(Map<? extends Enum<?>, Integer> counts) {
    return counted(total(counts), "alert") + " (" + breakdown(counts) + ")";
  }

  static int total(Map<?, Integer> counts) {
    return counts.values().stream().mapToInt(Integer::intValue).sum();
  }

  static String breakdown(Map<? extends Enum<?>, ?> counts) {
    return counts.entrySet().stream()
        .map(each -> each.getValue() + " " + each.getKey().name().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(", "));
  }

  static String rounded(double number) {
    return BigDecimal.valueOf(number)
        .round(new MathContext(number < 10 ? 2 : 3))
        .stripTrailingZeros()
        .toPlainString();
  }

  static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
