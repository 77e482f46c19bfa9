package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.HOUR;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The weekdays, in groups that share a profile, such as Monday to Friday and the weekend. Like days
 * are pooled because two or three Saturdays alone give a noisy one.
 */
final class Weekdays {
  /**
   * Groups stay apart if they differ by so many times the variance of their own noise. Pooling
   * breaks even at 2; the rest is a margin, since the ratio is itself noisy.
   */
  private static final double APART = 3;

  private final Cycles days;
  private final int[] group = new int[7];

  /** Starts with all weekdays alike. */
  Weekdays(Cycles days) {
    this.days = days;
  }

  boolean areAlike() {
    return days.all().stream().map(day -> group[day.weekday()]).distinct().count() == 1;
  }

  /** Gives each weekday a group, and joins the closest two for as long as they are not apart. */
  void splitBy(double[][] levels, double[][] spreads) {
    double[][] hourlyLevels = hourly(levels);
    double[][] hourlySpreads = hourly(spreads);
    Arrays.setAll(group, weekday -> weekday);
    while (true) {
      double least = APART;
      int kept = -1;
      int joined = -1;
      for (int one = 0; one < 7; one++) {
        for (int other = one + 1; other < 7; other++) {
          if (members(one).length > 1 && members(other).length > 1) {
            double ratio =
                Math.max(contrast(hourlyLevels, one, other), contrast(hourlySpreads, one, other));
            if (ratio < least) {
              least = ratio;
              kept = one;
              joined = other;
            }
          }
        }
      }
      if (kept < 0) {
        break;
      }
      join(joined, kept);
    }
    // One day is too little for a profile. It joins the nearest group; an unseen weekday, the
    // largest.
    int[] fitted = IntStream.range(0, 7).filter(each -> members(each).length > 1).toArray();
    for (int each = 0; each < 7; each++) {
      double[][] own = rows(hourlyLevels, each);
      if (own.length < 2) {
        ToDoubleFunction<double[][]> distance =
            other -> own.length == 0 ? -other.length : meanSquare(own, Repetition.means(other));
        int nearest =
            Arrays.stream(fitted)
                .boxed()
                .min(
                    Comparator.comparingDouble(
                        to -> distance.applyAsDouble(rows(hourlyLevels, to))))
                .orElse(0);
        join(each, nearest);
      }
    }
  }

  /** Gives a weekday a group of its own. */
  void setApart(int weekday) {
    group[weekday] = 7 + weekday;
  }

  /** One for each weekday. */
  List<Profile> profiles() {
    Map<Integer, Profile> fitted = new HashMap<>();
    return Arrays.stream(group)
        .mapToObj(
            each ->
                fitted.computeIfAbsent(
                    each,
                    unused ->
                        Profile.of(
                            members(each).length == 0
                                ? days
                                : days.where(day -> group[day.weekday()] == each))))
        .toList();
  }

  private void join(int from, int to) {
    Arrays.setAll(group, weekday -> group[weekday] == from ? to : group[weekday]);
  }

  private int[] members(int which) {
    return IntStream.range(0, days.size())
        .filter(i -> group[days.all().get(i).weekday()] == which)
        .toArray();
  }

  private double[][] rows(double[][] ofDays, int which) {
    return Arrays.stream(members(which)).mapToObj(i -> ofDays[i]).toArray(double[][]::new);
  }

  /** The variance between two groups over that within them, with all hours pooled. */
  private double contrast(double[][] rows, int one, int other) {
    double[][] first = rows(rows, one);
    double[][] second = rows(rows, other);
    double[] firstMeans = Repetition.means(first);
    double[] secondMeans = Repetition.means(second);
    double between = meanSquare(new double[][] {firstMeans}, secondMeans);
    // Pooled, since the variance of two or three days alone is often far too small.
    double within =
        (first.length * meanSquare(first, firstMeans)
                + second.length * meanSquare(second, secondMeans))
            / (first.length + second.length - 2);
    double error = within / first.length + within / second.length;
    return between > 0 ? between / error : 0;
  }

  private static double meanSquare(double[][] rows, double[] about) {
    double squares = 0;
    int count = 0;
    for (double[] row : rows) {
      for (int i = 0; i < about.length; i++) {
        double gap = row[i] - about[i];
        if (!Double.isNaN(gap)) {
          squares += gap * gap;
          count++;
        }
      }
    }
    return squares / count;
  }

  private static double[][] hourly(double[][] rows) {
    return Arrays.stream(rows).map(row -> Repetition.blocks(row, HOUR)).toArray(double[][]::new);
  }
}
