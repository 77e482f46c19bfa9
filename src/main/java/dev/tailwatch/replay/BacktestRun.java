package dev.tailwatch.replay;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.backtest.BacktestScope;
import dev.tailwatch.backtest.TailBacktest;
import dev.tailwatch.book.BookRule;
import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.SeriesTail;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.stage.SpillFile;
import dev.tailwatch.text.Labelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A replay that scores what its monitors forecast. */
public final class BacktestRun {
  private final Function<String, SeriesSettings> settings;
  private final BacktestScope scope;
  private final List<TailBacktest.Listener> listeners = new ArrayList<>();
  private final Replay replay;
  private final Map<SeriesTail, TailBacktest> tests = new LinkedHashMap<>();
  private final Map<String, SeriesMonitor> monitors = new HashMap<>();

  /** {@code spill} holds the books' prices until all have been read. */
  public BacktestRun(
      Function<String, SeriesSettings> settings,
      List<BookRule> books,
      SpillFile spill,
      BacktestScope scope) {
    this.settings = settings;
    this.scope = scope;
    replay =
        new Replay(settings, new Plan(List.copyOf(books), Labelling.BRACES), spill, record -> {});
    replay.onStart(
        (series, monitor) -> {
          Arrays.stream(Tail.values()).forEach(tail -> tests.remove(new SeriesTail(series, tail)));
          monitors.put(series, monitor);
          monitor.traceForecasts(
              (tail, seq, time, value, forecast) ->
                  tests
                      .computeIfAbsent(new SeriesTail(series, tail), this::start)
                      .add(seq, time, value, forecast));
        });
  }

  public void tell(TailBacktest.Listener listener) {
    listeners.add(listener);
  }

  public void observe(Observation observation) {
    replay.observe(observation);
  }

  private TailBacktest start(SeriesTail key) {
    return new TailBacktest(
        key,
        settings.apply(key.series()),
        scope,
        (of, seq, time, value, forecast) ->
            listeners.forEach(each -> each.met(of, seq, time, value, forecast)));
  }

  /** The transform by which a series was tested. */
  public Transform transform(String series) {
    return requireNonNull(monitors.get(series)).transform();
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
    notes.addAll(replay.notesOfBooks());
    for (Replay.Series series : replay.series()) {
      String name = series.name();
      series
          .monitor()
          .skipped()
          .forEach(
              (reason, count) ->
                  notes.add(name + ": skipped " + count + ": " + reason.explanation()));
      series.monitor().doubts().forEach(doubt -> notes.add(name + ": " + doubt));
      List<SeriesSummary> tails = series.monitor().summaries();
      if (tails.isEmpty() && series.isWatched()) {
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
    TailBacktest test = requireNonNull(tests.get(key));
    if (test.unmatched() > 0) {
      return String.format(
          Locale.ROOT,
          "left out %,d forecasts at the compared level, since the column of --compare has none for"
              + " their times",
          test.unmatched());
    }
    if (test.results().isEmpty()) {
      return "no forecasts: " + whyNone(key, summary);
    }
    Baseline baseline = last.baseline();
    boolean drifts = baseline != null && baseline.kind() == Baseline.Kind.DRIFT;
    return drifts && transform == Transform.NONE
        ? "its level drifts. If these are prices, test their losses instead, with --transform"
            + " log-return --tail lower"
        : last.note();
  }

  private String whyNone(SeriesTail key, SeriesSummary summary) {
    int horizon = settings.apply(key.series()).horizon();
    if (summary.seq() < RiskForecaster.WARM_UP + horizon) {
      return "it ends before the first period of " + horizon + " observations does";
    }
    if (summary.estimate().status() == Estimate.Status.DEGENERATE) {
      return String.valueOf(summary.estimate().reason());
    }
    return scope.isBounded()
        ? "none lies between --from and --to. They begin after the first "
            + RiskForecaster.WARM_UP
            + " observations, and the series ends at "
            + summary.lastObservation()
        : "its values gave no finite level";
  }
}
