package dev.tailwatch.window;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The bytes of up to 32 consecutive observations, without loss and readable in place in O(1).
 *
 * <p>A value is its sign and the bits in which its magnitude can differ from the least one: about 7
 * bytes for a full double, 3 for a float and 2 for a count. A time is its distance from an even
 * pace, in seconds, milliseconds or microseconds, and so takes nothing where the pace is kept.
 *
 * <p>Little-endian: format version (1 byte), count (1), bits of a value (1), the zeros that end
 * every magnitude (1), the high half of the least magnitude (4), the low bits of the chunk's number
 * (2), bits of a time (1), unit of time (1), the pace in that unit (4), the time from which it
 * counts (8), the values, and the times.
 */
public final class Chunk {
  static final int SHIFT = 5;
  static final int SIZE = 1 << SHIFT;

  private static final byte VERSION = 2;
  private static final int COUNT = 1;
  private static final int VALUE_BITS = 2;
  private static final int ZEROS = 3;
  private static final int LEAST = 4;
  private static final int NUMBER = 8;
  private static final int TIME_BITS = 10;
  private static final int UNIT = 11;
  private static final int PACE = 12;
  private static final int START = 16;
  private static final int HEADER = 24;

  /** A field of up to so many bits lies within eight bytes, wherever it begins. */
  private static final int MOST_PACKED = Long.SIZE - 7;

  private static final long[] UNIT_MICROS = {1, 1000, 1_000_000};

  private static final VarHandle SHORT = view(short[].class);
  private static final VarHandle INT = view(int[].class);
  private static final VarHandle LONG = view(long[].class);

  private Chunk() {}

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }

  /** The number of the chunk that holds a position. */
  static long numberOf(long seq) {
    return (seq - 1) >> SHIFT;
  }

  /** A position's place inside its chunk. */
  static int indexOf(long seq) {
    return (int) (seq - 1) & (SIZE - 1);
  }

  static long firstSeq(long number) {
    return (number << SHIFT) + 1;
  }

  /** Packs the first {@code count} observations, at least one. */
  public static byte[] encode(long number, double[] values, long[] times, int count) {
    int leastHigh = Integer.MAX_VALUE;
    int mostHigh = 0;
    long anyBits = 1L << (Long.SIZE - 2);
    for (int i = 0; i < count; i++) {
      long magnitude = Double.doubleToRawLongBits(values[i]) & Long.MAX_VALUE;
      leastHigh = Math.min(leastHigh, (int) (magnitude >> Integer.SIZE));
      mostHigh = Math.max(mostHigh, (int) (magnitude >> Integer.SIZE));
      anyBits |= magnitude;
    }
    long least = (long) leastHigh << Integer.SIZE;
    int zeros = Long.numberOfTrailingZeros(anyBits);
    long widest = ((long) (mostHigh - leastHigh) << Integer.SIZE) | 0xFFFF_FFFFL;
    int valueBits = bitsFor(((widest >>> zeros) << 1) | 1);

    long[] fields = new long[count];
    int unit = toUnits(times, count, fields);
    int pace = count == 1 ? 0 : (int) (fields[count - 1] / (count - 1));
    long earliest = 0;
    long latest = 0;
    for (int i = 0; i < count; i++) {
      fields[i] -= (long) i * pace;
      earliest = lesser(earliest, fields[i]);
      latest = -lesser(-latest, -fields[i]);
    }
    int timeBits = bitsFor(latest - earliest);

    int timesAt = HEADER + bytesFor(count * valueBits);
    byte[] chunk = new byte[timesAt + bytesFor(count * timeBits)];
    for (int i = 0; i < count; i++) {
      fields[i] -= earliest;
    }
    pack(fields, timeBits, chunk, timesAt);
    for (int i = 0; i < count; i++) {
      long bits = Double.doubleToRawLongBits(values[i]);
      fields[i] = ((((bits & Long.MAX_VALUE) - least) >>> zeros) << 1) | (bits >>> (Long.SIZE - 1));
    }
    pack(fields, valueBits, chunk, HEADER);

    chunk[0] = VERSION;
    chunk[COUNT] = (byte) count;
    chunk[VALUE_BITS] = (byte) valueBits;
    chunk[ZEROS] = (byte) zeros;
    INT.set(chunk, LEAST, leastHigh);
    SHORT.set(chunk, NUMBER, (short) number);
    chunk[TIME_BITS] = (byte) timeBits;
    chunk[UNIT] = (byte) unit;
    INT.set(chunk, PACE, pace);
    LONG.set(chunk, START, times[0] + earliest * UNIT_MICROS[unit]);
    return chunk;
  }

  /** Writes each time as whole units since the first, and returns the coarsest unit that does. */
  private static int toUnits(long[] times, int count, long[] units) {
    int unit = 0;
    for (int i = 0; i < count; i++) {
      units[i] = times[i] - times[0];
    }
    for (; unit < UNIT_MICROS.length - 1; unit++) {
      for (int i = 1; i < count; i++) {
        long coarser = units[i] / 1000;
        if (1000 * coarser != units[i]) {
          for (int done = 1; done < i; done++) {
            units[done] *= 1000;
          }
          return unit;
        }
        units[i] = coarser;
      }
    }
    return unit;
  }

  /** Without a branch, which jitter would make a matter of chance. */
  private static long lesser(long one, long other) {
    long difference = one - other;
    return other + (difference & (difference >> (Long.SIZE - 1)));
  }

  private static int bitsFor(long largest) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(largest);
    return bits > MOST_PACKED ? Long.SIZE : bits;
  }

  private static int bytesFor(int bits) {
    return (bits + 7) >> 3;
  }

  private static void pack(long[] fields, int bits, byte[] chunk, int from) {
    int at = from;
    long word = 0;
    int filled = 0;
    for (long field : fields) {
      word |= field << filled;
      filled += bits;
      if (filled >= Long.SIZE) {
        LONG.set(chunk, at, word);
        at += Long.BYTES;
        filled -= Long.SIZE;
        word = filled == 0 ? 0 : field >>> (bits - filled);
      }
    }
    for (; filled > 0; filled -= 8, word >>>= 8) {
      chunk[at++] = (byte) word;
    }
  }

  /** Reads the eight bytes that end with the field, which the header makes safe for the first. */
  private static long field(byte[] chunk, int endBit, int bits) {
    long word = (long) LONG.get(chunk, bytesFor(endBit) - Long.BYTES);
    return (word << (-endBit & 7)) >>> -bits;
  }

  /** Whether these bytes are the whole of the given chunk, with at least so many values. */
  static boolean holds(byte[] chunk, long number, int count) {
    return chunk.length >= HEADER
        && chunk[0] == VERSION
        && (short) SHORT.get(chunk, NUMBER) == (short) number
        && chunk[COUNT] >= count
        && chunk.length
            == HEADER
                + bytesFor(chunk[COUNT] * chunk[VALUE_BITS])
                + bytesFor(chunk[COUNT] * chunk[TIME_BITS]);
  }

  static double value(byte[] chunk, int index) {
    long header = (long) LONG.get(chunk, 0);
    int bits = (byte) (header >> (8 * VALUE_BITS));
    return toValue(header, field(chunk, 8 * HEADER + (index + 1) * bits, bits));
  }

  /** Copies {@code length} values, from an index on. */
  static void values(byte[] chunk, int from, double[] into, int at, int length) {
    long header = (long) LONG.get(chunk, 0);
    int bits = chunk[VALUE_BITS];
    int endBit = 8 * HEADER + from * bits;
    for (int i = 0; i < length; i++) {
      endBit += bits;
      into[at + i] = toValue(header, field(chunk, endBit, bits));
    }
  }

  private static double toValue(long header, long field) {
    long least = header & (-1L << (8 * LEAST));
    long magnitude = least + ((field >>> 1) << (int) (header >> (8 * ZEROS)));
    return Double.longBitsToDouble(magnitude | (field << (Long.SIZE - 1)));
  }

  static long time(byte[] chunk, int index) {
    int bits = chunk[TIME_BITS];
    int from = 8 * (HEADER + bytesFor(chunk[COUNT] * chunk[VALUE_BITS]));
    long off = bits == 0 ? 0 : field(chunk, from + (index + 1) * bits, bits);
    long units = (long) index * (int) INT.get(chunk, PACE) + off;
    return (long) LONG.get(chunk, START) + units * UNIT_MICROS[chunk[UNIT]];
  }
}
