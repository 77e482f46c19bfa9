package dev.tailwatch.ingest.file.layout;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.tailwatch.ingest.file.cell.Cells;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * JSON in memory. Unlike Jackson's tree, it keeps each number as written, and its line. What a
 * value does not have is empty: the items of an object, or the text of an array.
 */
public sealed interface JsonValue {
  long line();

  default String text() {
    return "";
  }

  default List<JsonValue> items() {
    return List.of();
  }

  default Map<String, JsonValue> fields() {
    return Map.of();
  }

  /** A number, a text or a boolean; empty for null. */
  record Cell(long line, String text) implements JsonValue {}

  /** An array. */
  record Items(long line, List<JsonValue> items) implements JsonValue {}

  /** An object. */
  record Fields(long line, Map<String, JsonValue> fields) implements JsonValue {}

  /** The cell at the parser's token. */
  static String textAt(JsonParser parser) throws IOException {
    return parser.hasToken(JsonToken.VALUE_NULL) ? "" : Cells.trim(parser.getText());
  }

  static String join(String path, String step) {
    return path.isEmpty() ? step : path + "." + step;
  }
}
