package dev.tailwatch.model;

import dev.tailwatch.state.Stored;
import java.io.DataInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * How many values lay at or below each of some bounds. Classic, native and exponential histograms
 * all take this form, so any two can be added. Within a bucket the values are taken to be evenly
 * spread, and the first begins at zero if its bound is above that, as in Prometheus. Immutable.
 */
public final class Histogram {
  public static final Histogram EMPTY = new Histogram();

  /** At 16 bytes each, a histogram stays far below the size of a Kafka record. */
  public static final int MOST_BOUNDS = 1024;

  /** A finer exponential histogram is coarsened. The SDKs of OpenTelemetry stop at 160. */
  private static final int MOST_EXPONENTIAL_BUCKETS = 320;

  /** A server's own figure for an exponential bound may differ in its last digits. */
  private static final double ROUNDING = 1e-12;

  private @Stored(1) double[] bounds = {};
  private @Stored(2) double[] counts = {};

  private Histogram() {}

  /**
   * From ascending bounds, each with the count up to it. A count below the one before is raised to
   * it, since a scrape does not read all buckets at the same instant.
   *
   * @throws IllegalArgumentException if these make no histogram
   */
  public static Histogram cumulative(double[] bounds, double[] counts) {
    if (bounds.length != counts.length || bounds.length > MOST_BOUNDS) {
      throw new IllegalArgumentException(
          "a histogram needs one count for each bound, and at most " + MOST_BOUNDS + " bounds");
    }
    Histogram histogram = new Histogram();
    histogram.bounds = bounds.clone();
    histogram.counts = counts.clone();
    for (int i = 0; i < bounds.length; i++) {
      if (Double.isNaN(bounds[i]) || (i > 0 && bounds[i] <= bounds[i - 1])) {
        throw new IllegalArgumentException("a histogram's bounds must ascend");
      }
      histogram.counts[i] = Math.max(checked(counts[i]), i == 0 ? 0 : histogram.counts[i - 1]);
    }
    return histogram;
  }

  /** From finite bounds and each bucket's own count, of which the last lies above all bounds. */
  public static Histogram explicit(double[] bounds, double[] counts) {
    double[] all = Arrays.copyOf(bounds, bounds.length + 1);
    all[bounds.length] = Double.POSITIVE_INFINITY;
    return cumulative(all, runningTotals(Arrays.stream(counts)));
  }

  /**
   * From counts by index. Bucket i holds the magnitudes above bⁱ⁻¹ and up to bⁱ, where b is 2 to
   * the power of 2^−scale.
   */
  public static Histogram exponential(
      int scale,
      Map<Long, Double> negative,
      double zeroThreshold,
      double zeroCount,
      Map<Long, Double> positive) {
    if (Math.abs((long) scale) > Integer.SIZE || !(zeroThreshold >= 0)) {
      throw new IllegalArgumentException("a histogram's scale or zero threshold is out of range");
    }
    if (negative.size() + positive.size() > MOST_EXPONENTIAL_BUCKETS) {
      return exponential(scale - 1, halved(negative), zeroThreshold, zeroCount, halved(positive));
    }
    Map<Double, Double> buckets = new TreeMap<>();
    negative.forEach((i, n) -> add(buckets, -bound(scale, i), -bound(scale, i - 1), n));
    add(buckets, negative.isEmpty() ? 0 : -zeroThreshold, zeroThreshold, zeroCount);
    positive.forEach((i, n) -> add(buckets, bound(scale, i - 1), bound(scale, i), n));
    return of(buckets);
  }

  /** From buckets that do not overlap, each as its lower bound, its upper bound and its count. */
  public static Histogram sparse(List<double[]> buckets) {
    Map<Double, Double> byBound = new TreeMap<>();
    buckets.forEach(bucket -> add(byBound, bucket[0], bucket[1], bucket[2]));
    byBound.remove(Double.NEGATIVE_INFINITY);
    return of(byBound);
  }

  private static Histogram of(Map<Double, Double> buckets) {
    return cumulative(
        buckets.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
        runningTotals(buckets.values().stream().mapToDouble(Double::doubleValue)));
  }

  private static double bound(int scale, long index) {
    return StrictMath.pow(2, Math.scalb((double) index, -scale));
  }

  private static void add(Map<Double, Double> buckets, double from, double to, double count) {
    if (checked(count) > 0) {
      // Adding zero turns -0.0 into 0.0, which the map would keep apart.
      buckets.putIfAbsent(from + 0.0, 0.0);
      buckets.merge(to + 0.0, count, Double::sum);
    }
  }

  private static Map<Long, Double> halved(Map<Long, Double> buckets) {
    Map<Long, Double> coarser = new TreeMap<>();
    buckets.forEach((index, count) -> coarser.merge((index + 1) >> 1, count, Double::sum));
    return coarser;
  }

  private static double[] runningTotals(DoubleStream counts) {
    double[] totals = counts.map(Histogram::checked).toArray();
    for (int i = 1; i < totals.length; i++) {
      totals[i] += totals[i - 1];
    }
    return totals;
  }

  private static double checked(double count) {
    if (!(count >= 0 && count <= Long.MAX_VALUE)) {
      throw new IllegalArgumentException("a histogram cannot have a count of " + count);
    }
    return count;
  }

  /** How many values it holds. */
  public double count() {
    return counts.length == 0 ? 0 : counts[counts.length - 1];
  }

  /** The highest bound, of a histogram that has one. */
  public double top() {
    return bounds[bounds.length - 1];
  }

  /**
   * The value below which a share of them lie; the highest finite bound if it lies beyond that. NaN
   * if there are no values, or no finite bound.
   */
  public double quantile(double share) {
    double rank = Math.min(1, share) * count();
    for (int i = 0; i < bounds.length; i++) {
      if (counts[i] >= rank && counts[i] > 0) {
        double from = lowerBound(i);
        double to = bounds[i];
        if (Double.isInfinite(to - from)) {
          return Double.isFinite(to) ? to : i > 0 && Double.isFinite(from) ? from : Double.NaN;
        }
        return from + (to - from) * (Math.max(0, rank - before(i)) / (counts[i] - before(i)));
      }
    }
    return Double.NaN;
  }

  /** What was added to an earlier reading; null if a count fell, so that it began anew. */
  public @Nullable Histogram since(Histogram earlier) {
    double[] gains = new double[bounds.length];
    for (int i = 0; i < gains.length; i++) {
      gains[i] = counts[i] - earlier.countUpTo(bounds[i]);
      if (gains[i] < -ROUNDING * count()) {
        return null;
      }
      gains[i] = Math.max(0, gains[i]);
    }
    return count() < earlier.count() ? null : cumulative(bounds, gains);
  }

  /** The values of both, on the bounds of both; of too many bounds, an even selection. */
  public Histogram plus(Histogram other) {
    double[] all =
        DoubleStream.concat(Arrays.stream(bounds), Arrays.stream(other.bounds))
            .map(bound -> bound + 0.0)
            .sorted()
            .distinct()
            .toArray();
    Histogram sum = new Histogram();
    sum.bounds = new double[Math.min(all.length, MOST_BOUNDS)];
    Arrays.setAll(sum.bounds, i -> all[(i + 1) * all.length / sum.bounds.length - 1]);
    sum.counts = Arrays.stream(sum.bounds).map(at -> countUpTo(at) + other.countUpTo(at)).toArray();
    return sum;
  }

  private double countUpTo(double bound) {
    int found = Arrays.binarySearch(bounds, bound);
    int i = found >= 0 ? found : -found - 1;
    if (found >= 0 || i == bounds.length) {
      return found >= 0 ? counts[i] : count();
    }
    double share = (bound - lowerBound(i)) / (bounds[i] - lowerBound(i));
    return before(i) + (share > 0 ? share * (counts[i] - before(i)) : 0);
  }

  private double lowerBound(int bucket) {
    return bucket > 0 ? bounds[bucket - 1] : Math.min(0, bounds[0]);
  }

  private double before(int bucket) {
    return bucket > 0 ? counts[bucket - 1] : 0;
  }

  int byteCount() {
    return Short.BYTES + 2 * Double.BYTES * bounds.length;
  }

  /** The number of bounds, then each with its count. */
  void write(ByteBuffer out) {
    out.putShort((short) bounds.length);
    for (int i = 0; i < bounds.length; i++) {
      out.putDouble(bounds[i]).putDouble(counts[i]);
    }
  }

  static Histogram read(DataInput in) throws IOException {
    double[] bounds = new double[in.readUnsignedShort()];
    double[] counts = new double[bounds.length];
    for (int i = 0; i < bounds.length; i++) {
      bounds[i] = in.readDouble();
      counts[i] = in.readDouble();
    }
    return cumulative(bounds, counts);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Histogram that
        && Arrays.equals(bounds, that.bounds)
        && Arrays.equals(counts, that.counts);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(bounds) + Arrays.hashCode(counts);
  }

  @Override
  public String toString() {
    return Arrays.toString(counts) + " up to " + Arrays.toString(bounds);
  }
}
