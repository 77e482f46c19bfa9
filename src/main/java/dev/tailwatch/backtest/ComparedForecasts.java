package dev.tailwatch.backtest;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A user's own values at risk, each dated as the first observation that it is for. */
public final class ComparedForecasts {
  private final String column;
  private final double probability;
  private final Map<String, Map<Long, Double>> bySeries = new HashMap<>();

  /** The series that has taken the forecasts of a file with only one, under another name. */
  private @Nullable String taker;

  public ComparedForecasts(String column, double probability) {
    this.column = column;
    this.probability = probability;
  }

  public void add(Observation level) {
    bySeries
        .computeIfAbsent(level.series(), name -> new HashMap<>())
        .put(level.timeMicros(), level.value());
  }

  double probability() {
    return probability;
  }

  /** The levels of a series by time. */
  Map<Long, Double> of(String series) {
    if (bySeries.size() != 1 || bySeries.containsKey(series)) {
      return bySeries.getOrDefault(series, Map.of());
    }
    if (taker != null && !taker.equals(series)) {
      throw new BadInputException(
          "--compare "
              + column
              + " holds the forecasts of one series, but there are "
              + taker
              + " and "
              + series
              + "; choose one with --value");
    }
    taker = series;
    return bySeries.values().iterator().next();
  }
}
