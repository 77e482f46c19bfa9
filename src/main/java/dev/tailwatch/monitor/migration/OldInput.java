package dev.tailwatch.monitor.migration;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A page of format 1 or 2, whose fields are known by their positions alone. */
final class OldInput extends DataInputStream {
  /** Reads one of several things that follow one another. */
  interface Item<T> {
    T read() throws IOException;
  }

  final int version;

  OldInput(int version, byte[] content) {
    super(new ByteArrayInputStream(content));
    this.version = version;
  }

  /** Opens bytes that begin with their version. */
  static OldInput open(byte @Nullable [] page) throws IOException {
    if (page == null || page.length == 0 || page[0] < 1 || page[0] > 2) {
      throw new IOException("it is missing, or of no known version");
    }
    OldInput in = new OldInput(page[0], page);
    in.skipNBytes(1);
    return in;
  }

  /** Begins a message, whose fields are read from here. */
  Fields fields() {
    return new Fields(this);
  }

  byte[] bytes(int length) throws IOException {
    if (length < 0 || length > available()) {
      throw new EOFException("a part is longer than its page");
    }
    return readNBytes(length);
  }

  /** Bytes behind their length. */
  byte[] blob() throws IOException {
    return bytes(readInt());
  }

  /** So many items. */
  static <T> List<T> list(int count, Item<T> item) throws IOException {
    List<T> items = new ArrayList<>();
    while (items.size() < count) {
      items.add(item.read());
    }
    return items;
  }

  /** So many rows of a table, each as a message. */
  Table table(int rows, Item<Fields> row) throws IOException {
    return new Table(list(rows, row));
  }

  /** Rows that become an array for each field. */
  record Table(List<Fields> rows) {
    long[] longs(int number) {
      return rows.stream().mapToLong(row -> row.number(number).longValue()).toArray();
    }

    double[] doubles(int number) {
      return rows.stream().mapToDouble(row -> row.number(number).doubleValue()).toArray();
    }

    float[] floats(int number) {
      float[] column = new float[rows.size()];
      for (int i = 0; i < column.length; i++) {
        column[i] = rows.get(i).number(number).floatValue();
      }
      return column;
    }
  }
}
