package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.cell.DateCell;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.source.FileHints.DateOrder;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.text.Excerpt;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a column's dates show about the order of day, month and year. */
final class DateOrderEvidence {
  private final Set<DateOrder> possible = EnumSet.allOf(DateOrder.class);
  private @Nullable CellExample open;
  private char separator;

  /** A date that fits no order that is still possible is left for the reader to refuse. */
  void add(long line, String cell, DateCell date) {
    if (!date.isOpen()) {
      return;
    }
    separator = date.separator();
    if (possible.stream().anyMatch(order -> date.micros(order) != Times.INVALID)) {
      possible.removeIf(order -> date.micros(order) == Times.INVALID);
    }
    if (open == null && date.onlyReading() == Times.INVALID) {
      open = new CellExample(line, cell);
    }
  }

  boolean isSettled() {
    return separator == 0 || possible.size() == 1;
  }

  /** Null if no date needs an order. */
  @Nullable DateOrder decide(Column column) {
    Set<DateOrder> likely = EnumSet.copyOf(possible);
    if (likely.size() > 1 && separator != '-') {
      likely.remove(DateOrder.YMD);
    }
    if (likely.size() == 1) {
      return likely.iterator().next();
    }
    if (separator == '.') {
      return DateOrder.DMY;
    }
    if (open == null) {
      return null;
    }
    String orders = likely.stream().map(DateOrder::name).collect(Collectors.joining(" or "));
    throw new FileProblem(
        open.line(),
        "no date in %s shows whether %s has the day or the month first; say which with --date-order %s"
            .formatted(column, Excerpt.quoted(open.cell()), orders.toLowerCase(Locale.ROOT)));
  }
}
