package dev.tailwatch.group;

import dev.tailwatch.stage.Tick;
import dev.tailwatch.state.Stored;

/** Whether a group has more series than it has room for, and whether a record has said so. */
final class Overflow {
  /** It lasts for so many ticks after a series was refused, since that may be a slow one. */
  private static final int TICKS = 100;

  private @Stored(1) int ticks;
  private @Stored(2) boolean isTold;

  void add(Tick tick) {
    ticks = tick.refused() > 0 ? TICKS : Math.max(0, ticks - 1);
    isTold &= isPresent();
  }

  boolean isPresent() {
    return ticks > 0;
  }

  boolean isUntold() {
    return isPresent() && !isTold;
  }

  /** An incident has opened. */
  void tell() {
    isTold = isPresent();
  }
}
