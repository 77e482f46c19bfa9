package dev.tailwatch.monitor;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Band;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.ScoreTrace;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Skip;
import dev.tailwatch.model.Tail;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.forecast.Revaluation;
import dev.tailwatch.monitor.migration.Migration;
import dev.tailwatch.monitor.prepare.BarBuilder;
import dev.tailwatch.monitor.prepare.Intake;
import dev.tailwatch.monitor.prepare.OrderBuffer;
import dev.tailwatch.monitor.prepare.Repeats;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.monitor.state.SeriesPages;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

    /**
     * The series looks like a price with a flaw, in these words. Each flaw is told as it appears.
     */
    default void doubted(String doubt) {}

    /** A value came too late to be put in time order, and was used where it came. */
    default void late() {}

    /** The series turned out to need another transform, so its observations so far were wrong. */
    default void startedOver() {}
  }

  private final Listener listener;
  private final Intake intake = new Intake();
  private final TransformedSeries watched;
  private final SeriesSource source;
  private final OrderBuffer order;
  private final BarBuilder bars;
  private final SeriesPages stored = new SeriesPages();

  /** Null unless a repeated time replaces, or did in the stored series. */
  private @Nullable Corrections corrections;

  public SeriesMonitor(String series, SeriesSettings settings, Listener listener) {
    this.listener = listener;
    this.watched = new TransformedSeries(series, settings, intake, listener, new Results());
    this.source = new SeriesSource(settings, new Taken());
    this.bars = new BarBuilder(settings.bars(), watched, watched::skip);
    this.order =
        new OrderBuffer(settings.grace(), settings.graceBuffer(), this::ordered, listener::late);
    if (settings.repeats() == Repeats.REPLACE) {
      corrections = new Corrections(true, new Corrected(), this::publish);
    }
  }

  /** The transform in force. */
  public Transform transform() {
    return watched.transform();
  }

  /** From now on, tells what each observation was judged against. That about doubles its cost. */
  public void trace(Band.Trace to) {
    watched.trace = to;
  }

  /** From now on, tells each observation's score, for each tail. */
  public void traceScores(ScoreTrace to) {
    watched.scoreTrace = to;
  }

  /** From now on, tells what was forecast for each observation. */
  public void traceForecasts(Forecast.Trace to) {
    watched.forecastTrace = to;
  }

  /** From now on, gathers what the series has to tell wholes of these kinds. */
  public Contributions contributeTo(Set<WholeKind> kinds) {
    watched.contributions = new Contributions(kinds);
    return watched.contributions;
  }

  /** Forgets what it has gathered for wholes, because they have had it. */
  public void contributed() {
    if (watched.contributions != null) {
      watched.contributions.clear();
    }
  }

  /** Takes the next raw value. */
  public void observe(long timeMicros, double value) {
    observe(timeMicros, value, Reading.EVENT);
  }

  /** Takes the next raw value, as what its source says it is. */
  public void observe(long timeMicros, double value, Reading reading) {
    if (source.isPlain() && reading.kind() == Reading.Kind.EVENT) {
      watched.tails().silence().arrived(timeMicros);
      admit(timeMicros, value);
      return;
    }
    watched.declare(reading.kind(), source.isPlain());
    source.add(timeMicros, value, reading);
  }

  private void admit(long timeMicros, double value) {
    if (watched.admits(value)) {
      order.add(timeMicros, value);
    }
  }

  private final class Results implements Listener {
    @Override
    public void estimate(Estimate estimate) {
      listener.estimate(estimate);
    }

    @Override
    public void alert(Alert alert) {
      if (corrections == null) {
        publish(alert);
      } else {
        corrections.alert(alert);
      }
    }
  }

  private void publish(Alert alert) {
    listener.alert(alert);
    if (watched.contributions != null) {
      watched.contributions.alerted(alert);
    }
  }

  private void ordered(long timeMicros, double value) {
    if (corrections == null) {
      bars.add(timeMicros, value);
    } else {
      corrections.add(timeMicros, value);
    }
  }

  private final class Corrected implements Corrections.Monitor {
    @Override
    public void accept(long timeMicros, double value) {
      bars.add(timeMicros, value);
    }

    @Override
    public void settle() {
      bars.close();
    }

    @Override
    public void save(PageStore pages) {
      write(pages, 0, 0);
    }

    @Override
    public void load(PageStore store) {
      SeriesPages.Reader pages = stored.reader(store);
      RootPage root = pages.root(RootPage.class);
      pages.read(null, root.bars(), bars);
      watched.reset();
      watched.load(pages, root);
    }

    @Override
    public List<Alert> firing() {
      return watched.tails().stream().flatMap(tail -> tail.firing().stream()).toList();
    }
  }

  private final class Taken implements SeriesSource.Listener {
    @Override
    public void arrived(long timeMicros) {
      source.goesOnAt(timeMicros);
      watched.tails().silence().arrived(timeMicros);
    }

    @Override
    public void value(long timeMicros, double value) {
      admit(timeMicros, value);
    }

    @Override
    public void histogram(long timeMicros, Reading interval) {
      if (watched.contributions != null) {
        watched.contributions.histogram(timeMicros, interval);
      }
    }

    @Override
    public void marked(long timeMicros) {
      if (watched.contributions != null) {
        watched.contributions.ended(timeMicros);
      }
    }

    @Override
    public void over() {
      drain();
      watched.tails().stream().forEach(TailMonitor::end);
      watched.tails().silence().excuse();
    }

    @Override
    public void pooled(long timeMicros) {
      intake.observed(timeMicros);
    }

    @Override
    public void skipped(Skip reason) {
      watched.skip(reason);
    }
  }

  /**
   * Takes the past profit and loss of a book's present positions, oldest first, in the place of the
   * newest observations. What follows is forecast and judged by that. The forecasts' score stays.
   */
  public void revalue(double[] past, Revaluation cause) {
    watched.tails().revalue(past, cause);
  }

  /** From now on, the estimates of the lower tail show these positions. */
  public void show(BookRisk book) {
    watched.tails().stream()
        .filter(tail -> tail.tail() == Tail.LOWER)
        .forEach(tail -> tail.show(book));
  }

  /**
   * After how long without a raw value {@link #quietFor} has something to do; {@link
   * Long#MAX_VALUE} for never.
   */
  public long dueMicros() {
    return source.dueMicros();
  }

  /**
   * Hears that no raw value has come for so long: a delta counter has zeros, and an end is final.
   */
  public void quietFor(long micros) {
    source.quietFor(micros);
  }

  /** Ends a series whose end was marked, if it has waited long enough by that time. */
  public void endBy(long timeMicros) {
    source.endBy(timeMicros);
  }

  /** Whether it is over, as its source said. It keeps what it learnt, in case it comes back. */
  public boolean hasEnded() {
    return source.hasEnded();
  }

  /** As {@link SeriesSilence#limitMicros}; but one that has ended is never silent. */
  public long silenceLimitMicros() {
    return hasEnded() ? Long.MAX_VALUE : watched.tails().silence().limitMicros();
  }

  /** For telling the series that time passes without data. */
  public SeriesSilence silence() {
    return watched.tails().silence();
  }

  /** Whether values wait in the order buffer, for a correction or in an open bar. */
  public boolean holding() {
    return !order.isEmpty() || !bars.isEmpty() || (corrections != null && corrections.isHolding());
  }

  /** Lets go of the values that wait, because no more are coming for now. */
  public void drain() {
    order.drain();
    if (corrections != null) {
      corrections.drain();
    }
    bars.close();
  }

  /** Ends a backtest: drains, and brings summaries and details up to the last observation. */
  public void finish() {
    drain();
    watched.tails().stream().forEach(TailMonitor::conclude);
  }

  /** Whether observations came after the last published estimate. */
  public boolean behind() {
    for (TailMonitor tail : watched.tails().all()) {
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
    watched.tails().stream()
        .filter(TailMonitor::behind)
        .forEach(tail -> tail.publish(Estimate.Trigger.TIME));
  }

  /** What looks wrong with the series, if it is a price; each without a full stop. */
  public List<String> doubts() {
    return watched.tails().all().length == 0 ? List.of() : watched.transformer().doubts();
  }

  /** How many values were skipped, for each reason that has come up. */
  public Map<Skip, Long> skipped() {
    return intake.skipped();
  }

  /** One for each tail that has an observation. */
  public List<SeriesSummary> summaries() {
    List<SeriesSummary> summaries = new ArrayList<>(watched.tails().all().length);
    for (TailMonitor tail : watched.tails().all()) {
      if (!tail.isEmpty()) {
        summaries.add(intake.complete(tail.summary()));
      }
    }
    return summaries;
  }

  /** One for each tail that has an observation. Sorts the window. */
  public List<SeriesDetail> details() {
    return watched.tails().stream()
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
    if (corrections == null) {
      write(store, nowMillis, checkpointId);
    } else {
      write(corrections.pages, nowMillis, checkpointId);
      corrections.pages.write(store);
    }
  }

  private void write(PageStore store, long nowMillis, long checkpointId) {
    SeriesPages.Writer pages = stored.writer(store);
    pages.finish(
        new RootPage(
            nowMillis,
            checkpointId,
            transform(),
            holding(),
            watched.tails().stream().map(tail -> tail.save(pages)).toList(),
            pages.write(null, intake),
            pages.write(null, order),
            pages.write(null, bars),
            pages.write(null, watched.transformer()),
            source.save(pages),
            watched.tails().season.save(pages),
            watched.saveType(pages),
            source.ending(),
            dueMicros() == Long.MAX_VALUE ? 0 : dueMicros(),
            corrections == null ? null : pages.write(null, corrections)));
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
    pages.read(null, root.intake(), intake);
    pages.read(null, root.order(), order);
    pages.read(null, root.bars(), bars);
    boolean dropped = watched.load(pages, root);
    source.load(pages, root, root.transform() == transform());
    boolean rewritten = migration.commit();
    if (root.corrections() != null) {
      corrections = new Corrections(corrections != null, new Corrected(), this::publish);
      pages.read(null, root.corrections(), corrections);
    }
    if (corrections != null) {
      corrections.pages.read(store, stored);
    }
    return rewritten || dropped;
  }

  /** Forgets the series: resolves its alerts and deletes its pages. */
  public void expire(PageStore store) {
    drain();
    watched.tails().stream().forEach(TailMonitor::retire);
    if (corrections != null) {
      corrections.pages.dropMark();
      corrections.pages.write(store);
    }
    stored.delete(store);
  }
}
