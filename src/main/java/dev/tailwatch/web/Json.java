package dev.tailwatch.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.RecordJson;

/** The JSON of the API, which follows the conventions of the records that it embeds. */
final class Json {
  private static final ObjectMapper MAPPER = RecordJson.mapper();

  private Json() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }
}
