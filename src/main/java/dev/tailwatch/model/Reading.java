package dev.tailwatch.model;

import dev.tailwatch.state.Stored;
import java.io.DataInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * What a raw value is, as far as its source can tell.
 *
 * @param startMicros for a total, when it began at zero; 0 if that is not known
 * @param count for a sum, how many values were added to it
 */
public record Reading(@Stored(1) Kind kind, @Stored(2) long startMicros, @Stored(3) long count) {
  public static final Reading EVENT = new Reading(Kind.EVENT, 0, 0);
  public static final Reading SAMPLE = new Reading(Kind.SAMPLE, 0, 0);

  private static final List<Kind> KINDS = List.of(Kind.values());

  /** Stored by position. All but an event are taken once for each time. */
  public enum Kind {
    /** One of any number that may have the same time. */
    EVENT,
    /** The series' one value at its time, so that a second is a repeat. */
    SAMPLE,
    /** A running total, whose increase a second is watched. */
    COUNTER,
    /** A running total of values, of which the mean since the reading before is watched. */
    SUM
  }

  public static Reading counter(long startMicros) {
    return new Reading(Kind.COUNTER, startMicros, 0);
  }

  public static Reading sum(long startMicros, long count) {
    return new Reading(Kind.SUM, startMicros, count);
  }

  public boolean isTotal() {
    return kind == Kind.COUNTER || kind == Kind.SUM;
  }

  /** One byte, and for a total 16 more. */
  public byte[] bytes() {
    byte first = (byte) KINDS.indexOf(kind);
    return isTotal()
        ? ByteBuffer.allocate(1 + 2 * Long.BYTES)
            .put(first)
            .putLong(startMicros)
            .putLong(count)
            .array()
        : new byte[] {first};
  }

  public static Reading read(ByteBuffer in) {
    Kind kind = KINDS.get(in.get());
    return switch (kind) {
      case EVENT -> EVENT;
      case SAMPLE -> SAMPLE;
      case COUNTER, SUM -> new Reading(kind, in.getLong(), in.getLong());
    };
  }

  public static Reading read(DataInput in) throws IOException {
    Kind kind = KINDS.get(in.readByte());
    return switch (kind) {
      case EVENT -> EVENT;
      case SAMPLE -> SAMPLE;
      case COUNTER, SUM -> new Reading(kind, in.readLong(), in.readLong());
    };
  }
}
