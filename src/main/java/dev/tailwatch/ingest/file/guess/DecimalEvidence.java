package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.file.cell.NumberCell;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.layout.Delimiter;
import dev.tailwatch.ingest.file.source.FileHints.DecimalMark;
import dev.tailwatch.ingest.file.source.FileProblem;
import org.jspecify.annotations.Nullable;

/** What a column's numbers show about its decimal mark. */
final class DecimalEvidence {
  /** So many numbers, each with three digits after the mark, are not decimals cut short. */
  private static final int CONVINCING = 20;

  /** The mark of the first number that can be read one way only. */
  @Nullable DecimalMark shown;

  private @Nullable CellExample either;
  private long eitherCount;
  private long hundreds;

  void add(long line, String cell, NumberCell number) {
    if (shown != null) {
      return;
    }
    if (Double.isNaN(number.withComma()) || Double.isNaN(number.withPoint())) {
      shown = Double.isNaN(number.withComma()) ? DecimalMark.POINT : DecimalMark.COMMA;
    } else if (number.withPoint() != number.withComma()) {
      either = either == null ? new CellExample(line, cell) : either;
      eitherCount++;
    } else if (Math.abs(number.withPoint()) >= 100 && Math.abs(number.withPoint()) < 1000) {
      hundreds++;
    }
  }

  /**
   * The column's decimal mark.
   *
   * @param elsewhere what the other columns show
   * @param delimiter semicolons suggest decimal commas, and commas suggest points
   */
  DecimalMark decide(Column column, @Nullable DecimalMark elsewhere, Delimiter delimiter) {
    if (shown != null || either == null) {
      return shown != null ? shown : DecimalMark.POINT;
    }
    if (elsewhere != null) {
      return elsewhere;
    }
    // 987 beside 1,234: fixed decimals would write 987,000, and trimmed ones would show 1,23 too.
    boolean thousands = hundreds > 0 && eitherCount >= CONVINCING;
    boolean semicolons = delimiter.equals(Delimiter.SEMICOLON);
    if (either.cell().contains(",")) {
      if (thousands || (hundreds > 0 && delimiter.equals(Delimiter.COMMA))) {
        return DecimalMark.POINT;
      }
      if (semicolons && hundreds == 0) {
        return DecimalMark.COMMA;
      }
    } else if (delimiter.equals(Delimiter.COMMA) || !(thousands || semicolons)) {
      return DecimalMark.POINT;
    } else if (thousands && semicolons) {
      return DecimalMark.COMMA;
    }
    throw new FileProblem(
        either.line(),
        "the mark in "
            + column.quote(either.cell())
            + " could start decimals or separate thousands; say which with --decimal point or"
            + " --decimal comma");
  }
}
