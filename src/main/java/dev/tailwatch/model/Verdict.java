package dev.tailwatch.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What an estimate means, for a reader who has never seen a Hill plot. */
public final class Verdict {
  /** A larger number is not written out digit by digit. */
  private static final double PLAIN_BELOW = 1e15;

  private Verdict() {}

  /** A few sentences: how heavy the tail is, whether extremes cluster, and what to expect. */
  public static String of(Estimate estimate) {
    Estimate.Index gamma = estimate.tailIndex();
    if (gamma == null) {
      return "No estimate: " + Objects.requireNonNullElse(estimate.reason(), "no tail") + ".";
    }
    StringJoiner text = new StringJoiner(" ");
    text.add(estimate.status() == Estimate.Status.LIGHT_TAIL ? light(gamma) : heavy(gamma));
    Estimate.Index theta = estimate.extremalIndex();
    if (theta != null) {
      text.add(clustering(theta, estimate.baseline()));
    } else if (estimate.status() == Estimate.Status.WARMING_UP) {
      text.add("Still learning: " + estimate.reason() + ".");
    }
    Baseline baseline = estimate.baseline();
    List<Baseline.Level> levels =
        estimate.risk().stream()
            .map(risk -> new Baseline.Level(risk.probability(), risk.quantile()))
            .toList();
    boolean adjusted = baseline != null && baseline.adjusts();
    if (baseline != null && adjusted) {
      text.add("That is after taking out " + takenOut(baseline) + ".");
      levels = baseline.risk();
    }
    String lead =
        adjusted ? "At the time of the last observation, expect one" : "Expect one observation";
    levels.stream()
        .min(Comparator.comparingDouble(risk -> Math.abs(Math.log(risk.probability() * 1000))))
        .ifPresent(risk -> text.add(lead + expectation(estimate, risk)));
    String note = estimate.note();
    if (note != null) {
      text.add("Note: " + note + ".");
    }
    if (baseline != null && baseline.note() != null) {
      text.add("Note: " + baseline.note() + ".");
    }
    return text.toString();
  }

  /** How the latest forecasts fared, without a full stop. */
  public static String of(Forecast.Score score) {
    return String.format(
        Locale.ROOT,
        "%d of the last %d passed their 1-in-100 forecast: Basel zone %s",
        score.breaches(),
        score.forecasts(),
        score.zone());
  }

  /** A level with enough digits to tell it from the origin. */
  public static String level(double value, Estimate estimate) {
    double origin = Objects.requireNonNullElse(estimate.origin(), 0.0);
    double threshold = Objects.requireNonNullElse(estimate.threshold(), 0.0);
    double excess = Math.max(estimate.tail().orient(value), threshold) - origin;
    double lost = Math.log10(Math.abs(origin) / excess);
    return level(value, Math.ceil(lost));
  }

  /** A level with enough digits to tell it from another. */
  public static String beside(double value, double other) {
    double lost = Math.floor(Math.log10(Math.abs(value / (value - other))));
    return level(value, Double.isFinite(lost) ? lost : 0);
  }

  /** To three digits, past so many that say nothing. */
  private static String level(double value, double lost) {
    int digits = 3 + (lost > 0 ? (int) Math.min(12, lost) : 0);
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(digits));
    double size = Math.abs(value);
    if (size != 0 && (size < 1e-6 || size >= PLAIN_BELOW)) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    return String.format(
        Locale.ROOT, "%,." + Math.max(0, rounded.stripTrailingZeros().scale()) + "f", rounded);
  }

  /** An observation to ten digits, by which it can be found in its feed. */
  public static String exact(double value) {
    BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(10)).stripTrailingZeros();
    return Math.abs(digits.scale()) > 15
        ? digits.toString().replace('E', 'e')
        : digits.toPlainString();
  }

  /** What the baseline took out, such as "a daily rhythm (from 12 to 70) and a slow drift". */
  public static String takenOut(Baseline baseline) {
    List<String> parts = new ArrayList<>();
    Baseline.Swing swing = baseline.swing();
    String range = "";
    if (swing != null) {
      double lost = Math.floor(Math.log10(Math.abs(swing.high()) / (swing.high() - swing.low())));
      range = " (from " + level(swing.low(), lost) + " to " + level(swing.high(), lost) + ")";
    }
    switch (baseline.kind()) {
      case DAILY, WEEKLY, PERIODIC -> parts.add("a " + baseline.kind() + " rhythm" + range);
      case NONE, DRIFT -> {}
    }
    if (baseline.drift() != null) {
      parts.add("a slow drift");
    }
    Integer steps = baseline.steps();
    if (steps != null) {
      parts.add(steps == 1 ? "a change of level" : steps + " changes of level");
    }
    return parts.isEmpty() ? "nothing" : String.join(" and ", parts);
  }

  private static String light(Estimate.Index gamma) {
    return gamma.high() < -0.3
        ? "The tail is bounded: values stay under a limit that is close to the largest seen."
        : "The tail is light: values far beyond those already seen are very unlikely.";
  }

  private static String heavy(Estimate.Index gamma) {
    if (gamma.low() <= 0) {
      return gamma.value() > 0.15
          ? "The tail looks heavy, but these data cannot rule out a light one."
          : "These data cannot tell whether the tail is heavy or light.";
    }
    String kind =
        gamma.value() >= 1
            ? "extremely heavy (even the mean is unstable)"
            : gamma.value() >= 0.5
                ? "very heavy (the variance is unstable)"
                : gamma.value() >= 0.2 ? "heavy" : "mildly heavy";
    double factor = Math.pow(10, gamma.value());
    String scale =
        String.format(
            Locale.ROOT, ": an event ten times as rare is about %,.1f times as far out", factor);
    return "The tail is " + kind + (factor < PLAIN_BELOW ? scale : "") + ".";
  }

  private static String clustering(Estimate.Index theta, @Nullable Baseline baseline) {
    if (theta.value() >= (theta.high() >= 1 ? 0.75 : 0.95)) {
      if (theta.low() >= 0.75 && baseline != null && baseline.swing() != null) {
        return "Apart from what comes at fixed times, extremes do not bunch together.";
      }
      return theta.low() >= 0.75
          ? "Extremes come alone."
          : "There is no clear sign that extremes come in bursts.";
    }
    return String.format(
        Locale.ROOT,
        "Extremes come in bursts, of %.1f on average%s.",
        1 / theta.value(),
        theta.high() >= 1 ? ", though the rarest may come alone" : "");
  }

  private static String expectation(Estimate estimate, Baseline.Level risk) {
    String side =
        switch (estimate.tail()) {
          case UPPER -> "above";
          case LOWER -> "below";
          case ABSOLUTE -> "further from zero than";
        };
    return String.format(
        Locale.ROOT,
        " in %,.0f to be %s %s.",
        1 / risk.probability(),
        side,
        level(risk.quantile(), estimate));
  }
}
