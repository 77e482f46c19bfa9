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
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.text.Labelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    replay = new Replay(settings, Labelling.BRACES, record -> {});
    replay.onStart(
        (series, monitor) -> {
          Arrays.stream(Tail.values()).forEach(tail -> tests.remove(new SeriesTail(series, tail)));
          monitor.traceForecasts(
              (tail, seq, time, value, forecast) ->
                  met(new SeriesTail(series, tail), seq, time, value, forecast));
        });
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
      for (SeriesSummary summary : tails) {
        SeriesTail key = new SeriesTail(name, summary.estimate().tail());
        Optional.ofNullable(note(key, summary, series.monitor().transform()))
            .ifPresent(note -> notes.add(key + ": " + note));
      }
    }
    return notes;
  }

  private @Nullable String note(SeriesTail key, SeriesSummary summary, Transform transform) {
    Estimate last = summary.estimate();
    int least = RiskForecaster.WARM_UP;
    if (summary.seq() <= least) {
      return "forecasts begin after " + least + " observations, and it has " + summary.seq();
    }
    if (requireNonNull(tests.get(key)).results().isEmpty()) {
      boolean degenerate = last.status() == Estimate.Status.DEGENERATE;
      return "no forecasts: " + (degenerate ? last.reason() : "its values gave no finite level");
    }
    Baseline baseline = last.baseline();
    boolean drifts = baseline != null && baseline.kind() == Baseline.Kind.DRIFT;
    return drifts && transform == Transform.NONE
        ? "its level drifts. If these are prices, test their losses instead, with --transform"
            + " log-return --tail lower"
        : last.note();
  }
}
