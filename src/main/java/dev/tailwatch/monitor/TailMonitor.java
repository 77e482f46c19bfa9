package dev.tailwatch.monitor;

import dev.tailwatch.baseline.Adjust;
import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.baseline.Season;
import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Band;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Diagnostics;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.ScoreTrace;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.alert.RecentAlerts;
import dev.tailwatch.monitor.alert.SilenceAlerts;
import dev.tailwatch.monitor.alert.Splits;
import dev.tailwatch.monitor.alert.TailAlerts;
import dev.tailwatch.monitor.estimate.EstimateHistory;
import dev.tailwatch.monitor.estimate.TailEstimator;
import dev.tailwatch.monitor.forecast.Revaluation;
import dev.tailwatch.monitor.forecast.TailForecasts;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.monitor.state.SeriesPages;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import dev.tailwatch.window.Window;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One tail of one series: its window, and the estimates, forecasts and alerts that come of it. */
final class TailMonitor {
  /**
   * A book that has grown or shrunk by this factor is judged anew. Up to it the detectors keep
   * their evidence, so that a book which changes a little each day can still have shifts.
   */
  private static final double NEW_SIZE = 1.2;

  private final Tail tail;
  private final SeriesSettings settings;
  private final SeriesMonitor.Listener listener;
  private final @Stored(1) Window window;
  private final @Stored(2) AdjustedWindow adjusted;
  private final @Stored.In(Section.CALIBRATION) TailEstimator estimator;
  private final @Stored(3) TailForecasts forecasts;
  private final @Stored(4) TailAlerts detector;
  private final @Stored(5) RecentAlerts alerts = new RecentAlerts();
  private final @Stored(6) EstimateHistory history = new EstimateHistory();
  private transient int untilEstimate;
  private @Stored(7) long estimatedSeq;
  private transient @Nullable Estimate latest;

  /** {@link #latest} as JSON; null until that is saved. */
  private @Stored.In(Section.ESTIMATE) byte @Nullable [] latestRecord;

  // What only the profit and loss of a book has.
  private transient @Nullable BookRisk book;

  /** {@link #book} as JSON; null until that is saved. */
  private @Stored.In(Section.POSITIONS) byte @Nullable [] bookRecord;

  /** The log of the factor by which revaluations have scaled it since the detectors began anew. */
  private @Stored(8) double grown;

  /** The newest position at that time. Forecasts up to it were for a book of another size. */
  private @Stored(9) long resizedSeq;

  /** Whether it has changed since the last published estimate. */
  private @Stored(10) boolean changed;

  TailMonitor(String series, Tail tail, SeriesSettings settings, SeriesMonitor.Listener listener) {
    this.tail = tail;
    this.settings = settings;
    this.listener = listener;
    int size = settings.window().size();
    this.window = new Window(size, TailAlerts.LOOKBACK, Micros.of(settings.window().maxAge()));
    this.adjusted =
        new AdjustedWindow(
            window, tail == Tail.LOWER, settings.baseline() == Adjust.AUTO, settings.season());
    this.estimator = new TailEstimator(series, tail, settings.origin(), settings.estimators());
    this.forecasts =
        new TailForecasts(
            series,
            tail,
            adjusted,
            settings.horizon(),
            settings.estimators().probabilities(),
            settings.alerts().watchedProbabilities());

    this.detector =
        new TailAlerts(
            series,
            tail,
            settings.alerts(),
            adjusted,
            settings.horizon(),
            forecasts::next,
            raised -> {
              Alert alert =
                  settings.transform() == Transform.LOG_RETURN ? Splits.pointOut(raised) : raised;
              alerts.add(alert);
              listener.alert(alert);
            });
    this.untilEstimate = settings.estimate().every();
  }

  Tail tail() {
    return tail;
  }

  void oppose(TailMonitor other) {
    detector.oppose(other.detector);
  }

  /** Tells of the newest observation. */
  void trace(Band.Trace trace) {
    long seq = window.count();
    trace.judged(tail, seq, window.time(seq), tail.signed(window.value(seq)), detector.band());
  }

  void trace(ScoreTrace trace) {
    detector.trace(trace);
  }

  /** Tells of the next observation, before it is observed. */
  void trace(Forecast.Trace trace, long timeMicros, double observation) {
    double value = tail.signed(tail.orient(observation));
    trace.met(tail, window.count() + 1, timeMicros, value, forecasts.next());
  }

  double expected() {
    return detector.expected();
  }

  double spread(long timeMicros) {
    return adjusted.season().spread(timeMicros);
  }

  /** The least distance that matters: what the user set, or else a share of the default. */
  double leastChange(long timeMicros, double expected, double share) {
    AlertSettings.ExtremeEvent events = settings.alerts().extremeEvent();
    double edge = adjusted.season().edgeHeight(timeMicros);
    double least = events.leastChange(Math.abs(expected) + edge, detector.largest());
    return edge
        + (events.minRelativeChange() != null
            ? least
            : Math.max(events.minChange(), share * least));
  }

  Window window() {
    return window;
  }

  Pace pace() {
    return isEmpty() ? Pace.UNKNOWN : window.pace();
  }

  @SuppressWarnings("ReferenceEquality") // Each new season is a new object.
  void observe(long timeMicros, double observation, Season season) {
    double value = tail.orient(observation);
    boolean refitted = season != adjusted.season();
    if (refitted) {
      forecasts.scoreAhead(value);
      adjusted.use(season);
    }
    if (adjusted.startOverIfChanged()) {
      forecasts.scoreAhead(value);
      detector.startOver();
      forecasts.startOver();
    } else if (refitted && season.isImproving()) {
      detector.readjusted();
    }
    window.add(timeMicros, value);
    double seasonless = adjusted.add(timeMicros, value);
    forecasts.added();
    detector.observe(seasonless);
    if (--untilEstimate == 0) {
      untilEstimate = settings.estimate().every();
      Estimate estimate = publish(Estimate.Trigger.COUNT);
      history.add(estimate);
      detector.estimated(estimate);
    }
    detector.forecasted();
  }

  /** Replaces the newest observations, and tells whether they have another size now. */
  boolean replace(double[] newest) {
    forecasts.readWindow();
    double before = magnitude();
    window.replaceNewest(Arrays.stream(newest).map(tail::orient).toArray());
    double after = magnitude();
    grown += after == before ? 0 : Math.log(after / before);
    return Math.abs(grown) > Math.log(NEW_SIZE);
  }

  private double magnitude() {
    return Arrays.stream(window.last(window.size())).map(Math::abs).sum();
  }

  /** Follows {@link #replace}. */
  void relearn(Season season, Revaluation how) {
    boolean anew = how == Revaluation.NEW_SIZE;
    if (anew) {
      grown = 0;
      resizedSeq = window.count();
      adjusted.startOver(season);
      estimator.startOver();
    } else {
      adjusted.use(season);
    }
    forecasts.revalued(how);
    // Only for its plain levels, which stand in where the filter does no better.
    estimator.estimate(adjusted, Estimate.Trigger.COUNT, forecasts::estimated);
    detector.revalued(anew);
    changed = true;
  }

  void show(BookRisk held) {
    changed |= !isEmpty() && !held.equals(book);
    book = held;
    bookRecord = null;
  }

  /** Whether observations came after the last published estimate, or the book has changed. */
  boolean behind() {
    return changed || window.count() > estimatedSeq;
  }

  Estimate publish(Estimate.Trigger trigger) {
    Estimate estimate = estimate(trigger);
    show(estimate);
    estimatedSeq = window.count();
    changed = false;
    listener.estimate(estimate);
    return estimate;
  }

  private Estimate estimate(Estimate.Trigger trigger) {
    Estimate estimate =
        estimator.estimate(adjusted, trigger, forecasts::estimated).with(forecasts.next());
    return book == null ? estimate : estimate.ofBook(book);
  }

  /** Brings the shown estimate up to the last observation, without publishing it. */
  void conclude() {
    if (behind()) {
      show(estimate(Estimate.Trigger.END));
    }
  }

  List<Alert> firing() {
    return alerts.firing();
  }

  SilenceAlerts silence() {
    return detector.silence();
  }

  boolean isEmpty() {
    return window.count() == 0;
  }

  SeriesSummary summary() {
    return new SeriesSummary(
            shown(), alerts.firing(), window.count(), Micros.toInstant(window.time(window.count())))
        .armedIn(detector.armedIn());
  }

  SeriesDetail detail() {
    Estimate estimate = shown();
    double[] watched = window.last(window.size());
    long[] times =
        LongStream.rangeClosed(window.first(), window.count()).map(window::time).toArray();
    double[] signed = Arrays.stream(watched).map(tail::signed).toArray();
    Diagnostics diagnostics = estimator.diagnose(adjusted, estimate);
    return new SeriesDetail(
        summary(),
        times,
        signed,
        history.points(estimate),
        alerts.recent(),
        diagnostics,
        detector.bands(),
        forecasts.past().stream().filter(past -> past.seq() > resizedSeq).toList());
  }

  /** The latest estimate. Until the first is due, one is made so that the series can be shown. */
  private Estimate shown() {
    if (latest == null
        || (estimatedSeq == 0
            && latest.status() == Estimate.Status.WARMING_UP
            && latest.seq() < window.count())) {
      return show(estimate(Estimate.Trigger.TIME));
    }
    return latest;
  }

  private Estimate show(Estimate estimate) {
    latest = estimate;
    latestRecord = null;
    return estimate;
  }

  /** Writes the pages that changed, and returns this tail's part of the root. */
  RootPage.TailPart save(SeriesPages.Writer pages) {
    long lastMicros = 0;
    bookRecord = book == null || bookRecord != null ? bookRecord : RecordJson.write(book);
    if (!isEmpty()) {
      Estimate estimate = shown();
      latestRecord = latestRecord != null ? latestRecord : RecordJson.write(estimate);
      lastMicros = window.time(window.count());
    }
    return new RootPage.TailPart(
        tail, window.count(), lastMicros, behind(), detector.armedIn(), pages.write(tail, this));
  }

  @Stored.AfterLoad
  void readLatest() {
    latest = latestRecord == null ? null : RecordJson.read(latestRecord, Estimate.class);
    book = bookRecord == null ? null : RecordJson.read(bookRecord, BookRisk.class);
  }

  /** Ends a load, once the season is known. */
  void resume(Season season) {
    adjusted.use(season);
    forecasts.resume();
    detector.resume();
    int every = settings.estimate().every();
    untilEstimate = every - (int) (window.count() % every);
  }

  /** Starts from the observations of some tail, unless their signs are lost. */
  void adopt(Window past, Tail its) {
    if (its != Tail.ABSOLUTE) {
      window.copyFrom(past, (time, value) -> tail.orient(its.signed(value)));
      detector.startOver();
    }
  }

  /** Resolves what fires, and is ready to go on should the series come back. */
  void end() {
    if (!alerts.firing().isEmpty()) {
      detector.closeAll();
      detector.startOver();
    }
  }

  /** Resolves what fires. */
  void retire() {
    detector.closeAll();
  }
}
