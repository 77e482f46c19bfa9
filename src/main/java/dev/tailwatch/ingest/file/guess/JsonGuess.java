package dev.tailwatch.ingest.file.guess;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.layout.JsonExport;
import dev.tailwatch.ingest.file.layout.JsonExport.Run;
import dev.tailwatch.ingest.file.layout.JsonTable;
import dev.tailwatch.ingest.file.layout.JsonValue;
import dev.tailwatch.ingest.file.layout.JsonValue.Cell;
import dev.tailwatch.ingest.file.layout.JsonValue.Fields;
import dev.tailwatch.ingest.file.layout.JsonValue.Items;
import dev.tailwatch.ingest.file.layout.Table;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.Lines;
import dev.tailwatch.ingest.file.source.TextSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Guesses whether a text is JSON, and whether its objects are the rows or have the rows inside. */
final class JsonGuess {
  private static final Pattern OPENING =
      Pattern.compile("\\{\\s*(\"|}|$)|\\[\\s*([\\[{\"\\]]|$|-?[\\d.]+([eE][-+]?\\d+)?\\s*[,\\]])");

  /** A flag such as --value bids.0 says that arrays are columns. */
  private static final Pattern POSITION = Pattern.compile("\\.\\d+([.,]|$)");

  /** A value takes about 100 bytes, and half of the heap is left for the series. */
  private static final int HEAP_BYTES_A_VALUE = 200;

  private final JsonTable plain;
  private final JsonParser parser;
  private long room = Runtime.getRuntime().maxMemory() / HEAP_BYTES_A_VALUE;

  private JsonGuess(JsonTable plain, JsonParser parser) {
    this.plain = plain;
    this.parser = parser;
  }

  /** Null if the text is no JSON. */
  static @Nullable Table of(TextSource source, String head, @Nullable String valueFlag)
      throws IOException {
    Predicate<String> blank = line -> line.isEmpty() || Lines.isRemark(line);
    List<String> lines = head.lines().map(Cells::trim).filter(blank.negate()).limit(2).toList();
    // The second line counts too, since a file cut out of a stream often starts with half a row.
    String second = lines.isEmpty() ? "" : lines.get(lines.size() - 1);
    if (lines.isEmpty()
        || !(OPENING.matcher(lines.get(0)).lookingAt() || second.startsWith("{\""))) {
      return null;
    }
    boolean rowPerLine =
        lines.get(0).startsWith("[")
            ? lines.size() > 1 && isWhole(lines.get(0), source)
            : isWhole(lines.get(0), source) || isWhole(second, source);
    JsonTable plain =
        new JsonTable(rowPerLine, head.lines().map(Cells::trim).takeWhile(blank).count());
    if (valueFlag != null && POSITION.matcher(valueFlag).find()) {
      return plain;
    }
    List<Run> runs = plain.parse(source, parser -> new JsonGuess(plain, parser).rowsInside());
    return runs.isEmpty() ? plain : new JsonExport(JsonNames.named(runs));
  }

  private static boolean isWhole(String line, TextSource source) throws IOException {
    try (JsonParser parser =
        JsonTable.factory(source.limits).createParser(JsonTable.content(line))) {
      JsonToken first = parser.nextToken();
      parser.skipChildren();
      return first != null && first.isStructStart() && parser.nextToken() == null;
    } catch (JsonProcessingException e) {
      return false;
    }
  }

  /**
   * Reads to the end if the first object has rows with times in it and no time of its own, or if
   * the file is one object with lists in it. Else empty: its objects are the rows.
   */
  private List<Run> rowsInside() throws IOException {
    List<Run> runs = new ArrayList<>();
    JsonValue first = null;
    try {
      boolean inArray = parser.nextToken() == JsonToken.START_ARRAY;
      if ((inArray ? parser.nextToken() : parser.currentToken()) != JsonToken.START_OBJECT) {
        return List.of();
      }
      first = load();
      runs.addAll(JsonRows.withTimes(first, Map.of()));
      if (runs.isEmpty() || JsonRows.hasTime(first)) {
        return inArray || advance() ? List.of() : runs.isEmpty() ? JsonRows.longest(first) : runs;
      }
    } catch (JsonProcessingException e) {
      if (first == null && !plain.rowPerLine()) {
        throw e;
      }
      // It is for the reader of rows to skip, or to report.
      return List.of();
    }
    while (advance()) {
      if (parser.isExpectedStartObjectToken()) {
        runs.addAll(JsonRows.withTimes(load(), Map.of()));
      }
    }
    return runs;
  }

  /** False at the end, or at the code fence that closes one which was passed over. */
  private boolean advance() throws IOException {
    try {
      return parser.nextToken() != null;
    } catch (JsonProcessingException e) {
      if (plain.linesAbove() > 0 && e.getOriginalMessage().contains("'`'")) {
        return false;
      }
      throw e;
    }
  }

  /** The value at the parser's token, unless it would fill the heap. */
  private JsonValue load() throws IOException {
    long line = plain.line(parser);
    if (--room < 0) {
      throw new FileProblem(
          line,
          "JSON with the rows inside is held in memory, and this does not fit; "
              + FileProblem.moreMemory()
              + ", or write one row a line");
    }
    if (parser.isExpectedStartArrayToken()) {
      List<JsonValue> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(load());
      }
      return new Items(line, List.copyOf(items));
    }
    if (!parser.isExpectedStartObjectToken()) {
      return new Cell(line, JsonValue.textAt(parser));
    }
    Map<String, JsonValue> fields = new LinkedHashMap<>(4);
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      fields.put(name, load());
    }
    // An object whose keys are times is a list of rows by another name.
    return fields.size() > 1 && fields.keySet().stream().allMatch(JsonRows::mayBeTime)
        ? new Items(line, fields.entrySet().stream().map(JsonGuess::asRow).toList())
        : new Fields(line, fields);
  }

  private static JsonValue asRow(Map.Entry<String, JsonValue> timed) {
    JsonValue value = timed.getValue();
    Map<String, JsonValue> row = new LinkedHashMap<>(4);
    row.put("time", new Cell(value.line(), timed.getKey()));
    row.putAll(value instanceof Fields ? value.fields() : Map.of("value", value));
    return new Fields(value.line(), row);
  }
}
