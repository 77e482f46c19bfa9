package dev.tailwatch.ingest.file.layout;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.Lines;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** What separates a file's cells: a character, any run of spaces, or nothing at all. */
public record Delimiter(char character) {
  public static final Delimiter NONE = new Delimiter('\0');
  public static final Delimiter COMMA = new Delimiter(',');
  public static final Delimiter SEMICOLON = new Delimiter(';');
  public static final Delimiter SPACES = new Delimiter(' ');

  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

  /** Visits every row that is not empty. */
  public void scan(Reader text, Limits limits, Table.Visitor visitor) throws IOException {
    if (equals(NONE) || equals(SPACES)) {
      Lines lines = new Lines(text, limits);
      for (String line = lines.next(); line != null; line = lines.next()) {
        String[] cells =
            Lines.isRemark(line) ? new String[] {line} : equals(NONE) ? whole(line) : words(line);
        if (Cells.filledWidth(cells) > 0 && !visitor.row(lines.number(), cells)) {
          return;
        }
      }
    } else {
      scanCsv(text, limits, visitor);
    }
  }

  private void scanCsv(Reader text, Limits limits, Table.Visitor visitor) throws IOException {
    CsvReader<CsvRecord> records =
        CsvReader.builder()
            .fieldSeparator(character)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(true)
            .maxBufferSize(Math.max(limits.recordBytes(), 1 << 15))
            .ofCsvRecord(text);
    long line = 0;
    try {
      for (CsvRecord record : records) {
        line = record.getStartingLineNumber();
        String[] cells = cells(record);
        if (Cells.filledWidth(cells) > 0 && !visitor.row(line, cells)) {
          return;
        }
      }
    } catch (CsvParseException e) {
      // FastCSV wraps whatever is thrown while it reads, as by a listener that hears of progress.
      if (e.getCause() instanceof Error error) {
        throw error;
      } else if (e.getCause() instanceof RuntimeException other
          && !(other instanceof CsvParseException)) {
        throw other;
      }
      throw String.valueOf(e.getCause()).contains("fields")
          ? new FileProblem(line + 1, "a row has over 16384 cells")
          : FileProblem.lineTooLong(line + 1, limits);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Honours quotes that follow a space, as in {@code 1, "1,234.5"}, which CSV proper does not. */
  private String[] cells(CsvRecord record) {
    String[] cells = new String[record.getFieldCount()];
    int kept = 0;
    for (int i = 0; i < cells.length; i++) {
      String cell = Cells.trim(record.getField(i));
      if (cell.startsWith("\"") && !record.getField(i).startsWith("\"")) {
        StringBuilder whole = new StringBuilder(cell);
        while ((whole.length() == 1 || whole.charAt(whole.length() - 1) != '"')
            && i + 1 < cells.length) {
          whole.append(character).append(record.getField(++i).stripTrailing());
        }
        cell = unquote(whole.toString());
      }
      cells[kept++] = cell;
    }
    return kept == cells.length ? cells : Arrays.copyOf(cells, kept);
  }

  private static String[] whole(String line) {
    return new String[] {unquote(Cells.trim(line))};
  }

  private static String unquote(String cell) {
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? Cells.trim(cell.substring(1, cell.length() - 1).replace("\"\"", "\""))
        : cell;
  }

  private static String[] words(String line) {
    return WORD.matcher(line)
        .results()
        .map(word -> Cells.trim(word.group(1) != null ? word.group(1) : word.group()))
        .toArray(String[]::new);
  }

  @Override
  public String toString() {
    return switch (character) {
      case '\0' -> "one cell a line";
      case '\t' -> "cells between tabs";
      case ' ' -> "cells between spaces";
      default -> "cells between \"" + character + '"';
    };
  }
}
