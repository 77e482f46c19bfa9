package dev.tailwatch.ingest.file.layout;

import dev.tailwatch.ingest.file.source.Encoding;
import dev.tailwatch.ingest.file.source.FileHints.DecimalMark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is guessed of a file, or said by flags. Each part is found by reading with those before.
 */
public record Layout(Encoding encoding, Table table, Roles roles, Order order) {
  /**
   * What the columns mean.
   *
   * @param time null if the rows are numbered
   * @param series the columns whose cells begin a series' name
   * @param separator what joins the parts of a name
   * @param marksGiven whether a flag gave the decimal mark, so that a number with the other one is
   *     a bad cell, and no sign of a wrong guess
   */
  public record Roles(
      @Nullable TimeFormat time,
      List<Column> series,
      List<Value> values,
      String separator,
      boolean marksGiven) {}

  /**
   * A column of values.
   *
   * @param name the last part of its series' names; empty if the series columns say all
   */
  public record Value(Column column, DecimalMark mark, String name) {}

  /** The order in which the rows are delivered. */
  public enum Order {
    AS_THEY_STAND,
    FROM_THE_END,
    SORTED_BY_TIME
  }
}
