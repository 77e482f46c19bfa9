package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;

/**
 * How one of a member's distances has leaned of late: a moving average (Roberts, 1959) of the
 * distance in its own spreads. Each value is clipped, so a heavy tail does not drown a small move.
 */
final class Lean {
  /** The weight of the newest value, which suits a move of five to ten. */
  @Tuned(low = 0.2, high = 0.4)
  private static final double NEWEST = 0.3;

  /** In spreads, each a mean absolute distance. */
  @Tuned(low = 2, high = 4)
  private static final double CLIP = 3;

  /** The spread is that of so many values. */
  @Tuned(low = 250, high = 1000)
  private static final double MEMORY = 500;

  private final @Stored(1) TypicalSize spread = new TypicalSize();
  private @Stored(2) float lean;

  double get() {
    return lean;
  }

  double spread() {
    return spread.get();
  }

  /** A distance in spreads, of at most so many; 0 while there is no spread. */
  double inSpreads(double distance, double most) {
    return spread() == 0 ? 0 : Math.max(-most, Math.min(most, distance / spread()));
  }

  /** A distance that does not matter still tells of the spread. */
  void add(double distance, boolean matters) {
    lean += (float) (NEWEST * ((matters ? inSpreads(distance, CLIP) : 0) - lean));
    spread.add(Math.abs(distance), 1, MEMORY);
  }
}
