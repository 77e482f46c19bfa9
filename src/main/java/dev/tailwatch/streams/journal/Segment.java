package dev.tailwatch.streams.journal;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.monitor.state.SeriesPages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Packs and unpacks one record of the journal.
 *
 * <pre>
 * byte     format version, 2
 * then for each series:
 *   sint64   its checkpoint id, less that of the series before
 *   sint64   when its last record arrived, in ms, less that of the series before
 *   sint64   n
 *   n bytes  its new inputs, as {@link InputLog} lays them out
 * </pre>
 *
 * A {@code sint64} is protobuf's zigzag varint.
 */
final class Segment {
  private static final byte VERSION = 2;

  /** Three varints of 10 bytes. */
  private static final int MOST_HEADER_BYTES = 30;

  /** One series' part of a segment. */
  record Entry(long checkpointId, long arrivedMillis, byte[] inputs) {}

  private final byte[] buffer;
  private CodedOutputStream out;
  private long lastCheckpointId;
  private long lastArrivedMillis;

  Segment(int capacity) {
    buffer = new byte[capacity];
    out = CodedOutputStream.newInstance(buffer);
  }

  /** A segment of one series. */
  static byte[] of(long checkpointId, long arrivedMillis, byte[] inputs, int length) {
    Segment segment = new Segment(1 + MOST_HEADER_BYTES + length);
    segment.add(checkpointId, arrivedMillis, inputs, 0, length);
    return segment.finish();
  }

  /** Throws {@link BadInputException} at a segment of a newer release. */
  static List<Entry> read(byte[] segment) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(segment);
    int version = Byte.toUnsignedInt(in.readRawByte());
    if (version < 1 || version > VERSION) {
      throw SeriesPages.unknownVersion(version, VERSION);
    }
    List<Entry> entries = new ArrayList<>();
    long checkpointId = 0;
    long arrivedMillis = 0;
    while (!in.isAtEnd()) {
      checkpointId += in.readSInt64();
      arrivedMillis += in.readSInt64();
      entries.add(new Entry(checkpointId, arrivedMillis, in.readRawBytes((int) in.readSInt64())));
    }
    return entries;
  }

  boolean isEmpty() {
    return out.getTotalBytesWritten() == 0;
  }

  boolean hasRoomFor(int inputBytes) {
    return out.spaceLeft() >= MOST_HEADER_BYTES + inputBytes;
  }

  void add(long checkpointId, long arrivedMillis, byte[] inputs, int from, int length) {
    try {
      if (isEmpty()) {
        out.writeRawByte(VERSION);
      }
      out.writeSInt64NoTag(checkpointId - lastCheckpointId);
      out.writeSInt64NoTag(arrivedMillis - lastArrivedMillis);
      out.writeSInt64NoTag(length);
      out.writeRawBytes(inputs, from, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    lastCheckpointId = checkpointId;
    lastArrivedMillis = arrivedMillis;
  }

  /** Returns what was added, and begins the next segment. */
  byte[] finish() {
    byte[] segment = Arrays.copyOf(buffer, out.getTotalBytesWritten());
    out = CodedOutputStream.newInstance(buffer);
    lastCheckpointId = 0;
    lastArrivedMillis = 0;
    return segment;
  }
}
