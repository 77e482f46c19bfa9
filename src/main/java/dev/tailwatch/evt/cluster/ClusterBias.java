package dev.tailwatch.evt.cluster;

import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.sample.Tuned;

/**
 * Widens θ's interval by the bias that a sample shows. θ is a limit over ever longer runs and ever
 * higher levels. Longer runs lower it where clusters follow each other more closely than by chance,
 * and higher levels raise it where clusters thin out towards the top.
 *
 * <p>A sample shows only the start of either trend, so the interval reaches some way beyond it.
 * Where clusters are short and alike at every level, it shows neither.
 */
public final class ClusterBias {
  /** By how many values the run length is extended: for short, middling and long memory. */
  private static final int[] EXTENSIONS = {2, 8, 32};

  /** Standard errors of a surplus of clusters that are put down to chance. */
  @Tuned(low = 1.2, high = 2.2)
  private static final double CHANCE_Z = 1.7;

  /** The clusters that may join each one in the limit, as a multiple of the surplus seen. */
  @Tuned(low = 3, high = 9)
  private static final double BEYOND_RUNS = 6;

  /** How far θ may rise in the limit, as a multiple of its rise up to the highest level. */
  @Tuned(low = 1, high = 2)
  private static final double BEYOND_LEVELS = 1.4;

  private ClusterBias() {}

  /**
   * The interval with room for both biases. Its upper end may pass 1.
   *
   * @param middle the level at which longer runs are tried
   * @param highest the level that is compared with the estimate
   * @param n the length of the series
   */
  public static Interval widen(
      Interval theta, Exceedances middle, Exceedances highest, int runLength, int n) {
    double joined = theta.value() / (1 + BEYOND_RUNS * surplus(middle.times(), runLength, n));
    // Even among independent values only this share of the exceedances ends a run.
    double alone = Math.pow(1 - (double) highest.count() / n, runLength - 1);
    double atTop = highest.runs(runLength) / alone;
    return theta.widen(theta.value() - joined, BEYOND_LEVELS * (atTop - theta.value()));
  }

  /**
   * How many more clusters than by chance end soon after a cluster's end, on average, at the
   * extension that shows most. Among independent values its variance is the extension over n.
   */
  private static double surplus(int[] times, int runLength, int n) {
    long[] ends = new long[n / Long.SIZE + 2];
    int[] runsOver = new int[times.length];
    int clusters = 0;
    for (int i = 0; i < times.length; i++) {
      // 1 or 0, since a branch here would be mispredicted at every other cluster.
      int isEnd = i + 1 == times.length ? 1 : (runLength - 1 - (times[i + 1] - times[i])) >>> 31;
      ends[times[i] / Long.SIZE] |= (long) isEnd << times[i];
      runsOver[clusters] = times[i] + Math.min(runLength, n - times[i]);
      clusters += isEnd;
    }
    double most = 0;
    for (int extension : EXTENSIONS) {
      int pairs = 0;
      for (int i = 0; i < clusters; i++) {
        pairs += countBits(ends, runsOver[i], extension);
      }
      double share = (double) extension / n;
      double surplus =
          (double) pairs / clusters - share * (clusters - 1) - CHANCE_Z * Math.sqrt(share);
      most = surplus > most ? surplus : most;
    }
    return most;
  }

  /** How many of {@code length} bits, fewer than 64, are set from a position on. */
  private static int countBits(long[] bits, int from, int length) {
    int word = from >>> 6;
    long ahead = (bits[word] >>> from) | (bits[word + 1] << 1 << ~from);
    return Long.bitCount(ahead << -length);
  }
}
