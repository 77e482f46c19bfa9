package dev.tailwatch.ingest.otlp;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.WireFormat;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Unreadable;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/**
 * Decompresses a request of OTLP. It may come out larger than a record, but with no more objects in
 * it than a record can hold: two bytes can stand for an object of a hundred in the heap.
 */
public final class Inflation {
  /** With the default limit, the 20 MiB that the specification recommends. */
  private static final int MOST_GROWTH = 5;

  /** As deep as protobuf's own parser goes. */
  private static final int DEEPEST = 100;

  private Inflation() {}

  /** The most bytes of a request once it is decompressed. */
  public static int mostBytes(Limits limits) {
    return MOST_GROWTH * limits.recordBytes();
  }

  /** Throws if the body is no gzip, or holds too much. */
  public static byte[] of(byte[] gzip, boolean spans, Limits limits) throws Unreadable {
    byte[] bytes;
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(gzip))) {
      bytes = in.readNBytes(mostBytes(limits) + 1);
    } catch (IOException e) {
      throw new Unreadable(Reason.MALFORMED, "the body is not whole gzip, as its header says");
    }
    if (bytes.length > mostBytes(limits)) {
      throw tooLarge(mostBytes(limits) + " bytes");
    }
    int mostObjects = limits.recordBytes() / 2;
    if (bytes.length > limits.recordBytes() && objects(bytes, spans) > mostObjects) {
      throw tooLarge(mostObjects + " objects");
    }
    return bytes;
  }

  private static Unreadable tooLarge(String limit) {
    return new Unreadable(
        Reason.TOO_LARGE,
        "decompressed, the request has over "
            + limit
            + "; send smaller batches, or raise limits.record_bytes");
  }

  /** The reader tries protobuf first, and then JSON. */
  private static long objects(byte[] bytes, boolean spans) {
    long[] count = {0};
    try {
      Descriptor type = spans ? TracesData.getDescriptor() : MetricsData.getDescriptor();
      count(CodedInputStream.newInstance(bytes), type, 0, count);
      return count[0];
    } catch (IOException notProtobuf) {
      long values = 0;
      for (byte each : bytes) {
        values += each == ',' || each == '{' || each == '[' ? 1 : 0;
      }
      return Math.max(count[0], values);
    }
  }

  private static void count(CodedInputStream in, Descriptor type, int depth, long[] count)
      throws IOException {
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      int before = in.getTotalBytesRead();
      if (field != null
          && field.getType() == FieldDescriptor.Type.MESSAGE
          && WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED
          && depth < DEEPEST) {
        count[0]++;
        int outer = in.pushLimit(in.readRawVarint32());
        count(in, field.getMessageType(), depth + 1, count);
        in.popLimit(outer);
      } else if (!in.skipField(tag)) {
        throw new IOException("a group ends that did not begin");
      } else if (field == null || field.isRepeated()) {
        count[0] += 1 + (in.getTotalBytesRead() - before) / Long.BYTES;
      }
    }
  }
}
