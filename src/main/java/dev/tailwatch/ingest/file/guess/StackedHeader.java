package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.guess.Sample.Row;
import dev.tailwatch.ingest.file.layout.Column;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A header of several rows, such as Close, Close above AAPL, MSFT. One row names the columns; those
 * that it names alike also take from the nearest rows that tell them apart.
 */
final class StackedHeader {
  private final List<Row> rows;
  private final int chosen;

  /** For each column, the labels that make its name, by their row. */
  private final List<SortedMap<Integer, String>> labels = new ArrayList<>();

  /** {@code names} are those of the {@code header}, which is one of the rows. */
  StackedHeader(List<Row> rows, Row header, List<String> names) {
    this.rows = rows;
    this.chosen = rows.indexOf(header);
    names.forEach(name -> labels.add(new TreeMap<>(Map.of(chosen, name))));
  }

  List<Column> columns() {
    IntStream.range(0, rows.size())
        .filter(row -> row != chosen)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(row -> Math.abs(row - chosen))
                .thenComparing(Comparator.reverseOrder()))
        .forEach(this::tellTwinsApart);
    return IntStream.range(0, labels.size()).mapToObj(this::column).toList();
  }

  private void tellTwinsApart(int row) {
    // A merged cell is written once, and stands for the empty ones to its right.
    String[] cells = new String[labels.size()];
    for (int column = 0; column < cells.length; column++) {
      String cell = rows.get(row).cell(column);
      boolean merged = cell.isEmpty() && column > 0 && !NameHint.TIME.fits(cells[column - 1]);
      cells[column] = merged ? cells[column - 1] : cell;
    }
    Map<String, List<Integer>> alike =
        IntStream.range(0, cells.length).boxed().collect(Collectors.groupingBy(this::name));
    alike.remove("");
    for (List<Integer> twins : alike.values()) {
      if (twins.stream().map(column -> cells[column]).distinct().count() > 1) {
        twins.forEach(column -> labels.get(column).put(row, cells[column]));
      }
    }
  }

  private Column column(int column) {
    String name = name(column);
    if (column == 0 && !NameHint.TIME.fits(name)) {
      // pandas puts the name of the times in a row of its own, below the captions of the others.
      Row last = rows.get(rows.size() - 1);
      if (last.filled() == 1 && NameHint.TIME.fits(last.cell(0))) {
        return new Column(0, last.cell(0), List.of(name));
      }
    }
    List<String> parts = List.copyOf(labels.get(column).values());
    return new Column(column, name, parts.size() > 1 ? parts : List.of());
  }

  private String name(int column) {
    return Cells.trim(String.join(" ", labels.get(column).values()));
  }
}
