package dev.tailwatch.report;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.tailwatch.text.Printable;

/** Names and numbers as the cells of a CSV file. */
final class CsvCells {
  private CsvCells() {}

  /** A leading apostrophe keeps a spreadsheet from running the name as a formula. */
  static String text(String name) {
    String shown = Printable.of(name);
    return shown.stripLeading().matches("[=+@-].*") ? "'" + shown : shown;
  }

  /** With all its digits; empty if it is not finite. */
  static String number(double value) {
    return Double.isFinite(value) ? NumberOutput.toString(value, true) : "";
  }
}
