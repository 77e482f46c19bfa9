package dev.tailwatch.ingest.prometheus;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.model.Histogram;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An answer of Prometheus's HTTP API, read as it streams in and kept as primitives. */
final class Answer {
  private static final JsonFactory JSON = new JsonFactory();

  /** A set of labels takes about as much memory as so many values. */
  private static final int VALUES_A_SERIES = 50;

  private static final int MOST_WARNINGS = 20;

  /** For what VictoriaMetrics says with a flag, and the others in words. */
  private static final String PARTIAL =
      "the answer is partial, since some of its storage did not respond; values may be missing";

  final List<Samples> series = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  String status = "";
  String errorType = "";
  String error = "";

  /** The server's settings, if they were asked for. */
  String yaml = "";

  /** The metrics' types, if they were asked for. */
  final Metadata metadata = new Metadata();

  private final long most;
  private long weight;

  private Answer(long most) {
    this.most = most;
  }

  /** The answer outgrew the memory that it was given. */
  static final class TooLarge extends IOException {
    private static final long serialVersionUID = 1;

    TooLarge() {
      super("the answer is too large to hold");
    }
  }

  /**
   * Reads an answer of at most so many values.
   *
   * @throws JsonProcessingException if it does not even begin as such an answer
   */
  static Answer read(InputStream body, long mostValues) throws IOException {
    Answer answer = new Answer(mostValues);
    try (JsonParser in = JSON.createParser(body)) {
      in.nextToken();
      for (expect(in, JsonToken.START_OBJECT); nextField(in); in.skipChildren()) {
        switch (in.currentName()) {
          case "status" -> answer.status = in.getText();
          case "errorType" -> answer.errorType = in.getText();
          case "error" -> answer.error = in.getText();
          case "warnings", "infos" -> answer.warnings(in);
          case "isPartial" -> {
            if (in.currentToken() == JsonToken.VALUE_TRUE) {
              answer.warnings.add(PARTIAL);
            }
          }
          case "data" -> answer.data(in);
          default -> {}
        }
      }
      if (!List.of("success", "error").contains(answer.status)) {
        throw new JsonParseException(in, "no status");
      }
    } catch (JsonProcessingException e) {
      throw answer.status.equals("success")
          ? new IOException("the answer was cut off or damaged", e)
          : e;
    }
    return answer;
  }

  /** Its size in values, counting those that its labels are worth. */
  long weight() {
    return weight;
  }

  private void warnings(JsonParser in) throws IOException {
    for (expect(in, JsonToken.START_ARRAY); nextElement(in); in.skipChildren()) {
      if (warnings.size() < MOST_WARNINGS) {
        warnings.add(in.getText());
      }
    }
  }

  private void data(JsonParser in) throws IOException {
    for (expect(in, JsonToken.START_OBJECT); nextField(in); in.skipChildren()) {
      if (in.currentName().equals("yaml")) {
        yaml = in.getText();
      } else if (in.currentName().equals("result")) {
        for (expect(in, JsonToken.START_ARRAY); nextElement(in); ) {
          series.add(series(in));
        }
      } else if (in.currentToken() == JsonToken.START_ARRAY) {
        types(in);
      }
    }
  }

  private Samples series(JsonParser in) throws IOException {
    Samples samples = new Samples();
    grow(VALUES_A_SERIES);
    for (expect(in, JsonToken.START_OBJECT); nextField(in); in.skipChildren()) {
      switch (in.currentName()) {
        case "metric" -> {
          for (expect(in, JsonToken.START_OBJECT); nextField(in); ) {
            expect(in, JsonToken.VALUE_STRING);
            samples.labels.put(in.currentName(), in.getText());
          }
        }
        case "values", "histograms" -> {
          for (expect(in, JsonToken.START_ARRAY); nextElement(in); ) {
            sample(in, samples);
          }
        }
        default -> {}
      }
    }
    return samples;
  }

  /** Such as {@code [1700000000.5, "1.5"]}. */
  private void sample(JsonParser in, Samples samples) throws IOException {
    expect(in, JsonToken.START_ARRAY);
    in.nextToken();
    long millis = Math.round(1000 * in.getDoubleValue());
    if (EpochUnit.MS.toMicros(millis) == Times.INVALID) {
      throw new JsonParseException(in, "a time is out of range");
    }
    if (in.nextToken() == JsonToken.START_OBJECT) {
      Histogram histogram = histogram(in);
      samples.add(millis, histogram == null ? Double.NaN : histogram.count());
      samples.histograms.put(millis, histogram == null ? Histogram.EMPTY : histogram);
    } else {
      expect(in, JsonToken.VALUE_STRING);
      samples.add(millis, Decimals.parse(in.getText()));
    }
    in.nextToken();
    expect(in, JsonToken.END_ARRAY);
    grow(1);
  }

  /** Each bucket is such as {@code [0, "0.5", "1", "7"]}. Null if they make no histogram. */
  private @Nullable Histogram histogram(JsonParser in) throws IOException {
    List<double[]> buckets = new ArrayList<>();
    for (; nextField(in); in.skipChildren()) {
      if (in.currentName().equals("buckets")) {
        for (expect(in, JsonToken.START_ARRAY); nextElement(in); grow(2)) {
          expect(in, JsonToken.START_ARRAY);
          in.nextToken();
          buckets.add(new double[] {number(in), number(in), number(in)});
          in.nextToken();
          expect(in, JsonToken.END_ARRAY);
        }
      }
    }
    try {
      return Histogram.sparse(buckets);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static double number(JsonParser in) throws IOException {
    in.nextToken();
    expect(in, JsonToken.VALUE_STRING);
    return switch (in.getText()) {
      case "+Inf" -> Double.POSITIVE_INFINITY;
      case "-Inf" -> Double.NEGATIVE_INFINITY;
      default -> Decimals.parse(in.getText());
    };
  }

  /** Such as {@code "up": [{"type": "gauge"}]}. */
  private void types(JsonParser in) throws IOException {
    for (String metric = in.currentName(); nextElement(in); ) {
      for (expect(in, JsonToken.START_OBJECT); nextField(in); in.skipChildren()) {
        if (in.currentName().equals("type")) {
          metadata.add(metric, in.getText());
        }
      }
    }
  }

  private void grow(int values) throws TooLarge {
    weight += values;
    if (weight > most) {
      throw new TooLarge();
    }
  }

  /** Moves to the value of the object's next field that is not null. */
  private static boolean nextField(JsonParser in) throws IOException {
    while (in.nextToken() == JsonToken.FIELD_NAME) {
      if (in.nextToken() != JsonToken.VALUE_NULL) {
        return true;
      }
    }
    return false;
  }

  private static boolean nextElement(JsonParser in) throws IOException {
    return in.nextToken() != JsonToken.END_ARRAY;
  }

  private static void expect(JsonParser in, JsonToken token) throws JsonParseException {
    if (in.currentToken() != token) {
      throw new JsonParseException(in, "expected " + token);
    }
  }
}
