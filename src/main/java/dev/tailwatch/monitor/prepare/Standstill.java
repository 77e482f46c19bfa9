package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Micros;
import dev.tailwatch.state.Stored;
import java.util.Locale;

/**
 * The longest run of zeros in a series of changes, as from a price that is stale. A series counts
 * as one of changes once it has been negative: a count may well rest at zero.
 */
public final class Standstill {
  /** Four weeks of closes: a shorter run may be a market's holidays. */
  private static final int LEAST = 20;

  /** A price in coarse ticks often rests, so its run must also be this improbable. */
  private static final double CHANCE = 1e-9;

  /**
   * The share of zeros follows about so many changes, since a tick's weight moves with the price.
   */
  private static final int MEMORY = 100;

  private @Stored(1) boolean fell;
  private @Stored(2) long run;
  private @Stored(3) long runFromMicros;
  private @Stored(4) long longest;
  private @Stored(5) long longestFromMicros;

  /** The share of zeros before the present run, apart from those of stale runs. */
  private @Stored(6) double zeros;

  private @Stored(7) long counted;

  /** Takes the next change. Returns whether the series has just stood still for too long. */
  public boolean add(long timeMicros, double change) {
    if (change != 0) {
      for (long i = isStale(run) ? 0 : run; i >= 0; i--) {
        zeros += ((i > 0 ? 1 : 0) - zeros) / (double) Math.min(++counted, MEMORY);
      }
      fell |= change < 0;
      run = 0;
      return false;
    }
    if (run++ == 0) {
      runFromMicros = timeMicros;
    }
    if (!fell || run <= longest || !isStale(run)) {
      return false;
    }
    boolean isNew = longest == 0 || longestFromMicros != runFromMicros;
    longest = run;
    longestFromMicros = runFromMicros;
    return isNew;
  }

  /** A run as long as the memory is stale, whatever came before it. */
  private boolean isStale(long length) {
    return length >= MEMORY || (length >= LEAST && Math.pow(zeros, (double) length) < CHANCE);
  }

  /** How many observations the longest stale run had; 0 if there was none. */
  public long length() {
    return longest;
  }

  /** The longest run in words, without a full stop. */
  public String describe() {
    // Rows without a time have their number as their second.
    boolean numbered = longestFromMicros >= 0 && longestFromMicros < 86_400_000_000L;
    return String.format(
        Locale.ROOT,
        "the price looks stale: it did not move for %,d observations in a row, from %s",
        longest,
        numbered
            ? "row " + longestFromMicros / 1_000_000
            : Micros.toInstant(longestFromMicros).toString().replace("T00:00:00Z", ""));
  }
}
