package dev.tailwatch.monitor.alert;

import static dev.tailwatch.monitor.alert.AlertWording.level;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Tail;

/** The sentences of {@link RiskAlerts}. Figures are in the sign of the series. */
final class RiskWording {
  static final String NO_RISK = "Returned: the book has changed, and has no risk left to forecast.";

  private RiskWording() {}

  static String name(Alert.Kind kind, double probability, int horizon) {
    return Forecast.confidence(probability)
        + (kind == Alert.Kind.VALUE_AT_RISK ? " value at risk" : " expected shortfall")
        + (horizon == 1 ? "" : " over " + horizon + " observations");
  }

  static String overLimit(String name, double figure, double limit) {
    String size =
        Double.isFinite(figure) ? level(figure, limit) : "not finite, as the tail has no mean";
    return "The " + name + " is " + size + ", beyond its limit of " + level(limit, figure) + ".";
  }

  static String withinLimit(String name, double figure, double limit) {
    return "Returned: the "
        + name
        + " is "
        + level(figure, limit)
        + ", back within its limit of "
        + level(limit, figure)
        + ".";
  }

  static String loss(Tail tail, double value, double limit) {
    return (tail == Tail.LOWER
            ? "A loss of "
                + level(-value, -limit)
                + " is over the limit of "
                + level(-limit, -value)
            : "A value of " + level(value, limit) + " is over the limit of " + level(limit, value))
        + ".";
  }

  static String breach(double probability, double value, double level) {
    return "A value of "
        + level(value, level)
        + " breached the "
        + Forecast.confidence(probability)
        + " value at risk of "
        + level(level, value)
        + " that was forecast for it.";
  }

  static String followed(boolean beyond, double value, double level) {
    return (beyond ? "Replaced by a new alert" : "Returned")
        + ": the next value was "
        + level(value, level)
        + ".";
  }
}
