package dev.tailwatch.streams.store;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tailwatch.monitor.state.PageStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Changes a series' pages all at once or not at all, and lets other threads read them as they were
 * at one moment.
 *
 * <p>Before a page is overwritten, each open snapshot of its series keeps the old one. So a reader
 * holds this object's lock for one page at a time. A writer holds it for a whole commit, so that no
 * snapshot begins in the middle of one.
 */
public final class Snapshots {
  private final KeyValueStore<byte[], byte[]> store;

  @GuardedBy("this")
  private final List<Snapshot> open = new ArrayList<>();

  @GuardedBy("this")
  private boolean closed;

  public Snapshots(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
  }

  /** For the task's thread. */
  public Draft draft(String series) {
    return new Draft(series);
  }

  /** For any thread. */
  public synchronized Snapshot snapshot(String series) {
    Snapshot snapshot = new Snapshot(series);
    open.add(snapshot);
    return snapshot;
  }

  public synchronized void close() {
    closed = true;
  }

  /** A series' pages, with writes that reach the store only at {@link #commit}. */
  public final class Draft implements PageStore {
    private final String series;
    private final StorePages stored;
    private final Map<Integer, byte @Nullable []> written = new LinkedHashMap<>();

    private Draft(String series) {
      this.series = series;
      this.stored = StorePages.of(store, series);
    }

    @Override
    public byte @Nullable [] get(int page) {
      return written.containsKey(page) ? written.get(page) : stored.get(page);
    }

    @Override
    public void put(int page, byte @Nullable [] bytes) {
      written.put(page, bytes);
    }

    public void commit() {
      synchronized (Snapshots.this) {
        for (Snapshot reader : open) {
          if (reader.series.equals(series)) {
            written.keySet().forEach(page -> reader.put(page, reader.get(page)));
          }
        }
        written.forEach(stored::put);
      }
    }
  }

  /** A series' pages as they were. What is written to it stays in it. */
  public final class Snapshot implements PageStore, AutoCloseable {
    private final String series;
    private final Map<Integer, byte @Nullable []> kept = new HashMap<>();

    private Snapshot(String series) {
      this.series = series;
    }

    /** Throws {@link InvalidStateStoreException} once the task has closed. */
    @Override
    public byte @Nullable [] get(int page) {
      synchronized (Snapshots.this) {
        if (closed) {
          throw new InvalidStateStoreException("the task has closed");
        }
        return kept.containsKey(page) ? kept.get(page) : StorePages.of(store, series).get(page);
      }
    }

    @Override
    public void put(int page, byte @Nullable [] bytes) {
      synchronized (Snapshots.this) {
        kept.put(page, bytes);
      }
    }

    @Override
    public void close() {
      synchronized (Snapshots.this) {
        open.remove(this);
      }
    }
  }
}
