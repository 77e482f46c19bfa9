package dev.tailwatch.stage;

import dev.tailwatch.model.Contribution;
import dev.tailwatch.state.Stored;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One series in a whole: what it said in the present tick, and what waits for later ones. */
public final class Member {
  static final long NEVER = Long.MAX_VALUE;

  /** The pace is the median of so many gaps, which a weekend or a lost scrape does not move. */
  private static final int GAPS = 7;

  /** Only the newest of the values that missed their ticks join the next. */
  private static final int MOST_LATE = 16;

  private @Stored(1) String name;
  private final @Stored(2) Held held;

  // What follows from its arrivals, and so differs between the service and a replay.
  /** The time of the contribution that arrived last. */
  @Stored(3)
  long frontMicros = Long.MIN_VALUE;

  /** Whether ticks go on without it, because it has ended or has kept one waiting too long. */
  @Stored(4)
  boolean absent;

  /** How many of its contributions in a row have missed their ticks. */
  @Stored(5)
  int lateRun;

  // What follows from its ticks.
  private @Stored(6) int slot = -1;
  private @Stored(7) long lastMicros = NEVER;
  private @Stored(8) long[] gaps = {};
  private @Stored(9) byte[] lateBytes = {};
  private transient long paceMicros;
  private transient boolean isNew;
  private final List<Contribution> now = new ArrayList<>(1);

  /** Its place among the stored pages. */
  final int id;

  transient boolean unsaved;

  Member(String name, int id, LineupPages pages) {
    this.name = name;
    this.id = id;
    this.held = new Held(pages);
  }

  public String name() {
    return name;
  }

  /** A small number that is its own for as long as it is in the whole. */
  public int slot() {
    return slot;
  }

  /** Whether this is its first tick, so that what was kept under its slot is another's. */
  public boolean isNew() {
    return isNew;
  }

  /** What it said in this tick, oldest first, after anything that came too late for the last. */
  public List<Contribution> now() {
    return now;
  }

  /** The time of its latest value, in this tick or before. */
  public long lastMicros() {
    return lastMicros;
  }

  /** The usual time between its values; 0 until it has had two. */
  public long paceMicros() {
    return paceMicros;
  }

  void add(Contribution next, boolean mayGoBack) {
    held.add(next);
    frontMicros = mayGoBack ? next.timeMicros() : Math.max(frontMicros, next.timeMicros());
    unsaved = true;
  }

  /** Notes a late value that its whole has taken, after which it is awaited again. */
  void amended(long timeMicros) {
    frontMicros = Math.max(frontMicros, timeMicros);
    absent = false;
    unsaved = true;
  }

  /**
   * The time by which the oldest held contribution is due. One from a clock that ran ahead goes
   * with a later arrival, so it does not block those behind it.
   */
  long dueMicros() {
    Contribution first = held.first();
    if (first == null) {
      return NEVER;
    }
    Contribution second = held.second();
    return second == null
        ? first.timeMicros()
        : Math.min(frontMicros, Math.min(first.timeMicros(), second.timeMicros()));
  }

  /** The time of the second contribution that it holds; {@link #NEVER} if it has no two. */
  long secondMicros() {
    Contribution second = held.second();
    return second == null ? NEVER : second.timeMicros();
  }

  /**
   * Sets aside for the next tick the values whose own ticks are over. They open no tick themselves,
   * which news of a silence or an end does.
   */
  void setAsideBefore(long startMicros) {
    for (Contribution first = held.first();
        first != null && first.isData() && dueMicros() < startMicros;
        first = held.first()) {
      take(first);

      if (now.size() > MOST_LATE) {
        now.remove(0);
      }
    }
  }

  /**
   * Takes what belongs to a tick. A member at the tick's pace gives it one value, so the tick need
   * not wait to see whether another comes; one that comes a moment early goes to the next tick.
   */
  void takeBetween(long startMicros, long endMicros) {
    boolean single = !isFasterThan(endMicros - startMicros);
    long given = NEVER;
    for (Contribution first = held.first();
        first != null && dueMicros() < endMicros && (given == NEVER || first.timeMicros() <= given);
        first = held.first()) {
      take(first);
      if (single && first.isData() && first.timeMicros() >= startMicros) {
        given = first.timeMicros();
      }
    }
  }

  private boolean isFasterThan(long stepMicros) {
    return paceMicros > 0 && paceMicros < stepMicros - stepMicros / 4;
  }

  /** Whether it has said all that it is going to say in a tick, as far as its pace tells. */
  boolean isThrough(long startMicros, long endMicros) {
    long step = endMicros - startMicros;
    return frontMicros >= (isFasterThan(step) ? endMicros : startMicros)
        || frontMicros + paceMicros - step / 2 >= endMicros;
  }

  private void take(Contribution first) {
    held.removeFirst();
    now.add(first);
    unsaved = true;
    if (lastMicros == NEVER || first.isData()) {
      if (lastMicros != NEVER && first.timeMicros() > lastMicros) {
        addGap(first.timeMicros() - lastMicros);
      }
      lastMicros = first.timeMicros();
    }
  }

  private void addGap(long gap) {
    gaps = gaps.length < GAPS ? Arrays.copyOf(gaps, gaps.length + 1) : gaps;
    System.arraycopy(gaps, 0, gaps, 1, gaps.length - 1);
    gaps[0] = gap;
    // One more gap of the median's length leaves it the median.
    if (gap != paceMicros) {
      findPace();
    }
  }

  private void findPace() {
    long[] sorted = gaps.clone();
    Arrays.sort(sorted);
    paceMicros = sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
  }

  /** Lets ticks go on without it, until it sends a value in time. */
  void excuse() {
    absent = true;
    unsaved = true;
  }

  void enter(int freeSlot) {
    slot = freeSlot;
    isNew = true;
  }

  void endTick() {
    now.clear();
    isNew = false;
  }

  /** Forgets its ticks. Should it say more, it is a new member. */
  void leave() {
    slot = -1;
    lastMicros = NEVER;
    gaps = new long[0];
    paceMicros = 0;
    unsaved = true;
  }

  @Stored.BeforeSave
  void pack() {
    lateBytes = Held.encode(now, ByteBuffer.allocate(0));
  }

  void saved() {
    held.saved();
    unsaved = false;
  }

  @Stored.AfterLoad
  void unpack() {
    for (ByteBuffer in = ByteBuffer.wrap(lateBytes); in.hasRemaining(); ) {
      now.add(Contribution.read(in));
    }
    findPace();
  }
}
