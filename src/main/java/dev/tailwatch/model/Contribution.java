package dev.tailwatch.model;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What a series tells the groups, aggregates and books that it is in. As bytes it is a tag, its
 * time and then its other fields. They are stored, so a layout that changes needs a new tag.
 */
public sealed interface Contribution {
  byte VALUE = 1;
  byte JUDGED = 2;
  byte COUNTS = 3;
  byte SILENCE = 4;
  byte END = 5;
  int HEAD_BYTES = 1 + Long.BYTES;

  long timeMicros();

  /** Whether it is a measurement, and not news of the series itself. */
  default boolean isData() {
    return true;
  }

  int byteCount();

  void write(ByteBuffer out);

  /** Throws {@link BadInputException} at one of a newer release. */
  static Contribution read(ByteBuffer in) {
    byte tag = in.get();
    long time = in.getLong();
    return switch (tag) {
      case VALUE -> new Value(time, in.getDouble());
      case JUDGED ->
          new Judged(
              time,
              in.getDouble(),
              in.getDouble(),
              in.getFloat(),
              in.getFloat(),
              in.getFloat(),
              in.get() != 0,
              in.get() != 0,
              in.getInt(),
              in.getInt());
      case COUNTS -> new Counts(time, Reading.read(in));
      case SILENCE -> new Silence(time);
      case END -> new End(time);
      default ->
          throw new BadInputException(
              "a member's value is of an unknown format version; run the newer release again");
    };
  }

  /** An observation for an aggregate, or a price for a book. */
  record Value(long timeMicros, double value) implements Contribution {
    @Override
    public int byteCount() {
      return HEAD_BYTES + Double.BYTES;
    }

    @Override
    public void write(ByteBuffer out) {
      out.put(VALUE).putLong(timeMicros).putDouble(value);
    }
  }

  /**
   * An observation for a group, with what its series made of it.
   *
   * @param expected the usual value for its time; NaN while {@code extreme_event} is not armed
   * @param spread the season's spread at its time, as a multiple of the mean spread
   * @param leastAlone the least distance from the expected value that matters
   * @param leastTogether the same when many series move, which is less unless the user set it
   * @param firing the series' alerts that its detectors raised, for {@link #severityOf}
   * @param limits the same of those on a limit that the user set
   */
  record Judged(
      long timeMicros,
      double value,
      double expected,
      float spread,
      float leastAlone,
      float leastTogether,
      boolean watchesRises,
      boolean watchesFalls,
      int firing,
      int limits)
      implements Contribution {
    private static final Alert.Severity[] SEVERITIES = Alert.Severity.values();

    /** Adds an alert to a value of {@link #firing}, which has two bits for each kind. */
    @SuppressWarnings("EnumOrdinal") // The positions are what is stored.
    public static int with(int firing, Alert alert) {
      int shift = 2 * alert.kind().ordinal();
      int worst = Math.max(firing >>> shift & 3, alert.severity().ordinal() + 1);
      return (firing & ~(3 << shift)) | worst << shift;
    }

    /** The severity of the worst alert of a kind that fires; null if none does. */
    @SuppressWarnings("EnumOrdinal")
    public static Alert.@Nullable Severity severityOf(int firing, Alert.Kind kind) {
      int bits = firing >>> (2 * kind.ordinal()) & 3;
      return bits == 0 ? null : SEVERITIES[bits - 1];
    }

    @Override
    public int byteCount() {
      return HEAD_BYTES + 2 * Double.BYTES + 3 * Float.BYTES + 2 + 2 * Integer.BYTES;
    }

    @Override
    public void write(ByteBuffer out) {
      out.put(JUDGED).putLong(timeMicros).putDouble(value).putDouble(expected);
      out.putFloat(spread).putFloat(leastAlone).putFloat(leastTogether);
      out.put((byte) (watchesRises ? 1 : 0)).put((byte) (watchesFalls ? 1 : 0));
      out.putInt(firing).putInt(limits);
    }
  }

  /** The histogram of one interval, for an aggregate, with the quantile that its series watches. */
  record Counts(long timeMicros, Reading histogram) implements Contribution {
    @Override
    public int byteCount() {
      return HEAD_BYTES + histogram.byteCount();
    }

    @Override
    public void write(ByteBuffer out) {
      out.put(COUNTS).putLong(timeMicros).put(histogram.bytes());
    }
  }

  /** The series raised {@code no_data}. The time is that at which its silence passed its limit. */
  record Silence(long timeMicros) implements Contribution {
    @Override
    public boolean isData() {
      return false;
    }

    @Override
    public int byteCount() {
      return HEAD_BYTES;
    }

    @Override
    public void write(ByteBuffer out) {
      out.put(SILENCE).putLong(timeMicros);
    }
  }

  /** The series' source says that it is over. It may yet come back. */
  record End(long timeMicros) implements Contribution {
    @Override
    public boolean isData() {
      return false;
    }

    @Override
    public int byteCount() {
      return HEAD_BYTES;
    }

    @Override
    public void write(ByteBuffer out) {
      out.put(END).putLong(timeMicros);
    }
  }
}
