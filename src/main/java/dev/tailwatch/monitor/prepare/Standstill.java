package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Micros;
import dev.tailwatch.state.Stored;
import java.util.Locale;

/**
 * The longest run of zeros in a series of changes, as from a price that is stale. A series counts
 * as one of changes once it has been negative: a count may well rest at zero.
 */
public final class Standstill {
  /** Longer than any closing of a market in the daily histories of {@code bin/study markets}. */
  private static final int LEAST = 20;

  private @Stored(1) boolean fell;
  private @Stored(2) long run;
  private @Stored(3) long runFromMicros;
  private @Stored(4) long longest;
  private @Stored(5) long longestFromMicros;

  /** Takes the next change. Returns whether the series has just stood still for too long. */
  public boolean add(long timeMicros, double change) {
    if (change != 0) {
      fell |= change < 0;
      run = 0;
      return false;
    }
    if (run++ == 0) {
      runFromMicros = timeMicros;
    }
    if (!fell || run <= longest) {
      return false;
    }
    longest = run;
    longestFromMicros = runFromMicros;
    return run == LEAST;
  }

  /** How many observations the longest run had; 0 if it is too short to matter. */
  public long length() {
    return longest < LEAST ? 0 : longest;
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
