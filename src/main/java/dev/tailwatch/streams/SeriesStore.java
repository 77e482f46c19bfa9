package dev.tailwatch.streams;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.monitor.StoredSeries;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.streams.journal.InputLog;
import dev.tailwatch.streams.journal.Journal;
import dev.tailwatch.streams.store.Snapshots;
import dev.tailwatch.streams.store.StorePages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one task's series. A stored series is a <i>checkpoint</i>, which is its
 * monitor's pages, and the inputs that it has had since, which are in the {@link Journal}. A method
 * that throws {@link SeriesFailure} has written nothing.
 */
final class SeriesStore {
  final Journal journal;
  final TaskView view;

  private final Job job;
  private final KeyValueStore<byte[], byte[]> store;
  private final Snapshots snapshots;

  /** The page numbers of the suspects that {@code state.reset} names. */
  private Map<String, List<Integer>> pagesToReset = Map.of();

  /**
   * What is stored, as JSON, of a series that is set aside.
   *
   * @param logId the checkpoint id that its inputs bear; 0 to go by its root page
   * @param firing the alerts that it has fired and not resolved, as far as is known
   */
  record SetAside(long logId, @Nullable List<Alert> firing) {}

  SeriesStore(Job job, KeyValueStore<byte[], byte[]> store) {
    this.job = job;
    this.store = store;
    this.snapshots = new Snapshots(store);
    this.journal = new Journal(store);
    this.view = new TaskView(snapshots);
  }

  /** Lists the stored series, and writes nothing. Stops at one of a newer format. */
  List<SeriesEntry> restore() {
    Set<String> suspects = new HashSet<>(StorePages.names(store, StorePages.SET_ASIDE));
    Map<String, SetAside> notes = new HashMap<>();
    Map<String, Long> logIds = new HashMap<>();
    for (String name : suspects) {
      SetAside note = readNote(name);
      notes.put(name, note);
      logIds.put(name, note.logId());
    }
    Map<String, StoredSeries> checkpoints = new HashMap<>();
    for (String name : StorePages.names(store, PageStore.ROOT)) {
      try {
        StoredSeries stored =
            SeriesFailure.guard(() -> StoredSeries.read(StorePages.of(store, name)));
        checkpoints.put(name, stored);
        logIds.merge(name, stored.checkpointId(), (noted, own) -> noted != 0 ? noted : own);
      } catch (SeriesFailure e) {
        // The attempt to load it will meet the same failure, and tell of it.
        suspects.add(name);
        logIds.putIfAbsent(name, 0L);
      }
    }
    List<String> unknown =
        suspects.stream()
            .filter(name -> requireNonNull(logIds.get(name)) == 0 && !checkpoints.containsKey(name))
            .toList();
    Map<String, InputLog> logs = journal.restore(logIds);
    if (!unknown.isEmpty()) {
      journal.keepUnclaimed(!notes.keySet().containsAll(unknown));
    }
    pagesToReset =
        StorePages.numbers(
            store,
            suspects.stream().filter(name -> job.state().resets(name, job.labels())).toList());

    List<SeriesEntry> entries = new ArrayList<>();
    logs.forEach(
        (name, log) -> {
          SeriesState state =
              suspects.contains(name)
                  ? SeriesState.SUSPECT
                  : log.isEmpty() ? SeriesState.SAVED : SeriesState.JOURNALLED;
          SeriesEntry entry = new SeriesEntry(name, job.series().apply(name), log, state);
          StoredSeries stored = checkpoints.get(name);
          if (stored != null) {
            entry.restored(stored);
            view.show(entry, stored.summaries());
          }
          if (notes.containsKey(name)) {
            entry.firing = Objects.requireNonNullElse(notes.get(name).firing(), entry.firing);
          }
          entries.add(entry);
        });
    return entries;
  }

  private SetAside readNote(String name) {
    byte[] json = requireNonNull(StorePages.of(store, name).get(StorePages.SET_ASIDE));
    try {
      return RecordJson.read(json, SetAside.class);
    } catch (IllegalArgumentException e) {
      return new SetAside(0, null); // The series is tried again all the same.
    }
  }

  /**
   * Gives a new monitor the series' pages and all of its log. A suspect must also survive a
   * checkpoint.
   */
  LiveMonitor load(SeriesEntry entry, LiveMonitor monitor) throws SeriesFailure {
    Snapshots.Draft pages = snapshots.draft(entry.name);
    boolean suspect = entry.state == SeriesState.SUSPECT;
    boolean stored = pages.get(PageStore.ROOT) != null;
    if (suspect && stored) {
      SeriesFailure.guard(() -> StoredSeries.read(pages));
    }
    boolean outdated = stored && monitor.get(fresh -> fresh.load(pages));
    monitor.replay();
    if (suspect || outdated) {
      pages.delete(StorePages.SET_ASIDE);
      checkpoint(entry, monitor, pages);
    } else {
      pages.commit();
    }
    return monitor;
  }

  void checkpoint(SeriesEntry entry, LiveMonitor monitor) throws SeriesFailure {
    checkpoint(entry, monitor, snapshots.draft(entry.name));
  }

  private void checkpoint(SeriesEntry entry, LiveMonitor monitor, Snapshots.Draft pages)
      throws SeriesFailure {
    InputLog next = journal.newLog(entry.name);
    monitor.run(live -> live.save(pages, entry.arrivedMillis, next.checkpointId()));
    pages.commit();
    journal.forget(entry.log);
    entry.log = next;
  }

  /** Leaves its pages as they are, and keeps its inputs where they do not hold up the journal. */
  void setAside(SeriesEntry entry) {
    long logId = journal.keep(entry.log, entry.arrivedMillis);
    StorePages.of(store, entry.name)
        .put(StorePages.SET_ASIDE, RecordJson.write(new SetAside(logId, entry.firing)));
  }

  void expire(SeriesEntry entry, LiveMonitor monitor) throws SeriesFailure {
    Snapshots.Draft pages = snapshots.draft(entry.name);
    monitor.run(live -> live.expire(pages));
    remove(entry, pages);
  }

  /** Deletes all that is stored of a suspect, if the settings ask for that. */
  boolean reset(SeriesEntry entry) {
    List<Integer> numbers = pagesToReset.get(entry.name);
    if (numbers != null) {
      Snapshots.Draft pages = snapshots.draft(entry.name);
      numbers.forEach(pages::delete);
      remove(entry, pages);
    }
    return numbers != null;
  }

  private void remove(SeriesEntry entry, Snapshots.Draft pages) {
    pages.commit();
    journal.forget(entry.log);
    view.remove(entry);
  }

  void close() {
    snapshots.close();
  }
}
