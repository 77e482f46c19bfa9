package dev.tailwatch.web;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.BacktestSummary;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.SeriesTail;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The page of a backtest, with the plot of each series and tail. */
public final class BacktestPage {
  private final Map<SeriesTail, BacktestPlot> plots = new HashMap<>();

  /** Takes an observation that had a forecast. */
  public void met(SeriesTail of, long seq, long timeMicros, double value, Forecast forecast) {
    plots
        .computeIfAbsent(of, key -> new BacktestPlot(key.tail()))
        .add(seq, timeMicros, value, forecast, plots.size());
  }

  /**
   * What the page says of the whole backtest.
   *
   * @param numbered whether the times are row numbers
   */
  public record Heading(
      String title, boolean numbered, List<String> warnings, List<BacktestSummary> summaries) {}

  /** {@code transforms} names the transform of each series. */
  public void write(
      Path file,
      Heading heading,
      List<List<BacktestResult>> results,
      UnaryOperator<String> transforms) {
    ObjectNode report = (ObjectNode) Json.tree(heading);
    ArrayNode series = report.putArray("series");
    for (List<BacktestResult> each : results) {
      SeriesTail key = new SeriesTail(each.get(0).series(), each.get(0).tail());
      ObjectNode view =
          series.size() < HtmlReport.MOST_PLOTTED
              ? requireNonNull(plots.get(key)).toJson(each)
              : Json.object().set("results", Json.tree(each));
      series.add(view.put("transform", transforms.apply(key.series())));
    }
    HtmlReport.write(file, HtmlDocument.backtest(report));
  }
}
