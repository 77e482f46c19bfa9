package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.CELLS;

import dev.tailwatch.state.Stored;
import java.util.Arrays;
import java.util.BitSet;

/** The level and the spread in each cell of like cycles, on the scale of their {@link Cycles}. */
final class Profile {
  /** That of a series without a season. */
  static final Profile FLAT = new Profile(new double[CELLS], constant(1), 0);

  /** Added to a distance before its logarithm is taken, in spreads, so that 0 has one. */
  private static final double LOG_OFFSET = 0.5;

  /** Beside an edge, a value on its wrong side lies at most so many spreads away. */
  private static final double EDGE_SPREADS = 2;

  /**
   * A jump of so many spreads is an edge. It would move a normal 95% quantile by a third of its
   * distance from the median, which is the least fall that counts as a shift.
   */
  private static final double EDGE_JUMP = 0.5;

  /** So is a spread that jumps by this factor, about half of the least that counts as a shift. */
  private static final double EDGE_RATIO = 1.25;

  private final @Stored(1) float[] level = new float[CELLS];
  private final @Stored(2) float[] spread = new float[CELLS];
  private @Stored(3) double meanLevel;
  private @Stored(4) double meanSpread;

  /** The cells that end in an edge. */
  private final BitSet edges = new BitSet(CELLS);

  /**
   * An edge never comes at quite the same time, so the cells beside one get a wider spread. And no
   * spread is finer than the series' resolution.
   */
  private Profile(double[] levels, double[] spreads, double resolution) {
    double levelTotal = 0;
    double spreadTotal = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      double bend = levels[before(cell)] - 2 * levels[cell] + levels[after(cell)];
      double own = Math.max(resolution, spreads[cell]);
      level[cell] = (float) levels[cell];
      spread[cell] = (float) Math.max(own, Math.abs(bend) / EDGE_SPREADS);
      levelTotal += levels[cell];
      spreadTotal += own;
    }
    // A series that mostly rests at one level keeps that as its adjusted value. The mean would move
    // it a little at each fit, which for values that never vary is a change.
    double median = Robust.median(levels);
    boolean rests = 2 * Arrays.stream(levels).filter(each -> each == median).count() > CELLS;
    meanLevel = rests ? (float) median : levelTotal / CELLS;
    meanSpread = spreadTotal / CELLS;
    findEdges();
  }

  /** One that is to be loaded. */
  Profile() {}

  @Stored.AfterLoad
  void findEdges() {
    for (int cell = 0; cell < CELLS; cell++) {
      int next = after(cell);
      double jump = rise(cell) - Robust.minmod(rise(before(cell)), rise(next));
      double narrower = Math.min(spread[cell], spread[next]);
      if (Math.abs(jump) > EDGE_JUMP * narrower
          || Math.max(spread[cell], spread[next]) > EDGE_RATIO * narrower) {
        edges.set(cell);
      }
    }
  }

  /**
   * The spread starts from the {@link NoiseLaw} of the level, which gives it the level's edges.
   * What the distances from the level show beyond that is fitted as a curve of its own.
   */
  static Profile of(Cycles cycles) {
    Cycles aligned = cycles.aligned();
    double[] level = CurveFit.of(aligned.levels());
    Profile unscaled = new Profile(level, constant(1), 0);
    double[][] distances = aligned.all().stream().map(unscaled::distances).toArray(double[][]::new);
    double[] typical = Robust.medians(distances);
    double[] heights = new double[CELLS];
    Arrays.setAll(heights, cell -> level[cell] - cycles.zero());
    NoiseLaw law = NoiseLaw.of(heights, typical);
    double height = Robust.median(heights);
    double[] spread = new double[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
      spread[cell] = law.ratio(heights[cell], height);
      typical[cell] /= spread[cell];
    }
    // A series without noise still has the rounding of its packed cycles.
    double size = Math.max(1e-3, Robust.size(typical));
    Arrays.setAll(spread, cell -> size * spread[cell]);
    double[][] logs = new double[distances.length][CELLS];
    for (int i = 0; i < logs.length; i++) {
      for (int cell = 0; cell < CELLS; cell++) {
        logs[i][cell] = Math.log(LOG_OFFSET + distances[i][cell] / spread[cell]);
      }
    }
    double[] curve = CurveFit.of(logs);
    for (int cell = 0; cell < CELLS; cell++) {
      spread[cell] *= Math.max(LOG_OFFSET / 5, Math.exp(curve[cell]) - LOG_OFFSET);
    }
    return new Profile(level, spread, cycles.resolution());
  }

  /** The root mean square distance of each cell's values from the level. */
  double[] distances(Cycle cycle) {
    double[] distances = new double[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
      double off = cycle.level()[cell] - level[cell];
      distances[cell] = Math.sqrt(off * off + cycle.scatter()[cell] * cycle.scatter()[cell]);
    }
    return distances;
  }

  /** The same in spreads. */
  double[] residuals(Cycle cycle) {
    double[] residuals = distances(cycle);
    Arrays.setAll(residuals, cell -> residuals[cell] / spread[cell]);
    return residuals;
  }

  /** Turns a cycle's cells into spreads from the level, given this profile's scale. */
  void standardise(double[] levels, double[] scatters, double centre, double unit) {
    for (int cell = 0; cell < CELLS; cell++) {
      double perSpread = 1 / (unit * spread[cell]);
      levels[cell] = (levels[cell] - centre - unit * level[cell]) * perSpread;
      scatters[cell] *= perSpread;
    }
  }

  double level(int cell) {
    return level[cell];
  }

  double spread(int cell) {
    return spread[cell];
  }

  /**
   * How much the level rises in a cell's length, on its earlier or its later side. It heads for the
   * neighbour's level, so that a fast series meets no steps, unless an edge lies between them.
   */
  double levelSlope(int cell, boolean later) {
    int from = later ? cell : before(cell);
    return edges.get(from) ? slope(cell) : rise(from);
  }

  /** The same for the spread. */
  double spreadSlope(int cell, boolean later) {
    int from = later ? cell : before(cell);
    return edges.get(from) ? 0 : spread(after(from)) - spread(from);
  }

  /** Whether a cell borders an edge, in a profile where edges are the exception. */
  boolean isAtEdge(int cell) {
    return (edges.get(before(cell)) || edges.get(cell)) && 2 * edges.cardinality() < CELLS;
  }

  /** The gentler of a cell's two slopes, which an edge on one side leaves alone. */
  double slope(int cell) {
    return Robust.minmod(rise(before(cell)), rise(cell));
  }

  /** How far the level of the further neighbour is. */
  double largestRise(int cell) {
    return Math.max(Math.abs(rise(before(cell))), Math.abs(rise(cell)));
  }

  private double rise(int cell) {
    return level(after(cell)) - level(cell);
  }

  private static int before(int cell) {
    return cell == 0 ? CELLS - 1 : cell - 1;
  }

  private static int after(int cell) {
    return cell == CELLS - 1 ? 0 : cell + 1;
  }

  double meanLevel() {
    return meanLevel;
  }

  double meanSpread() {
    return meanSpread;
  }

  private static double[] constant(double value) {
    double[] cells = new double[CELLS];
    Arrays.fill(cells, value);
    return cells;
  }
}
