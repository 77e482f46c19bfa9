package dev.tailwatch.ingest.prometheus;

import static dev.tailwatch.ingest.prometheus.Wire.BYTES;
import static dev.tailwatch.ingest.prometheus.Wire.FIXED64;
import static dev.tailwatch.ingest.prometheus.Wire.VARINT;

import com.google.protobuf.CodedInputStream;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Unreadable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/**
 * Decodes a request of remote write, a protobuf message in a block of Snappy, within bounded
 * memory. The fields' numbers are those of prompb/types.proto, and for 2.0 of
 * prompb/io/prometheus/write/v2.
 */
final class WriteMessage {
  /** How many times {@link Limits#recordBytes} a request may be once it is decompressed. */
  static final int EXPANSION = 8;

  /** Prometheus sends 2000 at a time. This many take about 20 MB, and a few seconds to deliver. */
  static final int MOST_SAMPLES = 200_000;

  /** So many of a native histogram's buckets take the memory of one sample. */
  private static final int BUCKETS_A_SAMPLE = 4;

  private static final int MOST_SYMBOLS = 2 * MOST_SAMPLES;

  private final Limits limits;
  private final Metadata metadata;
  private final Consumer<Series> out;
  private final List<String> symbols = new ArrayList<>();
  private int weight;
  private long nameCharacters;

  /** One message {@code TimeSeries}, whose fields may come in any order. */
  final class Series {
    final Map<String, String> labels = new HashMap<>();
    final List<long[]> bitsAndMillis = new ArrayList<>(1);
    final List<NativeHistogram> histograms = new ArrayList<>(0);
    String type = Metadata.type(0);
    long length;
    int exemplars;

    /** The name of a label whose value is yet to come. */
    @Nullable String labelName;

    void label(String name, String value) {
      // Past the limit the series will be rejected anyway.
      if (!value.isEmpty() && (length <= limits.nameLength() || name.equals(Samples.NAME))) {
        labels.put(name, value);
        length += value.length() + (name.equals(Samples.NAME) ? 0 : name.length());
      }
    }
  }

  WriteMessage(Limits limits, Metadata metadata, Consumer<Series> out) {
    this.limits = limits;
    this.metadata = metadata;
    this.out = out;
  }

  void read(byte[] body, int version) throws Unreadable {
    byte[] message = decompress(body, limits);
    try {
      // What the series refer to may come after them.
      each(message, version == 1 ? 3 : 4, version == 1 ? this::type : this::symbol);
      each(message, version == 1 ? 1 : 5, version == 1 ? this::first : this::second);
    } catch (IOException e) {
      throw new Unreadable(
          Reason.MALFORMED,
          version == 1
              ? "the body is not a WriteRequest of remote write 1.0"
              : "the body is not a Request of remote write 2.0");
    }
  }

  private static long mostBytes(Limits limits) {
    return Math.min((long) EXPANSION * limits.recordBytes(), 1 << 30);
  }

  private static byte[] decompress(byte[] body, Limits limits) throws Unreadable {
    try {
      long length = Integer.toUnsignedLong(Snappy.uncompressedLength(body));
      if (length > mostBytes(limits)) {
        throw tooLarge(
            "would have %d bytes decompressed, over %d (%d times limits.record_bytes)"
                .formatted(length, mostBytes(limits), EXPANSION));
      }
      if (Snappy.isValidCompressedBuffer(body)) {
        return Snappy.uncompress(body);
      }
    } catch (IOException e) {
      // Its message is only an error code.
    }
    throw new Unreadable(Reason.MALFORMED, "the body is not in Snappy's block format");
  }

  private static Unreadable tooLarge(String how) {
    return new Unreadable(
        Reason.TOO_LARGE, "the request " + how + "; lower the sender's max_samples_per_send");
  }

  private interface Part {
    void read(CodedInputStream in) throws IOException, Unreadable;
  }

  private void each(byte[] message, int field, Part part) throws IOException, Unreadable {
    CodedInputStream in = CodedInputStream.newInstance(message);
    Wire.fields(
        in,
        tag -> {
          if (tag == (field << 3 | BYTES)) {
            part.read(in);
          } else {
            Wire.skip(in, tag);
          }
        });
  }

  private void type(CodedInputStream in) throws IOException, Unreadable {
    String[] nameAndType = {"", ""};
    Wire.message(
        in,
        tag -> {
          switch (tag) {
            case 1 << 3 | VARINT -> nameAndType[1] = Metadata.type(in.readEnum());
            case 2 << 3 | BYTES -> nameAndType[0] = in.readString();
            default -> Wire.skip(in, tag);
          }
        });
    metadata.add(nameAndType[0], nameAndType[1]);
  }

  private void symbol(CodedInputStream in) throws IOException, Unreadable {
    if (symbols.size() == MOST_SYMBOLS) {
      throw tooLarge("has over " + MOST_SYMBOLS + " symbols");
    }
    symbols.add(in.readString());
  }

  /** A series of version 1. */
  private void first(CodedInputStream in) throws IOException, Unreadable {
    Series series = new Series();
    Wire.message(
        in,
        tag -> {
          switch (tag) {
            case 1 << 3 | BYTES -> label(in, series);
            case 2 << 3 | BYTES -> sample(in, series);
            case 4 << 3 | BYTES -> histogram(in, series);
            default -> {
              series.exemplars += tag == (3 << 3 | BYTES) ? 1 : 0;
              Wire.skip(in, tag);
            }
          }
        });
    series.type = metadata.typeOf(series.labels.getOrDefault(Samples.NAME, ""));
    take(series);
  }

  /** A series of version 2. */
  private void second(CodedInputStream in) throws IOException, Unreadable {
    Series series = new Series();
    Wire.message(
        in,
        tag -> {
          switch (tag) {
            case 1 << 3 | BYTES, 1 << 3 | VARINT ->
                Wire.repeated(in, tag, () -> reference(in.readUInt32(), series));
            case 2 << 3 | BYTES -> sample(in, series);
            case 3 << 3 | BYTES -> histogram(in, series);
            case 5 << 3 | BYTES -> ownType(in, series);
            default -> {
              series.exemplars += tag == (4 << 3 | BYTES) ? 1 : 0;
              Wire.skip(in, tag);
            }
          }
        });
    if (series.labelName != null) {
      throw new Unreadable(Reason.MALFORMED, "a series has an odd number of labels_refs");
    }
    take(series);
  }

  private void ownType(CodedInputStream in, Series series) throws IOException, Unreadable {
    Wire.message(
        in,
        tag -> {
          if (tag == (1 << 3 | VARINT)) {
            series.type = Metadata.type(in.readEnum());
          } else {
            Wire.skip(in, tag);
          }
        });
  }

  private void reference(int index, Series series) throws Unreadable {
    if (index < 0 || index >= symbols.size()) {
      throw new Unreadable(Reason.MALFORMED, "a label refers to a symbol that the request lacks");
    }
    if (series.labelName == null) {
      series.labelName = symbols.get(index);
    } else {
      series.label(series.labelName, symbols.get(index));
      series.labelName = null;
    }
  }

  private static void label(CodedInputStream in, Series series) throws IOException, Unreadable {
    String[] label = {"", ""};
    Wire.message(
        in,
        tag -> {
          switch (tag) {
            case 1 << 3 | BYTES -> label[0] = in.readString();
            case 2 << 3 | BYTES -> label[1] = in.readString();
            default -> Wire.skip(in, tag);
          }
        });
    series.label(label[0], label[1]);
  }

  private void sample(CodedInputStream in, Series series) throws IOException, Unreadable {
    weigh(1);
    // As a double, a NaN need not keep its bits.
    long[] sample = new long[2];
    Wire.message(
        in,
        tag -> {
          switch (tag) {
            case 1 << 3 | FIXED64 -> sample[0] = in.readFixed64();
            case 2 << 3 | VARINT -> sample[1] = in.readInt64();
            default -> Wire.skip(in, tag);
          }
        });
    series.bitsAndMillis.add(sample);
  }

  private void histogram(CodedInputStream in, Series series) throws IOException, Unreadable {
    NativeHistogram histogram = new NativeHistogram(in);
    weigh(1 + histogram.numbers / BUCKETS_A_SAMPLE);
    series.histograms.add(histogram);
  }

  private void weigh(int more) throws Unreadable {
    weight += more;
    if (weight > MOST_SAMPLES) {
      throw tooLarge("has over " + MOST_SAMPLES + " samples, or as much in histograms");
    }
  }

  private void take(Series series) throws Unreadable {
    // Symbols are a second kind of compression.
    nameCharacters += series.length;
    if (nameCharacters > mostBytes(limits)) {
      throw tooLarge("has names of over " + mostBytes(limits) + " characters in all");
    }
    out.accept(series);
  }
}
