package dev.tailwatch.ingest.file.layout;

import dev.tailwatch.ingest.file.layout.JsonValue.Cell;
import dev.tailwatch.ingest.file.layout.JsonValue.Fields;
import dev.tailwatch.ingest.file.layout.JsonValue.Items;
import dev.tailwatch.ingest.file.source.TextSource;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** JSON with the rows inside, as an API answers a query. They are held in memory. */
public record JsonExport(List<Run> runs) implements Table {
  /**
   * Rows that stand together.
   *
   * @param labels cells from around the rows, by path, which each of them gets as columns
   * @param path where the rows are, within the nearest object around them
   * @param lists of equal length; row N is made of item N of each
   */
  public record Run(Map<String, String> labels, String path, List<Part> lists) {}

  /**
   * One list.
   *
   * @param name the column of an item that is a cell
   * @param positions the columns of an item that is an array
   */
  public record Part(String name, List<String> positions, List<JsonValue> items) {}

  @Override
  public void scan(TextSource source, Visitor visitor) throws IOException {
    JsonColumns row = new JsonColumns();
    for (Run run : runs) {
      List<JsonValue> first = run.lists().get(0).items();
      for (int i = 0; i < first.size(); i++) {
        row.beginRow();
        run.labels().forEach(row::put);
        for (Part part : run.lists()) {
          put(part, part.items().get(i), row);
        }
        if (!row.endRow(first.get(i).line(), visitor)) {
          return;
        }
      }
    }
  }

  @Override
  public String describe() {
    return "JSON, with the rows inside it, in %s place%s"
        .formatted(runs.size(), runs.size() == 1 ? "" : "s");
  }

  private static void put(Part part, JsonValue item, JsonColumns row) {
    List<String> names = part.positions();
    if (item instanceof Items) {
      for (int i = 0; i < item.items().size(); i++) {
        put(i < names.size() ? names.get(i) : String.valueOf(i + 1), item.items().get(i), row);
      }
    } else if (item instanceof Fields || names.isEmpty()) {
      put(item instanceof Cell ? part.name() : "", item, row);
    }
  }

  private static void put(String path, JsonValue value, JsonColumns row) {
    if (value instanceof Cell) {
      row.put(path, value.text());
      return;
    }
    value.fields().forEach((name, field) -> put(JsonValue.join(path, name), field, row));
    for (int i = 0; i < value.items().size(); i++) {
      put(JsonValue.join(path, String.valueOf(i)), value.items().get(i), row);
    }
  }
}
