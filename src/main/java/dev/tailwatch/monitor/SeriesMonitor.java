package dev.tailwatch.monitor;

import dev.tailwatch.baseline.Season;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Band;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.migration.Migration;
import dev.tailwatch.monitor.prepare.BarBuilder;
import dev.tailwatch.monitor.prepare.Intake;
import dev.tailwatch.monitor.prepare.OrderBuffer;
import dev.tailwatch.monitor.prepare.Readings;
import dev.tailwatch.monitor.prepare.Transformer;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.monitor.state.SeriesPages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Watches one series: raw values in, estimates and alerts out. For one thread.
 *
 * <p>Values are put in time order, gathered into bars, transformed, and then seen, with their
 * season, by each watched tail. Count-driven estimates and all alerts depend on the values and
 * settings alone, so a backtest gives what the service would have given.
 */
public final class SeriesMonitor {
  /** Receives results during the call that caused them. */
  public interface Listener {
    /** For a monitor that is only looked at. */
    Listener NONE =
        new Listener() {
          @Override
          public void estimate(Estimate estimate) {}

          @Override
          public void alert(Alert alert) {}
        };

    void estimate(Estimate estimate);

    void alert(Alert alert);

    /** A value could not be used. */
    default void skipped(Skip reason) {}

    /** Follows the first {@link #skipped} of each reason in the life of the series. */
    default void firstSkipped(Skip reason) {}

    /** A value came too late to be put in time order, and was used where it came. */
    default void late() {}
  }

  private final String series;
  private final SeriesSettings settings;
  private final Listener listener;
  private final Intake intake = new Intake();
  private final OrderBuffer order;
  private final BarBuilder bars;
  private final Transformer transformer;
  private final SeriesSilence silence;
  private final TailMonitor[] tails;
  private final SeriesSeason season;
  private final SeriesPages stored = new SeriesPages();
  private Band.@Nullable Trace trace;
  private Forecast.@Nullable Trace forecastTrace;

  /** Null while the series has had events only. */
  private @Nullable Readings readings;

  public SeriesMonitor(String series, SeriesSettings settings, Listener listener) {
    this.series = series;
    this.settings = settings;
    this.listener = listener;
    this.tails =
        settings.tail().tails().stream()
            .map(tail -> new TailMonitor(series, tail, settings, listener))
            .toArray(TailMonitor[]::new);
    this.silence = new SeriesSilence(tails);
    this.transformer = settings.transform().start(settings.maxGap(), this::skip);
    this.bars = new BarBuilder(settings.bars(), this::transform, this::skip);
    if (tails.length == 2) {
      tails[0].oppose(tails[1]);
    }
    this.season = new SeriesSeason(settings, tails[0]::pace);
    this.order =
        new OrderBuffer(settings.grace(), settings.graceBuffer(), bars::add, listener::late);
  }

  /** From now on, tells what each observation was judged against. That about doubles its cost. */
  public void trace(Band.Trace to) {
    trace = to;
  }

  /** From now on, tells what was forecast for each observation. */
  public void traceForecasts(Forecast.Trace to) {
    forecastTrace = to;
  }

  /** Takes the next raw value. */
  public void observe(long timeMicros, double value) {
    silence.arrived(timeMicros);
    if (transformer.admits(value)) {
      order.add(timeMicros, value);
    }
  }

  /** Takes the next raw value, as what its source says it is. */
  public void observe(long timeMicros, double value, Reading reading) {
    if (reading.kind() == Reading.Kind.EVENT) {
      observe(timeMicros, value);
    } else if (readings().isNew(timeMicros)) {
      double watched = readings().value(timeMicros, value, reading);
      if (Double.isNaN(watched)) {
        silence.arrived(timeMicros);
      } else {
        observe(timeMicros, watched);
      }
    }
  }

  private Readings readings() {
    if (readings == null) {
      readings = new Readings(settings.window().size(), settings.transform(), this::skip);
    }
    return readings;
  }

  private void skip(Skip reason) {
    listener.skipped(reason);
    if (intake.skip(reason)) {
      listener.firstSkipped(reason);
    }
  }

  private void transform(long timeMicros, double raw) {
    double observation = transformer.next(timeMicros, raw);
    if (!Double.isNaN(observation)) {
      intake.observed(timeMicros);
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
  }

  /** For telling the series that time passes without data. */
  public SeriesSilence silence() {
    return silence;
  }

  /** Whether values wait in the order buffer or in an open bar. */
  public boolean holding() {
    return !order.isEmpty() || !bars.isEmpty();
  }

  /** Lets go of the values that wait, because no more are coming for now. */
  public void drain() {
    order.drain();
    bars.close();
  }

  /** Ends a backtest: drains, and brings summaries and details up to the last observation. */
  public void finish() {
    drain();
    Arrays.stream(tails).forEach(TailMonitor::conclude);
  }

  /** Whether observations came after the last published estimate. */
  public boolean behind() {
    for (TailMonitor tail : tails) {
      if (tail.behind()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Publishes a time-driven estimate for each tail that is behind. Later results are unaffected.
   */
  public void estimateNow() {
    Arrays.stream(tails)
        .filter(TailMonitor::behind)
        .forEach(tail -> tail.publish(Estimate.Trigger.TIME));
  }

  /** How many values were skipped, for each reason that has come up. */
  public Map<Skip, Long> skipped() {
    return intake.skipped();
  }

  /** One for each tail that has an observation. */
  public List<SeriesSummary> summaries() {
    List<SeriesSummary> summaries = new ArrayList<>(tails.length);
    for (TailMonitor tail : tails) {
      if (!tail.isEmpty()) {
        summaries.add(intake.complete(tail.summary()));
      }
    }
    return summaries;
  }

  /** One for each tail that has an observation. Sorts the window. */
  public List<SeriesDetail> details() {
    return Arrays.stream(tails)
        .filter(tail -> !tail.isEmpty())
        .map(TailMonitor::detail)
        .map(detail -> detail.with(intake.complete(detail.summary())))
        .toList();
  }

  /** Writes what changed since the last save or load, which used the same pages. */
  public void save(PageStore pages, long nowMillis) {
    save(pages, nowMillis, 0);
  }

  /**
   * The same with a number of the caller's, which {@link StoredSeries#checkpointId()} gives back.
   */
  public void save(PageStore store, long nowMillis, long checkpointId) {
    SeriesPages.Writer pages = stored.writer(store);
    pages.finish(
        new RootPage(
            nowMillis,
            checkpointId,
            settings.transform(),
            holding(),
            Arrays.stream(tails).map(tail -> tail.save(pages)).toList(),
            pages.write(null, intake),
            pages.write(null, order),
            pages.write(null, bars),
            pages.write(null, transformer),
            readings == null ? null : pages.write(null, readings),
            season.save(pages)));
  }

  /**
   * Continues a stored series in this new monitor, whose settings may differ.
   *
   * <p>A newly watched tail starts from another's observations. A tail that is no longer watched,
   * or whose observations came from another transform, is retired: its alerts resolve, and the next
   * save deletes its pages. Pages of an earlier format are rewritten, once they have been read.
   *
   * @return whether {@link #save} must follow at once, because pages were rewritten or a tail or
   *     the season was dropped
   * @throws BadInputException if the pages are of an unknown format version
   * @throws DamagedStateException if they cannot be read; they are then as they were
   */
  public boolean load(PageStore store) {
    Migration migration = Migration.of(store);
    SeriesPages.Reader pages = stored.reader(migration);
    RootPage root = pages.root(RootPage.class);
    boolean sameScale = root.transform() == settings.transform();
    pages.read(null, root.intake(), intake);
    pages.read(null, root.order(), order);
    pages.read(null, root.bars(), bars);
    if (sameScale) {
      pages.read(null, root.transformer(), transformer);
      if (root.readings() != null) {
        pages.read(null, root.readings(), readings());
      }
    }
    List<TailMonitor> retired = loadTails(pages, root, sameScale);
    boolean keptSeason = sameScale && root.season() != null && season.load(pages, root.season());
    if (!keptSeason) {
      season.learnFrom(tails[0].window(), tails[0].tail());
    }
    Arrays.stream(tails).forEach(tail -> tail.resume(season.current()));
    retired.forEach(TailMonitor::retire);
    return migration.commit() || !retired.isEmpty() || (!keptSeason && root.season() != null);
  }

  /** Returns the stored tails that do not go on. */
  private List<TailMonitor> loadTails(SeriesPages.Reader pages, RootPage root, boolean sameScale) {
    List<TailMonitor> fresh = new ArrayList<>(sameScale ? List.of(tails) : List.of());
    List<TailMonitor> loaded = new ArrayList<>();
    for (RootPage.TailPart part : root.tails()) {
      TailMonitor tail =
          fresh.stream()
              .filter(wanted -> wanted.tail() == part.tail())
              .findAny()
              .orElseGet(() -> new TailMonitor(series, part.tail(), settings, listener));
      pages.read(part.tail(), part.monitor(), tail);
      loaded.add(tail);
      fresh.remove(tail);
    }
    fresh.forEach(tail -> tail.adopt(loaded.get(0)));
    loaded.removeAll(List.of(tails));
    return loaded;
  }

  /** Forgets the series: resolves its alerts and deletes its pages. */
  public void expire(PageStore store) {
    drain();
    Arrays.stream(tails).forEach(TailMonitor::retire);
    stored.delete(store);
  }
}
