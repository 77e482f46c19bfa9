package dev.tailwatch.web;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.SeriesTail;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The page of a backtest, with the plot of each series and tail. */
public final class BacktestPage {
  private final Map<SeriesTail, BacktestPlot> plots = new HashMap<>();

  /** Takes an observation that had a forecast. */
  public void met(SeriesTail of, long seq, long timeMicros, double value, Forecast forecast) {
    plots
        .computeIfAbsent(of, key -> new BacktestPlot(key.tail()))
        .add(seq, timeMicros, value, forecast, plots.size());
  }

  /** {@code numbered} is true if the times are row numbers. */
  public void write(Path file, String title, boolean numbered, List<List<BacktestResult>> results) {
    ObjectNode report = Json.object().put("title", title).put("numbered", numbered);
    ArrayNode series = report.putArray("series");
    for (List<BacktestResult> each : results) {
      SeriesTail key = new SeriesTail(each.get(0).series(), each.get(0).tail());
      series.add(
          series.size() < HtmlReport.MOST_PLOTTED
              ? requireNonNull(plots.get(key)).toJson(each)
              : Json.object().set("results", Json.tree(each)));
    }
    HtmlReport.write(file, HtmlDocument.backtest(report));
  }
}
