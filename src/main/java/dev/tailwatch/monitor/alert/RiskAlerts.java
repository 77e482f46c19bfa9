package dev.tailwatch.monitor.alert;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Tail;
import java.util.List;
import java.util.Objects;

/**
 * Limits in the series' own unit. An alert on the value at risk or the shortfall lasts while the
 * forecast is over its limit. One on a loss or a breach is of one observation, and the next ends
 * it.
 */
final class RiskAlerts implements AlertSource {
  private final AlertContext context;
  private final AlertSettings settings;
  private final Tail tail;
  private final int horizon;
  private final NextLevels forecast;
  private final boolean enabled;

  /** What the next observation must pass to be a breach, in the sign of the series; or NaN. */
  private transient double breachLevel = Double.NaN;

  RiskAlerts(AlertContext context, int horizon, NextLevels forecast) {
    this.context = context;
    this.horizon = horizon;
    this.forecast = forecast;
    settings = context.settings;
    tail = context.tail;
    enabled = settings.loss().above() != null || !settings.watchedProbabilities().isEmpty();
  }

  @Override
  public boolean wants(OpenAlert alert) {
    return alert.kind() == Kind.BREACH
        ? settings.breach().enabled()
        : alert.limit() == limit(alert.kind());
  }

  /** In the sign of the series; NaN if none is set. */
  private double limit(Kind kind) {
    Double above =
        switch (kind) {
          case VALUE_AT_RISK -> settings.valueAtRisk().above();
          case EXPECTED_SHORTFALL -> settings.expectedShortfall().above();
          case LOSS -> settings.loss().above();
          default -> null;
        };
    return above == null ? Double.NaN : tail.signed(above);
  }

  /** Call after each observation, once the forecast for the next is final. */
  void forecasted() {
    if (!enabled) {
      return;
    }
    double value = tail.signed(context.window.value(context.window.count()));
    judgeObservation(Kind.LOSS, value, limit(Kind.LOSS));
    judgeObservation(Kind.BREACH, value, breachLevel);
    judgeForecasts();
  }

  /** A book whose positions were all closed has no forecast, and is over no limit. */
  @Override
  public void revalued() {
    judgeForecasts();
    for (Kind kind : List.of(Kind.VALUE_AT_RISK, Kind.EXPECTED_SHORTFALL)) {
      OpenAlert open = context.open.find(kind, true);
      if (open != null && forecast.at(Forecast.SCORED, true) == null) {
        context.open.resolve(open, Resolution.RETURNED, Double.NaN, RiskWording.NO_RISK);
      }
    }
  }

  private void judgeForecasts() {
    judgeForecast(Kind.VALUE_AT_RISK, settings.valueAtRisk());
    judgeForecast(Kind.EXPECTED_SHORTFALL, settings.expectedShortfall());
    resume();
  }

  @Override
  public void resume() {
    AlertSettings.Breach breach = settings.breach();
    Forecast.Level level = breach.enabled() ? forecast.at(breach.probability(), false) : null;
    breachLevel = level == null ? Double.NaN : level.quantile();
  }

  private void judgeObservation(Kind kind, double value, double level) {
    boolean isLoss = kind == Kind.LOSS;
    boolean beyond = isBeyond(value, level);
    OpenAlert open = context.open.find(kind, isLoss);
    if (open != null) {
      context.open.resolve(
          open,
          beyond ? Resolution.SUPERSEDED : Resolution.RETURNED,
          value,
          RiskWording.followed(beyond, value, level));
    }
    if (beyond && isLoss) {
      fire(kind, Severity.CRITICAL, Double.NaN, value, RiskWording.loss(tail, value, level));
    } else if (beyond) {
      fire(
          kind,
          Severity.WARNING,
          level,
          value,
          RiskWording.breach(settings.breach().probability(), value, level));
    }
  }

  private void judgeForecast(Kind kind, AlertSettings.RiskLimit given) {
    Forecast.Level level = given.above() == null ? null : forecast.at(given.probability(), true);
    if (level == null) {
      return;
    }
    // A shortfall that is absent is infinite, and so over any limit.
    double figure =
        kind == Kind.VALUE_AT_RISK
            ? level.quantile()
            : Objects.requireNonNullElse(
                level.expectedShortfall(), tail.signed(Double.POSITIVE_INFINITY));
    double limit = limit(kind);
    OpenAlert open = context.open.find(kind, true);
    if (open == null && isBeyond(figure, limit)) {
      String name = RiskWording.name(kind, given.probability(), horizon);
      fire(kind, Severity.WARNING, Double.NaN, figure, RiskWording.overLimit(name, figure, limit));
    } else if (open != null && !isBeyond(figure, limit * (1 - settings.hysteresis()))) {
      String name = RiskWording.name(kind, given.probability(), horizon);
      context.open.resolve(
          open, Resolution.RETURNED, figure, RiskWording.withinLimit(name, figure, limit));
    }
  }

  private boolean isBeyond(double figure, double level) {
    return tail.signed(figure) > tail.signed(level);
  }

  private void fire(Kind kind, Severity severity, double before, double after, String summary) {
    context.open.fire(
        OpenAlert.now(kind, context.window, Direction.UP, severity, before).past(limit(kind)),
        record -> record.after(after).summary(summary));
  }
}
