package dev.tailwatch.streams;

import dev.tailwatch.text.Labelling;
import dev.tailwatch.text.Selector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the local copy of the state is kept. The changelog topic is the durable one.
 *
 * @param dir null for a folder under the system's temporary directory
 * @param liveSeries with RocksDB, the most series whose windows are in the heap at a time
 * @param reset the series that start afresh if a task finds them set aside
 */
public record StateSettings(
    Store store, @Nullable String dir, int liveSeries, List<Selector> reset) {
  public static final StateSettings DEFAULTS =
      new StateSettings(Store.MEMORY, null, 10_000, List.of());

  /** The kind of state store. Both use the same changelog, so it can change at a restart. */
  public enum Store {
    MEMORY,
    ROCKSDB
  }

  public StateSettings {
    if (liveSeries < 1) {
      throw new IllegalArgumentException("live_series must be at least 1, not " + liveSeries);
    }
    reset = List.copyOf(reset);
  }

  boolean resets(String series, Labelling labels) {
    return Selector.anyMatches(reset, series, labels);
  }
}
