package dev.tailwatch.monitor.forecast;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.evt.Extremes;
import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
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

  /** The usual time between observations is measured once in so many. */
  private static final int PACE_EVERY = 250;

  private final Tail tail;
  private final AdjustedWindow window;

  /** The scored probability, then those of the settings. */
  private final double[] probabilities;

  private final @Stored(2) PlainLevels plain;

  private final @Stored(5) ScoreCard card = new ScoreCard();
  private @Stored(4) RiskForecaster forecaster;
  private @Stored(3) Contest contest = new Contest();
  private @Stored(1) long spacingMicros;

  // The newest positions that the forecaster and the score card have seen.
  private @Stored(6) long takenSeq;
  private @Stored(7) long scoredSeq;

  public TailForecasts(Tail tail, AdjustedWindow window, List<Double> published) {
    this.tail = tail;
    this.window = window;
    probabilities =
        DoubleStream.concat(
                DoubleStream.of(Forecast.SCORED), published.stream().mapToDouble(p -> p))
            .toArray();
    plain = new PlainLevels(probabilities);
    forecaster = new RiskForecaster(probabilities);
  }

  /** Call after each observation was added to the window. */
  public void added() {
    if (window.observed().count() % PACE_EVERY == 0) {
      readWindow();
      measurePace();
    }
  }

  /** Takes the next watched value ahead of the window, whose season is about to change. */
  public void scoreAhead(double value) {
    readWindow();
    if (scoredSeq == takenSeq) {
      score(value);
    }
  }

  @Stored.BeforeSave
  void readWindow() {
    int n = (int) (window.observed().count() - takenSeq);
    double[] observed = window.observed().last(n);
    double[] adjusted = window.isSeasonal() ? window.values().last(n) : observed;
    for (int i = 0; i < n; i++) {
      if (scoredSeq == takenSeq) {
        score(observed[i]);
      }
      if (forecaster.isInformative()) {
        contest.add(adjusted[i], forecaster.valueAtRisk(Forecast.SCORED), plain.quantile(0));
      }
      forecaster.add(adjusted[i]);
      takenSeq++;
    }
  }

  private void score(double value) {
    double level = Double.NaN;
    if (takenSeq >= RiskForecaster.WARM_UP) {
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
    plain.forget();
    contest = new Contest();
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
  }

  /** For the observation after the window's newest; null while there is none. */
  public @Nullable Forecast next() {
    if (window.observed().count() < RiskForecaster.WARM_UP) {
      return null;
    }
    readWindow();
    boolean filtered = isFiltered();
    List<Forecast.Level> risk = new ArrayList<>(probabilities.length - 1);
    for (int i = 1; i < probabilities.length; i++) {
      double p = probabilities[i];
      double quantile = restore(filtered ? forecaster.valueAtRisk(p) : plain.quantile(i));
      double shortfall = restore(filtered ? forecaster.expectedShortfall(p) : plain.shortfall(i));
      if (Double.isFinite(quantile)) {
        risk.add(new Forecast.Level(p, tail.signed(quantile), tail.signed(shortfall)));
      }
    }
    if (risk.isEmpty()) {
      return null;
    }
    return new Forecast(
        filtered ? Forecast.Method.FILTERED : Forecast.Method.PLAIN,
        filtered ? forecaster.volatility() * window.season().spread(dueMicros()) : null,
        List.copyOf(risk),
        card.score());
  }

  /** The latest 1% levels, oldest first. */
  public List<Forecast.Past> past() {
    readWindow();
    return card.past(window.observed(), tail);
  }

  /** The filter also stands in where the window has no figure. */
  private boolean isFiltered() {
    return ((forecaster.isInformative() && !contest.filterHasLost())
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
    }
  }
}
