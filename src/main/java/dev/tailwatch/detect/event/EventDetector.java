package dev.tailwatch.detect.event;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.event.Event.Grade;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.time.Duration;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges each observation, in every {@link View}, by levels that were fitted before it came, and
 * follows an incident to its end. While one lasts the levels stand still, so it cannot become its
 * own expectation.
 */
public final class EventDetector {

  /** A series is judged after so many observations. */
  public static final int FIRST_FIT = Experience.FIRST_FIT;

  /** An incident is over after so many ordinary observations, and no sooner than so long. */
  private static final int QUIET = 50;

  private static final Duration QUIET_TIME = Duration.ofSeconds(10);

  /** It is critical once it has lasted so many, and so long. */
  private static final int LASTING = 100;

  private static final Duration LASTING_TIME = Duration.ofMinutes(10);

  /** So many values out are 5% of a pane, and so move its 95% quantile. */
  private static final int SUSTAINED = 12;

  /** The start of an incident is looked for so far back. */
  private static final int LOOK_BACK = 250;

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
  private final Scorer scorer;
  private final @Stored.In(Section.PAST_INCIDENTS) Schedule schedule = new Schedule();
  private @Stored(1) Experience experience;
  private transient @Nullable Window read;
  private @Stored(2) @Nullable Incident incident;
  private @Stored(3) long lastSustained;

  // After a change was accepted, the level from before it stays in mind for as long again.
  private @Stored(4) double leftFrom;
  private @Stored(5) long leftUntil;

  /** Without a listener it only learns, and takes no notice of the other tail. */
  public EventDetector(AlertSettings settings, Watched series, @Nullable Listener listener) {
    this.settings = settings;
    this.series = series;
    this.listener = listener;
    scorer = new Scorer(series);
    experience = new Experience(settings, series);
  }

  /** Takes the value at the next position. */
  @SuppressWarnings("ReferenceEquality") // A window that was adjusted anew is another object.
  public void observe(long seq, double value) {
    if (series.values() != read) {
      read = series.values();
      scorer.recent.restart(series.values(), seq);
    }
    EventDetector opposite = listener == null ? null : series.opposite();
    scorer.add(
        seq, value, experience.usual(), opposite == null ? Double.NaN : -opposite.leftFrom(seq));
    AlertLevels levels = experience.levels();
    Incident open = incident;
    if (levels != null && open != null) {
      follow(open, levels, seq, value);
      return;
    }
    View view = levels == null ? null : scorer.passing(levels);
    if (levels != null && view != null) {
      begin(levels, view, seq, value);
      experience.witness(scorer);
    } else if (opposite == null || !opposite.isOut()) {
      experience.learn(scorer);
    }
  }

  private void begin(AlertLevels levels, View view, long seq, double value) {
    Incident open = new Incident();
    incident = open;
    open.before = scorer.expected(view);
    open.sinceSeq = scorer.onset(view, levels, LOOK_BACK);
    open.foundSeq = seq;
    open.lastOut = seq;
    open.lastJump = seq;
    open.peak = value;
    open.peakAsObserved =
        LongStream.rangeClosed(open.sinceSeq, seq)
            .mapToDouble(series::observed)
            .max()
            .orElseThrow();
    open.routineSize =
        schedule.add(series.values().time(open.sinceSeq), experience.pace().spacingMicros());

    raise(open, levels, view, open.size() <= open.routineSize ? Grade.ROUTINE : grade(levels));
  }

  private void follow(Incident open, AlertLevels levels, long seq, double value) {
    open.peak = Math.max(open.peak, value);
    View view = scorer.passing(levels);
    experience.witness(scorer);
    if (view != null) {
      open.peakAsObserved = Math.max(open.peakAsObserved, series.observed(seq));
    }
    // It takes less to stay out than to go out, so that an incident near the level does not flap.
    // It is back once it is near where it left, or within its ordinary range.
    double bar = Math.min(levels.ordinary(View.RUN), levels.warning(View.JUMP));
    double run = scorer.recent.ofFour() - open.before;
    boolean runIsOut =
        run > bar
            && scorer.distances[View.RUN.index] > levels.ordinary(View.RUN)
            && run > series.leastEffect(seq, open.before);
    open.persistence = Math.max(0, open.persistence + (runIsOut && view != null ? 1 : -2));
    open.lastOut = runIsOut || view != null || scorer.lingers(levels) ? seq : open.lastOut;
    lastSustained = open.persistence >= SUSTAINED ? seq : lastSustained;
    if (view != null) {
      escalate(open, levels, view, seq, value);
    }
    double acceptAfter = settings.eventAcceptAfter(experience.pace());
    boolean accepted = seq - open.foundSeq >= acceptAfter;
    if (accepted || seq - open.lastOut >= experience.atLeast(QUIET, QUIET_TIME)) {
      incident = null;
      schedule.reached(open.size());
      experience.endIncident(scorer.usual());

      if (accepted) {
        accept(open, seq, (long) acceptAfter);
      }
      if (listener != null) {
        listener.end(accepted, open.peakAsObserved);
      }
    }
  }

  private void escalate(Incident open, AlertLevels levels, View view, long seq, double value) {
    boolean jumps = scorer.passes(View.JUMP, levels);
    boolean another =
        jumps
            && seq - open.lastJump > experience.atLeast(QUIET, QUIET_TIME)
            && standsOut(open, levels);
    open.lastJump = jumps ? seq : open.lastJump;
    open.jumps += jumps ? 1 : 0;
    double size = value - open.before;
    if (size <= open.routineSize) {
      return;
    }
    if (another) {
      open.sinceSeq = scorer.onset(View.JUMP, levels, LOOK_BACK);
      raise(open, levels, View.JUMP, open.grade.isCritical() ? open.grade : grade(levels));
      experience.endIncident(scorer.usual());
    } else if (open.grade == Grade.ROUTINE) {
      raise(open, levels, view, grade(levels));
    } else if (!open.grade.isCritical()) {
      if (size >= AlertLevels.CRITICAL_SIZE * open.reportedSize && scorer.isLarge(levels)) {
        raise(open, levels, view, Grade.LARGE);
      } else if (open.persistence >= experience.atLeast(LASTING, LASTING_TIME)) {
        raise(open, levels, view, Grade.LASTING);
      }
    }
  }

  /**
   * Whether a jump within an incident is another one: at least half the standing excursion, and
   * past its level even if the noise has grown in proportion to the series.
   */
  private boolean standsOut(Incident open, AlertLevels levels) {
    double standing = scorer.expected(View.JUMP);
    double jump = scorer.distance(View.JUMP);
    return jump > (standing - open.before) / 2
        && (Math.abs(standing) <= Math.abs(open.before)
            || jump / levels.warning(View.JUMP) > Math.abs(standing / open.before));
  }

  /**
   * A new level keeps the old peaks. If jumps kept coming, the spread is new too, and they are
   * learnt anew.
   */
  private void accept(Incident open, long seq, long lasted) {
    leftFrom = open.before;
    leftUntil = seq + lasted;
    if (listener != null && open.jumps > lasted / (2 * QUIET)) {
      relearn(open.foundSeq);
    } else {
      experience.recentre(scorer.recent.ofSixtyFour());
    }
  }

  private Grade grade(AlertLevels levels) {
    return scorer.isLarge(levels) ? Grade.LARGE : Grade.RARE;
  }

  private void raise(Incident open, AlertLevels levels, View view, Grade grade) {
    open.grade = grade;
    open.reportedSize = open.size();
    if (listener != null) {
      // Much beyond the period asked for, the figure would say more of the model than of the
      // series.
      double longest = 100 * levels.period();
      double period = levels.period(view, scorer.distance(view));
      listener.raise(
          new Event(
              view,
              grade,
              open.sinceSeq,
              scorer.expected(view),
              scorer.level(view, levels),
              Math.min(period, longest),
              period > longest));
    }
  }

  /** Forgets the peaks, and learns them from the window since a position. It raises nothing. */
  public void relearn(long from) {
    EventDetector learner = new EventDetector(settings, series, null);
    Window window = series.values();
    for (long seq = Math.max(from, window.firstReadable()); seq <= window.count(); seq++) {
      learner.observe(seq, window.value(seq));
    }

    experience = learner.experience;
    if (incident != null && !Double.isNaN(experience.usual())) {
      incident.before = learner.incident != null ? learner.incident.before : experience.usual();
    }
  }

  /**
   * Goes on with an incident that was found without this detector. If its peak is not known either,
   * it is taken to have lasted until now. Call it after {@link #relearn}.
   */
  public void adopt(long sinceSeq, boolean critical) {
    Incident open = incident != null ? incident : lastingSince(sinceSeq);
    incident = open;
    open.before = Double.isNaN(experience.usual()) ? open.peak : experience.usual();
    open.sinceSeq = sinceSeq;
    open.foundSeq = sinceSeq;
    open.lastJump = open.lastOut;
    open.reportedSize = open.size();
    open.grade = critical ? Grade.LARGE : Grade.RARE;
  }

  private Incident lastingSince(long sinceSeq) {
    Window window = series.values();
    Incident open = new Incident();
    open.lastOut = window.count();
    open.peakAsObserved = Double.NEGATIVE_INFINITY;
    for (long seq = Math.max(sinceSeq, window.firstReadable()); seq <= window.count(); seq++) {
      open.peak = Math.max(open.peak, window.value(seq));
      open.peakAsObserved = Math.max(open.peakAsObserved, series.observed(seq));
    }
    return open;
  }

  /** A detector that reads the window again by today's levels, to show them. */
  public EventDetector rereader() {
    EventDetector rereader = new EventDetector(settings, series, null);
    rereader.experience = experience.withLevelsFixed();
    return rereader;
  }

  /** What the last observation was judged by; null while alerts are not armed. */
  public @Nullable Bounds bounds() {
    AlertLevels levels = experience.levels();
    if (levels == null) {
      return null;
    }
    View centre = series.isUnlearnt() ? View.JUMP : View.VALUE;
    return new Bounds(
        scorer.expected(centre),
        scorer.expected(centre) + levels.ordinary(centre),
        Math.min(scorer.level(View.VALUE, levels), scorer.level(View.JUMP, levels)),
        scorer.level(View.RUN, levels));
  }

  /** The usual level, the end of the ordinary, and the alert levels of a value and of a run. */
  public record Bounds(double expected, double ordinary, double level, double runLevel) {}

  /** How many more observations it takes until alerts are armed. */
  public int armedIn() {
    return experience.armedIn();
  }

  /** The last position at which the series had been out for a run of values; 0 if it never was. */
  public long lastSustained() {
    return lastSustained;
  }

  private boolean isOut() {
    return incident != null && incident.persistence > 0;
  }

  private double leftFrom(long seq) {
    return incident != null ? incident.before : seq < leftUntil ? leftFrom : Double.NaN;
  }
}
