package dev.tailwatch.monitor;

import dev.tailwatch.baseline.Season;
import dev.tailwatch.model.Band;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.forecast.Revaluation;
import dev.tailwatch.monitor.prepare.Stage;
import dev.tailwatch.monitor.state.SeriesPages;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The watched tails of one series, and the season that they share. */
final class SeriesTails {
  final SeriesSeason season;
  private final String series;
  private final SeriesSettings settings;
  private final SeriesMonitor.Listener listener;
  private SeriesSettings.Tails watched;
  private TailMonitor[] tails = {};
  private SeriesSilence silence;

  SeriesTails(
      String series,
      SeriesSettings settings,
      SeriesSettings.Tails watched,
      SeriesMonitor.Listener listener) {
    this.series = series;
    this.settings = settings;
    this.listener = listener;
    arrange(watched);
    this.season = new SeriesSeason(settings, () -> tails[0].pace());
  }

  /** Keeps the tails that it has already. */
  private void arrange(SeriesSettings.Tails next) {
    watched = next;
    tails = next.tails().stream().map(this::monitorOf).toArray(TailMonitor[]::new);
    silence = new SeriesSilence(tails);
    if (tails.length == 2) {
      tails[0].oppose(tails[1]);
    }
  }

  private TailMonitor monitorOf(Tail tail) {
    return stream()
        .filter(each -> each.tail() == tail)
        .findAny()
        .orElseGet(() -> new TailMonitor(series, tail, settings, listener));
  }

  /** The array is not to be altered. */
  TailMonitor[] all() {
    return tails;
  }

  Stream<TailMonitor> stream() {
    return Arrays.stream(tails);
  }

  SeriesSilence silence() {
    return silence;
  }

  void observe(
      long timeMicros,
      double observation,
      Band.@Nullable Trace trace,
      Forecast.@Nullable Trace forecastTrace) {
    Season current = season.add(timeMicros, observation);
    for (TailMonitor tail : tails) {
      if (forecastTrace != null) {
        tail.trace(forecastTrace, timeMicros, observation);
      }
      tail.observe(timeMicros, observation, current);
      if (trace != null) {
        tail.trace(trace);
      }
    }
  }

  /** A newly watched tail starts from another's observations. */
  void watch(SeriesSettings.Tails next) {
    if (next == watched) {
      return;
    }
    List<TailMonitor> before = List.of(tails);
    arrange(next);
    for (TailMonitor tail : tails) {
      if (!before.contains(tail)) {
        tail.adopt(before.get(0).window(), before.get(0).tail());
        tail.resume(season.current());
      }
    }
    before.stream().filter(tail -> !List.of(tails).contains(tail)).forEach(TailMonitor::retire);
  }

  /** Gives new tails a past, from which they learn without alerting. */
  void learn(Window past) {
    stream().forEach(tail -> tail.adopt(past, Tail.UPPER));
    season.learnFrom(past, Tail.UPPER);
    stream().forEach(tail -> tail.resume(season.current()));
  }

  /** As {@link SeriesMonitor#revalue}. */
  void revalue(double[] past, Revaluation cause) {
    if (tails.length == 0 || tails[0].isEmpty()) {
      return;
    }
    boolean anew = false;
    for (TailMonitor tail : tails) {
      anew |= tail.replace(past);
    }
    if (anew) {
      season.learnFrom(tails[0].window(), tails[0].tail());
    }
    for (TailMonitor tail : tails) {
      tail.relearn(season.current(), anew ? Revaluation.NEW_SIZE : cause);
    }
  }

  /** Gives again the observations that can still be read. */
  void repeat(Stage to) {
    if (tails.length == 0) {
      return;
    }
    Window window = tails[0].window();
    for (long seq = window.firstReadable(); seq <= window.count(); seq++) {
      to.accept(window.time(seq), tails[0].tail().signed(window.value(seq)));
    }
  }

  /**
   * Goes on from the stored tails and season, as far as they fit.
   *
   * @param sameScale whether they had the present transform
   * @return whether a tail or the season was dropped
   */
  boolean load(SeriesPages.Reader pages, RootPage root, boolean sameScale) {
    List<TailMonitor> fresh =
        new ArrayList<>(sameScale && !root.tails().isEmpty() ? List.of(tails) : List.of());
    List<TailMonitor> loaded = new ArrayList<>();
    for (RootPage.TailPart part : root.tails()) {
      TailMonitor tail =
          sameScale
              ? monitorOf(part.tail())
              : new TailMonitor(series, part.tail(), settings, listener);
      pages.read(part.tail(), part.monitor(), tail);
      loaded.add(tail);
      fresh.remove(tail);
    }
    fresh.forEach(tail -> tail.adopt(loaded.get(0).window(), loaded.get(0).tail()));
    boolean keptSeason = sameScale && root.season() != null && season.load(pages, root.season());
    if (!keptSeason && tails.length > 0) {
      season.learnFrom(tails[0].window(), tails[0].tail());
    }
    stream().forEach(tail -> tail.resume(season.current()));
    loaded.removeAll(List.of(tails));
    loaded.forEach(TailMonitor::retire);
    return !loaded.isEmpty() || (!keptSeason && root.season() != null);
  }
}
