package dev.tailwatch.book;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The prices of one tick, as a page. A column that the page is too short for has no price.
 *
 * <pre>
 * 8 bytes   the tick's time
 * 8         its length
 * 9 each    a column's price, NaN if it has had none; and 1 if it is its own, 0 if it was carried
 * </pre>
 */
final class Prices {
  private static final int HEAD = 2 * Long.BYTES;
  private static final int CELL = Double.BYTES + 1;

  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle DOUBLE =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

  private Prices() {}

  static byte[] of(long timeMicros, long stepMicros, int columns) {
    byte[] head = new byte[HEAD];
    LONG.set(head, 0, timeMicros);
    LONG.set(head, Long.BYTES, stepMicros);
    return widened(head, columns);
  }

  /** A copy with room for so many columns. */
  static byte[] widened(byte[] row, int columns) {
    byte[] wider = Arrays.copyOf(row, HEAD + CELL * columns);
    for (int column = width(row); column < columns; column++) {
      set(wider, column, Double.NaN, false);
    }
    return wider;
  }

  static int width(byte[] row) {
    return (row.length - HEAD) / CELL;
  }

  static long timeMicros(byte[] row) {
    return (long) LONG.get(row, 0);
  }

  static long stepMicros(byte[] row) {
    return (long) LONG.get(row, Long.BYTES);
  }

  static long startMicros(byte[] row) {
    return timeMicros(row) - Math.floorMod(timeMicros(row), stepMicros(row));
  }

  static long endMicros(byte[] row) {
    return startMicros(row) + stepMicros(row);
  }

  static double price(byte[] row, int column) {
    int at = HEAD + CELL * column;
    return at < row.length ? (double) DOUBLE.get(row, at) : Double.NaN;
  }

  static boolean isOwn(byte[] row, int column) {
    int at = HEAD + CELL * column;
    return at < row.length && row[at + Double.BYTES] != 0;
  }

  static void set(byte[] row, int column, double price, boolean own) {
    DOUBLE.set(row, HEAD + CELL * column, price);
    row[HEAD + CELL * column + Double.BYTES] = (byte) (own ? 1 : 0);
  }
}
