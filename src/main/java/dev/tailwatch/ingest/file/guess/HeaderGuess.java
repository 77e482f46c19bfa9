package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.cell.Units;
import dev.tailwatch.ingest.file.guess.Sample.Row;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.layout.DelimitedTable;
import dev.tailwatch.ingest.file.layout.Delimiter;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.text.Excerpt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the data and its header among titles and rows of units, in three steps. Most rows are data,
 * so they show each column's kind. The data starts at the first row that fits those kinds. Of the
 * rows above it, the one that reads most like names is the header.
 */
final class HeaderGuess {
  /** Export details such as "Rows,400" look like data, but there are only ever a few. */
  private static final int MOST_DETAILS = 10;

  private static final Pattern NO_ROW = Pattern.compile("(?si)```.*|sep=.?");
  private static final Pattern UNIT =
      Pattern.compile("\\(.*\\)|\\[.*]|-+|\\p{Sc}|USD|EUR|GBP|UTC|(?i:units?|.*yy.*|hh:mm.*)");

  private final Delimiter delimiter;
  private final List<Row> rows;
  private final int width;
  private final List<Kind> kinds = new ArrayList<>();

  HeaderGuess(Sample sample) {
    delimiter = sample.delimiter();
    rows = sample.rows().stream().filter(row -> !NO_ROW.matcher(row.cell(0)).matches()).toList();
    List<Row> body = sample.body();
    if (rows.isEmpty()) {
      throw new FileProblem("it is empty");
    } else if (body.isEmpty()) {
      throw new FileProblem(
          "no row holds a number; the first is " + Excerpt.list(rows.get(0).cells()));
    }
    width = sample.width();
    for (int i = 0; i < width; i++) {
      int column = i;
      Stream<Kind> found = body.stream().map(row -> row.kind(column));
      kinds.add(Sample.commonest(found.filter(kind -> kind != Kind.MISSING), Kind.MISSING));
    }
  }

  DelimitedTable table(List<String> notes) {
    int start = start();
    Row first = rows.get(start);
    List<Row> above = rows.subList(0, start);
    Row header = header(above, first);
    List<Long> passedOver =
        above.stream()
            .filter(row -> !row.equals(header) && !row.isRemark())
            .map(Row::line)
            .toList();
    if (!passedOver.isEmpty()) {
      notes.add("passed over " + FileProblem.lines(passedOver) + " above the data");
    }
    List<Column> columns =
        header == null
            ? IntStream.range(0, width).mapToObj(i -> new Column(i, "", List.of())).toList()
            : new StackedHeader(stack(above, header), header, names(header, start)).columns();
    return new DelimitedTable(delimiter, header == null ? 0 : header.line(), first.line(), columns);
  }

  /** The first row of data, unless it is among details that a gap and a new header follow. */
  private int start() {
    int[] data =
        IntStream.range(0, rows.size())
            .filter(i -> isData(rows.get(i)))
            .limit(MOST_DETAILS)
            .toArray();
    if (data.length == 0) {
      throw new FileProblem(
          "the rows have no layout in common; name the delimiter with --delimiter");
    }
    int start = data[0];
    for (int i : data) {
      if (width > 1
          && i > 0
          && rows.get(i - 1).isNames()
          && hasGapAbove(i - 1)
          && !rows.get(i - 1).cells().equals(rows.get(Math.max(start - 1, 0)).cells())) {
        start = i;
      }
    }
    return start;
  }

  /** One bad cell does not make a header of a row: a date, or failing that a number, is enough. */
  private boolean isData(Row row) {
    // pandas numbers the columns that have no names.
    boolean numberedNames =
        row.width() > 1
            && IntStream.range(0, row.width())
                .allMatch(i -> row.cell(i).equals(i == 0 ? "" : String.valueOf(i - 1)));
    if (row.isRemark()
        || numberedNames
        || inDataColumn(i -> row.kind(i) == Kind.TEXT && NameHint.KNOWN.fits(row.cell(i)))) {
      return false;
    }
    Kind telling = kinds.contains(Kind.DATE) ? Kind.DATE : Kind.NUMBER;
    boolean tells = inDataColumn(i -> kinds.get(i) == telling && row.kind(i) == telling);
    boolean misfit = inDataColumn(i -> row.kind(i) != kinds.get(i) && row.kind(i) != Kind.MISSING);
    return (tells && (row.width() > 1 || width == 1))
        || (!misfit && row.width() >= width && inDataColumn(i -> !row.cell(i).isEmpty()));
  }

  private boolean inDataColumn(IntPredicate test) {
    return IntStream.range(0, width).anyMatch(i -> kinds.get(i).isData() && test.test(i));
  }

  /** Of the rows that stand together above the data, the lowest that reads most like names. */
  private @Nullable Row header(List<Row> above, Row first) {
    // R writes one name above its row numbers and a column of values.
    boolean oneName = width == 1 || (width == 2 && first.cell(0).equals("1"));
    Row best = null;
    for (int i = above.size() - 1; i >= 0; i--) {
      Row row = above.get(i);
      boolean isTitle = (row.width() == 1 && !oneName) || (row.isRemark() && row.width() != width);
      if (!isTitle && (best == null || score(row) > score(best))) {
        best = row;
      }
      // A row with the name of the first column alone cannot be all of the header.
      if (best != null && (width < 3 || best.filled() > 1) && hasGapAbove(i)) {
        break;
      }
    }
    return best;
  }

  private int score(Row row) {
    // Above dates, a word such as Ticker or Id is the caption of its row, and names no column.
    String aboveDates = kinds.contains(Kind.DATE) ? row.cell(kinds.indexOf(Kind.DATE)) : "";
    boolean caption = NameHint.KNOWN.fits(aboveDates) && !NameHint.TIME.fits(aboveDates);
    return (caption ? -1 : 0)
        + row.cells().stream()
            .distinct()
            .filter(cell -> !cell.isEmpty() && !UNIT.matcher(cell).matches())
            .mapToInt(cell -> NameHint.KNOWN.fits(cell) ? 3 : Units.isKnown(cell) ? 1 : 2)
            .sum();
  }

  /**
   * One name too few is R's way with row names, or a date and its time of day. Else it is broken.
   */
  private List<String> names(Row header, int start) {
    List<String> names = new ArrayList<>(header.cells());
    names.set(0, names.get(0).replaceFirst("^#\\s*", ""));
    int filled = Sample.commonest(rows.stream().skip(start).map(Row::filled), 0);
    boolean oneShort = names.size() + 1 == filled;
    boolean rowNames =
        rows.get(start).cell(0).equals("1")
            || !(delimiter.equals(Delimiter.COMMA) || NameHint.KNOWN.fits(header.cell(0)));
    if (oneShort && rowNames) {
      names.add(0, "");
    } else if (oneShort && delimiter.equals(Delimiter.SPACES) && kinds.indexOf(Kind.CLOCK) == 1) {
      names.add(0, "date");
    } else if (names.size() < filled) {
      throw new FileProblem(
          rows.get(start).line(),
          "as %s, the rows have %s cells but the header has %s"
                  .formatted(delimiter, filled, names.size())
              + "; put quotes around cells that hold the delimiter, or name every column");
    }
    names.addAll(Collections.nCopies(Math.max(0, width - names.size()), ""));
    return names;
  }

  /** The rows of names that stand together with the header, from the top. */
  private List<Row> stack(List<Row> above, Row header) {
    int top = above.indexOf(header);
    while (top > 0 && (!hasGapAbove(top) || above.get(top - 1).filled() == width)) {
      top--;
    }
    return above.stream()
        .skip(top)
        .filter(row -> row.equals(header) || (row.width() > 1 && !row.isRemark()))
        .toList();
  }

  private boolean hasGapAbove(int row) {
    return row > 0 && rows.get(row - 1).line() < rows.get(row).line() - 1;
  }
}
