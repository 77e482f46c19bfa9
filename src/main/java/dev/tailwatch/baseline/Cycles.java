package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.CELLS;
import static dev.tailwatch.baseline.CycleClock.HOUR;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;

/**
 * Past cycles, oldest first, on a common scale: distances from {@code centre} in multiples of
 * {@code unit}. So nothing that is fitted to them depends on the unit of the series.
 */
record Cycles(List<Cycle> all, double centre, double unit) {
  /** A cycle at less than this share of the usual level is an outage, not a scaled copy. */
  private static final double LEAST_RATIO = 0.05;

  private static final double FARTHEST = 1e9;
  private static final int HOURS = CELLS / HOUR;

  /** The unit is 0 if the series never varied. */
  static Cycles of(List<Cycle> raw) {
    double[] medians = raw.stream().mapToDouble(cycle -> Robust.median(cycle.level())).toArray();
    double centre = Robust.median(medians);
    double[] sizes = new double[raw.size()];
    double[] distances = new double[CELLS];
    for (int i = 0; i < sizes.length; i++) {
      for (int cell = 0; cell < CELLS; cell++) {
        distances[cell] =
            Math.abs(raw.get(i).level()[cell] - medians[i]) + raw.get(i).scatter()[cell];
      }
      sizes[i] = Robust.size(distances);
    }
    double unit = Robust.quantile(sizes, 0.75);
    List<Cycle> scaled = new ArrayList<>();
    for (Cycle cycle : raw) {
      scaled.add(mapped(cycle, centre, 1 / unit, 0));
    }
    return new Cycles(scaled, centre, unit);
  }

  int size() {
    return all.size();
  }

  /** Where the series' zero lies on this scale. */
  double zero() {
    return -centre / unit;
  }

  double phase() {
    return Robust.median(all.stream().mapToDouble(Cycle::phase).toArray());
  }

  /** The step in which the series moves, such as 1 for a count; 0 if it has none. */
  double resolution() {
    double step = Robust.median(all.stream().mapToDouble(Cycle::resolution).toArray()) / unit;
    return Double.isFinite(step) ? step : 0;
  }

  double[][] levels() {
    return all.stream().map(Cycle::level).toArray(double[][]::new);
  }

  Cycles where(Predicate<Cycle> wanted) {
    return new Cycles(all.stream().filter(wanted).toList(), centre, unit);
  }

  /** For each cycle, the median level of each hour. */
  double[][] hourly() {
    double[][] hourly = new double[size()][HOURS];
    for (int i = 0; i < size(); i++) {
      double[] level = all.get(i).level();
      Arrays.setAll(hourly[i], hour -> Robust.quantile(level, hour * HOUR, (hour + 1) * HOUR, 0.5));
    }
    return hourly;
  }

  /** These cycles without their trend. What sets one weekday apart from another stays. */
  Cycles detrended() {
    return aligned(true);
  }

  /** These cycles at one height, so that only their shapes differ. */
  Cycles aligned() {
    return aligned(false);
  }

  /**
   * Brings the height of each cycle, or of the week around it, to that of the last seven. Heights
   * differ by a sum or by a factor, whichever fits better.
   */
  private Cycles aligned(boolean byWeek) {
    double[][] hourly = hourly();
    double[] usual = Robust.medians(hourly);
    double zero = zero();
    double[] sums = new double[size()];
    double[] factors = new double[size()];
    double advantage = 0;
    for (int i = 0; i < size(); i++) {
      double[] own = hourly[i];
      double[] gaps = new double[HOURS];
      Arrays.setAll(gaps, hour -> own[hour] - usual[hour]);
      double sum = Robust.median(gaps);
      double[] ratios = new double[HOURS];
      Arrays.setAll(ratios, hour -> (own[hour] - zero) / (usual[hour] - zero));
      double factor = Robust.median(ratios);
      for (int hour = 0; hour < HOURS; hour++) {
        if (Double.isFinite(gaps[hour])) {
          advantage +=
              Math.abs(gaps[hour] - sum)
                  - Math.abs(gaps[hour] - (factor - 1) * (usual[hour] - zero));
        }
      }
      sums[i] = sum;
      factors[i] = factor;
    }
    boolean multiply = advantage > 0 && Arrays.stream(usual).noneMatch(level -> level <= zero);
    double[] heights = multiply ? factors : sums;
    double typical =
        byWeek
            ? ofWeek(heights, size() - 1)
            : Robust.quantile(heights, Math.max(0, size() - 7), size(), 0.5);
    double[] slopes = slopes(heights, multiply, usual);
    List<Cycle> aligned = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      double height = byWeek ? ofWeek(heights, i) : heights[i];
      Cycle cycle =
          !multiply
              ? mapped(all.get(i), height, 1, typical)
              : mapped(
                  all.get(i), zero, height > LEAST_RATIO * typical ? typical / height : 1, zero);
      // The trend goes on within a cycle too, where it would pass for a sawtooth.
      double step = Math.exp(-slopes[i] / CELLS);
      double factor = Math.exp(slopes[i] / 2);
      for (int cell = 0; cell < CELLS; cell++, factor *= step) {
        double level = cycle.level()[cell];
        cycle.level()[cell] =
            multiply
                ? zero + factor * (level - zero)
                : level - slopes[i] * ((double) cell / CELLS - 0.5);
        cycle.scatter()[cell] *= multiply ? factor : 1;
      }
      aligned.add(cycle);
    }
    return new Cycles(aligned, centre, unit);
  }

  /**
   * The median height of the week around a cycle. Each weekday counts once, by its nearest day, so
   * that weekends do not gain the majority where days are missing.
   */
  private double ofWeek(double[] heights, int centre) {
    double[] ofWeekday = new double[7];
    long[] nearest = new long[7];
    Arrays.fill(ofWeekday, Double.NaN);
    Arrays.fill(nearest, Long.MAX_VALUE);
    for (int i = 0; i < size(); i++) {
      int weekday = all.get(i).weekday();
      long apart = Math.abs(all.get(i).number() - all.get(centre).number());
      if (apart <= nearest[weekday]) {
        nearest[weekday] = apart;
        ofWeekday[weekday] = heights[i];
      }
    }
    return Robust.median(ofWeekday);
  }

  /**
   * The rise of the height over each cycle, or of its logarithm: the median over the week around
   * it. One or two rises may be a step, so they count only as far as the cycles' own ends show
   * them.
   */
  private double[] slopes(double[] heights, boolean multiply, double[] usual) {
    DoubleUnaryOperator scale = multiply ? Math::log : DoubleUnaryOperator.identity();
    double[] rises = new double[size() - 1];
    Arrays.setAll(
        rises,
        i ->
            (scale.applyAsDouble(heights[i + 1]) - scale.applyAsDouble(heights[i]))
                / (all.get(i + 1).number() - all.get(i).number()));
    double origin = multiply ? zero() : 0;
    double across =
        scale.applyAsDouble(usual[HOURS - 1] - origin) - scale.applyAsDouble(usual[0] - origin);
    double[] slopes = new double[size()];
    for (int i = 0; i < size(); i++) {
      int from = Math.max(0, Math.min(i - 3, rises.length - 7));
      double slope = Robust.quantile(rises, from, Math.min(rises.length, from + 7), 0.5);
      slopes[i] =
          Double.isNaN(slope)
              ? 0
              : rises.length < 3 ? Robust.minmod(slope, across * HOURS / (HOURS - 1)) : slope;
    }
    return slopes;
  }

  /** Each level x becomes to + factor (x − from). */
  private static Cycle mapped(Cycle cycle, double from, double factor, double to) {
    double[] level = new double[CELLS];
    double[] scatter = new double[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
      level[cell] = Robust.clamp(to + factor * (cycle.level()[cell] - from), -FARTHEST, FARTHEST);
      scatter[cell] = Robust.clamp(factor * cycle.scatter()[cell], 0, FARTHEST);
    }
    return cycle.with(level, scatter);
  }
}
