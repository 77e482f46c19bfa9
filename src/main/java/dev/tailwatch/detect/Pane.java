package dev.tailwatch.detect;

import dev.tailwatch.evt.sample.Ranks;
import java.util.Arrays;

/**
 * A stretch of 250 observations, reduced to its level, its spread and its dependence. An instance
 * is scratch space, one for each thread.
 */
public final class Pane {
  public static final int SIZE = 250;

  private static final ThreadLocal<Pane> SCRATCH = ThreadLocal.withInitial(Pane::new);
  private static final int MEDIAN = SIZE / 2 - 1;

  /** A quarter of the upper half, which is as deep as any rank below is read. */
  private static final int SORTED = 32;

  /** Chosen: with fewer values above the median, one pair of neighbours would decide the score. */
  private static final int LEAST_FOR_SERIAL = 8;

  /** The rank of the 95% quantile, and how many on each side are averaged with it. */
  private static final int HIGH_RANK = 13;

  private static final int HIGH_REACH = 5;

  /**
   * The weight of lag two in {@link #serial}, and its decay. They were chosen, not fitted; the
   * study level-constants measures the score that they give.
   */
  private static final double LATER_WEIGHT = 0.6;

  private static final double LATER_DECAY = 0.7;

  private double[] values = {};
  private final double[] ordered = new double[SIZE];
  private final int[] weights = new int[SIZE];

  /** How much high ranks follow one another: 0 for independent values; NaN if there are too few. */
  double serial;

  /** The 95% quantile, smoothed over the ranks around it so that ties do not make it jump. */
  double high;

  /** The distance from the median to {@link #high}; 0 if nothing lies above the median. */
  double spread;

  /** Whether ties leave so few values above the median that the scores are far from normal. */
  boolean coarse;

  private Pane() {}

  /** Measures {@link #SIZE} observations, oldest first. The result holds until the next call. */
  static Pane of(double[] values) {
    Pane pane = SCRATCH.get();
    pane.values = values;
    pane.measure();
    return pane;
  }

  /** The level of some values, and the dependence of the same without their drift. */
  static Pane of(double[] values, double[] levelled) {
    double levelledSerial = of(levelled).serial;
    Pane pane = of(values);
    pane.serial = levelledSerial;
    return pane;
  }

  /** One without scores. */
  static Pane blank() {
    Pane pane = SCRATCH.get();
    pane.serial = Double.NaN;
    pane.high = Double.NaN;
    pane.spread = Double.NaN;
    return pane;
  }

  private void measure() {
    System.arraycopy(values, 0, ordered, 0, SIZE);
    double median = Ranks.select(ordered, 0, SIZE, MEDIAN);
    double fiftieth = Ranks.select(ordered, MEDIAN + 1, SIZE, SIZE - 50);
    Ranks.select(ordered, SIZE - 50, SIZE, SIZE - SORTED);
    Arrays.sort(ordered, SIZE - SORTED, SIZE);

    int above = 0;
    for (int i = MEDIAN + 1; i < SIZE; i++) {
      above += ordered[i] > median ? 1 : 0;
    }
    double rise = 0;
    for (int rank = HIGH_RANK - HIGH_REACH; rank <= HIGH_RANK + HIGH_REACH; rank++) {
      rise += (largest(rank) - largest(HIGH_RANK)) / (2 * HIGH_REACH + 1);
    }
    high = Double.isFinite(rise) ? largest(HIGH_RANK) + rise : largest(HIGH_RANK);
    // Where nearly all values are tied, the size of the few others gives the scale.
    spread = Math.max(high - median, largest(Math.min(SORTED, above / 2 + 1)) - median);
    coarse = above < SIZE / 4;
    serial = above < LEAST_FOR_SERIAL ? Double.NaN : serial(median, fiftieth);
  }

  /**
   * A weighted sum of the autocorrelations of a rank score that grows by one at the top 20%, 10%,
   * 5% and 2%. Lag one counts fully, which suits short bursts; the later lags count less and less,
   * which suits volatility that lingers.
   */
  private double serial(double median, double fiftieth) {
    double floor = Math.nextUp(median);
    double first = Math.max(floor, fiftieth);
    double second = Math.max(floor, largest(25));
    double third = Math.max(floor, largest(12));
    double fourth = Math.max(floor, largest(5));
    int total = 0;
    for (int t = 0; t < SIZE; t++) {
      double value = values[t];
      int weight =
          4
              - Ranks.below(value, first)
              - Ranks.below(value, second)
              - Ranks.below(value, third)
              - Ranks.below(value, fourth);
      weights[t] = weight;
      total += weight;
    }
    double mean = (double) total / SIZE;
    double previous = 0;
    double earlier = 0;
    double products = 0;
    double squares = 0;
    for (int t = 0; t < SIZE; t++) {
      double centred = weights[t] - mean;
      products += centred * (previous + earlier);
      squares += centred * centred;
      earlier = LATER_DECAY * earlier + LATER_WEIGHT * previous;
      previous = centred;
    }
    return products / squares;
  }

  /**
   * Whether the count of values above a level speaks against its still being the 95% quantile. For
   * independent values of any distribution, chance does so in at most 1 pane of 30, and firmly in
   * fewer than 1 of 10,000: the ranks are those tails of the binomial law of 250 and 0.05.
   */
  boolean refutes(double quantile, boolean up, boolean firmly) {
    return up ? largest(firmly ? 29 : 20) > quantile : largest(firmly ? 2 : 7) < quantile;
  }

  private double largest(int rank) {
    return ordered[SIZE - rank];
  }
}
