package dev.tailwatch.report;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.SeriesTail;
import dev.tailwatch.model.Tail;
import dev.tailwatch.model.Verdict;
import dev.tailwatch.text.Printable;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Alerts, incidents and estimates as lines for a terminal. */
public final class Timeline {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final int MOST_MEMBERS = 5;

  private Timeline() {}

  /** {@code numbered} is true if the times are row numbers. */
  public static String line(Alert alert, boolean numbered) {
    return String.format(
        Locale.ROOT,
        "%s  %s  %s: %s",
        opening(alert.time(), alert.state(), alert.severity(), numbered),
        alert.kind() == Alert.Kind.NO_DATA
            ? Printable.of(alert.series())
            : name(alert.series(), alert.tail()),
        alert.kind(),
        Printable.of(alert.summary()));
  }

  /** The record's line, and if it fires, one for each of its leading members. */
  public static List<String> lines(Incident incident, boolean numbered) {
    String opening = opening(incident.time(), incident.state(), incident.severity(), numbered);
    List<String> lines = new ArrayList<>();
    lines.add(
        opening + Printable.of("  " + incident.group() + "  incident: " + incident.summary()));
    if (incident.state() == Alert.State.FIRING) {
      String indent = " ".repeat(opening.length());
      incident.members().stream()
          .limit(MOST_MEMBERS)
          .forEach(member -> lines.add(indent + line(member)));
    }
    return lines;
  }

  private static String line(Incident.Member member) {
    List<String> facts = new ArrayList<>();
    Double value = member.value();
    Double expected = member.expected();
    if (value != null && expected != null) {
      facts.add(Verdict.beside(value, expected) + ", expected " + Verdict.beside(expected, value));
    }
    member.alerts().forEach(kind -> facts.add(kind.toString()));
    return String.format(
            Locale.ROOT,
            "  %3.0f%%  %s  %s",
            100 * member.share(),
            Printable.of(member.series()),
            String.join("; ", facts))
        .stripTrailing();
  }

  private static String opening(
      Instant time, Alert.State state, Alert.Severity severity, boolean numbered) {
    return String.format(
        Locale.ROOT,
        "%s  %-8s",
        numbered ? String.format(Locale.ROOT, "row %-9d", time.getEpochSecond()) : time(time),
        state == Alert.State.FIRING ? severity.name() : "resolved");
  }

  public static String line(Estimate estimate) {
    return String.format(
        Locale.ROOT,
        "%s  estimate  %s  %s",
        time(estimate.time()),
        name(estimate.series(), estimate.tail()),
        headline(estimate));
  }

  /** What the demo's feed is about to do. */
  public static String staged(long timeMicros, String series, String story) {
    return time(timeMicros) + "  staged    " + series + ": " + story;
  }

  /** The two indices with their intervals and their baseline, or the reason why one is missing. */
  static String headline(Estimate estimate) {
    return Stream.of(
            index("γ", estimate.tailIndex()),
            index("θ", estimate.extremalIndex()),
            baseline(estimate),
            status(estimate))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("  "));
  }

  private static String baseline(Estimate estimate) {
    Baseline baseline = estimate.baseline();
    if (baseline == null || baseline.kind() == Baseline.Kind.NONE) {
      return "";
    }
    Double expected = baseline.expected();
    return "baseline "
        + baseline.kind()
        + (expected == null ? "" : ", expects " + Verdict.level(expected, estimate));
  }

  private static String status(Estimate estimate) {
    Estimate.Status status = estimate.status();
    if (status == Estimate.Status.OK) {
      return "";
    }
    String reason = estimate.reason();
    boolean missing = estimate.tailIndex() == null || status == Estimate.Status.WARMING_UP;
    return status + (missing && reason != null ? ": " + Printable.of(reason) : "");
  }

  static String time(long micros) {
    return time(Micros.toInstant(micros));
  }

  static String time(Instant time) {
    return TIME.format(time);
  }

  public static String name(String series, Tail tail) {
    return Printable.of(new SeriesTail(series, tail).toString());
  }

  private static String index(String letter, Estimate.@Nullable Index index) {
    return index == null
        ? ""
        : String.format(
            Locale.ROOT,
            "%s %.2f (%.2f to %.2f)",
            letter,
            index.value(),
            index.low(),
            index.high());
  }
}
