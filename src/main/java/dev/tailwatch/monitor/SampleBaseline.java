package dev.tailwatch.monitor;

import dev.tailwatch.baseline.Adjust;
import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.baseline.Season;
import dev.tailwatch.baseline.SeasonLearner;
import dev.tailwatch.model.Tail;
import dev.tailwatch.window.Pace;
import dev.tailwatch.window.Window;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The baseline of a whole file. Unlike a stream's, it is fitted to the values that it adjusts. */
public final class SampleBaseline {
  private SampleBaseline() {}

  /** From at least one value, after the transform and in the sign of the series. */
  public static AdjustedWindow of(
      long[] timesMicros, double[] values, Tail tail, SeriesSettings settings) {
    int n = values.length;
    Window observed = new Window(n);
    for (int i = 0; i < n; i++) {
      observed.add(timesMicros[i], tail.orient(values[i]));
    }
    boolean enabled = settings.baseline() == Adjust.AUTO;
    AdjustedWindow window =
        new AdjustedWindow(observed, tail == Tail.LOWER, enabled, settings.season());
    if (enabled) {
      window.useInTurn(seasons(observed, tail, settings));
    }
    return window;
  }

  /** A season for each 21 cycles, by the time of the last value that it serves. */
  private static NavigableMap<Long, Season> seasons(
      Window observed, Tail tail, SeriesSettings settings) {
    Pace pace = observed.pace();
    SeasonLearner learner = new SeasonLearner(settings.season(), () -> pace);
    NavigableMap<Long, Season> seasons = new TreeMap<>();
    for (long seq = 1; seq <= observed.count(); seq++) {
      int cycles = learner.cycles();
      learner.add(observed.time(seq), tail.signed(observed.value(seq)));
      if (learner.cycles() > cycles && learner.cycles() % SeasonLearner.CYCLES == 0) {
        seasons.put(observed.time(seq), learner.season());
      }
    }
    seasons.put(Long.MAX_VALUE, learner.finish());
    return seasons;
  }
}
