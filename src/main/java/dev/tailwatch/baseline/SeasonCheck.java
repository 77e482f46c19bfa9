package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.CELLS;
import static dev.tailwatch.baseline.CycleClock.HOUR;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Tells whether past cycles still agree with the season in force, or with there being none. It puts
 * {@link SeasonChoice}'s own tests to the residuals, on weaker evidence than a fit asks for.
 * Fitting every time instead makes learning a steady series five to eight times as dear.
 */
final class SeasonCheck {
  private static final int HOURS = CELLS / HOUR;

  /** The level must hold in so many of the newest cycles: each weekday once. */
  private static final int RECENT = 7;

  /** Residuals are winsorised at so many spreads, since the tests assume light tails. */
  private static final double FARTHEST = 3;

  /** With fewer, the mean of an hour hides a pattern that would matter. */
  private static final int LEAST_CELLS_AN_HOUR = HOUR / 2;

  /** If a larger share of the cells lies beyond, too little is left to judge. */
  private static final double MOST_FAR = 0.2;

  /** The chance at which a test calls for a fit: ten times that at which a fit accepts a season. */
  private static final double CHANCE = 10 * SeasonChoice.TO_ACCEPT;

  /** The normal deviate of that chance. */
  private static final double DEVIATE = 3.1;

  /** Student's t at that chance for any one of the 288 cells, over 21 cycles. */
  private static final double DEVIATE_OF_A_CELL = 6;

  /**
   * A fit smooths, and so leaves a pattern that the next would leave too. In deviations of a cell
   * that measured 0.15 to 0.27 on a steep weekly season, at one and at five values a cell.
   */
  private static final double LEFT_BY_A_FIT = 0.25;

  private static final int[] WITHIN_DAY = {1, 4};
  private static final int[] WITHIN_WEEK = {1, 4, HOURS};

  private SeasonCheck() {}

  /** From packed cycles, newest first. */
  static boolean holds(Season season, List<byte[]> packed) {
    boolean flat = season.kind() == Season.Kind.NONE;
    double centre = Robust.median(packed.stream().mapToDouble(Cycle::centreOf).toArray());
    double unit = Robust.median(packed.stream().mapToDouble(Cycle::unitOf).toArray());
    if (!(unit > 0)) {
      return false;
    }

    // Residuals in spreads: levels and spreads by cycle and hour, distances by cycle and cell.
    double[][] levels = new double[packed.size()][];
    double[][] spreads = new double[packed.size()][];
    double[][] distances = new double[packed.size()][CELLS];
    double[][] ofCells = new double[packed.size()][];
    int[] weekdays = new int[packed.size()];
    int cells = 0;
    int far = 0;
    double squares = 0;
    for (int age = 0; age < packed.size(); age++) {
      Cycle cycle = Cycle.unpack(packed.get(age));
      double[] level = cycle.level();
      double[] spread = cycle.scatter();
      weekdays[age] = cycle.weekday();
      if (flat) {
        Profile.FLAT.standardise(level, spread, centre, unit);
      } else {
        season.standardise(cycle.weekday(), level, spread);
      }
      double previous = 0;
      for (int cell = 0; cell < CELLS; cell++) {
        double distance = Math.abs(level[cell]) + spread[cell];
        distances[age][cell] = distance;
        if (!Double.isNaN(distance)) {
          cells++;
          far += distance > FARTHEST ? 1 : 0;
          level[cell] = Robust.clamp(level[cell], -FARTHEST, FARTHEST);
          squares += level[cell] * level[cell];
          // Differences between cells show the spread whatever the level does.
          spread[cell] =
              Math.abs(level[cell] - previous) * Math.sqrt(0.5)
                  + Robust.clamp(spread[cell], 0, FARTHEST);
          previous = level[cell];
        }
      }
      ofCells[age] = level;
      levels[age] = Repetition.blocks(level, HOUR);
      spreads[age] = Repetition.blocks(spread, HOUR);
    }

    double noise = Repetition.mean(Repetition.means(spreads));
    for (double[] row : spreads) {
      Arrays.setAll(row, hour -> row[hour] / noise);
    }
    double ofFit = flat ? 0 : LEFT_BY_A_FIT * Math.sqrt(squares / cells);
    double least = Math.hypot(SeasonChoice.LEAST_SWING * noise, ofFit);
    double cellsAnHour = (double) cells / filled(levels, levels.length).length;
    UnaryOperator<double[][]> byWeek = rows -> SeasonChoice.byWeek(age -> weekdays[age], rows);
    return cellsAnHour >= LEAST_CELLS_AN_HOUR
        && far <= MOST_FAR * cells
        && noise > 0
        && (flat || !hasLeft(filled(levels, RECENT), squares / cells / cellsAnHour, least))
        && !hasOddCell(ofCells, least)
        && !SeasonChoice.repeats(centred(levels), spreads, WITHIN_DAY, least, CHANCE)
        && !SeasonChoice.repeats(
            byWeek.apply(levels), byWeek.apply(spreads), WITHIN_WEEK, least, CHANCE)
        && Repetition.recurring(distances, 1, CHANCE).isEmpty()
        && Repetition.recurring(byWeek.apply(distances), 1, CHANCE).isEmpty();
  }

  /** Whether one cell is always off, as where a job has ended whose wide spread hides that. */
  private static boolean hasOddCell(double[][] rows, double least) {
    double[] means = Repetition.means(rows);
    double centre = Repetition.mean(means);
    for (int cell = 0; cell < CELLS; cell++) {
      double off = Math.abs(means[cell] - centre);
      int count = 0;
      double squares = 0;
      for (int age = 0; off > least && age < rows.length; age++) {
        double rest = rows[age][cell] - means[cell];
        count += Double.isNaN(rest) ? 0 : 1;
        squares += Double.isNaN(rest) ? 0 : rest * rest;
      }
      if (2 * count > rows.length
          && off > DEVIATE_OF_A_CELL * Math.sqrt(squares / (count - 1) / count)) {
        return true;
      }
    }
    return false;
  }

  /** Whether hours lie further from the season than their variance by chance accounts for. */
  private static boolean hasLeft(double[] hours, double byChance, double least) {
    double excess = StatUtils.sumSq(hours) / hours.length - byChance;
    return excess > least * least + DEVIATE * byChance * Math.sqrt(2.0 / hours.length);
  }

  /** The hours with data in so many of the newest cycles. */
  private static double[] filled(double[][] levels, int cycles) {
    return Arrays.stream(levels, 0, cycles)
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isFinite)
        .toArray();
  }

  /** Each row less its mean. */
  private static double[][] centred(double[][] rows) {
    double[][] centred = new double[rows.length][HOURS];
    for (int age = 0; age < rows.length; age++) {
      double[] row = rows[age];
      double mean = Repetition.mean(row);
      Arrays.setAll(centred[age], hour -> row[hour] - mean);
    }
    return centred;
  }
}
