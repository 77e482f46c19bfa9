package dev.tailwatch.ingest.file.layout;

import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.Lines;
import dev.tailwatch.ingest.file.source.TextSource;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * CSV and its kin, or a bare column of numbers.
 *
 * @param headerLine where the columns' names are; 0 if they have none
 * @param firstLine where the data begins
 */
public record DelimitedTable(
    Delimiter delimiter, long headerLine, long firstLine, List<Column> columns) implements Table {
  @Override
  public void scan(TextSource source, Visitor visitor) throws IOException {
    visitor.columns(columns);
    try (Reader text = source.open()) {
      delimiter.scan(
          text,
          source.limits,
          (line, cells) ->
              line < firstLine || Lines.isRemark(cells[0]) || visit(line, cells, visitor));
    }
  }

  @Override
  public String describe() {
    String header = headerLine == 0 ? "no header" : "the header on line " + headerLine;
    return "%s, with %s and data from line %s".formatted(delimiter, header, firstLine);
  }

  private boolean visit(long line, String[] cells, Visitor visitor) throws IOException {
    for (String cell : cells) {
      if ((cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
          && cell.lines().skip(1).anyMatch(this::looksLikeRow)) {
        throw new FileProblem(
            line, "a quote opens here and swallows the rows below it; close or remove it");
      }
    }
    int width = Cells.filledWidth(cells);
    if (width <= columns.size()) {
      return visitor.row(line, cells);
    }
    visitor.unreadable(
        line,
        "the row has %s cells where the table has %s; a cell that holds the delimiter needs quotes"
            .formatted(width, columns.size()));
    return true;
  }

  private boolean looksLikeRow(String line) {
    String[] cells = line.split(Pattern.quote(String.valueOf(delimiter.character())), -1);
    return cells.length == columns.size()
        && Arrays.stream(cells).anyMatch(cell -> Cells.kind(Cells.trim(cell)).isData());
  }
}
