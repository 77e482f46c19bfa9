package dev.tailwatch.monitor.estimate;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.baseline.Season;
import dev.tailwatch.evt.Extremes;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.Tail;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells what was taken out of a window, and what is still to be learnt. */
record BaselineRecords(Tail tail, List<Double> probabilities) {
  private static final String NO_SEASON_YET =
      "the level swings slowly, as with a season, and learning one takes two to four cycles; until"
          + " then a busy hour cannot be told from a burst, so there is no extremal index";
  private static final String NO_WEEK_YET =
      "a day in the window is unlike the others, as on a weekend, and learning the week takes 14"
          + " days; until then there is no extremal index";

  private static final String CLOCKS_CHANGED =
      "the daily rhythm moved by an hour on about %s, which can raise alerts for two weeks. If the"
          + " clocks changed then, set season.time_zone to the zone that the series follows, such"
          + " as Europe/Berlin";

  Baseline of(Fits fits) {
    AdjustedWindow window = fits.window();
    long now = window.observed().time(window.observed().count());
    List<Baseline.Level> risk = new ArrayList<>();
    if (fits.adjusted() instanceof Extremes.Fit fit) {
      for (double probability : probabilities) {
        double level = tail.signed(window.restore(now, fit.risk().quantile(probability)));
        risk.add(new Baseline.Level(probability, level));
      }
    }
    double median = tail.signed(fits.median());
    double expected = window.possible(window.season().restore(now, median));
    double[] range =
        Double.isFinite(expected) && window.isSeasonal() ? window.season().range(median) : null;
    int steps = window.steps();
    return new Baseline(
        kind(window),
        window.isDrifting() ? true : null,
        steps > 0 ? steps : null,
        expected,
        risk,
        range == null
            ? null
            : new Baseline.Swing(window.possible(range[0]), window.possible(range[1])),
        window.season().clockChange().map(CLOCKS_CHANGED::formatted).orElse(null));
  }

  /** Why θ would mislead for now; null if it would not. */
  static @Nullable String stillLearning(AdjustedWindow window) {
    Window observed = window.observed();
    Season season = window.season();
    if (window.isSeasonal()) {
      return season.hasOddDaySince(observed.time(observed.first())) ? NO_WEEK_YET : null;
    }
    return window.isUnlearnt() ? NO_SEASON_YET : null;
  }

  private static Baseline.Kind kind(AdjustedWindow window) {
    return switch (window.season().kind()) {
      case NONE -> window.isDrifting() ? Baseline.Kind.DRIFT : Baseline.Kind.NONE;
      case DAILY -> Baseline.Kind.DAILY;
      case WEEKLY -> Baseline.Kind.WEEKLY;
      case PERIODIC -> Baseline.Kind.PERIODIC;
    };
  }
}
