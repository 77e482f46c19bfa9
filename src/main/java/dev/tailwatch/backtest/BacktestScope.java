package dev.tailwatch.backtest;

import org.jspecify.annotations.Nullable;

/**
 * What a backtest scores. The forecasts learn from all that came before it.
 *
 * @param fromMicros the earliest time at which a scored period may begin
 * @param toMicros the latest
 * @param compared the user's own forecasts; null if there are none
 */
public record BacktestScope(long fromMicros, long toMicros, @Nullable ComparedForecasts compared) {
  public static final BacktestScope ALL = new BacktestScope(Long.MIN_VALUE, Long.MAX_VALUE, null);

  /** Whether it has a start or an end. */
  public boolean isBounded() {
    return fromMicros != ALL.fromMicros || toMicros != ALL.toMicros;
  }

  boolean covers(long timeMicros) {
    return timeMicros >= fromMicros && timeMicros <= toMicros;
  }
}
