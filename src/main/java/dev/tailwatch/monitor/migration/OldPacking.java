package dev.tailwatch.monitor.migration;

import com.google.protobuf.CodedOutputStream;
import dev.tailwatch.window.Chunk;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;

/** The packed pages whose layouts have changed. */
final class OldPacking {
  private static final int HISTORY_FIELDS = 8;

  private OldPacking() {}

  /**
   * A chunk of format 2 stays. Format 1 is little-endian: version (1 byte), count (1), width of a
   * time (1), low half of the chunk's number (4), earliest time (8), time step (8), the values (8
   * each), then each time as steps since the earliest (width each).
   */
  static byte[] chunk(byte[] page, int slot) throws IOException {
    if (OldInput.open(page).version >= 2) {
      return page;
    }
    ByteBuffer in = ByteBuffer.wrap(page).order(ByteOrder.LITTLE_ENDIAN).position(1);
    int count = in.get();
    if (count < 1) {
      throw new IOException("the chunk in slot " + slot + " is empty");
    }
    int width = in.get();
    int number = in.getInt();
    long earliest = in.getLong();
    long step = in.getLong();
    double[] values = new double[count];
    long[] times = new long[count];
    for (int i = 0; i < count; i++) {
      values[i] = in.getDouble();
    }
    for (int i = 0; i < count; i++) {
      long steps = 0;
      for (int b = 0; b < width; b++) {
        steps |= (in.get() & 0xFFL) << (8 * b);
      }
      times[i] = earliest + steps * step;
    }
    return Chunk.encode(number, values, times, count);
  }

  /** In format 1 a point is two longs and six shorts; since then, its differences from the last. */
  static byte[] history(byte[] page, int slot) throws IOException {
    OldInput in = OldInput.open(page);
    if (in.version >= 2) {
      return in.readAllBytes();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    long[] before = new long[HISTORY_FIELDS];
    for (int field = 0; in.available() > 0; field = (field + 1) % HISTORY_FIELDS) {
      long value = field < 2 ? in.readLong() : in.readShort();
      out.writeSInt64NoTag(value - before[field]);
      before[field] = value;
    }
    out.flush();
    return bytes.toByteArray();
  }

  /** Records behind their lengths become lines. The recent ones are deflated, from format 2. */
  static byte[] alerts(byte[] page, boolean recent) throws IOException {
    OldInput in = OldInput.open(page);
    if (recent && in.version >= 2) {
      in = new OldInput(2, drain(new InflaterInputStream(in)));
    }
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    while (in.available() > 0) {
      lines.write(in.blob());
      lines.write('\n');
    }
    return recent
        ? drain(new DeflaterInputStream(new ByteArrayInputStream(lines.toByteArray())))
        : lines.toByteArray();
  }

  private static byte[] drain(InputStream in) throws IOException {
    try (in) {
      return in.readAllBytes();
    }
  }
}
