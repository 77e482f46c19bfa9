package dev.tailwatch.ingest.file.layout;

import dev.tailwatch.ingest.file.source.FileHints.DateOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a row has its time, and how that is written.
 *
 * @param order of day, month and year; null if no date needs one
 * @param orderGiven whether a flag gave it, so that a date in another order is a bad cell, and no
 *     sign of a wrong guess
 * @param numbers what a plain number in the first column stands for
 * @param large the size of its larger numbers, for {@link Numbers#BY_SIZE}
 * @param clockDigits the width of a time of day such as 1955; 0 if it is written as 19:55
 */
public record TimeFormat(
    List<Column> columns,
    Form form,
    @Nullable DateOrder order,
    boolean orderGiven,
    Numbers numbers,
    double large,
    int clockDigits) {
  /** How the columns make a time. */
  public enum Form {
    WHOLE,
    /** One column with times of day and no date. */
    CLOCK,
    DATE_AND_CLOCK,
    /** Year, month, day and so on, a column each. */
    CALENDAR
  }

  /** What a time that is a plain number stands for. The first five are those of the flag. */
  public enum Numbers {
    S("seconds since 1970"),
    MS("milliseconds since 1970"),
    US("microseconds since 1970"),
    NS("nanoseconds since 1970"),
    EXCEL("a spreadsheet's days"),
    /** The unit may change from row to row. */
    BY_SIZE("numbers whose size shows their unit"),
    COMPACT("dates written as 20240305"),
    YEARS("years"),
    /** A large number is an epoch time. A small one is a stray, and not a moment of 1970. */
    AMONG_DATES("dates");

    final String words;

    Numbers(String words) {
      this.words = words;
    }
  }
}
