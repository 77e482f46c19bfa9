package dev.tailwatch.detect.event;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import java.time.Duration;

/**
 * An incident in progress. Levels are on the scale of the values that are judged, and sizes in the
 * unit of the series.
 *
 * <pre>
 *   a view passes ─▶ FIRING ◀──▶ RECOVERING ── the values stay back ──▶ RETURNED
 *                      └────────────┴───── the new level is steady ──▶ ACCEPTED
 * </pre>
 */
final class Incident {

  enum State {
    /** The values are out. Only now can it escalate. */
    FIRING,
    /** They are back, but not for long yet. */
    RECOVERING,
    RETURNED,
    ACCEPTED
  }

  /** It has returned after so many ordinary observations. */
  @Tuned(low = 30, high = 100)
  static final int QUIET = 50;

  /** With a clock, these are held between two times. */
  @Tuned(low = 5, high = 60)
  private static final int LEAST_QUIET_SECONDS = 10;

  @Tuned(low = 15, high = 45)
  private static final int MOST_QUIET_MINUTES = 30;

  /** Fewer observations tell nothing, however slowly they come. */
  @Tuned(low = 4, high = 10)
  private static final int FEWEST = 6;

  /** It lasts once it has been out for twice as long as it takes to return, and for so long. */
  @Tuned(low = 5, high = 30)
  private static final int LASTING_MINUTES = 10;

  /** A level is steady if it now grows at under this share of its mean rate. */
  @Tuned(low = 0.1, high = 0.5)
  private static final double STEADY = 0.25;

  /** Where it most likely began. */
  @Stored(1)
  long sinceSeq;

  @Stored(2)
  long foundSeq;

  /** The level of the series just before it. */
  @Stored(3)
  double before;

  /** The size up to which it is routine. */
  @Stored(4)
  double routineSize;

  /** Its grade and size when it was last reported. */
  @Stored(5)
  Event.Grade grade = Event.Grade.RARE;

  @Stored(6)
  double reportedSize;

  @Stored(13)
  double size;

  @Stored(8)
  double peakAsObserved = Double.NEGATIVE_INFINITY;

  /** The last position at which the series was out. */
  @Stored(9)
  long lastOut;

  @Stored(10)
  long lastJump;

  @Stored(11)
  int jumps;

  /** Grows while a run of values is past a level, and shrinks twice as fast while none is. */
  @Stored(12)
  int persistence;

  /** It came soon after another, so it is given longer to recover, and does not flap. */
  @Stored(18)
  boolean isRelapse;

  // The time until acceptance is cut in three. These are the mean levels of the last three thirds.
  private final @Stored(14) double[] levels = new double[3];
  private @Stored(15) long thirds;
  private @Stored(16) long age;
  private @Stored(17) long inThird;

  /** One that was found at a position. */
  static Incident at(long seq) {
    Incident incident = new Incident();
    incident.foundSeq = seq;
    incident.lastOut = seq;
    incident.lastJump = seq;
    return incident;
  }

  /**
   * Takes the next observation.
   *
   * @param level that of the newest values
   * @param acceptAfter in observations
   */
  State advance(long seq, boolean isOut, double level, Pace pace, double acceptAfter) {
    lastOut = isOut ? seq : lastOut;
    if (seq - lastOut >= (isRelapse ? longQuiet(pace) : quiet(pace))) {
      return State.RETURNED;
    }
    if (hasSettled(level, acceptAfter)) {
      return State.ACCEPTED;
    }
    return isOut ? State.FIRING : State.RECOVERING;
  }

  private boolean hasSettled(double level, double acceptAfter) {
    levels[2] += (level - levels[2]) / ++inThird;
    if (3 * ++age < (thirds + 1) * acceptAfter) {
      return false;
    }
    double growth = (levels[2] - levels[0]) / 2;
    levels[0] = levels[1];
    levels[1] = levels[2];
    inThird = 0;
    return ++thirds >= 3 && !(growth > STEADY * size / thirds);
  }

  /** The level at which it was accepted. */
  double settledLevel() {
    return levels[2];
  }

  /** Whether it has been out for a run of values. */
  boolean isSustained() {
    return persistence >= FEWEST;
  }

  boolean isLasting(Pace pace) {
    return persistence >= 2 * quiet(pace)
        && (!pace.hasClock()
            || persistence >= pace.observationsIn(Duration.ofMinutes(LASTING_MINUTES)));
  }

  /** The same as {@link #quiet}, but with no upper limit in time. */
  static double longQuiet(Pace pace) {
    return Math.max(QUIET, quiet(pace));
  }

  /** How many ordinary observations end an incident. */
  private static double quiet(Pace pace) {
    if (!pace.hasClock()) {
      return QUIET;
    }
    double least = Math.max(FEWEST, pace.observationsIn(Duration.ofSeconds(LEAST_QUIET_SECONDS)));
    return Math.max(
        least, Math.min(QUIET, pace.observationsIn(Duration.ofMinutes(MOST_QUIET_MINUTES))));
  }
}
