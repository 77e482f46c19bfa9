package dev.tailwatch.model;

import static dev.tailwatch.model.Figures.orAbsent;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How the forecasts of one series and tail fared at one probability: a line of {@code backtest
 * --json}. The three methods are judged on the same observations.
 *
 * @param from the time of the first observation that had a forecast
 * @param passed whether no test rejects Tailwatch's forecasts
 */
@JsonPropertyOrder({"type", "schema"})
public record BacktestResult(
    String series,
    Tail tail,
    double probability,
    Instant from,
    Instant to,
    long forecasts,
    double expectedBreaches,
    boolean passed,
    String verdict,
    Scores tailwatch,
    Scores historicalSimulation,
    Scores ewmaNormal) {

  @JsonProperty
  String type() {
    return "backtest";
  }

  @JsonProperty
  int schema() {
    return 1;
  }

  /** Those of one method. Z₂ needs a shortfall that is a loss. */
  public record Scores(
      long breaches,
      Test kupiec,
      Test christoffersen,
      Basel basel,
      @Nullable Double z2,
      @Nullable Double pinballLoss) {
    public Scores {
      z2 = orAbsent(z2);
      pinballLoss = orAbsent(pinballLoss);
    }
  }

  /** A likelihood ratio. */
  public record Test(double statistic, @JsonProperty("p_value") double pValue) {}

  /** The last 250 forecasts, and the worst 250 in a row. */
  public record Basel(
      int breaches, Forecast.Zone zone, int worstBreaches, Forecast.Zone worstZone) {}
}
