package dev.tailwatch.ingest.file.layout;

import dev.tailwatch.ingest.file.source.TextSource;
import java.io.IOException;
import java.util.List;

/** Where a text has its rows, and how they are split into trimmed cells. */
public sealed interface Table permits DelimitedTable, JsonTable, JsonExport {
  /** Receives the rows below the header, without the empty ones. */
  interface Visitor {
    /** Comes before the first row, and again whenever JSON has brought new fields. */
    default void columns(List<Column> columns) {}

    /** Tells whether to go on. A row may end before the last column. */
    boolean row(long line, String[] cells) throws IOException;

    /** A row that cannot be split into the table's cells. */
    default void unreadable(long line, String why) {}
  }

  void scan(TextSource source, Visitor visitor) throws IOException;

  /** In plain words. */
  String describe();
}
