package dev.tailwatch.monitor.migration;

import java.io.IOException;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A message in the making. Each method but {@link #with} reads the next values of an old page, and
 * gives them the numbers that they have in {@link dev.tailwatch.state.Stored}.
 */
@SuppressWarnings("serial") // It is never serialised by Java.
final class Fields extends TreeMap<Integer, Object> {
  private final OldInput in;

  Fields(OldInput in) {
    this.in = in;
  }

  Fields with(int number, Object value) {
    put(number, value);
    return this;
  }

  Number number(int number) {
    return (Number) Objects.requireNonNull(get(number));
  }

  Fields booleans(int... numbers) throws IOException {
    return read(in::readBoolean, numbers);
  }

  Fields bytes(int... numbers) throws IOException {
    return read(in::readByte, numbers);
  }

  Fields shorts(int... numbers) throws IOException {
    return read(in::readShort, numbers);
  }

  Fields ints(int... numbers) throws IOException {
    return read(in::readInt, numbers);
  }

  Fields longs(int... numbers) throws IOException {
    return read(in::readLong, numbers);
  }

  Fields floats(int... numbers) throws IOException {
    return read(in::readFloat, numbers);
  }

  Fields doubles(int... numbers) throws IOException {
    return read(in::readDouble, numbers);
  }

  /** Constants of an enum, by name. */
  Fields names(int... numbers) throws IOException {
    return read(in::readUTF, numbers);
  }

  /** A constant that was stored as its place among these. */
  Fields oneOf(int number, String... names) throws IOException {
    return with(number, names[in.readByte()]);
  }

  private Fields read(OldInput.Item<?> item, int[] numbers) throws IOException {
    for (int number : numbers) {
      put(number, item.read());
    }
    return this;
  }
}
