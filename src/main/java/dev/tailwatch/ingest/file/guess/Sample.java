package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.layout.Delimiter;
import dev.tailwatch.ingest.file.source.Lines;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first rows of a text, as one delimiter splits them. */
record Sample(Delimiter delimiter, List<Row> rows) {
  private static final int ROWS = 300;

  /** A row that is not empty, with the kind of each cell. */
  record Row(long line, List<String> cells, List<Kind> kinds, int filled) {
    int width() {
      return cells.size();
    }

    String cell(int column) {
      return column < width() ? cells.get(column) : "";
    }

    Kind kind(int column) {
      return column < width() ? kinds.get(column) : Kind.MISSING;
    }

    /** How many of its cells are numbers or times. */
    long data() {
      return kinds.stream().filter(Kind::isData).count();
    }

    boolean isRemark() {
      return Lines.isRemark(cell(0));
    }

    /** Whether it holds several cells, and nothing but texts. */
    boolean isNames() {
      return filled > 1
          && IntStream.range(0, width()).allMatch(i -> cell(i).isEmpty() || kind(i) == Kind.TEXT);
    }
  }

  static Sample of(String head, Delimiter delimiter, Limits limits) throws IOException {
    List<Row> rows = new ArrayList<>();
    delimiter.scan(
        new StringReader(head),
        limits,
        (line, cells) -> {
          List<Kind> kinds = Arrays.stream(cells).map(Cells::kind).toList();
          rows.add(new Row(line, List.of(cells), kinds, Cells.filledWidth(cells)));
          return rows.size() < ROWS;
        });
    return new Sample(delimiter, rows);
  }

  /** The rows that hold a number or a time. */
  List<Row> body() {
    return rows.stream().filter(row -> !row.isRemark() && row.data() > 0).toList();
  }

  /** How many cells most of those have. */
  int width() {
    return commonest(body().stream().map(Row::width), 0);
  }

  /** Among equals, the one that comes last, since titles come first. */
  static <T> T commonest(Stream<T> items, T ifNone) {
    Map<T, Integer> counts = new HashMap<>();
    T best = ifNone;
    for (T item : items.toList()) {
      best = counts.merge(item, 1, Integer::sum) >= counts.getOrDefault(best, 0) ? item : best;
    }
    return best;
  }
}
