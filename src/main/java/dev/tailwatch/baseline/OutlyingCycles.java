package dev.tailwatch.baseline;

import dev.tailwatch.evt.sample.Tuned;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Rejects the cycles that are outliers as a whole, such as holidays, outages and days of a long
 * incident, before anything is tested or fitted.
 *
 * <p>A day is an outlier if it is far from its nearest neighbour among the days on its weekday. So
 * what comes again each week stays in, however unlike the other days it is.
 */
final class OutlyingCycles {
  /**
   * Far is so many times the lower quartile of the distances between all days, which a week of
   * outliers leaves alone. If days differ only in a normal height, that is 2.3 standard deviations.
   */
  @Tuned(low = 3, high = 8)
  private static final double FAR = 5;

  /** A lasting change leaves one outlier on each weekday that it touches: five or seven. */
  private static final int FEW = 4;

  private OutlyingCycles() {}

  /** The cycles that are no outliers. */
  static Cycles rejectedFrom(Cycles cycles) {
    List<Cycle> all = cycles.all();
    double[][] hourly = cycles.hourly();
    double[] usual = Robust.medians(hourly);
    double[] fromUsual = Arrays.stream(hourly).mapToDouble(day -> distance(day, usual)).toArray();

    double[][] distances = new double[all.size()][all.size()];
    DoubleStream.Builder pairs = DoubleStream.builder();
    for (int day = 0; day < all.size(); day++) {
      for (int other = 0; other < day; other++) {
        distances[day][other] = distance(hourly[day], hourly[other]);
        distances[other][day] = distances[day][other];
        pairs.add(distances[day][other]);
      }
    }
    double far = FAR * Robust.quantile(pairs.build().toArray(), 0.25);

    // A day that has no other on its weekday is compared with the usual day.
    int[][] peers = new int[all.size()][];
    boolean[] alone = new boolean[all.size()];
    for (int i = 0; i < all.size(); i++) {
      int day = i;
      peers[day] =
          IntStream.range(0, all.size())
              .filter(other -> other != day && all.get(other).weekday() == all.get(day).weekday())
              .toArray();
      alone[day] =
          peers[day].length == 0
              ? fromUsual[day] > far
              : Arrays.stream(peers[day]).allMatch(peer -> distances[day][peer] > far);
    }

    // Of a weekday on which no two days agree, the most usual stays.
    long[] outliers =
        IntStream.range(0, alone.length)
            .filter(day -> alone[day])
            .filter(
                day ->
                    peers[day].length == 0
                        || Arrays.stream(peers[day])
                            .anyMatch(peer -> !alone[peer] || fromUsual[peer] < fromUsual[day]))
            .mapToLong(day -> all.get(day).number())
            .toArray();

    // Once a change has lasted a week, its outliers are old days on some weekdays and new days on
    // the others. Without them it would pass for a weekly season.
    boolean lasting = outliers.length > FEW && outliers[outliers.length - 1] - outliers[0] >= 7;
    boolean minority = 2 * outliers.length < all.size();
    return minority && !lasting
        ? cycles.where(day -> Arrays.binarySearch(outliers, day.number()) < 0)
        : cycles;
  }

  /** The typical difference over the hours that both have, which a spike does not move. */
  private static double distance(double[] one, double[] other) {
    double[] gaps = new double[one.length];
    Arrays.setAll(gaps, hour -> Math.abs(one[hour] - other[hour]));
    return Robust.size(gaps);
  }
}
