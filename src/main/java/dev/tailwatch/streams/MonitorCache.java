package dev.tailwatch.streams;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which monitors of a task stay in the heap: all, or with RocksDB the recently used. */
final class MonitorCache {
  private final Instance instance;

  /** From the least recently used. Empty if all stay. */
  private final Set<SeriesEntry> live = new LinkedHashSet<>();

  MonitorCache(Instance instance) {
    this.instance = instance;
  }

  void use(SeriesEntry entry, LiveMonitor monitor) {
    entry.monitor = monitor;
    if (instance.job.state().store() == StateSettings.Store.ROCKSDB) {
      live.remove(entry);
      live.add(entry);
    }
  }

  void drop(SeriesEntry entry) {
    entry.monitor = null;
    live.remove(entry);
  }

  /** The series that must go before another is loaded; null if this task is under its share. */
  @Nullable SeriesEntry surplus() {
    int share = Math.max(1, instance.job.state().liveSeries() / Math.max(1, instance.tasks.size()));
    return live.size() < share ? null : live.iterator().next();
  }
}
