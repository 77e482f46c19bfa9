package dev.tailwatch.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Needs;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.BacktestSummary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The study behind docs/risk-backtests.md. */
class MarketsTest {
  @Test
  void theLossesOfEightMarketsPassARiskDesksTests() throws IOException {
    List<Markets.Market> markets = new ArrayList<>();
    for (String name :
        List.of(
            "markets/cac",
            "markets/dj",
            "markets/gold",
            "markets/hsi",
            "markets/nikkei",
            "markets/smi",
            "sp500-1960-1993",
            "bmw")) {
      markets.add(Markets.Market.of(Needs.shared("data/" + name + ".csv"), "lower", 1));
    }

    BacktestSummary summary = Markets.pooled(markets, Markets.Market::scored);

    assertThat(summary.tailwatch().breachRatio()).isBetween(0.85, 1.15);
    assertThat(summary.tailwatch().clustered()).isLessThanOrEqualTo(1);
    assertThat(summary.tailwatch().red()).isZero();
    assertThat(summary.tailwatch().pinballRatio()).isLessThanOrEqualTo(0.8);
    assertThat(Markets.pooled(markets, Markets.Market::rare).tailwatch().breachRatio())
        .isBetween(0.6, 1.6);
    assertThat(Markets.pooled(markets, Markets.Market::usual).tailwatch().worstZ2())
        .isGreaterThan(-0.7);
    assertThat(summary.historicalSimulation().red()).isEqualTo(8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"btc", "ltc"})
  void theGainsOfCoinsAreForecastBetterThanByEitherCommonMethod(String coin) throws IOException {
    BacktestResult result =
        Markets.Market.of(Needs.shared("data/markets/" + coin + ".csv"), "upper", 1).scored();

    assertThat(result.tailwatch().pinballOver(result.ewmaNormal())).isLessThan(1);
    assertThat(result.tailwatch().pinballOver(result.historicalSimulation())).isLessThan(1);
  }
}
