package dev.tailwatch.ingest.file.source;

import java.nio.charset.Charset;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a file. Whatever is null is worked out from the file, or refused as
 * ambiguous.
 *
 * @param value columns, by name or number, with commas between them; {@code *} for all that hold
 *     numbers
 * @param time columns that make up the time; {@code none} numbers the rows
 * @param series columns that make up the series name; {@code none} for a single series
 * @param separator what joins the parts of a series name, in place of a dot
 * @param labels those that groups and aggregates go by; a column of such a name is part of the
 *     series name
 */
public record FileHints(
    @Nullable String value,
    @Nullable String time,
    @Nullable String series,
    @Nullable DecimalMark decimal,
    @Nullable DateOrder dateOrder,
    @Nullable NumericTime timeUnit,
    @Nullable RowOrder order,
    @Nullable Character delimiter,
    @Nullable Charset encoding,
    @Nullable String separator,
    Set<String> labels) {
  public static final FileHints NONE =
      new FileHints(null, null, null, null, null, null, null, null, null, null, Set.of());

  /** The mark before the decimals; the other one separates thousands. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  /** The order of day, month and year in a date such as 01/02/03. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** What a time that is a plain number counts: units since 1970, or a spreadsheet's days. */
  public enum NumericTime {
    S,
    MS,
    US,
    NS,
    EXCEL
  }

  /** The order in which rows are delivered. */
  public enum RowOrder {
    /** As they stand, whatever their times. */
    FILE,
    /** Sorted by time; rows of equal time keep their order. */
    TIME
  }
}
