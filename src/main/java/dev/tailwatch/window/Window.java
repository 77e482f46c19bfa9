package dev.tailwatch.window;

import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.util.stream.LongStream;

/**
 * The last observations of a series, numbered from 1, with their largest values on demand.
 *
 * <p>Observations live in chunks of 32. A chunk's slot is its number modulo the slots in the
 * window, so sliding overwrites and never deletes. A full chunk is an immutable array that the
 * window and an in-memory state store share, so each observation is in memory once.
 */
public final class Window {
  private final int capacity;
  private final int lookback;
  private final int slots;
  private final long maxAgeMicros;
  private final double[] openValues = new double[Chunk.SIZE];
  private final long[] openTimes = new long[Chunk.SIZE];
  private transient TopHeap top = new TopHeap(this);
  private final @Stored.In(Section.WINDOW) PageRing chunks;
  private @Stored(1) long count;
  private @Stored(2) long firstByAge = 1;
  private @Stored(3) long firstEverHeld = 1;

  /** The slots in which the chunks lie. A stored window may have had another capacity. */
  private @Stored(4) int slotsUsed;

  /** A window of the last {@code capacity} observations, however old. */
  public Window(int capacity) {
    this(capacity, capacity, 0);
  }

  /**
   * Creates an empty window.
   *
   * @param lookback so many of the newest observations stay readable even outside the window
   * @param maxAgeMicros observations this much older than a new one leave early; 0 for no limit
   */
  public Window(int capacity, int lookback, long maxAgeMicros) {
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be at least 1, not " + capacity);
    }
    this.capacity = capacity;
    this.lookback = lookback;
    this.slots = (Math.max(capacity, lookback) + Chunk.SIZE - 1) / Chunk.SIZE + 1;
    this.maxAgeMicros = maxAgeMicros;
    chunks = new PageRing(slots);
    slotsUsed = slots;
  }

  /** Adds a finite value in O(1). The heap catches up when it is next asked. */
  public void add(long timeMicros, double value) {
    int index = Chunk.indexOf(count + 1);
    if (index == 0) {
      packOpen();
    }
    openValues[index] = value;
    openTimes[index] = timeMicros;
    count++;
    if (maxAgeMicros > 0) {
      age(timeMicros);
    }
  }

  /**
   * Lets go of what is too far from the newest time, either way. If that is over a quarter of the
   * window, the time may be wrong or the clock may have moved, so only two go: more than came.
   */
  private void age(long nowMicros) {
    firstByAge = first();
    long beyond = Math.min(count, firstByAge + Math.max(2, size() / 4));
    long limit = isAged(beyond, nowMicros) ? firstByAge + 2 : beyond;
    while (firstByAge < limit && isAged(firstByAge, nowMicros)) {
      firstByAge++;
    }
  }

  private boolean isAged(long seq, long nowMicros) {
    return Math.abs(time(seq) - nowMicros) > maxAgeMicros;
  }

  /** How many observations were ever added, which is the position of the newest. */
  public long count() {
    return count;
  }

  /** The most observations that it can hold. */
  public int capacity() {
    return capacity;
  }

  /** How many observations the window holds. */
  public int size() {
    return (int) (count - first() + 1);
  }

  /** The position of the oldest observation in the window. */
  public long first() {
    return Math.max(firstByAge, count - capacity + 1);
  }

  /** The value at a position within the window or the lookback. */
  public double value(long seq) {
    long number = Chunk.numberOf(seq);
    int index = Chunk.indexOf(seq);
    return isOpen(number) ? openValues[index] : Chunk.value(chunks.get(number), index);
  }

  /** Reads the values at the first {@code n} positions, where the window's oldest is 0. */
  void gather(int[] positions, int n, double[] values) {
    long oldest = Chunk.numberOf(first());
    byte[][] inOrder = new byte[(int) (Chunk.numberOf(count) - oldest) + 1][];
    for (int i = 0, slot = (int) (oldest % slots); i < inOrder.length - 1; i++, slot++) {
      inOrder[i] = chunks.get(slot < slots ? slot : slot - slots);
    }
    inOrder[inOrder.length - 1] = encodeOpen();

    int skipped = Chunk.indexOf(first());
    for (int i = 0; i < n; i++) {
      int at = positions[i] + skipped;
      values[i] = Chunk.value(inOrder[at >> Chunk.SHIFT], at & (Chunk.SIZE - 1));
    }
  }

  /** The time at a position within the window or the lookback, in microseconds. */
  public long time(long seq) {
    long number = Chunk.numberOf(seq);
    int index = Chunk.indexOf(seq);
    return isOpen(number) ? openTimes[index] : Chunk.time(chunks.get(number), index);
  }

  /** The newest {@code n} values, oldest first. */
  public double[] last(int n) {
    return upTo(count, n);
  }

  /** The {@code n} values that end at a position, oldest first. */
  public double[] upTo(long end, int n) {
    double[] values = new double[n];
    copy(end, n, values);
    return values;
  }

  void copy(long end, int n, double[] into) {
    int at = 0;
    while (at < n) {
      long seq = end - n + 1 + at;
      long number = Chunk.numberOf(seq);
      int from = Chunk.indexOf(seq);
      int length = Math.min(Chunk.SIZE - from, n - at);
      if (isOpen(number)) {
        System.arraycopy(openValues, from, into, at, length);
      } else {
        Chunk.values(chunks.get(number), from, into, at, length);
      }
      at += length;
    }
  }

  /**
   * Writes the {@code m} largest values of the window, largest first, and their positions, where
   * the window's oldest is 0. Of equal values the newer counts as larger.
   *
   * <p>Costs O(log n) amortised for each observation since the last call, plus the copy, and O(n)
   * more if {@code m} has grown much. So keep {@code m} steady.
   *
   * @return how many were written: {@code m}, or all of a smaller window
   */
  public int top(int m, double[] values, int[] positions) {
    if (count == 0) {
      return 0;
    }
    int written = Math.min(m, size());
    top.largest(written, values, positions);
    return written;
  }

  @Stored.BeforeSave
  void beforeSave() {
    firstByAge = first();
    packOpen();
  }

  private void packOpen() {
    if (count >= firstEverHeld) {
      chunks.set(Chunk.numberOf(count), encodeOpen());
    }
  }

  /** Keeps as much of a stored window as fits, and opens its newest chunk. */
  @Stored.AfterLoad
  void reopen() {
    long open = Chunk.numberOf(count);
    if (slotsUsed != slots && count > 0) {
      firstEverHeld = Math.max(firstEverHeld, Chunk.firstSeq(open - slotsUsed + 1));
      chunks.rearrange(slotsUsed, Chunk.numberOf(oldestHeld()), open);
    }
    slotsUsed = slots;
    for (long number = Chunk.numberOf(oldestHeld()); number <= open; number++) {
      byte[] chunk = chunks.find(number);
      int length = number == open ? Chunk.indexOf(count) + 1 : Chunk.SIZE;
      if (chunk == null || !Chunk.holds(chunk, number, length)) {
        throw new IllegalStateException("chunk " + number + " is not the one expected");
      }
      for (int i = 0; number == open && i < length; i++) {
        openValues[i] = Chunk.value(chunk, i);
        openTimes[i] = Chunk.time(chunk, i);
      }
    }
  }

  /** Changes a value, given its time. */
  @FunctionalInterface
  public interface Mapping {
    double apply(long timeMicros, double value);
  }

  /** Fills this empty window with another's observations at the same positions, each mapped. */
  public void copyFrom(Window source, Mapping map) {
    firstEverHeld = source.oldestHeld();
    firstByAge = firstEverHeld;
    count = firstEverHeld - 1;
    while (count < source.count) {
      long time = source.time(count + 1);
      add(time, map.apply(time, source.value(count + 1)));
    }
    firstByAge = Math.max(firstByAge, source.first());
  }

  /** Puts other values in the place of the newest, oldest first. Any that do not fit are left. */
  public void replaceNewest(double[] newest) {
    long from = oldestHeld();
    int held = (int) (count - from + 1);
    long[] times = LongStream.rangeClosed(from, count).map(this::time).toArray();
    double[] values = last(held);
    int n = Math.min(held, newest.length);
    System.arraycopy(newest, newest.length - n, values, held - n, n);

    long first = first();
    firstEverHeld = from;
    firstByAge = from;
    count = from - 1;
    for (int i = 0; i < held; i++) {
      add(times[i], values[i]);
    }
    firstByAge = first;
    top = new TopHeap(this);
  }

  /** A window like this one, with each value mapped. */
  public Window mapped(Mapping map) {
    Window copy = new Window(capacity, lookback, maxAgeMicros);
    copy.copyFrom(this, map);
    copy.firstByAge = firstByAge;
    return copy;
  }

  /** The oldest position within the window or the lookback. */
  public long firstReadable() {
    return Math.max(oldestHeld(), Math.min(first(), count - lookback + 1));
  }

  /** Of all that is readable; the window must not be empty. */
  public Pace pace() {
    long from = firstReadable();
    return Pace.of(index -> time(from + index), (int) (count - from + 1));
  }

  private long oldestHeld() {
    return Math.max(firstEverHeld, Chunk.firstSeq(Chunk.numberOf(count) - slots + 1));
  }

  private byte[] encodeOpen() {
    return Chunk.encode(Chunk.numberOf(count), openValues, openTimes, Chunk.indexOf(count) + 1);
  }

  private boolean isOpen(long number) {
    return number == Chunk.numberOf(count);
  }
}
