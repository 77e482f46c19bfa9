package dev.tailwatch.ingest.prometheus;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import dev.tailwatch.ingest.mapping.Unreadable;
import java.io.IOException;

/** Walks a protobuf message without a generated class, so that limits apply while it is read. */
final class Wire {
  // A tag is a field's number, shifted by three bits, and one of these.
  static final int VARINT = WireFormat.WIRETYPE_VARINT;
  static final int FIXED64 = WireFormat.WIRETYPE_FIXED64;
  static final int BYTES = WireFormat.WIRETYPE_LENGTH_DELIMITED;

  /** Reads or {@linkplain #skip skips} the field whose tag has just been read. */
  interface Fields {
    void read(int tag) throws IOException, Unreadable;
  }

  /** Reads one number. */
  interface Element {
    void read() throws IOException, Unreadable;
  }

  private Wire() {}

  /** To the end of the input. */
  static void fields(CodedInputStream in, Fields fields) throws IOException, Unreadable {
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      fields.read(tag);
    }
  }

  /** A message within another. */
  static void message(CodedInputStream in, Fields fields) throws IOException, Unreadable {
    int outer = in.pushLimit(in.readRawVarint32());
    fields(in, fields);
    in.popLimit(outer);
  }

  /** The numbers of a repeated field, packed or not. */
  static void repeated(CodedInputStream in, int tag, Element element)
      throws IOException, Unreadable {
    if (WireFormat.getTagWireType(tag) != BYTES) {
      element.read();
      return;
    }
    int outer = in.pushLimit(in.readRawVarint32());
    while (!in.isAtEnd()) {
      element.read();
    }
    in.popLimit(outer);
  }

  static void skip(CodedInputStream in, int tag) throws IOException {
    if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_START_GROUP
        || WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_END_GROUP) {
      throw new InvalidProtocolBufferException("remote write has no groups");
    }
    in.skipField(tag);
  }
}
