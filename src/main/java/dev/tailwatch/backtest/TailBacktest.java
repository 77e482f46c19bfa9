package dev.tailwatch.backtest;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.SeriesTail;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.prepare.Standstill;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scores of one series and tail, for each probability of its settings and each method. */
public final class TailBacktest {
  private final SeriesTail of;
  private final Tail tail;
  private final int horizon;
  private final BacktestScope scope;
  private final Listener listener;
  private final HistoricalSimulation historical;
  private final EwmaNormal normal;
  private final Standstill standstill = new Standstill();
  private final Card[] cards;

  /** Those that have begun and not ended, oldest first. */
  private final Deque<Period> open = new ArrayDeque<>();

  /** Receives each period that was scored: its first position and time, and its sum. */
  @FunctionalInterface
  public interface Listener {
    void met(SeriesTail of, long seq, long timeMicros, double value, Forecast forecast);
  }

  /** A value at risk and a shortfall, on the watched scale. */
  private record Loss(double valueAtRisk, double shortfall) {}

  /** What each method forecast at one probability. */
  private record Forecasts(Card card, List<Loss> byMethod) {}

  private static final class Period {
    final long seq;
    final long timeMicros;
    final @Nullable Forecast forecast;
    final List<Forecasts> levels = new ArrayList<>();
    double sum;

    Period(long seq, long timeMicros, @Nullable Forecast forecast) {
      this.seq = seq;
      this.timeMicros = timeMicros;
      this.forecast = forecast;
    }
  }

  /** The scores at one probability. */
  private final class Card {
    final double p;

    /** Tailwatch, historical simulation, the EWMA normal, and perhaps the user's. */
    final List<PeriodBacktest> methods;

    final @Nullable Map<Long, Double> compared;

    /** Turns the user's levels to the watched scale, whether or not they wrote losses positive. */
    double comparedSign;

    long unmatched;
    long fromMicros;
    long toMicros;

    Card(double p) {
      this.p = p;
      ComparedForecasts own = scope.compared();
      compared = own != null && own.probability() == p ? own.of(of.series()) : null;
      methods =
          Stream.generate(() -> new PeriodBacktest(p, horizon))
              .limit(compared == null ? 3 : 4)
              .toList();
    }

    long forecasts() {
      return methods.get(0).forecasts();
    }
  }

  public TailBacktest(String series, Tail tail, SeriesSettings settings) {
    this(
        new SeriesTail(series, tail),
        settings,
        BacktestScope.ALL,
        (key, seq, time, value, forecast) -> {});
  }

  public TailBacktest(
      SeriesTail of, SeriesSettings settings, BacktestScope scope, Listener listener) {
    this.of = of;
    this.tail = of.tail();
    this.horizon = settings.horizon();
    this.scope = scope;
    this.listener = listener;
    double[] probabilities =
        settings.estimators().probabilities().stream().distinct().mapToDouble(p -> p).toArray();
    int size = settings.window().size();
    historical =
        new HistoricalSimulation(
            size,
            Micros.of(settings.window().maxAge()),
            Arrays.stream(probabilities).max().orElse(0));
    normal = new EwmaNormal(size, probabilities, horizon);
    cards = Arrays.stream(probabilities).mapToObj(Card::new).toArray(Card[]::new);
  }

  /** Takes each observation, in the sign of the series, with the forecast made before it. */
  public void add(long seq, long timeMicros, double value, @Nullable Forecast forecast) {
    boolean covered = scope.covers(timeMicros);
    open.add(begin(seq, timeMicros, covered ? forecast : null));
    open.forEach(period -> period.sum += value);
    if (covered) {
      standstill.add(timeMicros, value);
    }
    if (open.size() == horizon) {
      end(open.remove());
    }
    normal.add(tail.orient(value));
  }

  private Period begin(long seq, long timeMicros, @Nullable Forecast forecast) {
    Period period = new Period(seq, timeMicros, forecast);
    for (int i = 0; forecast != null && i < cards.length; i++) {
      Card card = cards[i];
      Forecast.Level level = forecast.at(card.p);
      if (level == null || !Double.isFinite(normal.valueAtRisk(i)) || historical.isEmpty()) {
        continue;
      }
      Double shortfall = level.expectedShortfall();
      double own = tail.signed(level.quantile());
      List<Loss> losses = new ArrayList<>(4);
      losses.add(new Loss(own, shortfall == null ? Double.NaN : tail.signed(shortfall)));
      losses.add(new Loss(historical.valueAtRisk(card.p), historical.expectedShortfall(card.p)));
      losses.add(new Loss(normal.valueAtRisk(i), normal.expectedShortfall(i)));
      if (card.compared != null) {
        Double given = card.compared.get(timeMicros);
        if (given == null) {
          card.unmatched++;
          continue;
        }
        if (card.comparedSign == 0) {
          card.comparedSign = Math.signum(given) * Math.signum(own);
        }
        losses.add(new Loss(card.comparedSign * given, Double.NaN));
      }
      period.levels.add(new Forecasts(card, losses));
    }
    return period;
  }

  private void end(Period period) {
    double loss = tail.orient(period.sum);
    if (!Double.isFinite(loss)) {
      return;
    }
    for (Forecasts levels : period.levels) {
      Card card = levels.card;
      if (card.forecasts() == 0) {
        card.fromMicros = period.timeMicros;
      }
      card.toMicros = period.timeMicros;
      for (int i = 0; i < card.methods.size(); i++) {
        Loss level = levels.byMethod.get(i);
        card.methods
            .get(i)
            .add(period.seq, period.timeMicros, loss, level.valueAtRisk, level.shortfall);
      }
    }
    if (period.forecast != null && !period.levels.isEmpty()) {
      List<Forecast.Level> scored =
          period.levels.stream()
              .map(each -> requireNonNull(period.forecast.at(each.card.p)))
              .toList();
      listener.met(of, period.seq, period.timeMicros, period.sum, period.forecast.with(scored));
    }
    historical.add(period.timeMicros, loss);
  }

  /** How many forecasts were left out because the user had none beside them. */
  public long unmatched() {
    return Arrays.stream(cards).mapToLong(card -> card.unmatched).sum();
  }

  /** One for each probability that had a forecast. */
  public List<BacktestResult> results() {
    return Arrays.stream(cards).filter(card -> card.forecasts() > 0).map(this::result).toList();
  }

  private BacktestResult result(Card card) {
    List<BacktestResult.Scores> scores = card.methods.stream().map(PeriodBacktest::scores).toList();
    BacktestVerdict verdict =
        new BacktestVerdict(card.p, card.forecasts(), horizon, scores, standstill);
    return new BacktestResult(
        of.series(),
        tail,
        card.p,
        horizon == 1 ? null : horizon,
        Micros.toInstant(card.fromMicros),
        Micros.toInstant(card.toMicros),
        card.forecasts(),
        card.p * card.forecasts(),
        verdict.passed(),
        verdict.text(),
        scores.get(0),
        scores.get(1),
        scores.get(2),
        card.compared == null ? null : scores.get(3));
  }
}
