package dev.tailwatch.streams.journal;

import dev.tailwatch.monitor.state.PageFormat;
import dev.tailwatch.monitor.state.PageInput;
import dev.tailwatch.streams.store.StorePages;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Stores the {@link InputLog}s of one task. A commit adds one record, a <i>segment</i>, for all its
 * series together, so a value costs no key and no store operation. For one thread.
 *
 * <p>Each checkpoint of a series gets a new id, which its root page holds and its inputs bear.
 * Inputs whose id no root holds are thus obsolete, and a segment is deleted when it and all before
 * it have no others.
 *
 * <p>A segment is stored as page {@link #PAGE} of a series whose name is the segment's number. It
 * is the format version, then for each series its checkpoint id, the time at which its last record
 * arrived, and the length and bytes of its new inputs. The three numbers are zigzag varints, the
 * first two as differences from the series before.
 */
public final class Journal {
  /** A kind of page that belongs to no tail, as the season's does. */
  private static final int PAGE = 2 << 24;

  /** Far below the 1 MB that a broker takes by default. */
  private static final int SEGMENT_BYTES = 64 << 10;

  /** What a segment takes in the heap beside its content. */
  private static final int SEGMENT_OVERHEAD = 200;

  private static final int MOST_VARINT_BYTES = 10;

  /**
   * Room for the longest log, 1.5 times {@link InputLog#VALUES} at 21 bytes, and a quarter more. So
   * series that keep one pace never fill the journal.
   */
  private static final int BYTES_A_SERIES = 40 * InputLog.VALUES;

  private final KeyValueStore<byte[], byte[]> store;

  /** The logs that have inputs in the journal, in the order of their first segments. */
  private final Set<InputLog> pending = new LinkedHashSet<>();

  private final Deque<Segment> segments = new ArrayDeque<>();
  private final ByteBuffer open = ByteBuffer.allocate(SEGMENT_BYTES);
  private long openNumber;
  private long storedBytes;
  private long lastCheckpointId;
  private long ticketBefore;
  private long arrivedBefore;

  private record Segment(long number, int bytes) {}

  public Journal(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
  }

  /**
   * Reads the stored segments. Comes before any other call.
   *
   * @param checkpointIds of every stored series, by name
   * @return their logs, by name
   */
  public Map<String, InputLog> restore(Map<String, Long> checkpointIds) {
    Map<String, InputLog> logs = new HashMap<>();
    Map<Long, InputLog> byCheckpoint = new HashMap<>();
    checkpointIds.forEach(
        (series, checkpointId) -> {
          InputLog log = new InputLog(series, checkpointId);
          logs.put(series, log);
          byCheckpoint.put(checkpointId, log);
          lastCheckpointId = Math.max(lastCheckpointId, checkpointId);
        });
    List<Long> numbers =
        StorePages.names(store, PAGE).stream().map(Long::valueOf).sorted().toList();
    for (long number : numbers) {
      openNumber = number;
      try {
        PageInput in = PageFormat.open(pagesOf(number).get(PAGE));
        int bytes = 1 + in.available();
        read(in, byCheckpoint);
        stored(bytes);
      } catch (IOException e) {
        throw new IllegalStateException("stored state is damaged: journal segment " + number, e);
      }
    }
    return logs;
  }

  private void read(PageInput in, Map<Long, InputLog> byCheckpoint) throws IOException {
    long checkpointId = 0;
    long arrived = 0;
    while (in.available() > 0) {
      checkpointId += readVarint(in);
      arrived += readVarint(in);
      byte[] calls = new byte[(int) readVarint(in)];
      in.readFully(calls);
      lastCheckpointId = Math.max(lastCheckpointId, checkpointId);
      InputLog log = byCheckpoint.get(checkpointId);
      if (log != null) {
        enlist(log);
        log.restore(calls, arrived);
      }
    }
  }

  /** Gives up a log, and returns the one that follows its series' new checkpoint. */
  public InputLog renew(InputLog log) {
    forget(log);
    return new InputLog(log.series, ++lastCheckpointId);
  }

  public void forget(InputLog log) {
    if (log.journalled > 0) {
      pending.remove(log);
    }
  }

  /** Takes what is new in an open log. {@link #flush} must follow in the same transaction. */
  public void append(InputLog log, long arrivedMillis) {
    int length = log.length - log.journalled;
    if (length == 0) {
      return;
    }
    if (open.remaining() < 3 * MOST_VARINT_BYTES + length) {
      seal();
    }
    if (open.position() == 0) {
      open.put((byte) PageFormat.VERSION);
      ticketBefore = 0;
      arrivedBefore = 0;
    }
    writeVarint(log.checkpointId - ticketBefore);
    writeVarint(arrivedMillis - arrivedBefore);
    writeVarint(length);
    open.put(log.bytes, log.journalled, length);
    ticketBefore = log.checkpointId;
    arrivedBefore = arrivedMillis;
    enlist(log);
    log.journalled = log.length;
  }

  /** Stores what was appended, and deletes the segments that no series needs. */
  public void flush() {
    seal();
    long needed = pending.isEmpty() ? openNumber : pending.iterator().next().firstSegment;
    while (!segments.isEmpty() && segments.element().number() < needed) {
      Segment oldest = segments.remove();
      pagesOf(oldest.number()).put(PAGE, null);
      storedBytes -= oldest.bytes();
    }
  }

  /** Whether it is too long for a task of so many series, as when a slow one holds on to it. */
  public boolean isOverfull(int series) {
    return storedBytes > SEGMENT_BYTES + (long) BYTES_A_SERIES * series;
  }

  /** The series that needs the oldest segment; null if none has inputs here. */
  public @Nullable String oldest() {
    return pending.isEmpty() ? null : pending.iterator().next().series;
  }

  private void enlist(InputLog log) {
    if (log.journalled == 0) {
      log.firstSegment = openNumber;
      pending.add(log);
    }
  }

  private void seal() {
    if (open.position() > 0) {
      pagesOf(openNumber).put(PAGE, Arrays.copyOf(open.array(), open.position()));
      stored(open.position());
      open.clear();
    }
  }

  private void stored(int bytes) {
    segments.add(new Segment(openNumber++, SEGMENT_OVERHEAD + bytes));
    storedBytes += SEGMENT_OVERHEAD + bytes;
  }

  private StorePages pagesOf(long segment) {
    return StorePages.of(store, Long.toString(segment));
  }

  private void writeVarint(long number) {
    long rest = number << 1 ^ number >> 63;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      open.put((byte) (rest | 0x80));
    }
    open.put((byte) rest);
  }

  private static long readVarint(PageInput in) throws IOException {
    long zigzag = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.readByte();
      zigzag |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return zigzag >>> 1 ^ -(zigzag & 1);
      }
    }
  }
}
