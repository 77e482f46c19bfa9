package dev.tailwatch.ingest.file.layout;

import dev.tailwatch.text.Excerpt;
import java.util.List;

/**
 * A column of a table.
 *
 * @param name empty if it has none
 * @param labels under a header of several rows, the cells that a flag can also call it by
 */
public record Column(int index, String name, List<String> labels) {
  /** The name, or the number from 1 if it has none: what a flag would take. */
  public String handle() {
    return name.isEmpty() ? String.valueOf(index + 1) : name;
  }

  /** Its cell, which is empty if the row ends before it. */
  public String in(String[] row) {
    return index < row.length ? row[index] : "";
  }

  /** A cell of it, for messages. */
  public String quote(String cell) {
    return Excerpt.quoted(cell) + " in " + this;
  }

  @Override
  public String toString() {
    return "column " + Excerpt.of(handle(), 60);
  }
}
