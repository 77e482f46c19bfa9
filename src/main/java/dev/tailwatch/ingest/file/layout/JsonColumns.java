package dev.tailwatch.ingest.file.layout;

import dev.tailwatch.ingest.file.source.FileProblem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The columns of one pass over JSON rows, and the row at hand. A nested field is a column such as
 * {@code tags.host}. Columns are numbered as their paths turn up, and so alike in every pass.
 */
final class JsonColumns {
  private static final int MOST = 16_384;

  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Integer> byPath = new HashMap<>();
  private String[] cells = new String[0];

  void beginRow() {
    Arrays.fill(cells, "");
  }

  void put(String path, String text) {
    Integer known = byPath.get(path);
    int column = known == null ? add(path) : known;
    cells[column] = text;
  }

  boolean endRow(long line, Table.Visitor visitor) throws IOException {
    visitor.columns(columns);
    return visitor.row(line, cells);
  }

  private int add(String path) {
    int index = columns.size();
    if (index == MOST) {
      throw new FileProblem(
          "the JSON has over 16384 different fields; give one object for each observation, in an"
              + " array or one a line");
    }
    byPath.put(path, index);
    columns.add(new Column(index, path.equals(String.valueOf(index + 1)) ? "" : path, List.of()));
    cells = Arrays.copyOf(cells, index + 1);
    return index;
  }
}
