package dev.tailwatch.ingest.prometheus;

import static dev.tailwatch.ingest.prometheus.Wire.BYTES;
import static dev.tailwatch.ingest.prometheus.Wire.FIXED64;
import static dev.tailwatch.ingest.prometheus.Wire.VARINT;

import com.google.protobuf.CodedInputStream;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Reading;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The message {@code Histogram}, which both versions of remote write share. */
final class NativeHistogram {
  /** The schema of a histogram that has the bounds of a classic one. */
  private static final int CUSTOM_BOUNDS = -53;

  /** The reset hint of a histogram whose counts are no running totals. */
  private static final int GAUGE = 3;

  /** A client's usual limit is 160. */
  private static final int MOST_NUMBERS = 20_000;

  long millis;
  boolean stale;

  /** How many counts, spans and bounds it came with. */
  int numbers;

  private int schema;
  private int resetHint;
  private double zeroThreshold;
  private double zeroCount;
  private final Side negative = new Side();
  private final Side positive = new Side();
  private final List<Double> customBounds = new ArrayList<>();

  /** The buckets of one sign: runs of indices, and a count for each index in turn. */
  private final class Side {
    /** Each run's distance from the one before, and its length. */
    final List<long[]> spans = new ArrayList<>();

    final List<Double> counts = new ArrayList<>();
    long running;

    void span(CodedInputStream in) throws IOException, Unreadable {
      long[] span = new long[2];
      Wire.message(
          in,
          tag -> {
            switch (tag) {
              case 1 << 3 | VARINT -> span[0] = in.readSInt32();
              case 2 << 3 | VARINT -> span[1] = Integer.toUnsignedLong(in.readUInt32());
              default -> Wire.skip(in, tag);
            }
          });
      keep(spans, span);
    }

    void delta(CodedInputStream in) throws IOException {
      running += in.readSInt64();
      keep(counts, (double) running);
    }

    Map<Long, Double> byIndex() {
      if (spans.stream().mapToLong(span -> span[1]).sum() != counts.size()) {
        throw new IllegalArgumentException("a histogram's spans do not fit its buckets");
      }
      Map<Long, Double> buckets = new TreeMap<>();
      long index = 0;
      int next = 0;
      for (long[] span : spans) {
        index += span[0];
        for (long i = 0; i < span[1]; i++) {
          buckets.put(index++, counts.get(next++));
        }
      }
      return buckets;
    }
  }

  NativeHistogram(CodedInputStream in) throws IOException, Unreadable {
    Wire.message(in, tag -> field(in, tag));
  }

  private void field(CodedInputStream in, int tag) throws IOException, Unreadable {
    switch (tag) {
      case 3 << 3 | FIXED64 -> stale = in.readFixed64() == WriteRequest.STALE_BITS;
      case 4 << 3 | VARINT -> schema = in.readSInt32();
      case 5 << 3 | FIXED64 -> zeroThreshold = in.readDouble();
      case 6 << 3 | VARINT -> zeroCount = (double) in.readUInt64();
      case 7 << 3 | FIXED64 -> zeroCount = in.readDouble();
      case 8 << 3 | BYTES -> negative.span(in);
      case 9 << 3 | BYTES, 9 << 3 | VARINT -> Wire.repeated(in, tag, () -> negative.delta(in));
      case 10 << 3 | BYTES, 10 << 3 | FIXED64 -> doubles(in, tag, negative.counts);
      case 11 << 3 | BYTES -> positive.span(in);
      case 12 << 3 | BYTES, 12 << 3 | VARINT -> Wire.repeated(in, tag, () -> positive.delta(in));
      case 13 << 3 | BYTES, 13 << 3 | FIXED64 -> doubles(in, tag, positive.counts);
      case 14 << 3 | VARINT -> resetHint = in.readEnum();
      case 15 << 3 | VARINT -> millis = in.readInt64();
      case 16 << 3 | BYTES, 16 << 3 | FIXED64 -> doubles(in, tag, customBounds);
      default -> Wire.skip(in, tag);
    }
  }

  private void doubles(CodedInputStream in, int tag, List<Double> to)
      throws IOException, Unreadable {
    Wire.repeated(in, tag, () -> keep(to, in.readDouble()));
  }

  private <T> void keep(List<T> list, T element) {
    if (++numbers <= MOST_NUMBERS) {
      list.add(element);
    }
  }

  /** Throws {@link IllegalArgumentException} if its fields make no histogram. */
  Reading reading() {
    if (numbers > MOST_NUMBERS) {
      throw new IllegalArgumentException("a histogram may have " + MOST_NUMBERS + " buckets");
    }
    return Reading.of(
        resetHint == GAUGE ? Reading.Kind.DELTA_HISTOGRAM : Reading.Kind.HISTOGRAM,
        0,
        schema == CUSTOM_BOUNDS
            ? withCustomBounds()
            : Histogram.exponential(
                schema, negative.byIndex(), zeroThreshold, zeroCount, positive.byIndex()));
  }

  private Histogram withCustomBounds() {
    double[] counts = new double[customBounds.size() + 1];
    positive
        .byIndex()
        .forEach(
            (index, count) -> {
              if (index < 0 || index >= counts.length) {
                throw new IllegalArgumentException("a histogram's bucket has no bound");
              }
              counts[index.intValue()] = count;
            });
    return Histogram.explicit(
        customBounds.stream().mapToDouble(Double::doubleValue).toArray(), counts);
  }
}
