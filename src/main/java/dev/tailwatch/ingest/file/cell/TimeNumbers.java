package dev.tailwatch.ingest.file.cell;

import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.Times;

/** Times that are written as numbers, to microseconds or {@link Times#INVALID}. */
public final class TimeNumbers {
  /** Day 0 of a spreadsheet's calendar, for dates from March 1900 on. */
  private static final long DAY_ZERO = Times.date(1899, 12, 30);

  private TimeNumbers() {}

  /** A time has no thousands to separate unless it has several, so a lone comma starts decimals. */
  public static double parse(String cell) {
    double plain = Decimals.parse(cell);
    NumberCell number = Double.isNaN(plain) ? NumberCell.parse(cell) : null;
    if (number == null || !number.unit().isEmpty()) {
      return plain;
    }
    return Double.isNaN(number.withComma()) ? number.withPoint() : number.withComma();
  }

  /** Seconds since 1970 became this large in 1973; durations and row numbers stay far below. */
  public static boolean isLarge(double number) {
    return Math.abs(number) >= 1e8;
  }

  /** To the nearest second, since spreadsheets write too few decimals for more. */
  public static long spreadsheetDays(double days) {
    return days >= 1 && days < 3e6
        ? sum(DAY_ZERO, Math.round(days * 86_400) * Times.SECOND)
        : Times.INVALID;
  }

  public static long year(double year) {
    return sum(Times.date((int) year, 1, 1), Math.round(year % 1 * 365) * Times.DAY);
  }

  /** 20240305, 202403051955 or 20240305195500. */
  public static long compactDate(double number) {
    long digits = (long) (number < 1e8 ? number * 1e6 : number < 1e12 ? number * 100 : number);
    int day = (int) (digits / 1_000_000);
    if (number != Math.rint(number) || number >= 1e14 || day < 1700_00_00 || day >= 2200_00_00) {
      return Times.INVALID;
    }
    return sum(
        Times.date(day / 10_000, day / 100 % 100, day % 100),
        sixDigits((int) (digits % 1_000_000)));
  }

  /** 19, 1955 or 195500. The column's width says which, since spreadsheets drop leading zeros. */
  public static long clock(double digits, int width) {
    double full = digits * (width <= 2 ? 10_000 : width <= 4 ? 100 : 1);
    if (digits != Math.rint(digits) || full < 0 || full > 240_000) {
      return Times.INVALID;
    }
    return full == 240_000 ? Times.DAY : sixDigits((int) full);
  }

  public static long sum(long date, long clock) {
    return date == Times.INVALID || clock == Times.INVALID
        ? Times.INVALID
        : Times.inRange(date + clock);
  }

  private static long sixDigits(int clock) {
    return Times.clock(clock / 10_000, clock / 100 % 100, clock % 100);
  }
}
