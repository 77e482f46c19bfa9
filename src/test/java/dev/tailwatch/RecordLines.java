package dev.tailwatch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Output records as lines of JSON, sorted into streams and compared. */
final class RecordLines {
  private static final ObjectMapper JSON = new ObjectMapper();

  private RecordLines() {}

  static Map<String, List<String>> byStream(List<String> lines, long settled) {
    Map<String, List<String>> streams = new TreeMap<>();
    for (String line : lines) {
      JsonNode json = parse(line);
      // An incident has no position, but the grouped series have one value a second.
      long step =
          json.has("seq")
              ? json.get("seq").asLong()
              : Instant.parse(json.get("time").asText()).getEpochSecond() - CrashFeed.FIRST_SECOND;
      if (step <= settled && !json.path("trigger").asText().equals("time")) {
        streams.computeIfAbsent(streamOf(json), unused -> new ArrayList<>()).add(line);
      }
    }
    return streams;
  }

  static String streamOf(JsonNode json) {
    return json.get("type").asText()
        + " "
        + json.path(json.has("group") ? "group" : "series").asText()
        + " "
        + json.path("tail").asText();
  }

  static int count(Map<String, List<String>> streams, String type) {
    return streams.entrySet().stream()
        .filter(stream -> stream.getKey().startsWith(type))
        .mapToInt(stream -> stream.getValue().size())
        .sum();
  }

  /** How many records of {@code these} have no partner in {@code those}; a repeat needs its own. */
  static int absent(Map<String, List<String>> these, Map<String, List<String>> those) {
    Map<String, Integer> balance = new HashMap<>();
    these.values().forEach(lines -> lines.forEach(line -> balance.merge(line, 1, Integer::sum)));
    those.values().forEach(lines -> lines.forEach(line -> balance.merge(line, -1, Integer::sum)));
    return balance.values().stream().mapToInt(count -> Math.max(0, count)).sum();
  }

  static List<String> firstDifferences(
      Map<String, List<String>> expected, Map<String, List<String>> actual) {
    List<String> pairs = new ArrayList<>();
    expected.forEach(
        (stream, lines) -> {
          List<String> others = actual.getOrDefault(stream, List.of());
          int at = Arrays.mismatch(lines.toArray(), others.toArray());
          if (at >= 0) {
            pairs.add("expected " + lineAt(lines, at) + "\n but got " + lineAt(others, at));
          }
        });
    return pairs;
  }

  private static String lineAt(List<String> lines, int at) {
    return at < lines.size() ? lines.get(at) : "no more";
  }

  static JsonNode parse(String line) {
    try {
      return JSON.readTree(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
