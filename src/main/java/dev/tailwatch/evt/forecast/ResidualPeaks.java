package dev.tailwatch.evt.forecast;

import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The largest positive residuals of each of the last 20 blocks of 250, to five digits. */
final class ResidualPeaks {
  static final int BLOCK = 250;

  /** As long as the default window. With 10, the markets' levels were noisier and no better. */
  private static final int BLOCKS = 20;

  /** A block's share of the top tenth is 25 ± 4.7, so this loses a few in a thousand of them. */
  private static final int KEPT = 36;

  private static final int BYTES = KEPT * Float.BYTES;
  private static final byte VERSION = 2;

  /** The low bits of a stored float, which say how many blocks have closed since its own. */
  private static final int AGE = 31;

  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  /**
   * A format version, then the peaks of the closed blocks, largest first. Replaced, never altered.
   */
  @Stored.In(Section.RESIDUALS)
  byte[] closed = {VERSION};

  /** The open block's residuals above the bar. When they fill this, the lower half goes. */
  final @Stored(4) float[] open = new float[2 * KEPT];

  @Stored(3)
  int held;

  @Stored(2)
  float bar;

  /** The values with which a filter starts have no residuals, but fill their part of a block. */
  @Stored(1)
  int filled = VolatilityFilter.START;

  /** Returns whether a block closed. */
  boolean add(double residual) {
    // No branch on the residual, which is known late and would often be mispredicted.
    float peak = (float) (residual < Float.MAX_VALUE ? residual : Float.MAX_VALUE);
    open[held] = peak;
    held += Ranks.below(bar, peak);
    if (held == open.length) {
      keepLargest();
    }
    if (++filled < BLOCK) {
      return false;
    }
    keepLargest();
    closed = withOpen();
    held = 0;
    bar = 0;
    filled = 0;
    return true;
  }

  /** Leaves the largest at the start of the open block, with zeros for any that are missing. */
  private void keepLargest() {
    double[] peaks = new double[Math.max(held, KEPT)];
    for (int i = 0; i < held; i++) {
      peaks[i] = open[i];
    }
    bar = (float) Ranks.select(peaks, 0, peaks.length, peaks.length - KEPT);
    for (held = 0; held < KEPT; held++) {
      open[held] = (float) peaks[peaks.length - KEPT + held];
    }
  }

  /**
   * Merges the open block in and drops the oldest. Positive floats have the order of their bits.
   */
  private byte[] withOpen() {
    byte[] next = new byte[1 + Math.min(BLOCKS, blocks() + 1) * BYTES];
    next[0] = VERSION;
    int[] arrivals = sortedOpen();
    int arrived = 0;
    int to = 1;
    for (int from = 1; from < closed.length && to < next.length; from += Float.BYTES) {
      int aged = (int) INT.get(closed, from) + 1;
      for (; arrived < KEPT && arrivals[arrived] > aged; to += Float.BYTES) {
        INT.set(next, to, arrivals[arrived++]);
      }
      if (to < next.length) {
        // One that is too old is overwritten by the next.
        INT.set(next, to, aged);
        to += Float.BYTES * (((aged & AGE) - BLOCKS) >>> 31);
      }
    }
    for (; arrived < KEPT; to += Float.BYTES) {
      INT.set(next, to, arrivals[arrived++]);
    }
    return next;
  }

  /** The bits of the kept peaks, largest first, by an insertion sort without branches. */
  private int[] sortedOpen() {
    int[] sorted = new int[KEPT];
    for (int count = 0; count < KEPT; count++) {
      int sinking = Float.floatToRawIntBits(open[count]) & ~AGE;
      for (int i = count; i > 0; i--) {
        sorted[i] = Math.min(sorted[i - 1], Math.max(sorted[i], sinking));
      }
      sorted[0] = Math.max(sorted[0], sinking);
    }
    return sorted;
  }

  private int blocks() {
    return closed.length / BYTES;
  }

  /** How many residuals the closed blocks stand for. */
  int size() {
    return blocks() == BLOCKS
        ? BLOCKS * BLOCK
        : Math.max(0, blocks() * BLOCK - VolatilityFilter.START);
  }

  /** Those of the closed blocks, largest first. */
  double[] sorted() {
    double[] peaks = new double[blocks() * KEPT];
    for (int i = 0; i < peaks.length; i++) {
      peaks[i] = Float.intBitsToFloat((int) INT.get(closed, 1 + i * Float.BYTES) & ~AGE);
    }
    return peaks;
  }

  static boolean areBlocks(byte[] bytes) {
    return bytes.length % BYTES == 1 && bytes[0] == VERSION;
  }
}
