package dev.tailwatch.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.cli.Invocation;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.BacktestResult.Scores;
import dev.tailwatch.model.BacktestSummary;
import dev.tailwatch.model.BacktestSummary.Pooled;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.RecordJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The tables of docs/risk-backtests.md: {@code bin/study markets FILE...} runs {@code backtest} on
 * files of closes, or of returns if their header says so, and pools those that are daily.
 */
public final class Markets {
  private Markets() {}

  /** The results of one file and tail at 2.5%, 1% and 0.1%. */
  record Market(BacktestResult usual, BacktestResult scored, BacktestResult rare) {
    static Market of(Path file, String tail, int horizon) throws IOException {
      boolean returns;
      try (Stream<String> lines = Files.lines(file)) {
        returns = lines.findFirst().orElse("").contains("return");
      }
      Invocation run =
          Invocation.of(
              "backtest",
              file.toString(),
              "--json",
              "--tail=" + tail,
              "--horizon=" + horizon,
              "--transform=" + (returns ? "none" : "log-return"));
      if (run.status() != 0) {
        throw new IOException(run.err());
      }
      List<BacktestResult> results =
          run.out()
              .lines()
              .map(line -> RecordJson.read(line.getBytes(UTF_8), BacktestResult.class))
              .toList();
      return new Market(results.get(0), results.get(1), results.get(2));
    }

    boolean isDaily() {
      return Duration.between(scored.from(), scored.to()).toDays() >= scored.forecasts() - 1;
    }
  }

  static BacktestSummary pooled(List<Market> markets, Function<Market, BacktestResult> level) {
    return BacktestSummary.of(markets.stream().filter(Market::isDaily).map(level).toList()).get(0);
  }

  public static void main(String[] args) throws IOException {
    if (args.length == 0) {
      System.err.println("usage: bin/study markets FILE...");
      System.exit(2);
    }
    for (String tail : List.of("lower", "upper")) {
      List<Market> daily = new ArrayList<>();
      List<Market> tenDay = new ArrayList<>();
      System.out.printf(
          "%n%s tail%n%n| Market | Years | Breaches | Expected | Kupiec p | Christoffersen p |"
              + " Worst 250 | Pinball | At 0.1%% | Z₂ | Ten steps"
              + " |%n|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|%n",
          tail);
      for (String file : args) {
        daily.add(Market.of(Path.of(file), tail, 1));
        tenDay.add(Market.of(Path.of(file), tail, 10));
        row(daily.get(daily.size() - 1), tenDay.get(tenDay.size() - 1).scored);
      }
      System.out.printf(
          "%n| Days | Method | Breaches at 1%% | At 0.1%% | Wrong number | Clustered | Red |"
              + " Pinball | Worst Z₂ |%n|--:|---|--:|--:|--:|--:|--:|--:|--:|%n");
      for (List<Market> markets : List.of(daily, tenDay)) {
        row("Tailwatch", markets, BacktestSummary::tailwatch);
        row("Historical simulation", markets, BacktestSummary::historicalSimulation);
        row("EWMA normal", markets, BacktestSummary::ewmaNormal);
      }
    }
  }

  private static void row(Market market, BacktestResult tenSteps) {
    BacktestResult result = market.scored;
    Scores own = result.tailwatch();
    BacktestResult.Basel basel = own.basel();
    System.out.printf(
        Locale.ROOT,
        "| `%s` | %.4s–%.4s | %d | %.0f | %.3f | %.3f | %s | %.2f | %d | %.2f | %.2f |%n",
        result.series(),
        result.from(),
        result.to(),
        own.breaches(),
        result.expectedBreaches(),
        own.kupiec().pValue(),
        own.christoffersen().pValue(),
        basel.worstZone() == Forecast.Zone.RED
            ? String.format(Locale.ROOT, "**%d**, to %.10s", basel.worstBreaches(), basel.worstTo())
            : basel.worstBreaches(),
        own.pinballOver(result.historicalSimulation()),
        market.rare.tailwatch().breaches(),
        market.usual.tailwatch().z2(),
        tenSteps.tailwatch().breaches() / tenSteps.expectedBreaches());
  }

  private static void row(
      String name, List<Market> markets, Function<BacktestSummary, Pooled> method) {
    if (markets.stream().noneMatch(Market::isDaily)) {
      return;
    }
    BacktestSummary summary = pooled(markets, Market::scored);
    Pooled scored = method.apply(summary);
    System.out.printf(
        Locale.ROOT,
        "| %d | %s | %.2f | %.2f | %d | %d | %s | %.2f | %.2f |%n",
        Objects.requireNonNullElse(summary.horizon(), 1),
        name,
        scored.breachRatio(),
        method.apply(pooled(markets, Market::rare)).breachRatio(),
        scored.wrongNumber(),
        scored.clustered(),
        Objects.toString(scored.red(), ""),
        scored.pinballRatio(),
        method.apply(pooled(markets, Market::usual)).worstZ2());
  }
}
