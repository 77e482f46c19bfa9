package dev.tailwatch.model;

import static dev.tailwatch.model.Figures.orAbsent;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How the forecasts of one series and tail fared at one probability: a line of {@code backtest
 * --json}. The methods are judged on the same observations.
 *
 * @param horizon how many observations each forecast is for; null for one
 * @param compared the scores of the user's own forecasts, if any
 * @param from the time of the first observation that had a forecast
 * @param passed whether no test rejects Tailwatch's forecasts
 */
@JsonPropertyOrder({"type", "schema"})
public record BacktestResult(
    String series,
    Tail tail,
    double probability,
    @Nullable Integer horizon,
    Instant from,
    Instant to,
    long forecasts,
    double expectedBreaches,
    boolean passed,
    String verdict,
    Scores tailwatch,
    Scores historicalSimulation,
    Scores ewmaNormal,
    @Nullable Scores compared) {

  @JsonProperty
  String type() {
    return "backtest";
  }

  @JsonProperty
  int schema() {
    return 1;
  }

  /**
   * Those of one method. Basel's zones are for one step, and Z₂ needs a shortfall that is a loss.
   */
  public record Scores(
      long breaches,
      Test kupiec,
      Test christoffersen,
      @Nullable Basel basel,
      @Nullable Double z2,
      @Nullable Double pinballLoss) {
    public Scores {
      z2 = orAbsent(z2);
      pinballLoss = orAbsent(pinballLoss);
    }

    /** This pinball loss as a multiple of another; not finite if there is no such ratio. */
    public double pinballOver(Scores other) {
      return pinballLoss == null || other.pinballLoss == null
          ? Double.NaN
          : pinballLoss / other.pinballLoss;
    }
  }

  /** A likelihood ratio, and whether it counts against the forecasts. */
  public record Test(double statistic, @JsonProperty("p_value") double pValue, boolean rejects) {}

  /** The last 250 forecasts, and the worst 250 in a row with the time of their last breach. */
  public record Basel(
      int breaches,
      Forecast.Zone zone,
      int worstBreaches,
      Forecast.Zone worstZone,
      @Nullable Instant worstTo) {}
}
