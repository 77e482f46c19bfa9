package dev.tailwatch.ingest.prometheus;

import static com.google.protobuf.CodedOutputStream.encodeZigZag64;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.xerial.snappy.Snappy;

/** Builds a request of remote write, for what the real Prometheus will not send on demand. */
public final class WriteBody {
  private final int version;
  private final List<String> symbols = new ArrayList<>(List.of(""));
  private final Map<String, Integer> types = new LinkedHashMap<>();
  private final List<Supplier<ByteString>> fields = new ArrayList<>();

  public WriteBody() {
    this(1);
  }

  public WriteBody(int version) {
    this.version = version;
  }

  /** Gives a metric the type of that number. */
  public WriteBody type(String metric, int type) {
    types.put(metric, type);
    return this;
  }

  /** Adds one sample; {@code labels} are names and values in turn. */
  public WriteBody add(long millis, double value, String... labels) {
    return addBits(millis, Double.doubleToRawLongBits(value), labels);
  }

  WriteBody addBits(long millis, long bits, String... labels) {
    ByteString value =
        UnknownFieldSet.newBuilder()
            .addField(1, Field.newBuilder().addFixed64(bits).build())
            .build()
            .toByteString();
    return addSeries(field(2, value.concat(numbers(2, millis))), labels);
  }

  /** Adds positive buckets: each span's offset and length in turn, and the steps of the counts. */
  public WriteBody addHistogram(
      long millis, int schema, long[] spans, long[] deltas, String... labels) {
    ByteString histogram = numbers(4, encodeZigZag64(schema)).concat(numbers(15, millis));
    for (int i = 0; i < spans.length; i += 2) {
      ByteString span = numbers(1, encodeZigZag64(spans[i])).concat(numbers(2, spans[i + 1]));
      histogram = histogram.concat(field(11, span));
    }
    long[] signed = Arrays.stream(deltas).map(CodedOutputStream::encodeZigZag64).toArray();
    return addSeries(field(version == 1 ? 4 : 3, histogram.concat(numbers(12, signed))), labels);
  }

  private WriteBody addSeries(ByteString content, String... labels) {
    ByteString named = content;
    for (int i = 0; i < labels.length; i += 2) {
      named =
          named.concat(
              version == 1
                  ? field(1, text(1, labels[i]).concat(text(2, labels[i + 1])))
                  : numbers(1, symbols.size(), symbols.size() + 1));
      symbols.addAll(List.of(labels[i], labels[i + 1]));
    }
    ByteString series = named;
    String metric = labels[List.of(labels).indexOf("__name__") + 1];
    fields.add(
        () ->
            version == 1
                ? field(1, series)
                : field(5, series.concat(field(5, numbers(1, types.getOrDefault(metric, 0))))));
    return this;
  }

  private static ByteString text(int number, String text) {
    return field(number, ByteString.copyFromUtf8(text));
  }

  private static ByteString numbers(int number, long... values) {
    Field.Builder field = Field.newBuilder();
    Arrays.stream(values).forEach(field::addVarint);
    return UnknownFieldSet.newBuilder().addField(number, field.build()).build().toByteString();
  }

  WriteBody addField(int number, ByteString content) {
    fields.add(() -> field(number, content));
    return this;
  }

  static ByteString field(int number, ByteString content) {
    return UnknownFieldSet.newBuilder()
        .addField(number, Field.newBuilder().addLengthDelimited(content).build())
        .build()
        .toByteString();
  }

  byte[] plain() {
    Stream<ByteString> apart =
        version == 1
            ? types.entrySet().stream()
                .map(each -> field(3, numbers(1, each.getValue()).concat(text(2, each.getKey()))))
            : symbols.stream().map(symbol -> text(4, symbol));
    return ByteString.copyFrom(Stream.concat(fields.stream().map(Supplier::get), apart).toList())
        .toByteArray();
  }

  public byte[] bytes() {
    return compressed(plain());
  }

  public static byte[] compressed(byte[] plain) {
    try {
      return Snappy.compress(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
