package dev.tailwatch.monitor.state;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Writes {@link Stored} fields in the wire format of Protocol Buffers, which {@code protoc
 * --decode_raw} prints.
 *
 * <p>An integer of any width is a {@code sint64}, an enum its name, an array a packed field, a list
 * a repeated one, and an object a group, since that needs no length in advance. Null is left out.
 */
final class MessageWriter {
  private final CodedOutputStream out;
  private final BiConsumer<Section, Object> apart;

  private MessageWriter(CodedOutputStream out, BiConsumer<Section, Object> apart) {
    this.out = out;
    this.apart = apart;
  }

  /**
   * Writes one message.
   *
   * @param state an object with stored fields, or a map from numbers to values
   * @param apart is given the fields that have pages of their own
   */
  static byte[] write(Object state, BiConsumer<Section, Object> apart) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
    CodedOutputStream out = CodedOutputStream.newInstance(bytes, 512);
    try {
      new MessageWriter(out, apart).fields(state);
      out.flush();
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("cannot store " + state.getClass().getSimpleName(), e);
    }
    return bytes.toByteArray();
  }

  private void fields(Object state) throws IOException, ReflectiveOperationException {
    if (state instanceof Map<?, ?> numbered) {
      for (Map.Entry<?, ?> entry : numbered.entrySet()) {
        field((Integer) entry.getKey(), entry.getValue());
      }
      return;
    }
    StoredClass stored = StoredClass.of(state.getClass());
    stored.prepare(state);
    for (StoredClass.Member member : stored.members) {
      Object value = member.field().get(state);
      if (value != null && member.section() != null) {
        apart.accept(member.section(), value);
      } else if (value != null) {
        field(member.number(), value);
      }
    }
  }

  private void field(int number, Object value) throws IOException, ReflectiveOperationException {
    if (value instanceof Double real) {
      out.writeDouble(number, real);
    } else if (value instanceof Float real) {
      out.writeFloat(number, real);
    } else if (value instanceof Number integer) {
      out.writeSInt64(number, integer.longValue());
    } else if (value instanceof Boolean flag) {
      out.writeBool(number, flag);
    } else if (value instanceof Enum<?> constant) {
      out.writeString(number, constant.name());
    } else if (value instanceof String name) {
      out.writeString(number, name);
    } else if (value instanceof long[] integers) {
      longs(number, integers);
    } else if (value.getClass().isArray()) {
      out.writeByteArray(number, bytesOf(value));
    } else if (value instanceof List<?> list) {
      for (Object element : list) {
        field(number, element);
      }
    } else {
      out.writeTag(number, WireFormat.WIRETYPE_START_GROUP);
      fields(value);
      out.writeTag(number, WireFormat.WIRETYPE_END_GROUP);
    }
  }

  private void longs(int number, long[] integers) throws IOException {
    int length = 0;
    for (long integer : integers) {
      length += CodedOutputStream.computeSInt64SizeNoTag(integer);
    }
    out.writeTag(number, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt32NoTag(length);
    for (long integer : integers) {
      out.writeSInt64NoTag(integer);
    }
  }

  private static byte[] bytesOf(Object array) {
    if (array instanceof double[] reals) {
      ByteBuffer bytes = ByteBuffer.allocate(reals.length * Double.BYTES);
      bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(reals);
      return bytes.array();
    }
    if (array instanceof float[] reals) {
      ByteBuffer bytes = ByteBuffer.allocate(reals.length * Float.BYTES);
      bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(reals);
      return bytes.array();
    }
    return (byte[]) array;
  }
}
