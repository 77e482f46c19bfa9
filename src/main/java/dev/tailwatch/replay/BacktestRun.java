package dev.tailwatch.replay;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.backtest.TailBacktest;
import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.SeriesTail;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.prepare.Transform;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A replay that scores what its monitors forecast. */
public final class BacktestRun {
  private final Function<String, SeriesSettings> settings;
  private final List<Listener> listeners = new ArrayList<>();
  private final Replay replay;
  private final Map<SeriesTail, TailBacktest> tests = new LinkedHashMap<>();

  /** Receives each observation that had a forecast, with that forecast. */
  @FunctionalInterface
  public interface Listener {
    void met(SeriesTail of, long seq, long timeMicros, double value, Forecast forecast);
  }

  public BacktestRun(Function<String, SeriesSettings> settings) {
    this.settings = settings;
    replay = new Replay(settings, record -> {});
    replay.onStart(
        series ->
            series
                .monitor()
                .traceForecasts(
                    (tail, seq, time, value, forecast) ->
                        met(new SeriesTail(series.name(), tail), seq, time, value, forecast)));
  }

  public void tell(Listener listener) {
    listeners.add(listener);
  }

  public void observe(Observation observation) {
    replay.observe(observation);
  }

  private void met(
      SeriesTail of, long seq, long timeMicros, double value, @Nullable Forecast forecast) {
    tests
        .computeIfAbsent(
            of, key -> new TailBacktest(key.series(), key.tail(), settings.apply(key.series())))
        .add(timeMicros, value, forecast);
    if (forecast != null) {
      listeners.forEach(each -> each.met(of, seq, timeMicros, value, forecast));
    }
  }

  public void finish() {
    replay.finish(false);
  }

  /** For each series and tail that had a forecast, its results by probability. */
  public List<List<BacktestResult>> results() {
    return tests.values().stream()
        .map(TailBacktest::results)
        .filter(each -> !each.isEmpty())
        .toList();
  }

  /** What was skipped, which series have no result, and what is odd about the data. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (Replay.Series series : replay.series()) {
      String name = series.name();
      series
          .monitor()
          .skipped()
          .forEach(
              (reason, count) ->
                  notes.add(name + ": skipped " + count + ": " + reason.explanation()));
      List<SeriesSummary> tails = series.monitor().summaries();
      if (tails.isEmpty()) {
        notes.add(name + ": no observation is left after the transform");
      }
      tails.forEach(summary -> addNote(summary, notes));
    }
    return notes;
  }

  private void addNote(SeriesSummary summary, List<String> notes) {
    Estimate last = summary.estimate();
    SeriesTail key = new SeriesTail(last.series(), last.tail());
    String name = key + ": ";
    TailBacktest test = requireNonNull(tests.get(key));
    if (summary.seq() <= RiskForecaster.WARM_UP) {
      notes.add(
          name
              + "forecasts begin after "
              + RiskForecaster.WARM_UP
              + " observations, and it has "
              + summary.seq());
    } else if (test.results().isEmpty()) {
      boolean degenerate = last.status() == Estimate.Status.DEGENERATE;
      notes.add(
          name
              + "no forecasts: "
              + (degenerate ? last.reason() : "its values gave no finite level in time"));
    } else if (drifts(last)) {
      notes.add(
          name
              + "its level drifts. If these are prices, test their losses instead, with --transform"
              + " log-return --tail lower");
    } else if (last.note() != null) {
      notes.add(name + last.note());
    }
  }

  private boolean drifts(Estimate last) {
    Baseline baseline = last.baseline();
    return baseline != null
        && baseline.kind() == Baseline.Kind.DRIFT
        && settings.apply(last.series()).transform() == Transform.NONE;
  }
}
