package dev.tailwatch.backtest;

import dev.tailwatch.evt.forecast.Backtest;
import dev.tailwatch.evt.forecast.LikelihoodRatio;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Micros;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The score of one method at one probability, for periods of one or more observations.
 *
 * <p>Periods of N that begin at every observation overlap, so their breaches come in runs even if
 * the forecasts are right. Every N-th period does not overlap, which gives N plain backtests. Each
 * test reports the worst of them, with N times its p-value: Diebold, Gunther and Tay (1998).
 */
final class PeriodBacktest {
  private static final double SIGNIFICANCE = 0.05;

  private final Backtest all;
  private final Backtest[] apart;
  private long worstMicros;

  PeriodBacktest(double p, int horizon) {
    all = new Backtest(p);
    apart = new Backtest[horizon];
    Arrays.setAll(apart, i -> horizon == 1 ? all : new Backtest(p));
  }

  /** Takes the loss over the period that begins at a position, and what was forecast for it. */
  void add(long seq, long timeMicros, double loss, double valueAtRisk, double expectedShortfall) {
    int most = all.mostBreaches();
    all.add(loss, valueAtRisk, expectedShortfall);
    if (all.mostBreaches() > most) {
      worstMicros = timeMicros;
    }
    if (apart.length > 1) {
      apart[(int) (seq % apart.length)].add(loss, valueAtRisk, expectedShortfall);
    }
  }

  long forecasts() {
    return all.forecasts();
  }

  BacktestResult.Scores scores() {
    return new BacktestResult.Scores(
        all.breaches(),
        worst(Backtest::kupiec, each -> true),
        worst(Backtest::christoffersen, Backtest::breachesFollowBreaches),
        apart.length > 1 ? null : basel(),
        all.z2(),
        all.pinballLoss());
  }

  /** {@code harmful} tells whether a sample departs in a direction that counts against it. */
  private BacktestResult.Test worst(
      Function<Backtest, LikelihoodRatio> test, Predicate<Backtest> harmful) {
    double statistic = 0;
    boolean rejects = false;
    for (Backtest each : apart) {
      LikelihoodRatio ratio = test.apply(each);
      statistic = Math.max(statistic, ratio.statistic());
      rejects |= apart.length * ratio.pValue() < SIGNIFICANCE && harmful.test(each);
    }
    double pValue = Math.min(1, apart.length * new LikelihoodRatio(statistic).pValue());
    return new BacktestResult.Test(statistic, pValue, rejects);
  }

  private BacktestResult.Basel basel() {
    return new BacktestResult.Basel(
        all.recentBreaches(),
        Forecast.Zone.valueOf(all.zone().name()),
        all.mostBreaches(),
        Forecast.Zone.valueOf(all.worstZone().name()),
        all.mostBreaches() == 0 ? null : Micros.toInstant(worstMicros));
  }
}
