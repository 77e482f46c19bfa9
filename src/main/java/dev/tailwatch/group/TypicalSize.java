package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;

/**
 * The typical size of what is added: a running expectile (Newey and Powell, 1987) that forgets.
 * Zeros are left out, so the size of a series that seldom moves is that of its moves.
 */
final class TypicalSize {
  /** A size counts as at most so many times the typical one, so an incident hardly raises it. */
  @Tuned(low = 3, high = 6)
  private static final double CLIP = 4;

  private @Stored(1) float size;
  private @Stored(2) float weight;

  /** 0 until something has been added. */
  double get() {
    return size;
  }

  /** A distance as a multiple of the typical size, of at most so many; 0 while there is none. */
  double standardise(double distance, double most) {
    return size == 0 ? 0 : Math.max(-most, Math.min(most, distance / size));
  }

  /**
   * Adds a size.
   *
   * @param weightBelow its weight if it is below the typical one; 1 gives the mean
   * @param memory over how many sizes
   */
  void add(double next, double weightBelow, double memory) {
    if (next > 0) {
      double own = next > size ? 1 : weightBelow;
      weight = (float) (weight - weight / memory + own);
      size += (float) (own / weight * ((size > 0 ? Math.min(next, CLIP * size) : next) - size));
    }
  }
}
