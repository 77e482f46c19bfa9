package dev.tailwatch.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Tail;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The observations of a backtest with their forecasts, as many as a page can draw. Those that held
 * and those that breached are thinned each on their own, so every breach stays unless there are
 * thousands.
 */
final class BacktestPlot {
  /** Of each kind, in one plot: 40 years of daily closes. */
  private static final int MOST = 10_000;

  private static final int IN_ALL = 200_000;
  private static final int LEAST = 250;

  private final Tail tail;
  private final Thinned<Point> held = new Thinned<>();
  private final Thinned<Point> breached = new Thinned<>();

  private record Point(long seq, long timeMicros, double value, Forecast forecast) {}

  BacktestPlot(Tail tail) {
    this.tail = tail;
  }

  /** Takes an observation that had a forecast, and how many plots there are so far. */
  void add(long seq, long timeMicros, double value, Forecast forecast, int plots) {
    boolean breach = forecast.risk().stream().anyMatch(level -> breaches(value, level));
    (breach ? breached : held)
        .add(
            new Point(seq, timeMicros, value, forecast),
            Math.max(LEAST, Math.min(MOST, IN_ALL / plots)));
  }

  private boolean breaches(double value, Forecast.@Nullable Level level) {
    return level != null && tail.signed(value) > tail.signed(level.quantile());
  }

  /** Each result with the levels and breaches of its probability, and the observations. */
  ObjectNode toJson(List<BacktestResult> results) {
    List<Point> points = new ArrayList<>(held.kept());
    points.addAll(breached.kept());
    points.sort((one, other) -> Long.compare(one.seq, other.seq));
    ObjectNode json = Json.object();
    ObjectNode observations =
        json.putObject("observations").put("count", held.seen() + breached.seen());
    points.stream().map(Point::seq).forEach(observations.putArray("seq")::add);
    points.stream().map(Point::timeMicros).forEach(observations.putArray("time_us")::add);
    points.stream().map(Point::value).forEach(observations.putArray("value")::add);
    ArrayNode all = json.putArray("results");
    for (BacktestResult result : results) {
      ObjectNode each = (ObjectNode) Json.tree(result);
      ArrayNode quantiles = each.putArray("quantile");
      ArrayNode breaches = each.putArray("breached");
      for (Point point : points) {
        Forecast.Level level = point.forecast.at(result.probability());
        quantiles.add(level == null ? null : Double.valueOf(level.quantile()));
        breaches.add(breaches(point.value, level) ? 1 : 0);
      }
      all.add(each);
    }
    return json;
  }
}
