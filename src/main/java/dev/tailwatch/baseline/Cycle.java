package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.CELLS;

import java.nio.ByteBuffer;

/**
 * One cycle of a series, such as a day, as two numbers a cell. An empty cell has NaN.
 *
 * <p>Packed, it is 900 bytes: the number, the phase, the resolution, a centre and a unit, and three
 * bytes a cell. Two are the level's distance from the centre, to eleven bits, and one is the
 * logarithm of the scatter, to 9%.
 *
 * @param level the median of a cell's values
 * @param scatter their root mean square distance from it
 * @param phase how far into a cell its values come on average, from 0 to 1
 * @param resolution the least difference between successive values; infinite if there was none
 */
record Cycle(long number, double[] level, double[] scatter, double phase, double resolution) {

  private static final int HEADER = Long.BYTES + Float.BYTES + 3 * Double.BYTES;
  private static final int EMPTY = 255;
  private static final int UNIT_SCATTER = 128;
  private static final double PER_OCTAVE = 8;
  private static final double[] SCATTERS = new double[EMPTY];

  static {
    for (int code = 1; code < EMPTY; code++) {
      SCATTERS[code] = StrictMath.pow(2, (code - UNIT_SCATTER) / PER_OCTAVE);
    }
  }

  /** The same for days that are a whole number of weeks apart, from 0 to 6. */
  int weekday() {
    return Math.floorMod(number, 7);
  }

  int filledCells() {
    int filled = 0;
    for (double each : level) {
      filled += Double.isFinite(each) ? 1 : 0;
    }
    return filled;
  }

  Cycle with(double[] levels, double[] scatters) {
    return new Cycle(number, levels, scatters, phase, resolution);
  }

  byte[] pack() {
    double centre = Robust.median(level);
    double[] distances = new double[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
      distances[cell] = Math.abs(level[cell] - centre) + scatter[cell];
      distances[cell] = distances[cell] > 0 ? distances[cell] : Double.NaN;
    }
    double typical = Robust.median(distances);
    double unit = Double.isFinite(typical) ? typical : 0;
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + 3 * CELLS).putLong(number);
    bytes.putFloat((float) phase).putDouble(resolution).putDouble(centre).putDouble(unit);
    for (int cell = 0; cell < CELLS; cell++) {
      bytes.putShort(unit == 0 ? 0 : toHalf((level[cell] - centre) / unit));
      bytes.put((byte) (Double.isNaN(level[cell]) ? EMPTY : toCode(scatter[cell] / unit)));
    }
    return bytes.array();
  }

  private static int toCode(double scatter) {
    // A cell with a single value has no scatter, and needs no logarithm.
    if (scatter < 1e-9) {
      return 0;
    }
    long code = UNIT_SCATTER + Math.round(PER_OCTAVE * Math.log(scatter) / Math.log(2));
    return (int) Math.max(0, Math.min(EMPTY - 1, code));
  }

  static long numberOf(byte[] packed) {
    return ByteBuffer.wrap(packed).getLong();
  }

  static Cycle unpack(byte[] packed) {
    ByteBuffer bytes = ByteBuffer.wrap(packed);
    Cycle cycle =
        new Cycle(
            bytes.getLong(),
            new double[CELLS],
            new double[CELLS],
            bytes.getFloat(),
            bytes.getDouble());
    double centre = centreOf(packed);
    double unit = unitOf(packed);
    for (int cell = 0, at = HEADER; cell < CELLS; cell++, at += 3) {
      double distance = fromHalf((packed[at] << 8) | (packed[at + 1] & 0xFF));
      int code = Byte.toUnsignedInt(packed[at + 2]);
      cycle.level[cell] = code == EMPTY ? Double.NaN : centre + unit * distance;
      cycle.scatter[cell] = code == EMPTY ? Double.NaN : unit * SCATTERS[code];
    }
    return cycle;
  }

  /** The median level. */
  static double centreOf(byte[] packed) {
    return ByteBuffer.wrap(packed).getDouble(HEADER - 2 * Double.BYTES);
  }

  /** The typical distance of a value from that; 0 if none differs. */
  static double unitOf(byte[] packed) {
    return ByteBuffer.wrap(packed).getDouble(HEADER - Double.BYTES);
  }

  /** A sign, five bits of exponent and ten of mantissa, as in IEEE 754, but saturating. */
  private static short toHalf(double value) {
    int bits = Float.floatToIntBits((float) Math.min(Math.abs(value), 65_000)) + (1 << 12);
    int size = Math.max(0, (bits >> 13) - (112 << 10));
    int sign = (int) (Double.doubleToRawLongBits(value + 0.0) >>> 48) & 0x8000;
    return (short) (Double.isNaN(value) ? 0 : size | sign);
  }

  private static double fromHalf(int half) {
    long size = half & 0x7FFF;
    long bits = size == 0 ? 0 : (size + ((1023 - 15) << 10)) << 42;
    return Double.longBitsToDouble(bits | ((long) (half >> 15) << 63));
  }
}
