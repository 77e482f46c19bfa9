package dev.tailwatch.model;

import static dev.tailwatch.model.Figures.orAbsent;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The risk of the next observation, or of the sum of the next few, in the unit and sign of the
 * series: a part of an estimate.
 *
 * @param volatility the scale of the next observation about its mean; null for a plain forecast
 * @param score of the forecasts for one observation; null until one has met its observation
 * @param horizon how many observations {@code risk} is for; null for one
 * @param stale true while a series of changes has long been zero; else null
 * @param oneStep the levels of the next observation alone; null unless there is a horizon
 */
public record Forecast(
    Method method,
    @Nullable Double volatility,
    List<Level> risk,
    @Nullable Score score,
    @Nullable Integer horizon,
    @Nullable List<Level> oneStep,
    @Nullable Boolean stale) {

  public Forecast {
    volatility = orAbsent(volatility);
    risk = orAbsent(risk);
  }

  /** The probability of the level whose score is kept: the regulator's. */
  public static final double SCORED = 0.01;

  /** The level of a probability, if it has one. */
  public @Nullable Level at(double probability) {
    for (Level level : risk) {
      if (level.probability() == probability) {
        return level;
      }
    }
    return null;
  }

  /** The name of a level by its chance of a breach: 0.01 is "99%". */
  public static String confidence(double probability) {
    BigDecimal chance = BigDecimal.valueOf(probability).movePointRight(2);
    return BigDecimal.valueOf(100).subtract(chance).stripTrailingZeros().toPlainString() + "%";
  }

  /** This forecast with only some of its levels. */
  public Forecast with(List<Level> some) {
    return new Forecast(method, volatility, some, score, horizon, oneStep, stale);
  }

  /** What the levels are for, to follow "the". */
  public String subject() {
    return horizon == null ? "next observation" : "sum of the next " + horizon + " observations";
  }

  /** Where the levels come from. */
  public enum Method {
    /** From the present volatility, and the tail of the filter's residuals. */
    FILTERED,
    /** From the window, since the filter does no better. */
    PLAIN
  }

  /** The value at risk, and the mean beyond it unless that is infinite. */
  public record Level(double probability, double quantile, @Nullable Double expectedShortfall)
      implements Figures {
    public Level {
      expectedShortfall = orAbsent(expectedShortfall);
    }

    @Override
    public boolean finite() {
      return Double.isFinite(quantile);
    }
  }

  /** How often the 1% level was passed in the latest forecasts, at most 250. */
  public record Score(int forecasts, int breaches, Zone zone) {}

  /** Basel's traffic light. */
  public enum Zone {
    GREEN,
    YELLOW,
    RED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The 1% level that was forecast for one observation; NaN if it is too large to keep. */
  public record Past(long seq, double quantile, boolean breached) {}

  /** Receives each observation of a run with the forecast made before it, if there was one. */
  @FunctionalInterface
  public interface Trace {
    void met(Tail tail, long seq, long timeMicros, double value, @Nullable Forecast forecast);
  }
}
