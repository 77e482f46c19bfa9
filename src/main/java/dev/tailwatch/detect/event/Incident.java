package dev.tailwatch.detect.event;

import dev.tailwatch.state.Stored;

/** An incident in progress. Levels are on the scale of the values that are judged. */
final class Incident {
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

  @Stored(7)
  double peak = Double.NEGATIVE_INFINITY;

  @Stored(8)
  double peakAsObserved = Double.NaN;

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

  double size() {
    return peak - before;
  }
}
