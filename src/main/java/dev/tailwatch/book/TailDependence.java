package dev.tailwatch.book;

import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.sample.Ranks;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * χ at a level: of the days on which one loss is among its largest, the share on which the other is
 * too. It is 1 if they always crash together. Coles, Heffernan and Tawn (1999), Extremes 2.
 *
 * @param chi with its 95% interval
 * @param days on how many both losses are known
 */
record TailDependence(Interval chi, int days) {
  /** With fewer crashes, the interval would cover nearly all. */
  private static final int LEAST_CRASHES = 10;

  /**
   * Estimates from the days on which neither is NaN; null if those are too few.
   *
   * @param probability the share of each one's days that are crashes
   */
  static @Nullable TailDependence of(double[] first, double[] second, double probability) {
    int[] days =
        IntStream.range(0, first.length)
            .filter(day -> !Double.isNaN(first[day] + second[day]))
            .toArray();
    int n = days.length;
    int k = (int) (probability * n);
    if (k < LEAST_CRASHES) {
      return null;
    }
    int[] one = crashes(first, days, k);
    int[] other = crashes(second, days, k);
    double crashes = (IntStream.of(one).sum() + IntStream.of(other).sum()) / 2.0;
    if (IntStream.of(one).sum() < LEAST_CRASHES || IntStream.of(other).sum() < LEAST_CRASHES) {
      return null;
    }
    double chi = IntStream.range(0, n).map(i -> one[i] * other[i]).sum() / crashes;

    // Crashes come in bursts, so the variance is from the influence of blocks of days.
    int length = (int) Math.sqrt(n);
    double[] blocks = new double[(n + length - 1) / length];
    for (int i = 0; i < n; i++) {
      blocks[i / length] += one[i] * other[i] - chi * (one[i] + other[i]) / 2;
    }
    double variance = Arrays.stream(blocks).map(sum -> sum * sum).sum() / (crashes * crashes);
    double worth = variance > 0 ? Math.min(crashes, chi * (1 - chi) / variance) : crashes;
    return new TailDependence(wilson(chi, worth), n);
  }

  /** 1 on each day with one of the k largest losses, but for ties with the next. */
  private static int[] crashes(double[] losses, int[] days, int k) {
    double[] known = IntStream.of(days).mapToDouble(day -> losses[day]).toArray();
    double threshold = Ranks.select(known.clone(), 0, known.length, known.length - k - 1);
    return Arrays.stream(known).mapToInt(loss -> loss > threshold ? 1 : 0).toArray();
  }

  /** The interval of Wilson (1927) for a share of n independent trials. */
  private static Interval wilson(double share, double n) {
    double z = Interval.Z * Interval.Z / n;
    double centre = (share + z / 2) / (1 + z);
    double half = Math.sqrt(z * share * (1 - share) + z * z / 4) / (1 + z);
    return new Interval(
        share,
        Math.max(0, Math.min(share, centre - half)),
        Math.min(1, Math.max(share, centre + half)));
  }
}
