package dev.tailwatch.streams.order;

import dev.tailwatch.streams.record.Rekeyed;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Holds one task's scattered observations until every partition of their topic has passed them, and
 * lets them go in the order in which they were sent.
 *
 * <p>It is an external merge sort, since one partition can be any distance ahead of another. The
 * runs are in a logged store, and so commit with the series and the offsets. The marks are not
 * stored: new ones keep coming.
 */
public final class Merge {
  public static final String STORE = "held";

  /**
   * A run ends at so many observations, or characters of names and bytes of readings: at most 300
   * KB, which any broker takes.
   */
  static final int RUN_OBSERVATIONS = 1024;

  private static final int RUN_CHARACTERS = 80_000;

  /**
   * How many runs may be in memory, at about 150 KB each. A merge draws on about one for each
   * partition.
   */
  static final int OPEN_RUNS = 128;

  /** A longer gap between ticks is a stall of this task, in which it could not hear anything. */
  private static final long LONGEST_TICK_MILLIS = 1000;

  private final KeyValueStore<byte[], byte[]> store;
  private final Consumer<Rekeyed.Scattered> next;
  private final Map<String, Lane> lanes = new TreeMap<>();

  /** From the least recently used. */
  private final Set<Run> open = new LinkedHashSet<>();

  private long nextId;
  private long size;
  private long tickedMillis;
  private boolean changed;

  /** One topic's observations. Topics do not wait for each other. */
  private static final class Lane {
    final Frontier frontier;
    final PriorityQueue<Run> runs = new PriorityQueue<>(Run.BY_HEAD);
    final List<Rekeyed.Scattered> arrivals = new ArrayList<>();
    int characters;
    long passed = -1;

    // All that the topic held at the first time is let go. For the second, the runs before that id
    // must be.
    long releasedMillis;
    long goalMillis;
    long goalId;

    Lane(String topic) {
      frontier = new Frontier(topic);
    }

    boolean hasDue() {
      return !runs.isEmpty() && runs.element().head().sentMillis() <= passed;
    }
  }

  public Merge(KeyValueStore<byte[], byte[]> store, Consumer<Rekeyed.Scattered> next) {
    this.store = store;
    this.next = next;
    try (KeyValueIterator<byte[], byte[]> stored = store.all()) {
      stored.forEachRemaining(
          entry -> {
            Run run = Run.of(entry.key, entry.value);
            lane(run.head().topic()).runs.add(run);
            nextId = Math.max(nextId, run.id + 1);
            size += run.size();
          });
    }
  }

  public void add(Rekeyed.Scattered observation) {
    Lane lane = lane(observation.topic());
    lane.arrivals.add(observation);
    lane.characters += observation.observation().series().length();
    lane.characters += observation.observation().reading().byteCount() - 1;
    size++;
    changed = true;
    if (lane.arrivals.size() == RUN_OBSERVATIONS || lane.characters >= RUN_CHARACTERS) {
      seal(lane);
    }
  }

  public void hear(Rekeyed.Mark mark) {
    lane(mark.topic()).frontier.hear(mark);
  }

  /**
   * Works out what has become due.
   *
   * @param listening false while the broker is away, when silence says nothing of a partition
   */
  public void tick(long nowMillis, boolean listening) {
    long elapsed = Math.max(0, Math.min(LONGEST_TICK_MILLIS, nowMillis - tickedMillis));
    tickedMillis = nowMillis;
    for (Lane lane : lanes.values()) {
      lane.frontier.listened(listening ? elapsed : 0);
      seal(lane);
      lane.passed = lane.frontier.passed(lane.runs);
      if (!lane.runs.isEmpty()) {
        lane.frontier.tellOfSilence();
      }
    }
  }

  /**
   * Lets go of at most so many due observations of each topic, and returns whether more are due.
   */
  public boolean release(int most) {
    boolean more = false;
    for (Lane lane : lanes.values()) {
      for (int i = 0; i < most && lane.hasDue(); i++) {
        Run run = lane.runs.remove();
        Rekeyed.Scattered observation = run.head();
        open.remove(run);
        if (run.advance(store)) {
          lane.runs.add(run);
          use(run);
        }
        size--;
        changed = true;
        next.accept(observation);
      }
      if (lane.hasDue()) {
        more = true;
      } else {
        // What was true of the runs at the tick does not hold for later ones.
        lane.passed = -1;
      }
    }
    return more;
  }

  /**
   * Whether observations that were on a topic at this time of the wall clock may be yet to come.
   */
  public boolean isBehind(long millis) {
    return lanes.values().stream()
        .anyMatch(
            lane ->
                lane.frontier.caughtUpMillis() < millis
                    || (!lane.runs.isEmpty() && lane.runs.element().lastReadMillis < millis));
  }

  /** All that these topics held at this time of the wall clock has been passed on. */
  public long releasedMillis(List<String> topics) {
    long released = Long.MAX_VALUE;
    for (String topic : topics) {
      Lane lane = lane(topic);
      if (lane.runs.stream().allMatch(run -> run.id >= lane.goalId)) {
        seal(lane);
        long caughtUp = Math.min(tickedMillis, lane.frontier.caughtUpMillis());
        lane.releasedMillis = lane.runs.isEmpty() ? caughtUp : lane.goalMillis;
        lane.goalMillis = caughtUp;
        lane.goalId = nextId;
      }
      released = Math.min(released, lane.releasedMillis);
    }
    return released;
  }

  public long size() {
    return size;
  }

  public boolean hasChanges() {
    return changed;
  }

  /** Must be called before each commit. */
  public void save() {
    lanes.values().forEach(this::seal);
    open.forEach(run -> run.save(store));
    changed = false;
  }

  private Lane lane(String topic) {
    return lanes.computeIfAbsent(topic, Lane::new);
  }

  private void seal(Lane lane) {
    if (!lane.arrivals.isEmpty()) {
      Run run = new Run(nextId++, lane.arrivals);
      lane.arrivals.clear();
      lane.characters = 0;
      lane.runs.add(run);
      use(run);
    }
  }

  private void use(Run run) {
    open.add(run);
    if (open.size() > OPEN_RUNS) {
      Run oldest = open.iterator().next();
      open.remove(oldest);
      oldest.putAway(store);
    }
  }
}
