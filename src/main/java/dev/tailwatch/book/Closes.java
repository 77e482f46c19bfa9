package dev.tailwatch.book;

import dev.tailwatch.stage.Tick;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * A book's past prices: a {@link Prices} for each tick, numbered from 0, and a column for each
 * series. A series without a price in a tick keeps its last. A price for a tick that is over takes
 * its place there, so that a correction, a late close and the history of a new position all count.
 */
final class Closes {
  static final long DAY = TimeUnit.DAYS.toMicros(1);

  /** A column that no row has, for a series that has not been heard of. */
  static final int NONE = 1 << 24;

  /** So many prices that all repeat their last are a holiday that was filled in, and no chance. */
  private static final int ALL_STILL = 5;

  /** Within a day, a new price that has missed no more ticks than this simply joins the next. */
  private static final int JUST_LATE = 16;

  private final Positions positions;
  private final int slots;
  private final @Stored.In(Section.CLOSES) PageRing rows;
  private final @Stored(1) List<Quotes> columns = new ArrayList<>();
  private @Stored(2) long count;
  private @Stored(3) long first;
  private @Stored(4) int slotsUsed;

  /** How many ticks were left out because no price had moved. */
  private @Stored(5) long filled;

  // The columns that have had a price put in a past row, and the oldest such row.
  private @Stored(6) long[] amendedColumns = {};
  private @Stored(7) long amendedRow = Long.MAX_VALUE;

  private final Map<String, Integer> byName = new HashMap<>();

  /** Keeps the rows for so many returns. */
  Closes(Positions positions, int returns) {
    this.positions = positions;
    slots = returns + 1;
    slotsUsed = slots;
    rows = new PageRing(slots);
  }

  long first() {
    return first;
  }

  /** −1 if there is none. */
  long newest() {
    return count - 1;
  }

  byte[] row(long number) {
    return rows.get(number);
  }

  long filled() {
    return filled;
  }

  int columnOf(String series) {
    return byName.getOrDefault(series, NONE);
  }

  /** By column. */
  List<Quotes> columns() {
    return columns;
  }

  /** Takes a price, and tells whether it is that of a new series. */
  boolean put(String series, long timeMicros, double price) {
    boolean isNew = !byName.containsKey(series);
    int column = isNew ? add(series) : columnOf(series);
    Quotes quotes = columns.get(column);
    // Zero is what feeds write for no price.
    if (price == 0 || (price < 0 && quotes.isRate)) {
      quotes.unusable++;
      return isNew;
    }
    quotes.negative += price < 0 ? 1 : 0;
    quotes.corrected += timeMicros == quotes.latestMicros && price != quotes.latest ? 1 : 0;

    boolean isPast = count > 0 && timeMicros < Prices.endMicros(row(newest()));
    long row = isPast ? rowAt(timeMicros) : count;
    boolean joinsNext =
        !isPast
            || ((quotes.fresh
                    ? timeMicros >= quotes.latestMicros
                    : timeMicros > quotes.latestMicros)
                && Prices.stepMicros(row(newest())) < DAY
                && count - row <= JUST_LATE);
    if (timeMicros >= quotes.latestMicros || !isPast) {
      quotes.latest = price;
      quotes.latestMicros = timeMicros;
      quotes.fresh = joinsNext;
    }
    if (!joinsNext && row >= first && timeMicros < Prices.endMicros(row(row))) {
      amend(row, column, price);
    }
    return isNew;
  }

  /** Takes the column of a series that is gone from the book and from all rows, or a new one. */
  private int add(String series) {
    int column = 0;
    while (column < columns.size()
        && (columns.get(column).wanted || columns.get(column).lastRow >= first)) {
      column++;
    }
    Quotes quotes = new Quotes();
    quotes.name = series;
    if (column < columns.size()) {
      byName.remove(columns.set(column, quotes).name);
    } else {
      columns.add(quotes);
    }
    enlist(column);
    return column;
  }

  private void enlist(int column) {
    Quotes quotes = columns.get(column);
    byName.put(quotes.name, column);
    quotes.isPosition = positions.series().contains(quotes.name);
    quotes.isRate = positions.isRate(quotes.name);
    quotes.wanted = quotes.isPosition || quotes.isRate;
  }

  /** The newest row that begins by a time; one less than the first if none does. */
  private long rowAt(long timeMicros) {
    long low = first - 1;
    long high = newest();
    while (low < high) {
      long middle = high - (high - low) / 2;
      if (Prices.startMicros(row(middle)) <= timeMicros) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  private void amend(long row, int column, double price) {
    if (Prices.isOwn(row(row), column) && Prices.price(row(row), column) == price) {
      return;
    }
    boolean moved = row == first || Prices.price(row(row - 1), column) != price;
    boolean wasCarried =
        !Prices.isOwn(row(row), column) && !Double.isNaN(Prices.price(row(row), column));
    columns.get(column).carried -= wasCarried ? 1 : 0;
    columns.get(column).priced(row, Prices.timeMicros(row(row)), moved);
    Prices.set(edit(row), column, price, true);
    BitSet amended = BitSet.valueOf(amendedColumns);
    amended.set(column);
    amendedColumns = amended.toLongArray();
    amendedRow = Math.min(amendedRow, row);
  }

  private byte[] edit(long row) {
    if (Prices.width(row(row)) < columns.size()) {
      rows.set(row, Prices.widened(row(row), columns.size()));
    }
    return rows.edit(row, row(row));
  }

  /** Carries on the prices that were put in past rows, and tells whether there were any. */
  boolean settle() {
    if (amendedColumns.length == 0) {
      return false;
    }
    int[] amended = BitSet.valueOf(amendedColumns).stream().toArray();
    for (long row = amendedRow + 1; row < count; row++) {
      for (int column : amended) {
        double before = Prices.price(row(row - 1), column);
        if (!Prices.isOwn(row(row), column)
            && Double.compare(before, Prices.price(row(row), column)) != 0) {
          Prices.set(edit(row), column, before, false);
        }
      }
    }
    amendedColumns = new long[0];
    amendedRow = Long.MAX_VALUE;
    return true;
  }

  /**
   * Whether a tick is one of the book's: some position has a price in it, and it is no weekend or
   * holiday that was filled with the last prices. Exchange rates alone wait for the next.
   */
  boolean opens(Tick tick) {
    int still = 0;
    for (int column = 0; column < columns.size(); column++) {
      if (columns.get(column).fresh && columns.get(column).isPosition) {
        if (hasMoved(column)) {
          return true;
        }
        still++;
      }
    }
    boolean isFilled =
        still >= ALL_STILL
            || (still > 0 && tick.stepMicros() == DAY && isWeekend(tick.timeMicros()));
    if (isFilled) {
      filled++;
      columns.forEach(quotes -> quotes.fresh &= !quotes.isPosition);
    }
    return still > 0 && !isFilled;
  }

  private boolean hasMoved(int column) {
    return count == 0 || columns.get(column).latest != Prices.price(row(newest()), column);
  }

  /** Adds the row of a tick, once all is settled. */
  void close(Tick tick) {
    byte[] row = Prices.of(tick.timeMicros(), tick.stepMicros(), columns.size());
    for (int column = 0; column < columns.size(); column++) {
      Quotes quotes = columns.get(column);
      if (quotes.wanted) {
        Prices.set(row, column, quotes.latest, quotes.fresh);
        quotes.closed(count, tick.timeMicros(), hasMoved(column));
      } else {
        quotes.latest = Double.NaN;
      }
    }
    rows.set(count++, row);
    first = Math.max(first, count - slots);
  }

  /** When the next tick is due: after the weekend, unless the last week had ticks in one. */
  long nextMicros() {
    byte[] last = row(newest());
    long next = Prices.timeMicros(last) + Prices.stepMicros(last);
    boolean rests = Prices.stepMicros(last) == DAY;
    for (long row = Math.max(first, count - 7); rests && row < count; row++) {
      rests = !isWeekend(Prices.timeMicros(row(row)));
    }
    while (rests && isWeekend(next)) {
      next += DAY;
    }
    return next;
  }

  private static boolean isWeekend(long timeMicros) {
    DayOfWeek day = LocalDate.ofEpochDay(Math.floorDiv(timeMicros, DAY)).getDayOfWeek();
    return day == DayOfWeek.SATURDAY || day == DayOfWeek.SUNDAY;
  }

  @Stored.AfterLoad
  void fitSettings() {
    if (slotsUsed != slots) {
      first = Math.max(first, count - slots);
      amendedRow = Math.max(amendedRow, first);
      rows.rearrange(slotsUsed, first, newest());
      slotsUsed = slots;
    }
    IntStream.range(0, columns.size()).forEach(this::enlist);
  }
}
