package dev.tailwatch.monitor.migration;

import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.monitor.state.SeriesPages;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A stored series as it is in the present format. The store is left as it was until {@link
 * #commit}, so a series that turns out to be damaged loses nothing.
 */
public final class Migration implements PageStore {
  private final PageStore store;

  /** The pages that differ from the store's; null for one that goes. */
  private final Map<Integer, byte @Nullable []> changes = new HashMap<>();

  private Migration(PageStore store, boolean whole) {
    this.store = store;
    int version = SeriesPages.versionOf(store);
    if (version < SeriesPages.VERSION) {
      try {
        OldSeries.convert(new OldPages(this::take, new SeriesPages().writer(this), whole));
      } catch (IOException | BufferUnderflowException | IndexOutOfBoundsException e) {
        throw new DamagedStateException("a page of format " + version + " cannot be read: " + e, e);
      }
    }
  }

  /** Converts the whole series, if it is of an earlier format. */
  public static Migration of(PageStore store) {
    return new Migration(store, true);
  }

  /** The same without the packed pages, for a reader that wants only the root and the records. */
  public static PageStore ofSummary(PageStore store) {
    return new Migration(store, false);
  }

  /** Reads an old page, which goes unless it is written again. */
  private byte @Nullable [] take(int page) {
    byte[] bytes = store.get(page);
    if (bytes != null && !changes.containsKey(page)) {
      changes.put(page, null);
    }
    return bytes;
  }

  /** Writes the converted pages to the store, and tells whether there were any. */
  public boolean commit() {
    changes.forEach(
        (page, bytes) -> {
          if (!Arrays.equals(bytes, store.get(page))) {
            store.put(page, bytes);
          }
        });
    return !changes.isEmpty();
  }

  @Override
  public byte @Nullable [] get(int page) {
    return changes.containsKey(page) ? changes.get(page) : store.get(page);
  }

  @Override
  public void put(int page, byte @Nullable [] bytes) {
    changes.put(page, bytes);
  }
}
