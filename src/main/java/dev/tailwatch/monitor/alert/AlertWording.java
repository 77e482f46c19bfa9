package dev.tailwatch.monitor.alert;

import dev.tailwatch.baseline.Season;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Tail;
import dev.tailwatch.window.Pace;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The sentences of alerts. They count in observations, since not every series has real times. */
final class AlertWording {

  static final String OF_INCIDENT = " It comes with an incident that extreme_event has reported.";

  private AlertWording() {}

  static String shifted(
      Tail tail, OpenAlert alert, double after, Shift shift, boolean seasonal, Pace pace) {
    boolean up = alert.direction() == Direction.UP;
    double before = alert.before();
    String change =
        switch (shift.measure()) {
          case HEAVINESS ->
              format(
                  "The tail got %s: the worst values now stand out %s from the merely %s ones"
                      + " (γ %.2f → %.2f)",
                  up ? "heavier" : "lighter",
                  up ? "further" : "less",
                  tail == Tail.LOWER ? "low" : "high",
                  before,
                  after);
          case CLUSTERING ->
              format(
                  "Extremes bunch together %s: they now come %s; they used to come %s"
                      + " (θ %.2f → %.2f)",
                  up ? "more" : "less", bunched(after), bunched(before), before, after);
          case LEVEL ->
              format(
                  "The %s%s %s%s%s",
                  quantile(tail),
                  seasonal ? " for this time" : "",
                  (Double.isNaN(after - before) ? up != (tail == Tail.LOWER) : after > before)
                      ? "rose"
                      : "fell",
                  clause(" from %s", before, after),
                  clause(" to %s", after, before));
        };
    String remark =
        switch (shift.novelty()) {
          case NEW -> "";
          case RECURRING -> " This series keeps shifting by about that much.";
          case FIRST_MOVEMENT -> " Until then the series had hardly varied.";
        };
    return format("%s. It began around %s.%s", change, onset(alert, pace), remark);
  }

  /** No finer than the series' pace. */
  private static String onset(OpenAlert alert, Pace pace) {
    if (!pace.hasClock()) {
      return format("observation %d", alert.sinceSeq());
    }
    double seconds = pace.spacingMicros() / 1e6;
    String clock = seconds >= 80_000 ? "" : seconds >= 10 ? " HH:mm 'UTC'" : " HH:mm:ss 'UTC'";
    return DateTimeFormatter.ofPattern("uuuu-MM-dd" + clock, Locale.ROOT)
        .format(Micros.toInstant(alert.sinceMicros()).atOffset(ZoneOffset.UTC));
  }

  static String settled(Tail tail, OpenAlert alert, Shift shift, double after, long now) {
    String lasted = count(now - alert.sinceSeq() + 1.0);
    double before = alert.before();
    boolean level = alert.kind() == Kind.TAIL_LEVEL;
    String name = level ? "the " + quantile(tail) : index(alert.kind());
    String was = level ? clause("%s", before, after) : format("%.2f", before);
    String is =
        !Double.isFinite(after)
            ? "no longer measurable"
            : level ? level(after, before) : format("%.2f", after);
    boolean overshot = shift.up() != (alert.direction() == Direction.UP);
    return switch (shift.phase()) {
      case ACCEPTED ->
          format(
              "Accepted as the new baseline after about %s observations: %s is %s%s.",
              lasted, name, is, was.isEmpty() ? "" : " (it was " + was + ")");
      case SUPERSEDED ->
          format(
              "Replaced by a new alert: %s moved much further%s.",
              name, Double.isFinite(after) ? ", to " + is : "");
      default ->
          format(
              "Returned%s: %s is %s%s.",
              overshot ? ", and swung the other way" : "",
              name,
              is,
              was.isEmpty() ? "" : " (it was " + was + " before the shift)");
    };
  }

  static String pastLimit(OpenAlert alert, double value) {
    return alert.kind() == Kind.TAIL_HEAVINESS
        ? format("The tail is heavier than allowed: γ is %.3f, above %s.", value, alert.limit())
        : format(
            "Extremes bunch together more than allowed: they come %s (θ is %.3f, below %s).",
            bunched(value), value, alert.limit());
  }

  static String withinLimit(OpenAlert alert, double value) {
    String name = index(alert.kind());
    return Double.isNaN(value)
        ? format(
            "The limit of %s no longer applies: the series has no %s now.", alert.limit(), name)
        : format("Returned: %s is %.3f, back within the limit of %s.", name, value, alert.limit());
  }

  static final String NEW_BOOK =
      "Accepted as the new baseline: the book has changed, and is judged against its revalued past"
          + " from now on.";

  static String newSeason(Season.Kind kind) {
    return kind == Season.Kind.NONE
        ? "Accepted as the new baseline: the series has lost its rhythm, and is judged without one"
            + " from now on."
        : "Accepted as the new baseline: the series has a "
            + kind.name().toLowerCase(Locale.ROOT)
            + " rhythm, and is judged against it from now on.";
  }

  static String closed(Resolution why) {
    return why == Resolution.EXPIRED
        ? "Closed because the series has ended or expired, or is now watched in another way."
        : "Closed because the settings no longer ask for this alert.";
  }

  private static String index(Kind kind) {
    return kind == Kind.TAIL_HEAVINESS ? "γ" : "θ";
  }

  private static String quantile(Tail tail) {
    return switch (tail) {
      case UPPER -> "95th percentile";
      case LOWER -> "5th percentile";
      case ABSOLUTE -> "95th percentile of the magnitude";
    };
  }

  private static String bunched(double extremalIndex) {
    return extremalIndex > 0.96 ? "alone" : format("in bursts of about %.1f", 1 / extremalIndex);
  }

  /** The pattern with a level in it, or nothing if that level is not finite. */
  static String clause(String pattern, double value, double other) {
    return Double.isFinite(value) ? pattern.replace("%s", level(value, other)) : "";
  }

  /** A finite level to three digits, or as many more as tell it from another. */
  static String level(double value, double other) {
    double apart = Math.abs(value / (value - other));
    int digits = apart > 10 && Double.isFinite(apart) ? 2 + (int) Math.ceil(Math.log10(apart)) : 3;
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(Math.min(17, digits))).stripTrailingZeros();
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-6 && size < 1e15)
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }

  /** To two digits. */
  static String count(double number) {
    // A formatter's own grouping looks up locale data each time, which costs more than the alert.
    StringBuilder digits =
        new StringBuilder()
            .append(BigDecimal.valueOf(number).round(new MathContext(2)).toBigInteger());
    for (int at = digits.length() - 3; at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  static String duration(double seconds) {
    double[] sizes = {31_557_600, 86_400, 3600, 60};
    String[] names = {"years", "days", "hours", "minutes"};
    for (int i = 0; i < sizes.length; i++) {
      if (seconds >= 2 * sizes[i]) {
        return count(seconds / sizes[i]) + " " + names[i];
      }
    }
    return count(Math.max(1, seconds)) + " s";
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... arguments) {
    return String.format(Locale.ROOT, pattern, arguments);
  }
}
