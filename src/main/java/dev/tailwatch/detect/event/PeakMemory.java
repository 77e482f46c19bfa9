package dev.tailwatch.detect.event;

import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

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
  static final int FULL_LENGTH = 32;

  private static final int FIRST_LENGTH = 4;
  private static final int CAPACITY = 512;
  private static final int FEW = 64;

  /** The usual level is the median of so many blocks': a day and a half at one value a minute. */
  private static final int LEVELS = 64;

  private static final int PER_PAGE = 32;
  private static final byte[] NO_PEAKS = new byte[PER_PAGE * View.COUNT * Short.BYTES];
  private static final byte[] NO_LEVELS = new byte[PER_PAGE * Double.BYTES];
  private static final double PER_LOG = 400;
  private static final short NOTHING = Short.MIN_VALUE;
  private static final VarHandle SHORT =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle DOUBLE =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

  private final @Stored(6) double[] open = new double[View.COUNT];
  private @Stored(1) int filled;
  private @Stored(2) int blockLength = FIRST_LENGTH;
  private @Stored(3) double unit;

  // A block's views lie side by side. The counts go on past the rings' ends.
  private final @Stored.In(Section.PEAKS) PageRing peaks = new PageRing(CAPACITY / PER_PAGE);
  private final @Stored.In(Section.BLOCK_LEVELS) PageRing levels = new PageRing(LEVELS / PER_PAGE);
  private @Stored(4) long closed;
  private @Stored(5) long levelCount;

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
    for (int view = 0; view < View.COUNT; view++) {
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
    for (int view = 0; view < View.COUNT; view++) {
      unit = unit == 0 && Double.isFinite(open[view]) ? open[view] : unit;
      setPeak(slot, view, code(open[view]));
      open[view] = 0;
    }
    filled = 0;
    addLevel(level);
    if (blocks() >= (blockLength < FULL_LENGTH ? FEW : CAPACITY) && 2.0 * blockLength <= longest) {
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
    for (View view : View.ALL) {
      short[] codes = codes(view);
      for (int pair = 0; pair < pairs; pair++) {
        int first = (int) ((closed - 2L * (pairs - pair)) % CAPACITY);
        setPeak(pair, view.index, (short) Math.max(codes[first], codes[(first + 1) % CAPACITY]));
      }
    }
    closed = pairs;
    blockLength *= 2;
  }

  private void setPeak(int slot, int view, short code) {
    SHORT.set(peaks.edit(slot / PER_PAGE, NO_PEAKS), offset(slot, view), code);
  }

  private static int offset(int slot, int view) {
    return ((slot & (PER_PAGE - 1)) * View.COUNT + view) * Short.BYTES;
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

  /** A view's peaks as codes that keep the order of their sizes, smallest first. */
  short[] sortedCodes(View view) {
    return ShortSort.sorted(codes(view));
  }

  private short[] codes(View view) {
    short[] codes = new short[blocks()];
    for (int from = 0; from < codes.length; from += PER_PAGE) {
      byte[] page = peaks.get(from / PER_PAGE);
      for (int slot = from; slot < Math.min(codes.length, from + PER_PAGE); slot++) {
        codes[slot] = (short) SHORT.get(page, offset(slot, view.index));
      }
    }
    return codes;
  }

  short code(double size) {
    double code = Math.rint(PER_LOG * Math.log(size / unit));
    return size > 0 ? (short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, code)) : NOTHING;
  }

  /** 0 if the view stayed at or below its centre. */
  double size(short code) {
    return code == NOTHING ? 0 : unit * Math.exp(code / PER_LOG);
  }

  @Stored.AfterLoad
  void rankLevels() {
    for (int slot = 0; slot < Math.min(levelCount, LEVELS); slot++) {
      rank(slot, slot + 1, false);
    }
  }
}
