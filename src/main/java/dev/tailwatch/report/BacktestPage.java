package dev.tailwatch.report;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.SeriesTail;
import dev.tailwatch.replay.BacktestRun;
import dev.tailwatch.web.BacktestPlot;
import dev.tailwatch.web.HtmlReport;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The page of a backtest, with the plot of each series and tail. */
public final class BacktestPage implements BacktestRun.Listener {
  private final Map<SeriesTail, BacktestPlot> plots = new HashMap<>();

  @Override
  public void met(SeriesTail of, long seq, long timeMicros, double value, Forecast forecast) {
    plots
        .computeIfAbsent(of, key -> new BacktestPlot(key.tail()))
        .add(seq, timeMicros, value, forecast, plots.size());
  }

  /** {@code numbered} is true if the times are row numbers. */
  public void write(Path file, String title, boolean numbered, List<List<BacktestResult>> results) {
    HtmlReport.writeBacktest(
        file,
        title,
        numbered,
        results,
        each -> requireNonNull(plots.get(new SeriesTail(each.series(), each.tail()))));
  }
}
