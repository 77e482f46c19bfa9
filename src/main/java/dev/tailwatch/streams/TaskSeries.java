package dev.tailwatch.streams;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Reading;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSilence;
import dev.tailwatch.monitor.StoredSeries;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.streams.journal.InputLog;
import dev.tailwatch.streams.journal.Journal;
import dev.tailwatch.streams.store.Snapshots;
import dev.tailwatch.streams.store.StorePages;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The series of one task, between their monitors and the state store.
 *
 * <p>A monitor is loaded when its series is first needed and saved once a commit, so an observation
 * costs no store operation. A save adds the series' new inputs to the {@link Journal}; or, once its
 * {@link InputLog} is closed, writes its pages, which is a <i>checkpoint</i>.
 *
 * <p>The entries and their monitors belong to the task's thread. Other threads see only the {@link
 * View}.
 */
final class TaskSeries {
  private final Instance instance;
  private final Function<SeriesEntry, SeriesMonitor.Listener> listeners;
  private final Map<String, SeriesEntry> entries = new HashMap<>();
  private final List<SeriesEntry> dirty = new ArrayList<>();
  private final Set<SeriesEntry> waiting = new LinkedHashSet<>();
  private final Deque<SeriesEntry> loaded = new ArrayDeque<>();
  private final boolean bounded;

  /** The series with deferred values, and those whose inputs were in the journal at the start. */
  private final Deque<SeriesEntry> lagging = new ArrayDeque<>();

  /** The series that have pages in the store. Any thread may read it. */
  private final Map<String, SavedSeries> saved = new ConcurrentHashMap<>();

  private final Inbox inbox = new Inbox(this::markDirty);
  private final View view = new View();

  private final Snapshots store;
  private final Journal journal;

  /** All that other threads may ask of a task: its series as last saved. */
  final class View {
    private volatile boolean current;
    private volatile boolean settled;

    /** False while some series are still shown as of their checkpoints. */
    boolean isCurrent() {
      return current;
    }

    /** Whether the task has emptied its journal, as {@link Instance#settling} asks. */
    boolean isSettled() {
      return settled;
    }

    Collection<SavedSeries> all() {
      return Collections.unmodifiableCollection(saved.values());
    }

    List<SeriesDetail> details(String name) {
      SavedSeries series = saved.get(name);
      if (series == null) {
        return List.of();
      }
      SeriesMonitor copy = new SeriesMonitor(name, series.settings(), SeriesMonitor.Listener.NONE);
      boolean stored =
          store.read(
              name,
              pages -> {
                copy.load(pages);
                // Otherwise a checkpoint has come meanwhile, which holds these calls.
                if (StoredSeries.read(pages).checkpointId() == series.calls().checkpointId()) {
                  series.calls().replay(copy);
                }
              });
      return stored ? copy.details() : List.of();
    }
  }

  /** Lists the stored series; throws {@link BadInputException} if one is of an unknown format. */
  TaskSeries(
      Instance instance,
      KeyValueStore<byte[], byte[]> store,
      Function<SeriesEntry, SeriesMonitor.Listener> listeners) {
    this.instance = instance;
    this.store = new Snapshots(store);
    this.listeners = listeners;
    this.bounded = instance.job.state().store() == StateSettings.Store.ROCKSDB;
    this.journal = new Journal(store);
    Map<String, StoredSeries> checkpoints = new HashMap<>();
    Map<String, Long> checkpointIds = new HashMap<>();
    for (String name : StorePages.names(store, PageStore.ROOT)) {
      StoredSeries stored = StoredSeries.read(StorePages.of(store, name));
      checkpoints.put(name, stored);
      checkpointIds.put(name, stored.checkpointId());
    }
    Map<String, InputLog> logs = journal.restore(checkpointIds);
    checkpoints.forEach((name, stored) -> list(name, stored, requireNonNull(logs.get(name))));
    view.current = lagging.isEmpty();
    instance.series.addAndGet(entries.size());
  }

  private void list(String name, StoredSeries stored, InputLog log) {
    SeriesEntry entry = new SeriesEntry(name, instance.job.series().apply(name));
    entry.log = log;
    entry.arrivedMillis = log.isEmpty() ? stored.savedAtMillis() : log.arrivedMillis();
    entry.recordMillis = entry.arrivedMillis;
    entry.silenceMicros = SeriesSilence.leastLimitMicros(entry.settings, stored.summaries());
    entries.put(name, entry);
    saved.put(name, SavedSeries.of(entry, stored.summaries()));
    if (log.isEmpty()) {
      note(entry, stored.holding(), stored.behind());
    } else {
      lag(entry);
    }
  }

  /** The entry for a name, new if need be; null if the instance has its fill of series. */
  @Nullable SeriesEntry entry(String name) {
    inbox.deliver();
    SeriesEntry entry = entries.get(name);
    return entry == null && instance.series.get() < instance.job.limits().series()
        ? admitted(name)
        : entry;
  }

  /** The entry for a name whose values were let in earlier, perhaps before a restart. */
  SeriesEntry admitted(String name) {
    inbox.deliver();
    SeriesEntry entry = entries.get(name);
    if (entry == null) {
      instance.series.incrementAndGet();
      entry = new SeriesEntry(name, instance.job.series().apply(name));
      entries.put(name, entry);
    }
    return entry;
  }

  void observe(SeriesEntry entry, long timeMicros, double value, Reading reading) {
    touch(entry).observe(timeMicros, value, reading);
    entry.log.value(timeMicros, value, reading);
  }

  /** As {@link #observe}, but the monitor may get the value as late as in {@link #catchUp}. */
  void defer(SeriesEntry entry, long timeMicros, double value, Reading reading) {
    inbox.deliver();
    if (entry.log.defer(timeMicros, value, reading)) {
      lag(entry);
      markDirty(entry);
      inbox.open(entry);
    } else {
      // A log that took several commits to fill is renewed at once, while its monitor is in the
      // caches. A faster series would then have many checkpoints in a commit.
      boolean renew = entry.log.hasDeferred() && entry.log.isJournalled();
      observe(entry, timeMicros, value, reading);
      if (renew) {
        save(entry);
      }
    }
  }

  /** A quicker way to defer further values of a series, until it is next {@link #touch}ed. */
  Inbox inbox() {
    return inbox;
  }

  private void lag(SeriesEntry entry) {
    if (!entry.lagging) {
      entry.lagging = true;
      lagging.add(entry);
    }
  }

  boolean isCaughtUp() {
    return lagging.isEmpty();
  }

  /** Brings monitors to the ends of their logs, and saves each while it is in the caches. */
  void catchUp(Allowance allowance) {
    inbox.clear();
    while (!lagging.isEmpty() && allowance.take()) {
      SeriesEntry entry = lagging.remove();
      entry.lagging = false;
      if (!entry.log.isEmpty()) {
        touch(entry);
        save(entry);
      }
    }
    if (lagging.isEmpty()) {
      view.current = true;
    }
  }

  void drain(SeriesEntry entry) {
    touch(entry).drain();
    entry.log.drain();
  }

  void estimateNow(SeriesEntry entry) {
    touch(entry).estimateNow();
    entry.log.estimate();
  }

  /** The entry's monitor, to be changed in any other way. A checkpoint will follow. */
  SeriesMonitor change(SeriesEntry entry) {
    SeriesMonitor monitor = touch(entry);
    entry.log.close();
    return monitor;
  }

  /** The entry's monitor, which will be saved before the commit. */
  private SeriesMonitor touch(SeriesEntry entry) {
    inbox.close(entry);
    SeriesMonitor monitor = entry.monitor == null ? load(entry) : entry.monitor;
    entry.log.applyDeferred(monitor);
    entry.used = true;
    markDirty(entry);
    return monitor;
  }

  private void markDirty(SeriesEntry entry) {
    if (!entry.dirty) {
      entry.dirty = true;
      dirty.add(entry);
    }
  }

  boolean hasChanges() {
    return !dirty.isEmpty() || !inbox.isEmpty();
  }

  void saveChanges() {
    inbox.deliver();
    dirty.forEach(this::save);
    dirty.clear();
    journal.flush();
  }

  /** Keeps the journal short, by checkpoints of the series that hold on to its oldest part. */
  void trimJournal(Allowance allowance) {
    boolean settling = instance.settling;
    journal.flush();
    for (String oldest = journal.oldest();
        oldest != null && (settling || journal.isOverfull(entries.size())) && allowance.take();
        oldest = journal.oldest()) {
      SeriesEntry entry = requireNonNull(entries.get(oldest));
      change(entry);
      save(entry);
      journal.flush();
    }
    view.settled = settling && journal.oldest() == null && lagging.isEmpty();
  }

  View view() {
    return view;
  }

  /** A copy, so that the caller may expire them. */
  List<SeriesEntry> entries(Predicate<SeriesEntry> wanted) {
    inbox.deliver();
    return entries.values().stream().filter(wanted).toList();
  }

  /**
   * The entries that held values back or owed an estimate when last saved. The caller prunes it.
   */
  Set<SeriesEntry> waiting() {
    inbox.deliver();
    return waiting;
  }

  void expire(SeriesEntry entry) {
    store.change(entry.name, change(entry)::expire);
    journal.forget(entry.log);
    entry.log = InputLog.closed(entry.name);
    entry.monitor = null;
    entry.dirty = false;
    entries.remove(entry.name);
    saved.remove(entry.name);
    waiting.remove(entry);
    instance.series.decrementAndGet();
  }

  void close() {
    store.close();
    instance.series.addAndGet(-entries.size());
  }

  private SeriesMonitor load(SeriesEntry entry) {
    if (bounded) {
      makeRoom();
      loaded.add(entry);
    }
    SeriesRelay relay = new SeriesRelay(entry, listeners.apply(entry));
    SeriesMonitor monitor = new SeriesMonitor(entry.name, entry.settings, relay);
    if (saved.containsKey(entry.name)) {
      store.change(
          entry.name,
          pages -> {
            boolean dropped = monitor.load(pages);
            relay.replay(monitor);
            if (dropped) {
              checkpoint(entry, monitor, pages);
            }
          });
    }
    entry.monitor = monitor;
    return monitor;
  }

  /** Evicts by second chance until this task is under its share of the live series. */
  private void makeRoom() {
    int share = Math.max(1, instance.job.state().liveSeries() / Math.max(1, instance.tasks.size()));
    while (loaded.size() >= share) {
      SeriesEntry oldest = loaded.remove();
      if (oldest.used) {
        oldest.used = false;
        loaded.add(oldest);
      } else {
        // With a checkpoint, so that its log leaves the heap too.
        if (oldest.monitor != null && (oldest.dirty || !oldest.log.isEmpty())) {
          change(oldest);
          save(oldest);
          oldest.used = false;
        }
        oldest.monitor = null;
      }
    }
  }

  private void save(SeriesEntry entry) {
    if (!entry.dirty) {
      return;
    }
    entry.dirty = false;
    if (entry.log.hasDeferred()) {
      journal.append(entry.log, entry.arrivedMillis);
      return;
    }
    SeriesMonitor monitor = requireNonNull(entry.monitor);
    if (entry.log.isClosed() || instance.settling) {
      store.change(entry.name, pages -> checkpoint(entry, monitor, pages));
    } else {
      journal.append(entry.log, entry.arrivedMillis);
    }
    saved.put(entry.name, SavedSeries.of(entry, monitor.summaries()));
    entry.silenceMicros = monitor.silence().limitMicros();
    note(entry, monitor.holding(), monitor.behind());
  }

  private void checkpoint(SeriesEntry entry, SeriesMonitor monitor, PageStore pages) {
    entry.log = journal.renew(entry.log);
    monitor.save(pages, entry.arrivedMillis, entry.log.checkpointId());
  }

  /** Notes what a series waits for. */
  private void note(SeriesEntry entry, boolean holding, boolean behind) {
    entry.holding = holding;
    if (!behind) {
      entry.behindSinceMillis = 0;
    } else if (entry.behindSinceMillis == 0) {
      entry.behindSinceMillis = entry.arrivedMillis;
    }
    if (entry.holding || entry.behindSinceMillis != 0) {
      waiting.add(entry);
    }
  }
}
