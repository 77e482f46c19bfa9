package dev.tailwatch.model;

import dev.tailwatch.state.Stored;
import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a raw value is, as far as its source can tell.
 *
 * @param startMicros for a total, when it began at zero, and for a delta, when its interval began;
 *     0 if that is not known
 * @param count for a sum or a mean, how many values went into it
 * @param quantile which of the histogram's quantiles the series watches; 0 until that is chosen
 * @param histogram what stands in place of the value, for the kinds that have one
 */
public record Reading(
    @Stored(1) Kind kind,
    @Stored(2) long startMicros,
    @Stored(3) long count,
    @Stored(4) double quantile,
    @Stored(5) @Nullable Histogram histogram) {
  public static final Reading EVENT = new Reading(Kind.EVENT, 0, 0);
  public static final Reading SAMPLE = new Reading(Kind.SAMPLE, 0, 0);
  public static final Reading GAUGE_SAMPLE = new Reading(Kind.GAUGE_SAMPLE, 0, 0);
  public static final Reading COUNTER_SAMPLE = new Reading(Kind.COUNTER_SAMPLE, 0, 0);
  public static final Reading TOP_BUCKET = new Reading(Kind.TOP_BUCKET, 0, 0);
  public static final Reading LEVEL = new Reading(Kind.LEVEL, 0, 0);
  public static final Reading END = new Reading(Kind.END, 0, 0);

  /** One of each kind, by its position, so that reading a plain sample allocates nothing. */
  private static final Reading[] BARE =
      Arrays.stream(Kind.values()).map(kind -> new Reading(kind, 0, 0)).toArray(Reading[]::new);

  /** Stored by position. */
  public enum Kind {
    /** One of any number that may have the same time. */
    EVENT,
    /** The series' one value at its time, so that a second is a repeat. */
    SAMPLE,
    /** A running total, whose increase a second is watched. */
    COUNTER,
    /** A running total of values, of which the mean since the reading before is watched. */
    SUM,
    /** A sample of what its source calls a gauge. */
    GAUGE_SAMPLE,
    /** A sample of what its source calls a counter. */
    COUNTER_SAMPLE,
    /** A histogram's count as its highest bucket has it. The same may also come as a sample. */
    TOP_BUCKET,
    /** A gauge's value, or an interval's largest. Several senders may share the series. */
    LEVEL,
    /** The change a second over an interval. For one without change, nothing may be sent. */
    DELTA,
    /** The mean of an interval's values. */
    MEAN,
    /** One running total of a classic histogram, as a histogram with that one bound. */
    BUCKET,
    /** A histogram of running totals. */
    HISTOGRAM,
    /** A histogram of one interval. */
    DELTA_HISTOGRAM,
    /** No value: the source says that the series has ended. */
    END;

    private boolean isBare() {
      return !hasNumbers() && !hasHistogram();
    }

    private boolean hasNumbers() {
      return this == COUNTER || this == SUM || this == DELTA || this == MEAN;
    }

    private boolean hasHistogram() {
      return this == BUCKET || this == HISTOGRAM || this == DELTA_HISTOGRAM;
    }
  }

  public Reading(Kind kind, long startMicros, long count) {
    this(kind, startMicros, count, 0, null);
  }

  public static Reading counter(long startMicros) {
    return new Reading(Kind.COUNTER, startMicros, 0);
  }

  public static Reading sum(long startMicros, long count) {
    return new Reading(Kind.SUM, startMicros, count);
  }

  public static Reading delta(long startMicros) {
    return new Reading(Kind.DELTA, startMicros, 0);
  }

  public static Reading mean(long count) {
    return new Reading(Kind.MEAN, 0, count);
  }

  /** Of one of the kinds that have a histogram. */
  public static Reading of(Kind kind, long startMicros, Histogram histogram) {
    return new Reading(kind, startMicros, 0, 0, histogram);
  }

  /** The same histogram, for the series of one of its quantiles. */
  public Reading forQuantile(Quantile which) {
    return new Reading(kind, startMicros, count, which.share(), histogram);
  }

  /** Whether the number that comes with it means anything. */
  public boolean hasValue() {
    return histogram == null && kind != Kind.END;
  }

  /** The length of {@link #bytes}. */
  public int byteCount() {
    return 1
        + (histogram != null || kind.hasNumbers() ? 2 * Long.BYTES : 0)
        + (histogram != null ? histogram.byteCount() : 0);
  }

  /** The kind; then, if it has them, the start and the count, or start, quantile and histogram. */
  @SuppressWarnings("EnumOrdinal") // The position is what is stored.
  public byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(byteCount()).put((byte) kind.ordinal());
    if (histogram != null) {
      histogram.write(out.putLong(startMicros).putDouble(quantile));
    } else if (kind.hasNumbers()) {
      out.putLong(startMicros).putLong(count);
    }
    return out.array();
  }

  /** Throws {@link IllegalArgumentException} if the bytes are no reading. */
  public static Reading read(ByteBuffer in) {
    byte first = in.hasRemaining() ? in.get(in.position()) : -1;
    if (first >= 0 && first < BARE.length && BARE[first].kind.isBare()) {
      return BARE[in.get()];
    }
    try {
      int from = in.arrayOffset() + in.position();
      Reading reading =
          read(new DataInputStream(new ByteArrayInputStream(in.array(), from, in.remaining())));
      in.position(in.position() + reading.byteCount());
      return reading;
    } catch (IOException e) {
      throw new IllegalArgumentException("a reading is cut short or garbled", e);
    }
  }

  public static Reading read(DataInput in) throws IOException {
    int number = in.readUnsignedByte();
    if (number >= BARE.length) {
      throw new IOException("a reading is of an unknown kind");
    }
    Kind kind = BARE[number].kind;
    if (kind.hasHistogram()) {
      Reading reading = new Reading(kind, in.readLong(), 0, in.readDouble(), Histogram.read(in));
      if (!(reading.quantile > 0 && reading.quantile < 1)
          || (kind == Kind.BUCKET && Histogram.EMPTY.equals(reading.histogram))) {
        throw new IOException("a histogram's reading lacks its quantile or its bound");
      }
      return reading;
    }
    return kind.isBare() ? BARE[number] : new Reading(kind, in.readLong(), in.readLong());
  }
}
