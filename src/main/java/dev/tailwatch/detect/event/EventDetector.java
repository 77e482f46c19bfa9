package dev.tailwatch.detect.event;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.event.Event.Grade;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Scores each observation by what was fitted before it came, opens an {@link Incident} when a view
 * passes its {@link Floor floors}, and follows that to its end. Meanwhile nothing is learnt, so an
 * incident cannot become its own expectation.
 */
public final class EventDetector {

  /** A series is judged after so many observations. */
  @Tuned(low = 64, high = 256)
  public static final int ARMED_AFTER = 128;

  /** Receives what is found, during the call that caused it. */
  public interface Listener {
    /** Replaces the incident's last event, if there is one. */
    void raise(Event event);

    /** The worst value is as {@link Watched#observed} gave it. */
    void end(boolean accepted, double worst);
  }

  private final AlertSettings settings;
  private final Watched series;
  private final @Nullable Listener listener;
  private final @Stored(6) Scorer scorer;
  private final @Stored.In(Section.PAST_INCIDENTS) Schedule schedule = new Schedule();
  private @Stored(1) History history;
  private @Stored(2) @Nullable Incident incident;
  private @Stored(3) long lastSustained;
  private transient @Nullable Window read;
  private transient boolean judged;

  // After a change was accepted, the level from before it stays in mind for a return period.
  private @Stored(4) double leftFrom;
  private @Stored(5) long leftUntil;

  /** Without a listener it only learns, and takes no notice of the other tail. */
  public EventDetector(AlertSettings settings, Watched series, @Nullable Listener listener) {
    this.settings = settings;
    this.series = series;
    this.listener = listener;
    scorer = new Scorer(series);
    history = new History(settings.extremeEvent(), series);
  }

  /** Takes the value at the next position. */
  @SuppressWarnings("ReferenceEquality") // A window that was adjusted anew is another object.
  public void observe(long seq, double value) {
    if (series.values() != read) {
      read = series.values();
      scorer.recent.restart(series.values(), seq);
    }
    EventDetector opposite = listener == null ? null : series.opposite();
    double former = opposite == null ? Double.NaN : -opposite.leftFrom(seq);
    scorer.add(seq, value, history, former);
    judged = history.armedIn() == 0;
    View view = judged ? scorer.passing() : null;
    if (incident != null && history.fit() != null) {
      follow(incident, view, seq, value);
    } else if (view != null) {
      open(view, seq);
    } else {
      // A series that goes back to its former level is at home there at once.
      if (judged
          && former - history.usual() > scorer.fit().tail(View.VALUE).ordinary()
          && scorer.recent.ofSixteen() > former / 2 + history.usual() / 2) {
        history.recentre(former);
      }
      history.learn(scorer);
    }
  }

  private void open(View view, long seq) {
    Incident open = Incident.at(seq);
    incident = open;
    open.isRelapse = history.isRelapse(seq);
    open.before = scorer.expected(view);
    open.sinceSeq = scorer.onset(view);
    for (long at = open.sinceSeq; at <= seq; at++) {
      reach(open, at, series.values().value(at));
    }
    open.routineSize =
        schedule.add(series.values().time(open.sinceSeq), history.pace().spacingMicros());
    raise(open, view, open.size <= open.routineSize ? Grade.ROUTINE : grade());
    learn(open);
  }

  private void follow(Incident open, @Nullable View view, long seq, double value) {
    // It takes less to stay out than to go out, so that an incident near the level does not flap.
    double run = scorer.recent.threeOfFour();
    boolean runIsOut =
        run - Math.max(open.before, history.usual()) > scorer.fit().tail(View.RUN).ordinary()
            && run - open.before > series.leastChange(seq, open.before);
    open.persistence = Math.max(0, open.persistence + (runIsOut && view != null ? 1 : -2));
    lastSustained = open.isSustained() ? seq : lastSustained;
    learn(open);
    double acceptAfter = settings.eventAcceptAfter(history.pace());
    switch (open.advance(
        seq, runIsOut || view != null, scorer.recent.ofSixteen(), history.pace(), acceptAfter)) {
      case FIRING -> {
        if (view != null) {
          escalate(open, view, seq, reach(open, seq, value));
        }
      }
      case RECOVERING -> {}
      case RETURNED -> end(open, false);
      case ACCEPTED -> {
        end(open, true);
        accept(open, seq);
      }
    }
  }

  /** Notes a value that is out, and returns its size. */
  private double reach(Incident open, long seq, double value) {
    double size = (value - open.before) * series.spread(seq);
    open.size = Math.max(open.size, size);
    open.peakAsObserved = Math.max(open.peakAsObserved, series.observed(seq));
    return size;
  }

  /** A job stays out of the peaks, or it would hide the same load at another time. */
  private void learn(Incident open) {
    if (open.grade != Grade.ROUTINE) {
      history.learnInIncident(scorer);
    }
  }

  private void escalate(Incident open, View view, long seq, double size) {
    boolean isAnother = false;
    if (scorer.passes(View.JUMP)) {
      isAnother = seq - open.lastJump > Incident.longQuiet(history.pace()) && standsOut(open);
      open.lastJump = seq;
      open.jumps++;
    }
    if (size <= open.routineSize) {
      return;
    }
    if (isAnother) {
      open.sinceSeq = scorer.onset(View.JUMP);
      raise(open, View.JUMP, open.grade.isCritical() ? open.grade : grade());
      history.endIncident(seq, 0);
    } else if (!open.grade.isCritical()) {
      Grade now = grade();
      if (open.grade != Grade.RARE && now != Grade.BLIP) {
        raise(open, view, now);
      } else if (now == Grade.LARGE && size >= Floor.CLEARLY * open.reportedSize) {
        raise(open, view, now);
      } else if (size >= Scorer.CRITICAL_SIZE * open.reportedSize && scorer.isUnheardOf(view)) {
        raise(open, view, Grade.LARGE);
      } else if (open.isLasting(history.pace())) {
        raise(open, view, Grade.LASTING);
      }
    }
  }

  /**
   * Whether a jump within an incident is news of its own: larger than the standing excursion, and
   * past its level even if the noise has grown in proportion to the series.
   */
  private boolean standsOut(Incident open) {
    double standing = scorer.expected(View.JUMP);
    double jump = scorer.distance(View.JUMP);
    return jump > standing - open.before
        && (Math.abs(standing) <= Math.abs(open.before)
            || jump / (scorer.level(View.JUMP) - standing) > Math.abs(standing / open.before));
  }

  private Grade grade() {
    if (View.ALL.stream().anyMatch(scorer::isLarge)) {
      return Grade.LARGE;
    }
    boolean wasZero = history.usual() == 0 && !scorer.fit().tail(View.VALUE).hasScale();
    return wasZero && !scorer.passes(View.RUN) && !scorer.passes(View.DURATION)
        ? Grade.BLIP
        : Grade.RARE;
  }

  private void raise(Incident open, View view, Grade grade) {
    open.grade = grade;
    open.reportedSize = open.size;
    if (listener != null) {
      listener.raise(Event.of(scorer, view, grade, open.sinceSeq));
    }
  }

  private void end(Incident open, boolean accepted) {
    incident = null;
    schedule.reached(Math.max(open.size, open.reportedSize));
    history.endIncident(open.lastOut, accepted || open.grade == Grade.ROUTINE ? 0 : open.size);
    scorer.endDuration();
    if (listener != null) {
      listener.end(accepted, open.peakAsObserved);
    }
  }

  /** A new level keeps the old peaks. If jumps kept coming, the spread is new too. */
  private void accept(Incident open, long seq) {
    leftFrom = open.before;
    leftUntil = seq + (long) scorer.fit().period();
    if (listener != null && open.jumps > (seq - open.foundSeq) / (2 * Incident.QUIET)) {
      relearn(Math.min(open.foundSeq, seq - ARMED_AFTER));
    }
    history.recentre(open.settledLevel());
  }

  /** Forgets the peaks, and learns them from the window since a position. It raises nothing. */
  public void relearn(long from) {
    EventDetector learner = new EventDetector(settings, series, null);
    Window window = series.values();
    for (long seq = Math.max(from, window.firstReadable()); seq <= window.count(); seq++) {
      learner.observe(seq, window.value(seq));
    }
    history = learner.history;
    if (incident != null && !Double.isNaN(history.usual())) {
      incident.before = learner.incident != null ? learner.incident.before : history.usual();
    }
  }

  /** Goes on with an incident that was found without this detector. Call it after relearning. */
  public void adopt(long sinceSeq, boolean critical) {
    Window window = series.values();
    Incident open = incident != null ? incident : Incident.at(window.count());
    incident = open;
    open.sinceSeq = sinceSeq;
    open.foundSeq = sinceSeq;
    open.lastJump = open.lastOut;
    open.before = Double.isNaN(history.usual()) ? window.value(window.count()) : history.usual();
    for (long seq = Math.max(sinceSeq, window.firstReadable()); seq <= window.count(); seq++) {
      reach(open, seq, window.value(seq));
    }
    open.reportedSize = open.size;
    open.grade = critical ? Grade.LARGE : Grade.RARE;
  }

  /** A detector that reads the window again by today's fit, to show its levels. */
  public EventDetector withFitFrozen() {
    EventDetector frozen = new EventDetector(settings, series, null);
    frozen.history = history.withFitFrozen();
    return frozen;
  }

  /**
   * How surprising the last observation was: the decimal logarithm of its return period in
   * observations. NaN while alerts are not armed.
   */
  public double score() {
    return judged ? scorer.score() : Double.NaN;
  }

  /** What the last observation was expected to be; NaN while alerts are not armed. */
  public double expected() {
    return judged ? scorer.expected(plainest()) : Double.NaN;
  }

  /** What the last observation was judged by; null while alerts are not armed. */
  public @Nullable Bounds bounds() {
    return !judged
        ? null
        : new Bounds(
            expected(),
            expected() + scorer.fit().tail(plainest()).ordinary(),
            Math.min(scorer.level(View.VALUE), scorer.level(View.JUMP)),
            scorer.level(View.RUN));
  }

  /** The usual level, the end of the ordinary, and the alert levels of a value and of a run. */
  public record Bounds(double expected, double ordinary, double level, double runLevel) {}

  private View plainest() {
    return scorer.judges(View.VALUE) ? View.VALUE : View.JUMP;
  }

  /** How many more observations it takes until alerts are armed. */
  public int armedIn() {
    return history.armedIn();
  }

  /** The last position at which the series had been out for a run of values; 0 if it never was. */
  public long lastSustained() {
    return lastSustained;
  }

  private double leftFrom(long seq) {
    return incident != null ? incident.before : seq < leftUntil ? leftFrom : Double.NaN;
  }
}
