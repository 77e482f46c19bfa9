package dev.tailwatch.report;

import java.util.ArrayList;
import java.util.List;

/** Breaks text into lines that fit a terminal. */
final class Paragraph {
  private static final int WIDTH = 80;

  private Paragraph() {}

  static List<String> of(String text) {
    return of("", List.of(text.split(" ", -1)), " ");
  }

  /** An item is never broken. */
  static List<String> of(String indent, List<String> items, String separator) {
    List<String> lines = new ArrayList<>();
    StringBuilder row = new StringBuilder();
    for (String item : items) {
      if (!row.isEmpty() && row.length() + separator.length() + item.length() > WIDTH) {
        lines.add(row.toString());
        row.setLength(0);
      }
      row.append(row.isEmpty() ? indent : separator).append(item);
    }
    lines.add(row.toString());
    return lines;
  }
}
