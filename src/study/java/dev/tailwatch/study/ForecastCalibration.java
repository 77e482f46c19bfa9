package dev.tailwatch.study;

import dev.tailwatch.Given;
import dev.tailwatch.backtest.TailBacktest;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.Zoo;
import java.util.List;
import java.util.Locale;

/** The forecasts on the simulated processes, for docs/risk-backtests.md. */
public final class ForecastCalibration {
  private static final int OBSERVATIONS = 200_000;

  private ForecastCalibration() {}

  public static void main(String[] args) {
    System.out.printf(
        "| Process | Filtered | Breaches at 1%% | At 0.1%% | Pinball |%n|---|--:|--:|--:|--:|%n");
    Zoo.ALL.forEach(ForecastCalibration::row);
  }

  private static void row(Model model) {
    SeriesSettings settings =
        Given.settings("estimators.probabilities=[0.01,0.001]").forSeries("s");
    TailBacktest test = new TailBacktest("s", Tail.UPPER, settings);
    long[] filtered = {0};
    SeriesMonitor monitor = new SeriesMonitor("s", settings, SeriesMonitor.Listener.NONE);
    monitor.traceForecasts(
        (tail, seq, time, value, forecast) -> {
          test.add(seq, time, value, forecast);
          filtered[0] += forecast != null && forecast.method() == Forecast.Method.FILTERED ? 1 : 0;
        });
    double[] values = model.sample(OBSERVATIONS, 1);
    for (int i = 0; i < values.length; i++) {
      monitor.observe(i * 1_000_000L, values[i]);
    }
    List<BacktestResult> results = test.results();
    System.out.printf(
        Locale.ROOT,
        "| `%s` | %.0f%% | %.2f | %.2f | %.2f |%n",
        model,
        100.0 * filtered[0] / results.get(0).forecasts(),
        results.get(0).tailwatch().breaches() / results.get(0).expectedBreaches(),
        results.get(1).tailwatch().breaches() / results.get(1).expectedBreaches(),
        results.get(0).tailwatch().pinballOver(results.get(0).historicalSimulation()));
  }
}
