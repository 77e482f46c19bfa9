package dev.tailwatch.monitor.forecast;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.evt.forecast.SumScale;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The forecasts of one series and tail. They are made on values without their season, and then
 * given the level and the spread of the time at which the next observation is due. What is scored
 * is exactly what an estimate would have published.
 *
 * <p>Observations are read from the window in runs, whenever something is asked for. That gives the
 * same results as one at a time, and keeps the filter's state out of the cache in between.
 */
public final class TailForecasts {

  /** The usual time between observations is measured, and sums are simulated, once in so many. */
  private static final int PACE_EVERY = 250;

  private final Tail tail;
  private final AdjustedWindow window;

  /** The scored probability, then those that are published, then those that alerts watch. */
  private final double[] probabilities;

  private final int published;

  private final @Stored(8) HorizonLevels sums;
  private final @Stored(2) PlainLevels plain;

  private final @Stored(5) ScoreCard card = new ScoreCard();
  private @Stored(4) RiskForecaster forecaster;
  private @Stored(3) PinballLosses losses = new PinballLosses();
  private @Stored(1) long spacingMicros;

  /** Whether the series has been negative, and so can be one of changes. */
  private @Stored(9) boolean fell;

  // The newest positions that the forecaster and the score card have seen.
  private @Stored(6) long takenSeq;
  private @Stored(7) long scoredSeq;

  /**
   * Follows a window.
   *
   * @param horizon how many observations a forecast is for
   * @param published the probabilities of the levels in a forecast
   * @param watched those of any others that will be asked for
   */
  public TailForecasts(
      String series,
      Tail tail,
      AdjustedWindow window,
      int horizon,
      List<Double> published,
      List<Double> watched) {
    this.tail = tail;
    this.window = window;
    this.published = published.size();
    probabilities =
        Stream.of(List.of(Forecast.SCORED), published, watched)
            .flatMap(List::stream)
            .mapToDouble(p -> p)
            .toArray();
    sums = new HorizonLevels(series, horizon, probabilities);
    plain = new PlainLevels(probabilities);
    forecaster = new RiskForecaster(probabilities);
  }

  /** Call after each observation was added to the window. */
  public void added() {
    if (window.observed().count() % PACE_EVERY == 0) {
      readWindow();
      measurePace();
      sums.simulate(forecaster, window.values());
    }
  }

  /** Takes the next watched value ahead of the window, whose season is about to change. */
  public void scoreAhead(double value) {
    readWindow();
    if (scoredSeq == takenSeq) {
      score(value);
    }
  }

  /** Scores and learns what is new in the window. Call it before those values are replaced. */
  @Stored.BeforeSave
  public void readWindow() {
    int n = (int) (window.observed().count() - takenSeq);
    double[] observed = window.observed().last(n);
    double[] adjusted = window.isSeasonal() ? window.values().last(n) : observed;
    for (int i = 0; i < n; i++) {
      if (scoredSeq == takenSeq) {
        score(observed[i]);
      }
      if (forecaster.isInformative()) {
        losses.add(adjusted[i], forecaster.valueAtRisk(Forecast.SCORED), plain.quantile(0));
      }
      fell |= tail.signed(observed[i]) < 0;
      forecaster.add(adjusted[i]);
      takenSeq++;
    }
  }

  private void score(double value) {
    double level = Double.NaN;
    if (takenSeq >= RiskForecaster.WARM_UP && !(value == 0 && isStale())) {
      level = restore(isFiltered() ? forecaster.valueAtRisk(Forecast.SCORED) : plain.quantile(0));
    }
    card.add(++scoredSeq, value, Double.isFinite(level) ? level : Double.NaN);
  }

  /** Takes the fit of an estimate by count to the adjusted window. */
  public void estimated(Extremes fit) {
    readWindow();
    plain.take(fit, window.observed().size());
  }

  /** Learns anew from the window, whose values are now adjusted in another way. The score stays. */
  public void startOver() {
    revalued(Revaluation.NEW_SIZE);
  }

  /** The same for a book's past, but it keeps what a small difference leaves true. */
  public void revalued(Revaluation how) {
    // The filter's sums are in volatilities, and take longer to simulate than all the rest.
    boolean keepsSums = how == Revaluation.DRIFT && isFiltered();
    plain.forget();
    losses = how == Revaluation.NEW_SIZE ? new PinballLosses() : losses;
    forecaster = new RiskForecaster(probabilities);
    Window values = window.values();
    for (long seq = values.first(); seq <= values.count(); seq++) {
      forecaster.add(values.value(seq));
    }
    if (values.count() > 0) {
      measurePace();
    }
    takenSeq = values.count();
    scoredSeq = Math.max(scoredSeq, takenSeq);
    if (!keepsSums) {
      sums.simulate(forecaster, values);
    }
  }

  /** For what follows the window's newest observation; null while there is none. */
  public @Nullable Forecast next() {
    if (!isReady()) {
      return null;
    }
    boolean filtered = isFiltered();
    List<Forecast.Level> oneStep = published(this::oneStep);
    boolean summed = sums.horizon() > 1;
    List<Forecast.Level> risk = summed ? published(overHorizon()) : oneStep;
    if (risk.isEmpty()) {
      return null;
    }
    return new Forecast(
        filtered ? Forecast.Method.FILTERED : Forecast.Method.PLAIN,
        filtered ? forecaster.volatility() * window.season().spread(dueMicros()) : null,
        risk,
        card.score(),
        summed ? sums.horizon() : null,
        summed ? oneStep : null,
        isStale() ? true : null);
  }

  /**
   * One level of the next forecast; null if there is none.
   *
   * @param probability one that is published or watched
   * @param summed whether it is for the horizon, or else for one observation
   */
  public Forecast.@Nullable Level next(double probability, boolean summed) {
    if (!isReady()) {
      return null;
    }
    int i = 0;
    while (probabilities[i] != probability) {
      i++;
    }
    Forecast.Level level = summed && sums.horizon() > 1 ? overHorizon().apply(i) : oneStep(i);
    return level.finite() ? level : null;
  }

  private boolean isReady() {
    readWindow();
    return takenSeq >= RiskForecaster.WARM_UP;
  }

  private List<Forecast.Level> published(IntFunction<Forecast.Level> levels) {
    List<Forecast.Level> risk = new ArrayList<>(published);
    for (int i = 1; i <= published; i++) {
      Forecast.Level level = levels.apply(i);
      if (level.finite()) {
        risk.add(level);
      }
    }
    return risk;
  }

  private Forecast.Level oneStep(int i) {
    double p = probabilities[i];
    return isFiltered()
        ? level(i, restore(forecaster.valueAtRisk(p)), restore(forecaster.expectedShortfall(p)))
        : level(i, restore(plain.quantile(i)), restore(plain.shortfall(i)));
  }

  /** Each coming observation counts with the level and the spread of the time when it is due. */
  private IntFunction<Forecast.Level> overHorizon() {
    boolean filtered = isFiltered();
    double[] spreads = new double[sums.horizon()];
    double levels = 0;
    for (int step = 0; step < spreads.length; step++) {
      long time = dueMicros() + step * spacingMicros;
      spreads[step] = window.season().spread(time);
      levels += tail.signed(window.season().restore(time, 0));
    }
    SumScale adjusted = filtered ? forecaster.sum(spreads) : sums.plainScale(spreads);
    SumScale sum = new SumScale(adjusted.mean() + levels, adjusted.scale());
    return i ->
        level(
            i,
            possible(sum.at(sums.quantile(i, filtered))),
            possible(sum.at(sums.shortfall(i, filtered))));
  }

  private double possible(double level) {
    return tail.signed(window.possible(tail.signed(level)));
  }

  private Forecast.Level level(int i, double quantile, double shortfall) {
    return new Forecast.Level(probabilities[i], tail.signed(quantile), tail.signed(shortfall));
  }

  /** The latest 1% levels, oldest first. */
  public List<Forecast.Past> past() {
    readWindow();
    return card.past(window.observed(), tail);
  }

  /** Whether a series of changes stands still. Its levels then hold, and prove nothing by that. */
  private boolean isStale() {
    return forecaster.isStuck() && window.observed().value(takenSeq) == 0 && fell;
  }

  /** The filter also stands in where the window has no figure. */
  private boolean isFiltered() {
    return ((forecaster.isInformative() && !losses.filterIsWorse())
            || Double.isNaN(plain.quantile(0)))
        && !Double.isNaN(forecaster.valueAtRisk(Forecast.SCORED));
  }

  private double restore(double level) {
    return window.isSeasonal() ? window.restore(dueMicros(), level) : level;
  }

  private long dueMicros() {
    return window.observed().time(takenSeq) + spacingMicros;
  }

  private void measurePace() {
    spacingMicros = Math.round(window.observed().pace().spacingMicros());
  }

  /** Ends a load, once the window is adjusted. Forecasts that were not stored are learnt. */
  public void resume() {
    if (takenSeq != window.observed().count()) {
      startOver();
    } else if (!sums.isCurrent()) {
      sums.simulate(forecaster, window.values());
    }
  }
}
