package dev.tailwatch.detect;

import dev.tailwatch.Given;
import dev.tailwatch.process.Model;
import dev.tailwatch.window.Pace;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Measures what the numbers in {@link Dependence}, {@link ChangeScan} and {@link Pane} stand for,
 * and prints the tables of docs/constants.md. Arguments: panes a process, seed.
 */
public final class LevelConstants {
  private static final List<String> MODELS =
      List.of(
          "student:4",
          "pareto:0.5",
          "lognormal",
          "garch",
          "garch:0.08,0.9,df=6",
          "max-ar:0.5",
          "ar:0.9");

  /** Skewness is read off this quantile, since it is the far tails that raise alerts. */
  private static final double FAR = 0.999;

  /** Alarms a million, high enough for them to be counted. */
  private static final int BUDGET = 10;

  private final int panes;
  private final long seed;

  private LevelConstants(int panes, long seed) {
    this.panes = panes;
    this.seed = seed;
  }

  public static void main(String[] args) {
    LevelConstants study =
        new LevelConstants(
            args.length > 0 ? Integer.parseInt(args[0]) : 40_000,
            args.length > 1 ? Long.parseLong(args[1]) : 1);
    study.scores();
    study.tests();
    refutals();
  }

  /** What the panes of one process gave. */
  private record Sample(
      DescriptiveStatistics serial, DescriptiveStatistics level, double degree, double inflated) {}

  private Sample sample(String model, int count) {
    DoubleSupplier values = Model.parse(model).stream(seed);
    double[][] columns = new double[4][count];
    PaneLog log = new PaneLog();
    LevelScale scale = new LevelScale();
    Dependence dependence = new Dependence();
    double[] work = new double[PaneLog.CAPACITY];
    for (int i = -PaneLog.CAPACITY; i < count; i++) {
      Pane pane = Pane.of(next(values));
      log.add(pane);
      dependence.add(pane);
      if (i >= 0) {
        log.fit(scale, work);
        columns[0][i] = pane.serial;
        columns[1][i] = scale.score(pane.high);
        columns[2][i] = dependence.degree();
        columns[3][i] = dependence.inflation() > 1 ? 1 : 0;
      }
    }
    return new Sample(
        finite(columns[0]),
        finite(columns[1]),
        finite(columns[2]).getMean(),
        finite(columns[3]).getMean());
  }

  private void scores() {
    head(
        "Process",
        "Serial: mean",
        "deviation",
        "Degree",
        "Inflated",
        "Level: deviation",
        "skewness up",
        "down");
    for (String model : MODELS) {
      Sample each = sample(model, panes);
      row(
          "`" + model + "`",
          "%.3f | %.3f | %.2f | %.3f | %.2f | %.2f (%.2f) | %.2f (%.2f)",
          each.serial().getMean(),
          each.serial().getStandardDeviation(),
          each.degree(),
          each.inflated(),
          each.level().getStandardDeviation(),
          skewness(each.level(), true),
          ChangeScan.skewness(true, each.degree()),
          skewness(each.level(), false),
          ChangeScan.skewness(false, each.degree()));
    }
  }

  /** The skewness at which the first Cornish–Fisher term gives the far quantile of one side. */
  private static double skewness(DescriptiveStatistics scores, boolean up) {
    double z = new NormalDistribution().inverseCumulativeProbability(FAR);
    double quantile = scores.getPercentile(100 * (up ? FAR : 1 - FAR));
    return 6
        * (Math.abs(quantile - scores.getMean()) / scores.getStandardDeviation() - z)
        / (z * z - 1);
  }

  /** The number of tests that would make the alarms on an unchanging series meet their budget. */
  private void tests() {
    head("Process", "Effective tests", "Alerts");
    AlertSettings settings =
        Given.settings("alerts.false_alarms_per_million=" + BUDGET, "alerts.tail_level.min_ratio=1")
            .forSeries("study")
            .alerts();
    for (String model : List.of("student:4", "pareto:0.5", "lognormal", "garch")) {
      LevelDetector detector = new LevelDetector(settings);
      DoubleSupplier values = Model.parse(model).stream(seed);
      int alarms = 0;
      for (int i = 0; i < panes; i++) {
        for (Shift shift : detector.add(next(values), null, new Pace(1e6, false))) {
          if (shift.phase() == Shift.Phase.BEGAN) {
            alarms++;
          }
        }
      }
      double budget = BUDGET * (double) panes * Pane.SIZE / 1e6;
      row("`" + model + "`", "%.1f | %d", ChangeScan.TESTS * alarms / budget, alarms);
    }
  }

  private static void refutals() {
    BinomialDistribution above = new BinomialDistribution(Pane.SIZE, 0.05);
    head("Values above the 95% quantile", "20 or more", "6 or fewer", "29 or more", "1 or fewer");
    row(
        "One pane in",
        "%,.0f | %,.0f | %,.0f | %,.0f",
        1 / (1 - above.cumulativeProbability(19)),
        1 / above.cumulativeProbability(6),
        1 / (1 - above.cumulativeProbability(28)),
        1 / above.cumulativeProbability(1));
  }

  private static double[] next(DoubleSupplier values) {
    double[] pane = new double[Pane.SIZE];
    Arrays.setAll(pane, i -> values.getAsDouble());
    return pane;
  }

  private static DescriptiveStatistics finite(double[] values) {
    return new DescriptiveStatistics(Arrays.stream(values).filter(Double::isFinite).toArray());
  }

  private static void head(String... titles) {
    System.out.printf(
        "%n| %s |%n|---|%s%n", String.join(" | ", titles), "--:|".repeat(titles.length - 1));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void row(String title, String format, Object... values) {
    System.out.println("| " + title + " | " + String.format(Locale.ROOT, format, values) + " |");
  }
}
