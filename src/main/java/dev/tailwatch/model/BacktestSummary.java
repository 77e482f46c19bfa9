package dev.tailwatch.model;

import static dev.tailwatch.model.Figures.orAbsent;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import dev.tailwatch.model.BacktestResult.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The results of all series at one tail, probability and horizon: a line of {@code backtest
 * --summary --json}.
 *
 * @param series how many there are
 * @param passed how many of them passed
 */
@JsonPropertyOrder({"type", "schema"})
public record BacktestSummary(
    Tail tail,
    double probability,
    @Nullable Integer horizon,
    int series,
    long passed,
    long forecasts,
    double expectedBreaches,
    Pooled tailwatch,
    Pooled historicalSimulation,
    Pooled ewmaNormal,
    @Nullable Pooled compared) {

  /**
   * What one method comes to.
   *
   * @param breachRatio the breaches over those promised
   * @param wrongNumber the series in which Kupiec's test rejects
   * @param clustered those in which Christoffersen's does
   * @param red those that were ever in the red zone; null over a horizon
   * @param pinballRatio the mean of each series' pinball loss over historical simulation's
   */
  public record Pooled(
      long breaches,
      double breachRatio,
      long wrongNumber,
      long clustered,
      @Nullable Long red,
      @Nullable Double worstZ2,
      @Nullable Double pinballRatio) {
    public Pooled {
      worstZ2 = orAbsent(worstZ2);
      pinballRatio = orAbsent(pinballRatio);
    }
  }

  @JsonProperty
  String type() {
    return "backtest_summary";
  }

  @JsonProperty
  int schema() {
    return 1;
  }

  /** Whether a result is of this tail, probability and horizon. */
  public boolean includes(BacktestResult result) {
    return result.tail() == tail
        && result.probability() == probability
        && Objects.equals(result.horizon(), horizon);
  }

  /** One for each tail, probability and horizon, in the order in which they first come. */
  public static List<BacktestSummary> of(List<BacktestResult> results) {
    Map<List<?>, List<BacktestResult>> alike = new LinkedHashMap<>();
    for (BacktestResult each : results) {
      alike
          .computeIfAbsent(
              Arrays.asList(each.tail(), each.probability(), each.horizon()),
              key -> new ArrayList<>())
          .add(each);
    }
    return alike.values().stream().map(BacktestSummary::ofAlike).toList();
  }

  private static BacktestSummary ofAlike(List<BacktestResult> results) {
    BacktestResult first = results.get(0);
    return new BacktestSummary(
        first.tail(),
        first.probability(),
        first.horizon(),
        results.size(),
        results.stream().filter(BacktestResult::passed).count(),
        results.stream().mapToLong(BacktestResult::forecasts).sum(),
        expected(results),
        pool(results, BacktestResult::tailwatch),
        pool(results, BacktestResult::historicalSimulation),
        pool(results, BacktestResult::ewmaNormal),
        first.compared() == null ? null : pool(results, each -> requireNonNull(each.compared())));
  }

  private static double expected(List<BacktestResult> results) {
    return results.stream().mapToDouble(BacktestResult::expectedBreaches).sum();
  }

  private static Pooled pool(
      List<BacktestResult> results, Function<BacktestResult, Scores> method) {
    List<Scores> scores = results.stream().map(method).toList();
    long breaches = scores.stream().mapToLong(Scores::breaches).sum();
    long red =
        scores.stream()
            .filter(each -> each.basel() != null && each.basel().worstZone() == Forecast.Zone.RED)
            .count();
    return new Pooled(
        breaches,
        breaches / expected(results),
        scores.stream().filter(each -> each.kupiec().rejects()).count(),
        scores.stream().filter(each -> each.christoffersen().rejects()).count(),
        results.get(0).horizon() == null ? red : null,
        scores.stream().map(Scores::z2).filter(Objects::nonNull).min(Double::compare).orElse(null),
        results.stream()
            .mapToDouble(each -> method.apply(each).pinballOver(each.historicalSimulation()))
            .filter(Double::isFinite)
            .average()
            .orElse(Double.NaN));
  }
}
