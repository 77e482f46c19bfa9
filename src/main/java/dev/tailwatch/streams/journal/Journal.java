package dev.tailwatch.streams.journal;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.streams.store.StorePages;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Stores the {@link InputLog}s of one task. A commit adds one record, a {@link Segment}, for all
 * its series together, so a value costs no key and no store operation. For one thread.
 *
 * <p>Each checkpoint of a series gets a new id, which its root page holds and its inputs bear.
 * Inputs whose id no root holds are thus obsolete, and a segment is deleted when it and all before
 * it have no others.
 *
 * <p>A segment is stored as page {@link #PAGE} of a series whose name is the segment's number.
 */
public final class Journal {
  /** A kind of page that belongs to no tail, as the season's does. */
  private static final int PAGE = 2 << 24;

  /** What a segment takes in the heap beside its content. */
  private static final int SEGMENT_OVERHEAD = 200;

  /**
   * Room for the longest log, 1.5 times {@link InputLog#VALUES} at 21 bytes, and a quarter more. So
   * series that keep one pace never fill the journal.
   */
  private static final int BYTES_A_SERIES = 40 * InputLog.VALUES;

  private final KeyValueStore<byte[], byte[]> store;

  /** The logs that have inputs in the journal, in the order of their first segments. */
  private final Set<InputLog> pending = new LinkedHashSet<>();

  private final Deque<Stored> segments = new ArrayDeque<>();
  private final Segment open = new Segment();
  private long openNumber;
  private long storedBytes;
  private long lastCheckpointId;

  private record Stored(long number, int bytes) {}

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
      byte[] segment = requireNonNull(pagesOf(number).get(PAGE));
      try {
        for (Segment.Entry entry : Segment.read(segment)) {
          lastCheckpointId = Math.max(lastCheckpointId, entry.checkpointId());
          InputLog log = byCheckpoint.get(entry.checkpointId());
          if (log != null) {
            enlist(log);
            log.restore(entry.inputs(), entry.arrivedMillis());
          }
        }
        stored(segment.length);
      } catch (IOException e) {
        throw new IllegalStateException("stored state is damaged: journal segment " + number, e);
      }
    }
    return logs;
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
    if (!open.hasRoomFor(length)) {
      seal();
    }
    open.add(log.checkpointId, arrivedMillis, log.bytes, log.journalled, length);
    enlist(log);
    log.journalled = log.length;
  }

  /** Stores what was appended, and deletes the segments that no series needs. */
  public void flush() {
    seal();
    long needed = pending.isEmpty() ? openNumber : pending.iterator().next().firstSegment;
    while (!segments.isEmpty() && segments.element().number() < needed) {
      Stored oldest = segments.remove();
      pagesOf(oldest.number()).put(PAGE, null);
      storedBytes -= oldest.bytes();
    }
  }

  /** Whether it is too long for a task of so many series, as when a slow one holds on to it. */
  public boolean isOverfull(int series) {
    return storedBytes > Segment.MOST_BYTES + (long) BYTES_A_SERIES * series;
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
    if (!open.isEmpty()) {
      byte[] segment = open.finish();
      pagesOf(openNumber).put(PAGE, segment);
      stored(segment.length);
    }
  }

  private void stored(int bytes) {
    segments.add(new Stored(openNumber++, SEGMENT_OVERHEAD + bytes));
    storedBytes += SEGMENT_OVERHEAD + bytes;
  }

  private StorePages pagesOf(long segment) {
    return StorePages.of(store, Long.toString(segment));
  }
}
