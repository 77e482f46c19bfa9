package dev.tailwatch.ingest.prometheus;

import static dev.tailwatch.ingest.prometheus.Wire.BYTES;
import static dev.tailwatch.ingest.prometheus.Wire.FIXED64;
import static dev.tailwatch.ingest.prometheus.Wire.VARINT;

import com.google.protobuf.CodedInputStream;
import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.mapping.SeriesName;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.text.Excerpt;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/**
 * One request of Prometheus remote write: a protobuf message in a block of Snappy. The fields'
 * numbers are those of prompb/types.proto, and for 2.0 of prompb/io/prometheus/write/v2.
 */
public final class WriteRequest {
  /** How many times {@link Limits#recordBytes} a request may be once it is decompressed. */
  static final int EXPANSION = 8;

  /** Prometheus sends 2000 at a time. This many take about 20 MB, and a few seconds to deliver. */
  static final int MOST_SAMPLES = 200_000;

  /** So many of a native histogram's buckets take the memory of one sample. */
  private static final int BUCKETS_A_SAMPLE = 4;

  private static final int MOST_SYMBOLS = 2 * MOST_SAMPLES;

  /** The NaN by which Prometheus says that a series has ended. */
  static final long STALE_BITS = 0x7ff0_0000_0000_0002L;

  private static final Reading NO_HISTOGRAM =
      Reading.of(Reading.Kind.HISTOGRAM, 0, Histogram.EMPTY);

  private final Limits limits;
  private final long nowMillis;
  private final Metadata metadata;
  private final List<String> symbols = new ArrayList<>();
  private final List<Observation> observations = new ArrayList<>();
  private final Map<Reason, Integer> leftOut = new EnumMap<>(Reason.class);
  private @Nullable String problem;
  private int weight;
  private long nameCharacters;
  private int samples;
  private int histograms;
  private int exemplars;

  /** One message {@code TimeSeries}, whose fields may come in any order. */
  private final class Series {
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

  private WriteRequest(Limits limits, long nowMillis, Metadata metadata) {
    this.limits = limits;
    this.nowMillis = nowMillis;
    this.metadata = metadata;
  }

  /**
   * Throws if the body is of no use as a whole: too large, or not such a request.
   *
   * @param version 1 or 2
   * @param metadata gives the types that samples lack, and learns those that 1.0 sends apart
   */
  public static WriteRequest read(
      byte[] body, int version, Metadata metadata, Limits limits, long nowMillis)
      throws Unreadable {
    WriteRequest request = new WriteRequest(limits, nowMillis, metadata);
    byte[] message = decompress(body, limits);
    try {
      // What the series refer to may come after them.
      request.each(message, version == 1 ? 3 : 4, version == 1 ? request::type : request::symbol);
      request.each(message, version == 1 ? 1 : 5, version == 1 ? request::first : request::second);
    } catch (IOException e) {
      throw new Unreadable(
          Reason.MALFORMED,
          version == 1
              ? "the body is not a WriteRequest of remote write 1.0"
              : "the body is not a Request of remote write 2.0");
    }
    return request;
  }

  /**
   * The usable samples, native histograms and stale markers, in the order in which they came. The
   * marker of a native histogram is an empty one, with the value NaN.
   */
  public List<Observation> observations() {
    return observations;
  }

  /** How many samples and histograms are no values, by reason. Stale markers are among them. */
  public Map<Reason, Integer> leftOut() {
    return leftOut;
  }

  /** How many samples were not rejected. */
  public int samples() {
    return samples;
  }

  /** The same of native histograms. */
  public int histograms() {
    return histograms;
  }

  /** The same of exemplars, which are accepted and not used. */
  public int exemplars() {
    return exemplars;
  }

  /** How many samples were rejected, and what is wrong with the first; null if none was. */
  public @Nullable String problem() {
    int rejected =
        leftOut.entrySet().stream()
            .filter(each -> each.getKey().handling() == Reason.Handling.REJECTED)
            .mapToInt(Map.Entry::getValue)
            .sum();
    return rejected > 1 ? problem + ", and is the first of " + rejected + " rejected" : problem;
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
    exemplars += series.exemplars;
    if (series.bitsAndMillis.isEmpty() && series.histograms.isEmpty()) {
      return;
    }
    // Symbols are a second kind of compression.
    nameCharacters += series.length;
    if (nameCharacters > mostBytes(limits)) {
      throw tooLarge("has names of over " + mostBytes(limits) + " characters in all");
    }
    String metric = series.labels.getOrDefault(Samples.NAME, "");
    String name = SeriesName.of(metric, series.labels);
    Reading reading = Metadata.reading(metric, series.type);
    for (long[] sample : series.bitsAndMillis) {
      double value = Double.longBitsToDouble(sample[0]);
      if (!admits(metric, name, sample[1])) {
        continue;
      }
      samples++;
      if (sample[0] == STALE_BITS) {
        end(name, sample[1], Metadata.isNative(metric, series.type) ? NO_HISTOGRAM : Reading.END);
      } else if (Double.isFinite(value)) {
        observations.add(new Observation(name, 1000 * sample[1], value + 0.0, reading));
      } else {
        leftOut.merge(Double.isNaN(value) ? Reason.NAN : Reason.INFINITE, 1, Integer::sum);
      }
    }
    for (NativeHistogram histogram : series.histograms) {
      if (admits(metric, name, histogram.millis)) {
        take(name, histogram);
      }
    }
  }

  private void take(String name, NativeHistogram histogram) {
    try {
      if (histogram.stale) {
        end(name, histogram.millis, NO_HISTOGRAM);
      } else {
        observations.add(Observation.of(name, 1000 * histogram.millis, histogram.reading()));
      }
      histograms++;
    } catch (IllegalArgumentException e) {
      reject(Reason.BAD_VALUE, name, "is unreadable: " + e.getMessage());
    }
  }

  private void end(String name, long millis, Reading reading) {
    leftOut.merge(Reason.STALE, 1, Integer::sum);
    observations.add(new Observation(name, 1000 * millis, Double.NaN, reading));
  }

  /** What is not admitted has been rejected. */
  private boolean admits(String metric, String name, long millis) {
    long micros = EpochUnit.MS.toMicros(millis);
    if (metric.isEmpty()) {
      reject(Reason.NO_SERIES, name, "has no label " + Samples.NAME);
    } else if (name.length() > limits.nameLength()) {
      reject(Reason.NAME_TOO_LONG, name, "has a name that is longer than limits.name_length");
    } else if (micros == Times.INVALID) {
      reject(Reason.BAD_TIME, name, "has a time outside the years 1 to 9999");
    } else if (micros > limits.horizon(nowMillis)) {
      reject(
          Reason.FUTURE_TIME,
          name,
          "has the time "
              + Micros.toInstant(micros)
              + ", which is too far in the future (limits.future)");
    } else {
      return true;
    }
    return false;
  }

  private void reject(Reason reason, String series, String fault) {
    leftOut.merge(reason, 1, Integer::sum);
    if (problem == null) {
      problem = "the series " + Excerpt.quoted(series) + " " + fault;
    }
  }
}
