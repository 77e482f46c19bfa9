package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.CELLS;
import static dev.tailwatch.baseline.CycleClock.HOUR;

import dev.tailwatch.baseline.Season.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Decides from past cycles whether a series has no season, a daily one or a weekly one, and fits
 * it. Adjusting a series that needs none costs accuracy, so a season must be both certain and
 * large.
 */
final class SeasonChoice {
  /**
   * The chance at which each of about a dozen tests accepts a season. Together they leave a series
   * without one alone in well over 99% of cycles.
   */
  static final double TO_ACCEPT = 1e-4;

  /** A season that was accepted is kept on so many times weaker evidence. */
  private static final double TO_KEEP = 100;

  /**
   * A swing of the level by this share of the noise, or of the log spread by half as much, moves θ
   * by about 0.01.
   */
  static final double LEAST_SWING = 0.15;

  /** A weekday must be seen twice to be told from an incident. */
  private static final int TWO_WEEKS = 14;

  /**
   * A day is odd if it is so many spreads from the profile, and that many times the usual day's.
   */
  private static final double ODD = 3;

  /** The widths of the blocks that are tested, in cells: ten minutes to a day. */
  private static final int[] WITHIN_DAY = {2, HOUR, 4 * HOUR};

  private static final int[] WITHIN_WEEK = {HOUR, 4 * HOUR, CELLS};

  private SeasonChoice() {}

  /**
   * From cycles in time order. {@code before} is the last choice, which is given up less readily.
   */
  static Season of(List<Cycle> raw, SeasonSettings settings, Kind before) {
    Season none = Season.none(settings, raw.size());
    if (raw.size() < 2) {
      return none;
    }
    Cycles all = Cycles.of(raw);
    if (!(all.unit() > Double.MIN_NORMAL && Double.isFinite(all.unit()))) {
      return none;
    }

    Cycles cycles = OutlyingCycles.rejectedFrom(all);
    Cycles detrended = cycles.detrended();
    Evidence evidence = Evidence.of(detrended);
    double least = LEAST_SWING * evidence.noise;
    double daily = before == Kind.NONE ? TO_ACCEPT : TO_KEEP * TO_ACCEPT;
    boolean repeats =
        repeats(evidence.centred(), evidence.spreads, WITHIN_DAY, least, daily)
            || !Repetition.recurring(
                    residuals(detrended, Collections.nCopies(7, Profile.FLAT)), daily)
                .isEmpty();
    List<Profile> profiles = Collections.nCopies(7, repeats ? Profile.of(cycles) : Profile.FLAT);
    if (settings.isDaily() && all.size() >= TWO_WEEKS) {
      double weekly = before == Kind.WEEKLY ? TO_KEEP * TO_ACCEPT : TO_ACCEPT;
      Weekdays groups = new Weekdays(detrended);
      if (repeats(
          byWeek(detrended, lessMeans(evidence.levels)),
          byWeek(detrended, lessMeans(evidence.spreads)),
          WITHIN_WEEK,
          least,
          weekly)) {
        groups.splitBy(evidence.levels, evidence.spreads);
      }
      List<Profile> own = groups.areAlike() ? profiles : groups.profiles();
      BitSet jobs = Repetition.recurring(byWeek(detrended, residuals(detrended, own)), weekly);
      jobs.stream().forEach(cell -> groups.setApart(cell / CELLS));
      if (!groups.areAlike()) {
        return Season.of(settings, Kind.WEEKLY, jobs.isEmpty() ? own : groups.profiles(), cycles);
      }
    }
    if (!repeats) {
      return none;
    }
    if (!settings.isDaily()) {
      return Season.of(settings, Kind.PERIODIC, profiles, cycles);
    }
    Season season = Season.of(settings, Kind.DAILY, profiles, cycles);
    return all.size() < TWO_WEEKS ? season.withOddDay(lastOdd(all, profiles)) : season;
  }

  /** Whether blocks of any of the widths show a pattern, of that swing in the levels or more. */
  static boolean repeats(
      double[][] levels, double[][] spreads, int[] widths, double leastSwing, double chance) {
    for (int width : widths) {
      if (Repetition.chance(blocks(levels, width), leastSwing) < chance
          || Repetition.chance(blocks(spreads, width), LEAST_SWING / 2) < chance) {
        return true;
      }
    }
    return false;
  }

  private static double[][] blocks(double[][] rows, int width) {
    return Arrays.stream(rows).map(row -> Repetition.blocks(row, width)).toArray(double[][]::new);
  }

  private static double[][] residuals(Cycles cycles, List<Profile> byWeekday) {
    return cycles.all().stream()
        .map(cycle -> byWeekday.get(cycle.weekday()).residuals(cycle))
        .toArray(double[][]::new);
  }

  private static double[][] lessMeans(double[][] rows) {
    double[] means = Repetition.means(rows);
    double[][] rest = new double[rows.length][CELLS];
    for (int i = 0; i < rows.length; i++) {
      for (int cell = 0; cell < CELLS; cell++) {
        rest[i][cell] = rows[i][cell] - means[cell];
      }
    }
    return rest;
  }

  private static double[][] byWeek(Cycles days, double[][] rows) {
    return byWeek(i -> days.all().get(i).weekday(), rows);
  }

  /** The rows of the days, laid side by side in weeks. */
  static double[][] byWeek(IntUnaryOperator weekdayOf, double[][] rows) {
    List<double[]> weeks = new ArrayList<>();
    int width = rows[0].length;
    int[] seen = new int[7];
    for (int i = 0; i < rows.length; i++) {
      int weekday = weekdayOf.applyAsInt(i);
      if (seen[weekday] == weeks.size()) {
        double[] week = new double[7 * width];
        Arrays.fill(week, Double.NaN);
        weeks.add(week);
      }
      System.arraycopy(rows[i], 0, weeks.get(seen[weekday]++), weekday * width, width);
    }
    return weeks.toArray(double[][]::new);
  }

  private static long lastOdd(Cycles cycles, List<Profile> profiles) {
    double[] distances =
        Arrays.stream(residuals(cycles, profiles)).mapToDouble(Robust::size).toArray();
    double bar = ODD * Math.max(1, Robust.quantile(distances, 0.3));
    for (int i = distances.length - 1; i >= 0; i--) {
      if (distances[i] > bar) {
        return cycles.all().get(i).number();
      }
    }
    return Long.MIN_VALUE;
  }

  /**
   * What the tests read: each cell's level and the log of its distance from the usual level, both
   * winsorised, since the tests assume light tails.
   *
   * @param noise the typical distance of a value from the usual level of its cell
   */
  private record Evidence(double[][] levels, double[][] spreads, double noise) {
    static Evidence of(Cycles cycles) {
      double[][] levels = cycles.levels();
      double least = across(levels, 0.05, 0.1);
      double most = across(levels, 0.95, 0.9);
      double[][] winsorised = new double[levels.length][CELLS];
      for (int i = 0; i < levels.length; i++) {
        for (int cell = 0; cell < CELLS; cell++) {
          winsorised[i][cell] = Robust.clamp(levels[i][cell], least, most);
        }
      }
      // Steps between cells show the spread whatever the level does.
      double[][] spreads = new double[levels.length][CELLS];
      for (int i = 0; i < levels.length; i++) {
        double previous = Double.NaN;
        for (int cell = 0; cell < CELLS; cell++) {
          spreads[i][cell] =
              Math.abs(levels[i][cell] - previous) / Math.sqrt(2)
                  + cycles.all().get(i).scatter()[cell];
          previous = Double.isNaN(levels[i][cell]) ? previous : levels[i][cell];
        }
      }
      double noise =
          Math.max(1e-3, Robust.median(Arrays.stream(spreads).mapToDouble(Robust::size).toArray()));
      for (double[] row : spreads) {
        Arrays.setAll(row, cell -> Math.log(0.5 + Math.min(5, row[cell] / noise)));
      }
      return new Evidence(winsorised, spreads, noise);
    }

    private static double across(double[][] rows, double within, double between) {
      return Robust.quantile(
          Arrays.stream(rows).mapToDouble(row -> Robust.quantile(row, within)).toArray(), between);
    }

    /** The levels, less the height of each cycle. */
    double[][] centred() {
      double[][] rest = lessMeans(levels);
      double[][] centred = new double[levels.length][CELLS];
      for (int i = 0; i < levels.length; i++) {
        double height = Repetition.mean(rest[i]);
        for (int cell = 0; cell < CELLS; cell++) {
          centred[i][cell] = levels[i][cell] - height;
        }
      }
      return centred;
    }
  }
}
