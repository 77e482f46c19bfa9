package dev.tailwatch.monitor.state;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.tailwatch.state.Section;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads what {@link MessageWriter} wrote. */
final class MessageReader {
  /** Finds the fields that have pages of their own. */
  interface Apart {
    /** The value that the field is to have, given the one that it has. */
    @Nullable Object read(Section section, Class<?> type, @Nullable Object present);
  }

  private final CodedInputStream in;
  private final Apart apart;

  private MessageReader(byte[] message, Apart apart) {
    this.in = CodedInputStream.newInstance(message);
    this.apart = apart;
  }

  /** Fills {@code present} and returns it; or makes a new object, if that is null or a record. */
  static Object read(byte[] message, Class<?> type, @Nullable Object present, Apart apart) {
    return new MessageReader(message, apart).object(type, present, 0);
  }

  private Object object(Class<?> type, @Nullable Object present, int lastTag) {
    StoredClass stored = StoredClass.of(type);
    try {
      Object state = stored.blank(present);
      @Nullable Object[] values = stored.values(state);
      for (int tag = in.readTag(); tag != lastTag; tag = in.readTag()) {
        int index = stored.indexOf(WireFormat.getTagFieldNumber(tag));
        if (tag != 0 && index >= 0) {
          values[index] = field(stored.members.get(index).field(), tag, values[index]);
        } else if (tag == 0 || !in.skipField(tag)) {
          throw new IOException("it ends in the wrong place");
        }
      }
      for (int i = 0; i < values.length; i++) {
        StoredClass.Member member = stored.members.get(i);
        if (member.section() != null) {
          values[i] = apart.read(member.section(), member.field().getType(), values[i]);
        }
      }
      return stored.fill(state, values);
    } catch (IOException | ReflectiveOperationException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String why = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
      throw new DamagedStateException(
          "the stored " + type.getSimpleName() + " cannot be read: " + why, cause);
    }
  }

  @SuppressWarnings("unchecked") // The element is of the list's declared type.
  private Object field(Field field, int tag, @Nullable Object present) throws IOException {
    if (field.getGenericType() instanceof ParameterizedType list) {
      Class<?> element = (Class<?>) list.getActualTypeArguments()[0];
      ((List<Object>) requireNonNull(present)).add(value(element, tag, null));
      return present;
    }
    return value(field.getType(), tag, present);
  }

  private Object value(Class<?> type, int tag, @Nullable Object present) throws IOException {
    int number = WireFormat.getTagFieldNumber(tag);
    int wire = WireFormat.getTagWireType(tag);
    if (wire == WireFormat.WIRETYPE_FIXED64 && type == double.class) {
      return in.readDouble();
    } else if (wire == WireFormat.WIRETYPE_FIXED32 && type == float.class) {
      return in.readFloat();
    } else if (wire == WireFormat.WIRETYPE_VARINT && type == boolean.class) {
      return in.readBool();
    } else if (wire == WireFormat.WIRETYPE_VARINT && type == long.class) {
      return in.readSInt64();
    } else if (wire == WireFormat.WIRETYPE_VARINT && type == int.class) {
      return (int) in.readSInt64();
    } else if (wire == WireFormat.WIRETYPE_LENGTH_DELIMITED && type == String.class) {
      return in.readString();
    } else if (wire == WireFormat.WIRETYPE_LENGTH_DELIMITED && type.isEnum()) {
      return constant(type, in.readString());
    } else if (wire == WireFormat.WIRETYPE_LENGTH_DELIMITED && type.isArray()) {
      return array(type, in.readByteArray());
    } else if (wire == WireFormat.WIRETYPE_START_GROUP && isMessage(type)) {
      int endTag = number << 3 | WireFormat.WIRETYPE_END_GROUP;
      return object(present == null ? type : present.getClass(), present, endTag);
    }
    throw new IOException("field " + number + " is no " + type.getSimpleName());
  }

  private static boolean isMessage(Class<?> type) {
    return !type.isPrimitive() && !type.isEnum() && !type.isArray();
  }

  private static Object constant(Class<?> type, String name) throws IOException {
    for (Object constant : type.getEnumConstants()) {
      if (((Enum<?>) constant).name().equals(name)) {
        return constant;
      }
    }
    throw new IOException("it has an unknown " + type.getSimpleName());
  }

  private static Object array(Class<?> type, byte[] packed) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    if (type == double[].class) {
      double[] reals = new double[packed.length / Double.BYTES];
      bytes.asDoubleBuffer().get(reals);
      return reals;
    }
    if (type == float[].class) {
      float[] reals = new float[packed.length / Float.BYTES];
      bytes.asFloatBuffer().get(reals);
      return reals;
    }
    if (type == long[].class) {
      LongStream.Builder integers = LongStream.builder();
      for (CodedInputStream each = CodedInputStream.newInstance(packed); !each.isAtEnd(); ) {
        integers.add(each.readSInt64());
      }
      return integers.build().toArray();
    }
    return packed;
  }
}
