package dev.tailwatch.book;

import dev.tailwatch.state.Stored;

/** One price series of a book: its latest price, and a tally of what was odd about the others. */
final class Quotes {
  /**
   * A price is stale once it has not moved for more than so many ticks, and for more than a day.
   * The longest usual closures, as at the Chinese New Year, take up to eight trading days.
   */
  static final int STALE_TICKS = 10;

  @Stored(1)
  String name = "";

  /** NaN before the first. */
  @Stored(2)
  double latest = Double.NaN;

  @Stored(3)
  long latestMicros = Long.MIN_VALUE;

  /** Whether {@link #latest} is newer than the newest row. */
  @Stored(4)
  boolean fresh;

  // The row of its first price, the last that holds any, and the last in which it moved.
  @Stored(5)
  long firstRow = Long.MAX_VALUE;

  @Stored(6)
  long firstMicros;

  @Stored(7)
  long lastRow = -1;

  @Stored(8)
  long movedRow;

  @Stored(9)
  long movedMicros;

  // Its longest stale stretch.
  @Stored(10)
  long stillTicks;

  @Stored(11)
  long stillMicros;

  @Stored(12)
  long carried;

  @Stored(13)
  long unusable;

  @Stored(14)
  long negative;

  @Stored(15)
  long corrected;

  /**
   * Whether the book still takes it. One that it does not keeps its past, in case it comes back.
   */
  transient boolean wanted;

  transient boolean isPosition;
  transient boolean isRate;

  /** Notes that it has a price of its own in a row. */
  void priced(long row, long timeMicros, boolean moved) {
    if (row < firstRow) {
      firstRow = row;
      firstMicros = timeMicros;
    }
    lastRow = Math.max(lastRow, row);
    if (moved && row >= movedRow) {
      movedRow = row;
      movedMicros = timeMicros;
    }
  }

  /** Notes a new row, which has its price or carries its last. */
  void closed(long row, long timeMicros, boolean moved) {
    if (fresh) {
      priced(row, timeMicros, moved);
    } else if (firstRow < row) {
      carried++;
    }
    fresh = false;
    lastRow = row;
    if (isStale(row, timeMicros) && row - movedRow > stillTicks) {
      stillTicks = row - movedRow;
      stillMicros = movedMicros;
    }
  }

  boolean isStale(long row, long timeMicros) {
    return firstRow < row && row - movedRow > STALE_TICKS && timeMicros - movedMicros > Closes.DAY;
  }
}
