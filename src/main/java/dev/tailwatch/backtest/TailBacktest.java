package dev.tailwatch.backtest;

import dev.tailwatch.evt.forecast.Backtest;
import dev.tailwatch.evt.forecast.LikelihoodRatio;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.SeriesSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The scores of one series and tail, for each probability of its settings and each method. */
public final class TailBacktest {
  private final String series;
  private final Tail tail;
  private final double[] probabilities;
  private final HistoricalSimulation historical;
  private final EwmaNormal normal;
  private final Card[] cards;

  private static final class Card {
    final Backtest own;
    final Backtest historical;
    final Backtest normal;
    long fromMicros;
    long toMicros;

    Card(double p) {
      own = new Backtest(p);
      historical = new Backtest(p);
      normal = new Backtest(p);
    }
  }

  public TailBacktest(String series, Tail tail, SeriesSettings settings) {
    this.series = series;
    this.tail = tail;
    probabilities =
        settings.estimators().probabilities().stream().distinct().mapToDouble(p -> p).toArray();
    int size = settings.window().size();
    historical =
        new HistoricalSimulation(
            size,
            Micros.of(settings.window().maxAge()),
            Arrays.stream(probabilities).max().orElse(0));
    normal = new EwmaNormal(size, probabilities);
    cards = Arrays.stream(probabilities).mapToObj(Card::new).toArray(Card[]::new);
  }

  /** Takes each observation, in the sign of the series, with the forecast made before it. */
  public void add(long timeMicros, double value, @Nullable Forecast forecast) {
    double loss = tail.orient(value);
    for (int i = 0; forecast != null && i < probabilities.length; i++) {
      Forecast.Level level = forecast.at(probabilities[i]);
      if (level != null && Double.isFinite(normal.valueAtRisk(i))) {
        score(i, timeMicros, loss, level);
      }
    }
    historical.add(timeMicros, loss);
    normal.add(loss);
  }

  private void score(int i, long timeMicros, double loss, Forecast.Level level) {
    Card card = cards[i];
    if (card.own.forecasts() == 0) {
      card.fromMicros = timeMicros;
    }
    card.toMicros = timeMicros;
    Double shortfall = level.expectedShortfall();
    card.own.add(
        loss,
        tail.signed(level.quantile()),
        shortfall == null ? Double.NaN : tail.signed(shortfall));
    double p = probabilities[i];
    card.historical.add(loss, historical.valueAtRisk(p), historical.expectedShortfall(p));
    card.normal.add(loss, normal.valueAtRisk(i), normal.expectedShortfall(i));
  }

  /** One for each probability that had a forecast. */
  public List<BacktestResult> results() {
    List<BacktestResult> results = new ArrayList<>();
    for (int i = 0; i < cards.length; i++) {
      Card card = cards[i];
      if (card.own.forecasts() > 0) {
        BacktestVerdict verdict =
            BacktestVerdict.of(probabilities[i], card.own, card.historical, card.normal);
        results.add(
            new BacktestResult(
                series,
                tail,
                probabilities[i],
                Micros.toInstant(card.fromMicros),
                Micros.toInstant(card.toMicros),
                card.own.forecasts(),
                card.own.expectedBreaches(),
                verdict.passed(),
                verdict.text(),
                scores(card.own),
                scores(card.historical),
                scores(card.normal)));
      }
    }
    return results;
  }

  private static BacktestResult.Scores scores(Backtest test) {
    return new BacktestResult.Scores(
        test.breaches(),
        test(test.kupiec()),
        test(test.christoffersen()),
        new BacktestResult.Basel(
            test.recentBreaches(),
            Forecast.Zone.valueOf(test.zone().name()),
            test.mostBreaches(),
            Forecast.Zone.valueOf(test.worstZone().name())),
        test.z2(),
        test.pinballLoss());
  }

  private static BacktestResult.Test test(LikelihoodRatio ratio) {
    return new BacktestResult.Test(ratio.statistic(), ratio.pValue());
  }
}
