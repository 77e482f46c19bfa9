package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;

/**
 * The peak that one of a member's distances ordinarily reaches in a block of its values. The
 * constants were chosen on half of the servers of {@code bin/study groups}.
 */
final class OrdinaryPeak {
  @Tuned(low = 24, high = 48)
  static final int BLOCK = 36;

  /** This weight puts the ordinary peak near the 70% quantile of the peaks. */
  @Tuned(low = 0.1, high = 0.5)
  private static final double WEIGHT_BELOW = 0.3;

  /** In blocks: five days at one value a minute. */
  @Tuned(low = 100, high = 400)
  private static final double MEMORY = 200;

  private final @Stored(1) TypicalSize ordinary = new TypicalSize();
  private @Stored(2) float peak;

  /** 0 if the distance has always been 0. */
  double get() {
    return ordinary.get();
  }

  /** Takes the distance of the member's value with that number. */
  void add(long count, double distance) {
    peak = Math.max(peak, (float) Math.abs(distance));
    if (count % BLOCK == 0) {
      ordinary.add(peak, WEIGHT_BELOW, MEMORY);
      peak = 0;
    }
  }
}
