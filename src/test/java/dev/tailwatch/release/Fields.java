package dev.tailwatch.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** JSON, as the lines by which its fields are frozen. */
final class Fields {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Fields whose values readers branch on. */
  private static final Set<String> WORDS =
      Set.of("type", "schema", "tail", "status", "trigger", "kind", "state", "health");

  private Fields() {}

  static JsonNode json(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A line for each path to a value, such as {@code estimate.risk[].quantile number}. */
  static Set<String> of(String path, JsonNode node) {
    Set<String> fields = new TreeSet<>();
    if (node.isObject()) {
      node.properties()
          .forEach(field -> fields.addAll(of(path + "." + field.getKey(), field.getValue())));
    } else if (node.isArray()) {
      node.forEach(element -> fields.addAll(of(path + "[]", element)));
    } else if (WORDS.contains(path.substring(path.lastIndexOf('.') + 1))) {
      fields.add(path + " " + node);
    } else if (!node.isNull()) {
      String type = node.isIntegralNumber() ? "integer" : node.getNodeType().name();
      fields.add(path + " " + type.toLowerCase(Locale.ROOT));
    }
    return fields;
  }
}
