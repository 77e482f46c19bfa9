package dev.tailwatch.detect.event;

import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * How far out each {@link View} went in each of the last 512 blocks of observations, and the usual
 * level.
 *
 * <p>Blocks begin short, so that a new series is soon judged. They double, by joining neighbours,
 * until the memory spans weeks at the series' pace. A peak is two bytes: its logarithm, to 0.25%.
 * Peaks and levels are rings, in pages of 32 blocks.
 */
final class PeakMemory {
  /**
   * Blocks reach this length early, at the price of being few. A shorter one's peak is hardly
   * extreme.
   */
  @Tuned(low = 16, high = 64)
  static final int FULL_LENGTH = 32;

  // These and LEVELS are part of the stored layout.
  private static final int FIRST_LENGTH = 4;
  private static final int CAPACITY = 512;

  /** The usual level is the median of so many blocks': a day and a half at one value a minute. */
  private static final int LEVELS = 64;

  /** A block has a peak for each view, and then how far its level lay from the usual one. */
  private static final int WANDER = View.ALL.size();

  private static final int COLUMNS = WANDER + 1;
  private static final int PER_PAGE = 32;
  private static final byte[] NO_PEAKS = new byte[PER_PAGE * COLUMNS * Short.BYTES];
  private static final byte[] NO_LEVELS = new byte[PER_PAGE * Double.BYTES];
  private static final double PER_LOG = 400;
  private static final short NOTHING = Short.MIN_VALUE;
  private static final VarHandle SHORT =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle DOUBLE =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

  private final @Stored(6) double[] open = new double[COLUMNS];
  private @Stored(1) int filled;
  private @Stored(2) int blockLength = FIRST_LENGTH;
  private @Stored(3) double unit;

  // A block's views lie side by side. The counts go on past the rings' ends.
  private final @Stored.In(Section.PEAKS) PageRing peaks = new PageRing(CAPACITY / PER_PAGE);
  private final @Stored.In(Section.BLOCK_LEVELS) PageRing levels = new PageRing(LEVELS / PER_PAGE);
  private @Stored(4) long closed;
  private @Stored(5) long levelCount;

  /** So many of the newest blocks have a duration and a wander, which release 0.2.0 lacked. */
  private @Stored(7) int complete;

  // The slots of the levels, lowest level first.
  private final byte[] byLevel = new byte[LEVELS];
  private transient double usual = Double.NaN;

  /** Takes each view's distance at one observation, and tells whether the block is full. */
  boolean add(double[] distances) {
    reach(distances);
    return ++filled >= blockLength;
  }

  /** Takes the distances, and lets no time pass. */
  void reach(double[] distances) {
    for (int view = 0; view < WANDER; view++) {
      open[view] = Math.max(open[view], distances[view]);
    }
  }

  /**
   * Ends the block.
   *
   * @param level the series' level there
   * @param longest the length up to which blocks are to grow
   */
  void close(double level, double longest) {
    int slot = (int) (closed++ % CAPACITY);
    open[WANDER] = Double.isNaN(usual) ? 0 : Math.abs(level - usual);
    for (int column = 0; column < COLUMNS; column++) {
      if (unit == 0 && column != View.DURATION.index && Double.isFinite(open[column])) {
        unit = open[column];
      }
      setPeak(slot, column, code(open[column] / unitOf(column)));
      open[column] = 0;
    }
    complete = Math.min(CAPACITY, complete + 1);
    filled = 0;
    addLevel(level);
    if (blocks() >= (blockLength < FULL_LENGTH ? LEVELS : CAPACITY)
        && 2.0 * blockLength <= longest) {
      join();
    }
  }

  /** Makes a level the usual one, and forgets the earlier ones. */
  void recentre(double level) {
    levelCount = 0;
    addLevel(level);
  }

  private void addLevel(double level) {
    int slot = (int) (levelCount++ % LEVELS);
    DOUBLE.set(levels.edit(slot / PER_PAGE, NO_LEVELS), slot % PER_PAGE * Double.BYTES, level);
    rank(slot, (int) Math.min(levelCount, LEVELS), levelCount > LEVELS);
  }

  /** Puts a slot in its place among so many, and takes their median; the lower one of two. */
  private void rank(int slot, int known, boolean wasRanked) {
    if (wasRanked) {
      int old = 0;
      while (byLevel[old] != slot) {
        old++;
      }
      System.arraycopy(byLevel, old + 1, byLevel, old, known - 1 - old);
    }
    double level = level(slot);
    int at = 0;
    for (int step = LEVELS / 2; step > 0; step /= 2) {
      at += at + step < known ? step * Ranks.below(level(byLevel[at + step - 1]), level) : 0;
    }
    System.arraycopy(byLevel, at, byLevel, at + 1, known - 1 - at);
    byLevel[at] = (byte) slot;
    // Adding zero turns −0 into 0, so the order in which equal levels came does not matter.
    usual = level(byLevel[(known - 1) / 2]) + 0.0;
  }

  private double level(int slot) {
    return (double) DOUBLE.get(levels.get(slot / PER_PAGE), slot % PER_PAGE * Double.BYTES);
  }

  private void join() {
    int pairs = blocks() / 2;
    for (int column = 0; column < COLUMNS; column++) {
      short[] codes = codes(column, 2 * pairs);
      for (int pair = 0; pair < pairs; pair++) {
        short later = codes[2 * pair + 1];
        setPeak(pair, column, column == WANDER ? later : (short) Math.max(codes[2 * pair], later));
      }
    }
    closed = pairs;
    complete /= 2;
    blockLength *= 2;
  }

  private void setPeak(int slot, int view, short code) {
    SHORT.set(peaks.edit(slot / PER_PAGE, NO_PEAKS), offset(slot, view), code);
  }

  private static int offset(int slot, int view) {
    return ((slot & (PER_PAGE - 1)) * COLUMNS + view) * Short.BYTES;
  }

  /** NaN before the first block has ended. */
  double usual() {
    return usual;
  }

  int blocks() {
    return (int) Math.min(closed, CAPACITY);
  }

  long observations() {
    return (long) blocks() * blockLength + filled;
  }

  int blockLength() {
    return blockLength;
  }

  /**
   * Whether a refit is worth its cost: the blocks have grown by about a sixteenth since the last.
   */
  boolean isDue() {
    return closed % Math.max(2, Integer.highestOneBit(blocks()) / 16) == 0;
  }

  Sizes peaks(View view) {
    return sorted(view.index, view == View.DURATION ? complete : blocks());
  }

  /** How far the level lay from the usual one at the end of each block, either way. */
  Sizes wanders() {
    return sorted(WANDER, complete);
  }

  private Sizes sorted(int column, int newest) {
    return new Sizes(ShortSort.sorted(codes(column, newest)), unitOf(column));
  }

  /** Those of so many of the newest blocks, oldest first. */
  private short[] codes(int column, int newest) {
    short[] codes = new short[newest];
    for (int i = 0; i < newest; i++) {
      int slot = (int) ((closed - newest + i) % CAPACITY);
      codes[i] = (short) SHORT.get(peaks.get(slot / PER_PAGE), offset(slot, column));
    }
    return codes;
  }

  private double unitOf(int column) {
    return column == View.DURATION.index ? 1 : unit;
  }

  private static short code(double size) {
    double code = Math.rint(PER_LOG * Math.log(size));
    return size > 0 ? (short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, code)) : NOTHING;
  }

  /** A column of the memory, in order. A size is 0 if the view stayed at or below its centre. */
  record Sizes(short[] codes, double unit) {
    int count() {
      return codes.length;
    }

    double quantile(double share) {
      return at((int) (share * (count() - 1) + 0.5));
    }

    /** The largest but for so many; 0 if there are no more. */
    double afterLargest(int skipped) {
      return at(count() - 1 - skipped);
    }

    Sizes positive() {
      int from = 0;
      while (from < count() && codes[from] == NOTHING) {
        from++;
      }
      return new Sizes(Arrays.copyOfRange(codes, from, count()), unit);
    }

    private double at(int rank) {
      return rank < 0 || codes[rank] == NOTHING ? 0 : unit * Math.exp(codes[rank] / PER_LOG);
    }
  }

  @Stored.AfterLoad
  void rankLevels() {
    for (int slot = 0; slot < Math.min(levelCount, LEVELS); slot++) {
      rank(slot, slot + 1, false);
    }
  }
}
