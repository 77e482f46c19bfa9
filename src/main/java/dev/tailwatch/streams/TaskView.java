package dev.tailwatch.streams;

import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.StoredSeries;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.streams.journal.InputLog;
import dev.tailwatch.streams.store.Snapshots;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/** All that other threads may ask of a task: its series as last saved. */
final class TaskView {
  /** False while some series are still shown as of their checkpoints. */
  volatile boolean current;

  /** Whether the task has emptied its journal, as {@link Instance#preparingStop} asks. */
  volatile boolean checkpointed;

  private final Map<String, Series> saved = new ConcurrentHashMap<>();
  private final Snapshots store;

  /**
   * A series as of its last save.
   *
   * @param calls what it was given after its checkpoint
   */
  record Series(
      String name, SeriesSettings settings, List<SeriesSummary> summaries, InputLog.Calls calls) {}

  TaskView(Snapshots store) {
    this.store = store;
  }

  void show(SeriesEntry entry, List<SeriesSummary> summaries) {
    SeriesSummary[] dated = new SeriesSummary[summaries.size()];
    for (int i = 0; i < dated.length; i++) {
      dated[i] = summaries.get(i).arrivedAt(entry.arrivedMillis);
    }
    saved.put(
        entry.name, new Series(entry.name, entry.settings, List.of(dated), entry.log.calls()));
  }

  void remove(SeriesEntry entry) {
    saved.remove(entry.name);
  }

  Collection<Series> all() {
    return Collections.unmodifiableCollection(saved.values());
  }

  /** Empty if the series is not here, or cannot be read. */
  List<SeriesDetail> details(String name) {
    Series series = saved.get(name);
    if (series == null) {
      return List.of();
    }
    try (Snapshots.Snapshot pages = store.snapshot(name)) {
      return pages.get(PageStore.ROOT) == null
          ? List.of()
          : SeriesFailure.guard(() -> details(series, pages));
    } catch (SeriesFailure e) {
      LoggerFactory.getLogger(TaskView.class).debug("a series cannot be shown", e);
      return List.of();
    }
  }

  private static List<SeriesDetail> details(Series series, PageStore pages) {
    long checkpointId = StoredSeries.read(pages).checkpointId();
    SeriesMonitor copy =
        new SeriesMonitor(series.name(), series.settings(), SeriesMonitor.Listener.NONE);
    copy.load(pages);
    // Otherwise a checkpoint has come meanwhile, which holds these calls.
    if (checkpointId == series.calls().checkpointId()) {
      series.calls().replay(copy);
    }
    return copy.details();
  }
}
