package dev.tailwatch.ingest.file.layout;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.cell.CalendarWords;
import dev.tailwatch.ingest.file.cell.DateCell;
import dev.tailwatch.ingest.file.cell.TimeNumbers;
import dev.tailwatch.ingest.file.layout.TimeFormat.Form;
import dev.tailwatch.ingest.file.source.FileHints.DateOrder;
import dev.tailwatch.ingest.file.source.FileProblem;
import java.util.List;
import java.util.Locale;

/** Reads the times of one pass over the rows, as microseconds or {@link Times#INVALID}. */
public final class TimeReader {
  private static final long FIRST_LIKELY = Times.date(1973, 3, 4);
  private static final long LAST_LIKELY = Times.date(2100, 1, 1);

  private final TimeFormat format;

  /** The latest epoch time whose unit was not in doubt. */
  private long certain;

  public TimeReader(TimeFormat format) {
    this.format = format;
    this.certain = EpochUnit.AUTO.toMicros(format.large());
  }

  public long read(long line, String[] row) {
    String cell = format.columns().get(0).in(row);
    return switch (format.form()) {
      case WHOLE, CLOCK -> date(line, cell);
      case DATE_AND_CLOCK ->
          TimeNumbers.sum(date(line, cell), clock(format.columns().get(1).in(row)));
      case CALENDAR -> calendar(row);
    };
  }

  /** The time as it is written, for messages. */
  public String quote(String[] row) {
    List<String> cells = format.columns().stream().map(column -> column.in(row)).toList();
    return format.columns().get(0).quote(String.join(" ", cells));
  }

  private long date(long line, String cell) {
    long iso = DateCell.iso(cell);
    if (iso != Times.INVALID) {
      return iso;
    }
    DateCell date = Double.isNaN(Decimals.parse(cell)) ? DateCell.parse(cell) : null;
    if (date == null) {
      return number(cell);
    }
    if (!date.hasDate() && format.form() != Form.CLOCK) {
      return Times.INVALID;
    }
    DateOrder order = format.order();
    long time = order == null ? date.onlyReading() : date.micros(order);
    if (time == Times.INVALID
        && !format.orderGiven()
        && (order == null || date.micros(DateOrder.DMY) != date.micros(DateOrder.MDY))) {
      throw new FileProblem(
          line,
          format.columns().get(0).quote(cell)
              + " does not have day and month in the order of the dates before it; say which is"
              + " right with --date-order dmy or mdy");
    }
    return time;
  }

  private long clock(String cell) {
    if (format.clockDigits() > 0) {
      return TimeNumbers.clock(Decimals.parse(cell), format.clockDigits());
    }
    DateCell clock = DateCell.parse(cell);
    return clock == null || clock.hasDate() ? Times.INVALID : clock.onlyReading();
  }

  private long calendar(String[] row) {
    int[] parts = {0, 1, 1, 0, 0, 0};
    for (int i = 0; i < Math.min(parts.length, format.columns().size()); i++) {
      String part = format.columns().get(i).in(row);
      double number = Decimals.parse(part);
      parts[i] =
          number == Math.rint(number)
              ? (int) number
              : i == 1 ? CalendarWords.month(part.toLowerCase(Locale.ROOT)) : -1;
    }
    return TimeNumbers.sum(
        Times.date(parts[0], parts[1], parts[2]), Times.clock(parts[3], parts[4], parts[5]));
  }

  private long number(String cell) {
    double number = TimeNumbers.parse(cell);
    return switch (format.numbers()) {
      case S, MS, US, NS -> epoch(cell, number, EpochUnit.valueOf(format.numbers().name()));
      case BY_SIZE -> epoch(cell, number, unitOf(number));
      case AMONG_DATES ->
          TimeNumbers.isLarge(number) ? epoch(cell, number, EpochUnit.AUTO) : Times.INVALID;
      case EXCEL -> TimeNumbers.spreadsheetDays(number);
      case COMPACT -> TimeNumbers.compactDate(number);
      case YEARS -> TimeNumbers.year(number);
    };
  }

  /** From the digits if they are plain, since a double has too few for nanoseconds. */
  private static long epoch(String cell, double number, EpochUnit unit) {
    byte[] bytes = cell.getBytes(ISO_8859_1);
    long time = Times.epoch(bytes, 0, bytes.length, unit);
    return time != Times.INVALID ? time : unit.toMicros(number);
  }

  /**
   * A number that is small for its column is either in a coarser unit or close to 1970. It gets the
   * reading that lies nearer to the latest time that was not in doubt.
   */
  private EpochUnit unitOf(double count) {
    EpochUnit usual = EpochUnit.AUTO.resolve(Math.max(format.large(), Math.abs(count)));
    EpochUnit own = EpochUnit.AUTO.resolve(count);
    long asUsual = usual.toMicros(count);
    long bySize = own.toMicros(count);
    if (own != usual && bySize >= FIRST_LIKELY && bySize < LAST_LIKELY) {
      return Math.abs(bySize - certain) < Math.abs(asUsual - certain) ? own : usual;
    }
    // A zero stands for a missing time more often than for 1970.
    if (asUsual != Times.INVALID && count != 0) {
      certain = asUsual;
    }
    return usual;
  }
}
