package dev.tailwatch.detect.event;

import dev.tailwatch.window.Window;
import org.jspecify.annotations.Nullable;

/** What an {@link EventDetector} asks of its series. Levels are on the scale of {@link #values}. */
public interface Watched {
  /** The values that are judged: turned so that larger is worse, and without their season. */
  Window values();

  /** The value at a position as it was observed. */
  double observed(long seq);

  /** The least distance from a level that matters at a position. */
  double leastChange(long seq, double level);

  /** The season's spread at a position, as a multiple of its mean. */
  double spread(long seq);

  /**
   * Whether the level swings with a season that is not learnt yet, so that only a jump says
   * anything.
   */
  boolean isUnlearnt();

  /** The detector of the other tail, if both are watched. Its values are these, negated. */
  @Nullable EventDetector opposite();
}
