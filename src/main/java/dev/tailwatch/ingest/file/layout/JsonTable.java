package dev.tailwatch.ingest.file.layout;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.tailwatch.ingest.LenientJson;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.Lines;
import dev.tailwatch.ingest.file.source.TextSource;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * JSON whose outermost values are the rows: a line each, or else the elements of an array, or
 * objects that each take several lines.
 *
 * @param linesAbove how many remarks and empty lines come first
 */
public record JsonTable(boolean rowPerLine, long linesAbove) implements Table {
  /** Takes the parser of a whole text. */
  public interface Reading<T extends @Nullable Object> {
    T from(JsonParser parser) throws IOException;
  }

  public static JsonFactory factory(Limits limits) {
    return LenientJson.factory(limits)
        .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
        .build();
  }

  /** A line as JSON, without the comma that follows it in an array; empty if it is a remark. */
  public static String content(String line) {
    String text = Cells.trim(line);
    return Lines.isRemark(text)
        ? ""
        : text.endsWith(",") ? text.substring(0, text.length() - 1) : text;
  }

  /** Parses the text as one document, and refuses it if it is no JSON. */
  public <T extends @Nullable Object> T parse(TextSource source, Reading<T> reading)
      throws IOException {
    try (BufferedReader text = new BufferedReader(source.open())) {
      for (long line = 0; line < linesAbove; line++) {
        text.readLine();
      }
      return reading.from(factory(source.limits).createParser(text));
    } catch (JsonProcessingException e) {
      long line = e.getLocation() == null ? 0 : linesAbove + e.getLocation().getLineNr();
      throw new FileProblem(line, "not JSON: " + LenientJson.complaint(e));
    }
  }

  /** The line of the text at which the parser's token stands. */
  public long line(JsonParser parser) {
    return linesAbove + parser.currentTokenLocation().getLineNr();
  }

  @Override
  public void scan(TextSource source, Visitor visitor) throws IOException {
    if (rowPerLine) {
      try (Reader text = source.open()) {
        scanLines(new Lines(text, source.limits), factory(source.limits), visitor);
      }
    } else {
      parse(source, parser -> scanDocument(parser, visitor));
    }
  }

  @Override
  public String describe() {
    return rowPerLine
        ? "JSON, with a row on each line"
        : "JSON, whose outermost values are the rows";
  }

  private static void scanLines(Lines lines, JsonFactory factory, Visitor visitor)
      throws IOException {
    JsonColumns row = new JsonColumns();
    for (String line = lines.next(); line != null; line = lines.next()) {
      try (JsonParser parser = factory.createParser(content(line))) {
        if (parser.nextToken() == null) {
          continue;
        }
        row.beginRow();
        read(parser, "", row);
        if (parser.nextToken() != null) {
          visitor.unreadable(lines.number(), "the line holds more than one JSON value");
        } else if (!row.endRow(lines.number(), visitor)) {
          return;
        }
      } catch (JsonProcessingException e) {
        visitor.unreadable(lines.number(), "not JSON: " + LenientJson.complaint(e));
      }
    }
  }

  /** Tells whether the visitor took every row. */
  private boolean scanDocument(JsonParser parser, Visitor visitor) throws IOException {
    JsonColumns row = new JsonColumns();
    boolean inArray = parser.nextToken() == JsonToken.START_ARRAY;
    JsonToken token = inArray ? parser.nextToken() : parser.currentToken();
    for (; token != null && token != JsonToken.END_ARRAY; token = parser.nextToken()) {
      long line = line(parser);
      row.beginRow();
      read(parser, "", row);
      if (!row.endRow(line, visitor)) {
        return false;
      }
    }
    // Only a closing code fence may follow, which is there if an opening one was passed over.
    if (inArray && linesAbove == 0 && parser.nextToken() != null) {
      throw new FileProblem(line(parser), "more follows the JSON array: join the arrays into one");
    }
    return true;
  }

  private static void read(JsonParser parser, String path, JsonColumns row) throws IOException {
    if (parser.isExpectedStartObjectToken()) {
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        read(parser, JsonValue.join(path, name), row);
      }
    } else if (parser.isExpectedStartArrayToken()) {
      // The elements of a row that is an array are numbered from 1, like columns without names.
      for (int i = path.isEmpty() ? 1 : 0; parser.nextToken() != JsonToken.END_ARRAY; i++) {
        read(parser, JsonValue.join(path, String.valueOf(i)), row);
      }
    } else {
      row.put(path, JsonValue.textAt(parser));
    }
  }
}
