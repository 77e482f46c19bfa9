package dev.tailwatch.streams.whole;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.GroupLog;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.stage.LinedUp;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.stage.Rule;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.stage.WholeId;
import dev.tailwatch.text.Excerpt;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The groups, aggregates and books of one task. All are in the heap, and those that changed are
 * saved once a commit. For the task's thread, but for what shows the groups.
 */
public final class TaskWholes {
  private static final Logger LOG = LoggerFactory.getLogger(TaskWholes.class);

  private final Plan plan;
  private final WholeStore store;
  private final Whole.Results out;
  private final Map<WholeId, Entry> entries = new HashMap<>();
  private final Set<Entry> holding = new LinkedHashSet<>();
  private final Set<Entry> unsaved = new LinkedHashSet<>();
  private final Map<String, GroupSummary> groups = new ConcurrentHashMap<>();
  private final Map<String, GroupLog> logs = new ConcurrentHashMap<>();
  private int setAside;

  private static final class Entry {
    final WholeId id;

    /** Null if it is set aside, or if the settings no longer have it. */
    @Nullable LinedUp live;

    long arrivedMillis;
    boolean noted;
    boolean toldOfOverflow;

    Entry(WholeId id) {
      this.id = id;
    }
  }

  /**
   * Restores the task's wholes, and writes nothing.
   *
   * @param out must pass each group's summaries and incidents back to {@code show}
   */
  public TaskWholes(Plan plan, WholeStore store, Whole.Results out, long nowMillis) {
    this.plan = plan;
    this.store = store;
    this.out = out;
    store
        .notes()
        .forEach(
            (id, note) -> {
              Entry entry = begin(id, nowMillis);
              entry.arrivedMillis = note.arrivedMillis() > 0 ? note.arrivedMillis() : nowMillis;
              Optional.ofNullable(note.summary()).ifPresent(this::show);
              Optional.ofNullable(note.summary()).map(GroupSummary::firing).ifPresent(this::show);
              LinedUp live = entry.live;
              if (live != null) {
                holding.add(entry);
                guarded(entry, live::load);
              }
            });
  }

  private Entry begin(WholeId id, long nowMillis) {
    Entry entry = new Entry(id);
    Rule rule = plan.ruleOf(id).orElse(null);
    entry.live = rule == null ? null : new LinedUp(id, rule, store.pagesOf(id), out, nowMillis);
    entries.put(id, entry);
    return entry;
  }

  public void show(GroupSummary summary) {
    groups.put(summary.group(), summary);
    logOf(summary.group()).add(summary);
  }

  public void show(Incident incident) {
    logOf(incident.group()).add(incident);
  }

  private GroupLog logOf(String group) {
    return logs.computeIfAbsent(group, unused -> GroupLog.ofRecentTicks());
  }

  /** For any thread; empty if this task does not have the group. */
  public Optional<GroupLog.Past> pastOf(String group) {
    return Optional.ofNullable(logs.get(group)).map(GroupLog::past);
  }

  /** For any thread. */
  public Collection<GroupSummary> groups() {
    return groups.values();
  }

  /** The whole of that name, if this task runs it. */
  public @Nullable Whole find(WholeId id) {
    Entry entry = entries.get(id);
    return entry == null || entry.live == null ? null : entry.live.whole();
  }

  /**
   * Takes a parcel that was sent at some time, and returns how many of its values came too late for
   * their ticks.
   */
  public int add(ByWhole.Parcel parcel, long sentMillis) {
    Entry entry = entries.get(parcel.whole());
    entry = entry == null ? begin(parcel.whole(), sentMillis) : entry;
    if (entry.live == null) {
      return 0;
    }
    entry.arrivedMillis = sentMillis;
    holding.add(entry);
    unsaved.add(entry);
    return entry.live.add(parcel.series(), parcel.contributions(), sentMillis);
  }

  /**
   * Gives each whole of some kinds the ticks that are due, as {@link LinedUp#advance} does.
   *
   * @return false if {@code mayGoOn} stopped it; the next call then begins with another whole
   */
  public boolean advance(
      Set<WholeKind> kinds, long heardMillis, long nowMillis, BooleanSupplier mayGoOn) {
    boolean[] finished = {true};
    for (Entry entry : holding.stream().filter(it -> kinds.contains(it.id.kind())).toList()) {
      holding.remove(entry);
      LinedUp live = entry.live;
      if (live != null) {
        guarded(entry, () -> finished[0] = live.advance(heardMillis, nowMillis, mayGoOn));
        advanced(entry, live);
      }
      if (!finished[0]) {
        return false;
      }
    }
    return true;
  }

  private void advanced(Entry entry, LinedUp live) {
    if (live.isHolding()) {
      holding.add(entry);
    }
    if (live.hasTicked()) {
      unsaved.add(entry);
    }
    if (live.isOverfull() && !entry.toldOfOverflow) {
      entry.toldOfOverflow = true;
      LOG.error("Series are left out, because {}", live.overfull());
    }
  }

  /**
   * A whole's own failure need not stop the others. One of Kafka's passes, as does a newer format.
   */
  private void guarded(Entry entry, Runnable code) {
    try {
      code.run();
    } catch (BadInputException | KafkaException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.error(
          "Setting aside {}, which failed: {}. What is stored of it is kept, and its members are"
              + " still watched alone. Each start tries it again; to start it afresh, name it in"
              + " state.reset",
          entry.id,
          Excerpt.of(e.toString(), 300));
      LOG.debug("it failed here", e);
      entry.live = null;
      setAside++;
    }
  }

  /** How many have failed. */
  public int setAside() {
    return setAside;
  }

  /**
   * Forgets the wholes that the settings no longer have, or ask to be reset, or that have expired,
   * and resolves their incidents.
   *
   * @param expired is given a name, and when a member last said something
   */
  public void sweep(Predicate<String> reset, BiPredicate<String, Long> expired) {
    Map<WholeId, Alert.Resolution> gone = new HashMap<>();
    entries.forEach(
        (id, entry) -> {
          if (entry.live == null && plan.ruleOf(id).isEmpty()) {
            gone.put(id, Alert.Resolution.DISABLED);
          } else if (entry.live == null && reset.test(id.name())) {
            gone.put(id, Alert.Resolution.EXPIRED);
            setAside--;
          } else if (entry.live != null && expired.test(id.name(), entry.arrivedMillis)) {
            gone.put(id, Alert.Resolution.EXPIRED);
          }
        });
    gone.forEach(this::forget);
    if (!gone.isEmpty()) {
      store.delete(gone.keySet());
    }
  }

  private void forget(WholeId id, Alert.Resolution why) {
    Entry entry = entries.remove(id);
    holding.remove(entry);
    unsaved.remove(entry);
    GroupSummary last = summaryOf(id);
    if (last == null) {
      return;
    }
    groups.remove(id.name());
    Incident firing = last.firing();
    if (firing != null) {
      String words =
          why == Alert.Resolution.DISABLED
              ? "The settings no longer have this group."
              : "The group was forgotten.";
      out.incident(firing.resolved(last.time(), why, words));
    }
    logs.remove(id.name());
  }

  private @Nullable GroupSummary summaryOf(WholeId id) {
    return id.kind() == WholeKind.GROUP ? groups.get(id.name()) : null;
  }

  public boolean hasChanges() {
    return !unsaved.isEmpty();
  }

  /** Must come before each commit. It forwards nothing. */
  public void save() {
    for (Entry entry : unsaved) {
      if (entry.live != null) {
        if (entry.live.hasTicked() || !entry.noted) {
          store.put(entry.id, new WholeStore.Note(entry.arrivedMillis, summaryOf(entry.id)));
          entry.noted = true;
        }
        entry.live.save();
      }
    }
    unsaved.clear();
  }
}
