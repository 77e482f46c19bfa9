package dev.tailwatch.streams.journal;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.streams.store.StorePages;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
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
 * it have no others. A series that is set aside takes no checkpoint, so its log is <i>kept</i> in a
 * segment of its own, outside that order.
 */
public final class Journal {
  /** What a segment takes in the heap beside its content. */
  private static final int SEGMENT_OVERHEAD = 200;

  /** Far below the 1 MB that a broker takes by default. */
  private static final int SEGMENT_BYTES = 64 << 10;

  /**
   * Room for the longest log, 1.5 times {@link InputLog#VALUES} at 21 bytes, and a quarter more. So
   * series that keep one pace never fill the journal.
   */
  private static final int BYTES_A_SERIES = 40 * InputLog.VALUES;

  private final KeyValueStore<byte[], byte[]> store;

  /** The logs that have inputs in the journal, in the order of their first segments. */
  private final Set<InputLog> pending = new LinkedHashSet<>();

  /** The restored logs of no known series, until the first flush; and whether they are to stay. */
  private final List<InputLog> unclaimed = new ArrayList<>();

  private boolean keptStay;
  private boolean journalledStay;

  private final Deque<Stored> segments = new ArrayDeque<>();
  private final Segment open = new Segment(SEGMENT_BYTES);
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
   * @param checkpointIds of every stored series, by name; 0 where there is none or it is not known
   * @return their logs, by name
   */
  public Map<String, InputLog> restore(Map<String, Long> checkpointIds) {
    Map<String, InputLog> logs = new HashMap<>();
    Map<Long, InputLog> byId = new HashMap<>();
    checkpointIds.forEach(
        (series, id) -> {
          InputLog log = new InputLog(series, id);
          logs.put(series, log);
          byId.put(id, log);
        });
    for (long id : numbers(StorePages.KEPT_INPUTS)) {
      InputLog log = byId.computeIfAbsent(id, this::unclaimedLog);
      read(StorePages.KEPT_INPUTS, id).forEach(log::restore);
      log.kept = true;
      log.requireCheckpoint();
    }
    for (long number : numbers(StorePages.JOURNAL)) {
      openNumber = number;
      int bytes = 0;
      for (Segment.Entry entry : read(StorePages.JOURNAL, number)) {
        InputLog log = byId.computeIfAbsent(entry.checkpointId(), this::unclaimedLog);
        if (!log.kept) {
          enlist(log);
          log.restore(entry);
        }
        bytes += entry.inputs().length;
      }
      stored(bytes);
    }
    unclaimed.forEach(pending::remove);
    lastCheckpointId = byId.keySet().stream().reduce(0L, Math::max);
    return logs;
  }

  /**
   * Says, right after {@link #restore}, that some series' id is not known, so that inputs which
   * seem obsolete may be its own.
   *
   * @param anew whether that has only now come to light; if not, its inputs are kept already
   */
  public void keepUnclaimed(boolean anew) {
    keptStay = true;
    journalledStay = anew;
    // Its id must not be given out again. Ids grow far slower than a clock in microseconds.
    lastCheckpointId = Math.max(lastCheckpointId, 1000 * System.currentTimeMillis());
  }

  private InputLog unclaimedLog(long id) {
    InputLog log = new InputLog("", id);
    unclaimed.add(log);
    return log;
  }

  private List<Long> numbers(int page) {
    return StorePages.names(store, page).stream().map(Long::valueOf).sorted().toList();
  }

  private List<Segment.Entry> read(int page, long number) {
    try {
      return Segment.read(requireNonNull(pagesOf(number).get(page)));
    } catch (IOException e) {
      throw new DamagedStateException("journal segment " + number + " is cut short or garbled", e);
    }
  }

  /** The log that is to follow a series' next checkpoint. */
  public InputLog newLog(String series) {
    return new InputLog(series, ++lastCheckpointId);
  }

  /** Gives up a log's inputs. */
  public void forget(InputLog log) {
    if (log.isJournalled()) {
      pending.remove(log);
    }
    if (log.kept) {
      pagesOf(log.checkpointId).put(StorePages.KEPT_INPUTS, null);
    }
  }

  /** Stores a whole log until it is forgotten, and returns the id under which to restore it. */
  public long keep(InputLog log, long arrivedMillis) {
    pending.remove(log);
    if (log.isEmpty()) {
      return log.checkpointId;
    }
    long id = log.checkpointId != 0 ? log.checkpointId : ++lastCheckpointId;
    pagesOf(id).put(StorePages.KEPT_INPUTS, Segment.of(id, arrivedMillis, log.bytes, log.length));
    return id;
  }

  /** Takes what is new in a log. {@link #flush} must follow in the same transaction. */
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

  /**
   * Stores what was appended, and deletes the segments that no series needs.
   *
   * @return the series that needs the oldest segment; null if none has inputs here
   */
  public @Nullable String flush() {
    for (InputLog log : unclaimed) {
      if (log.kept && !keptStay) {
        forget(log);
      } else if (!log.kept && journalledStay) {
        keep(log, log.arrivedMillis());
      }
    }
    unclaimed.clear();
    seal();
    InputLog oldest = pending.isEmpty() ? null : pending.iterator().next();
    long needed = oldest == null ? openNumber : oldest.firstSegment;
    while (!segments.isEmpty() && segments.element().number() < needed) {
      Stored obsolete = segments.remove();
      pagesOf(obsolete.number()).put(StorePages.JOURNAL, null);
      storedBytes -= obsolete.bytes();
    }
    return oldest == null ? null : oldest.series;
  }

  /** Whether it is too long for a task of so many series, as when a slow one holds on to it. */
  public boolean isOverfull(int series) {
    return storedBytes > SEGMENT_BYTES + (long) BYTES_A_SERIES * series;
  }

  private void enlist(InputLog log) {
    if (!log.isJournalled()) {
      log.firstSegment = openNumber;
      pending.add(log);
    }
  }

  private void seal() {
    if (!open.isEmpty()) {
      byte[] segment = open.finish();
      pagesOf(openNumber).put(StorePages.JOURNAL, segment);
      stored(segment.length);
    }
  }

  private void stored(int bytes) {
    segments.add(new Stored(openNumber++, SEGMENT_OVERHEAD + bytes));
    storedBytes += SEGMENT_OVERHEAD + bytes;
  }

  private StorePages pagesOf(long number) {
    return StorePages.of(store, Long.toString(number));
  }
}
