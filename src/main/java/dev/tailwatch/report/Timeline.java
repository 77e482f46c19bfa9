package dev.tailwatch.report;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.SeriesTail;
import dev.tailwatch.model.Tail;
import dev.tailwatch.model.Verdict;
import dev.tailwatch.text.Printable;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Alerts and estimates as lines for a terminal. */
public final class Timeline {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Timeline() {}

  /** {@code numbered} is true if the times are row numbers. */
  public static String line(Alert alert, boolean numbered) {
    String when =
        numbered
            ? String.format(Locale.ROOT, "row %-9d", alert.time().getEpochSecond())
            : time(alert.time());
    String label = alert.state() == Alert.State.FIRING ? alert.severity().name() : "resolved";
    return String.format(
        Locale.ROOT,
        "%s  %-8s  %s  %s: %s",
        when,
        label,
        alert.kind() == Alert.Kind.NO_DATA
            ? Printable.of(alert.series())
            : name(alert.series(), alert.tail()),
        alert.kind(),
        Printable.of(alert.summary()));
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
