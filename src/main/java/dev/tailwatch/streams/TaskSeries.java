package dev.tailwatch.streams;

import static dev.tailwatch.streams.SeriesState.CHANGED;
import static dev.tailwatch.streams.SeriesState.DEFERRED;
import static dev.tailwatch.streams.SeriesState.JOURNALLED;
import static dev.tailwatch.streams.SeriesState.REMOVED;
import static dev.tailwatch.streams.SeriesState.SAVED;
import static dev.tailwatch.streams.SeriesState.SET_ASIDE;
import static dev.tailwatch.streams.SeriesState.SUSPECT;
import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Reading;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.streams.journal.InputLog;
import dev.tailwatch.streams.whole.ByWhole;
import dev.tailwatch.text.Excerpt;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the series of one task through their {@link SeriesState}s. A monitor is loaded when it is
 * first needed and saved once a commit, so a value costs no store operation. For the task's thread.
 */
final class TaskSeries {
  private static final Logger LOG = LoggerFactory.getLogger(TaskSeries.class);

  private final Instance instance;
  private final SeriesStore store;
  private final MonitorCache cache;
  private final Function<SeriesEntry, SeriesMonitor.Listener> listeners;
  private final Consumer<ByWhole> parcels;
  private final Consumer<SeriesEntry> caughtUp;
  private final Map<String, SeriesEntry> entries = new HashMap<>();
  private final Set<SeriesEntry> waiting = new LinkedHashSet<>();

  // A series joins these queues as it enters such a state. It may have left that by its turn.
  private final Deque<SeriesEntry> unsaved = new ArrayDeque<>();
  private final Deque<SeriesEntry> lagging = new ArrayDeque<>();

  /** {@code caughtUp} hears of each series that stops lagging, whose log may then be replaced. */
  TaskSeries(
      Instance instance,
      KeyValueStore<byte[], byte[]> store,
      Function<SeriesEntry, SeriesMonitor.Listener> listeners,
      Consumer<ByWhole> parcels,
      Consumer<SeriesEntry> caughtUp) {
    this.instance = instance;
    this.store = new SeriesStore(instance.job, store);
    this.cache = new MonitorCache(instance);
    this.listeners = listeners;
    this.parcels = parcels;
    this.caughtUp = caughtUp;
    for (SeriesEntry entry : this.store.restore()) {
      entries.put(entry.name, entry);
      if (entry.state.isLagging()) {
        lagging.add(entry);
      } else if (entry.isWaiting()) {
        waiting.add(entry);
      }
    }
    this.store.view.current = lagging.isEmpty();
    instance.series.addAndGet(entries.size());
  }

  /** The entry for a name, new if need be; null if the instance has its fill of series. */
  @Nullable SeriesEntry entry(String name) {
    return instance.series.get() < instance.job.limits().series() || entries.containsKey(name)
        ? admitted(name)
        : null;
  }

  /** The same without a limit, for values that were let in earlier. It may be set aside. */
  SeriesEntry admitted(String name) {
    SeriesEntry entry = entries.get(name);
    if (entry != null && entry.state == SUSPECT) {
      run(entry);
      save(entry);
    }
    if (entry == null || entry.state == REMOVED) {
      instance.series.incrementAndGet();
      entry = new SeriesEntry(name, instance.job.series().apply(name), InputLog.first(name), SAVED);
      entries.put(name, entry);
    }
    return entry;
  }

  boolean has(String name) {
    return entries.containsKey(name);
  }

  /** The watched ones that match, as a copy. */
  List<SeriesEntry> entries(Predicate<SeriesEntry> wanted) {
    return entries.values().stream()
        .filter(entry -> entry.state.isWatched())
        .filter(wanted)
        .toList();
  }

  /** The entries that {@link SeriesEntry#isWaiting} when last saved. The caller prunes it. */
  Set<SeriesEntry> waiting() {
    return waiting;
  }

  TaskView view() {
    return store.view;
  }

  void observe(SeriesEntry entry, long timeMicros, double value, Reading reading) {
    entry.log.value(timeMicros, value, reading);
    run(entry);
    if (entry.log.isOverlong()) {
      save(entry);
    }
  }

  /** As {@link #observe}, but the monitor may get the value as late as in {@link #catchUp}. */
  void defer(SeriesEntry entry, long timeMicros, double value, Reading reading) {
    if (entry.log.room() >= InputLog.bytesFor(reading)) {
      entry.log.value(timeMicros, value, reading);
      moveTo(entry, DEFERRED);
      return;
    }
    // A log that took several commits to fill is renewed at once, while its monitor is in the
    // processor's caches. A faster series would then have many checkpoints in a commit.
    boolean renew = entry.state.isLagging() && entry.log.isJournalled();
    observe(entry, timeMicros, value, reading);
    if (renew) {
      save(entry);
    }
  }

  void drain(SeriesEntry entry) {
    entry.log.drain();
    run(entry);
  }

  void estimateNow(SeriesEntry entry) {
    entry.log.estimate();
    run(entry);
  }

  /** Calls the monitor in a way that no log records, so a checkpoint will follow. */
  void change(SeriesEntry entry, Consumer<SeriesMonitor> call) {
    run(
        entry,
        monitor -> {
          entry.log.requireCheckpoint();
          monitor.run(call);
        });
  }

  /** Returns false if the series failed instead. */
  boolean expire(SeriesEntry entry) {
    run(entry, monitor -> store.expire(entry, monitor));
    if (entry.state == CHANGED) {
      moveTo(entry, REMOVED);
    }
    return entry.state == REMOVED;
  }

  boolean isCaughtUp() {
    return lagging.isEmpty();
  }

  /** Runs the monitors that lag, and saves each while it is in the processor's caches. */
  void catchUp(TimeBudget budget) {
    while (!lagging.isEmpty() && budget.take()) {
      SeriesEntry entry = lagging.remove();
      if (entry.state.isLagging()) {
        run(entry);
      }
      save(entry);
    }
    if (lagging.isEmpty()) {
      store.view.current = true;
    }
  }

  boolean hasChanges() {
    return !unsaved.isEmpty();
  }

  /** Must come before each commit. It forwards nothing. */
  void saveChanges() {
    while (!unsaved.isEmpty()) {
      save(unsaved.remove());
    }
    store.journal.flush();
  }

  /** Keeps the journal short, by checkpoints of the series that hold on to its oldest part. */
  void trimJournal(TimeBudget budget) {
    boolean all = instance.preparingStop;
    String oldest = store.journal.flush();
    while (oldest != null && (all || store.journal.isOverfull(entries.size())) && budget.take()) {
      checkpoint(requireNonNull(entries.get(oldest)));
      oldest = store.journal.flush();
    }
    store.view.checkpointed = all && oldest == null && lagging.isEmpty();
  }

  void close() {
    store.close();
    instance.series.addAndGet(-entries.size());
    instance.setAside.addAndGet(
        -(int) entries.values().stream().filter(entry -> entry.state == SET_ASIDE).count());
  }

  private interface Step {
    void on(LiveMonitor monitor) throws SeriesFailure;
  }

  private void run(SeriesEntry entry) {
    run(entry, monitor -> {});
  }

  /** Brings a series' monitor to the end of its log, takes a step, and publishes the results. */
  private void run(SeriesEntry entry, Step step) {
    if (entry.state == SUSPECT && store.reset(entry)) {
      LOG.warn("Series {} starts afresh, as state.reset asks", Excerpt.of(entry.name, 200));
      entry.resolutions().forEach(listeners.apply(entry)::alert);
      moveTo(entry, REMOVED);
    }
    if (!entry.state.mayBecome(CHANGED)) {
      return;
    }
    try {
      LiveMonitor monitor = entry.monitor == null ? load(entry) : entry.monitor;
      cache.use(entry, monitor);
      monitor.run(entry.log::applyDeferred);
      monitor.publish();
      moveTo(entry, CHANGED);
      step.on(monitor);
      monitor.publish();
    } catch (SeriesFailure e) {
      setAside(entry, e);
    }
  }

  private LiveMonitor load(SeriesEntry entry) throws SeriesFailure {
    for (SeriesEntry old = cache.surplus(); old != null; old = cache.surplus()) {
      // With a checkpoint, so that its log leaves the heap too.
      if (old.state != SAVED || !old.log.isEmpty()) {
        checkpoint(old);
      }
      cache.drop(old);
    }
    return store.load(
        entry, new LiveMonitor(entry, instance.job.plan(), listeners.apply(entry), parcels));
  }

  private void checkpoint(SeriesEntry entry) {
    change(entry, monitor -> {});
    save(entry);
  }

  private void save(SeriesEntry entry) {
    if (entry.state == DEFERRED) {
      store.journal.append(entry.log, entry.arrivedMillis);
      moveTo(entry, JOURNALLED);
    } else if (entry.state == CHANGED) {
      try {
        LiveMonitor monitor = requireNonNull(entry.monitor);
        if (entry.log.needsCheckpoint() || instance.preparingStop) {
          store.checkpoint(entry, monitor);
        } else {
          store.journal.append(entry.log, entry.arrivedMillis);
        }
        store.view.show(entry, monitor.get(live -> live.hasEnded() ? List.of() : live.summaries()));
        monitor.run(entry::saved);
        moveTo(entry, SAVED);
      } catch (SeriesFailure e) {
        setAside(entry, e);
      }
    }
  }

  private void setAside(SeriesEntry entry, SeriesFailure failure) {
    LOG.error(
        "Series {} is set aside, since {}. What is stored of it is kept, and its new values go to"
            + " {}. Each start tries it again; to start it afresh, name it in state.reset",
        Excerpt.of(entry.name, 200),
        Excerpt.of(String.valueOf(failure.getMessage()), 300),
        instance.job.topics().rejected());
    LOG.debug("the series failed here", failure);
    store.setAside(entry);
    moveTo(entry, SET_ASIDE);
  }

  /** The only place where a state changes, with all that follows from the change. */
  private void moveTo(SeriesEntry entry, SeriesState next) {
    SeriesState before = entry.state;
    if (!before.mayBecome(next)) {
      throw new IllegalStateException("a series cannot go from " + before + " to " + next);
    }
    entry.state = next;
    if (next.isUnsaved() && !before.isUnsaved()) {
      unsaved.add(entry);
    }
    if (next.isLagging() && !before.isLagging()) {
      lagging.add(entry);
    } else if (before.isLagging() && !next.isLagging()) {
      caughtUp.accept(entry);
    }
    if (next == SAVED && entry.isWaiting()) {
      waiting.add(entry);
    } else if (!next.isWatched()) {
      waiting.remove(entry);
      cache.drop(entry);
    }
    if (next == SET_ASIDE) {
      instance.setAside.incrementAndGet();
    } else if (next == REMOVED) {
      entries.remove(entry.name);
      instance.series.decrementAndGet();
    }
  }
}
