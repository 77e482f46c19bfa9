package dev.tailwatch.study;

import dev.tailwatch.detect.Measure;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.Zoo;
import dev.tailwatch.study.ShapeRun.Alarm;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * The share of each budget that false shifts of γ and θ use up, over the test processes: {@code
 * bin/study shape-budgets [MILLIONS [SEED]]}, with at most so many million values of each.
 */
public final class ShapeBudgets {
  /** A process runs for at most so many periods. */
  private static final int PERIODS = 200;

  private ShapeBudgets() {}

  public static void main(String[] args) {
    double most = 1e6 * (args.length > 0 ? Double.parseDouble(args[0]) : 30);
    SplittableRandom seeds = new SplittableRandom(args.length > 1 ? Long.parseLong(args[1]) : 1929);
    System.out.println(
        "| One in | Allowed | γ | θ | Worst process: γ | θ |\n|--:|--:|--:|--:|--:|--:|");
    for (double period : new double[] {2500, 25_000, 250_000, 2_500_000, 10_000_000}) {
      long n = (long) Math.min(most, PERIODS * period);
      long[] totals = new long[2];
      long[] worst = new long[2];
      for (Model model : Zoo.ALL) {
        List<Alarm> alarms = ShapeRun.of(model.stream(seeds.nextLong()), n, period);
        for (int i = 0; i < 2; i++) {
          long count = ShapeRun.count(alarms, i == 0 ? Measure.HEAVINESS : Measure.CLUSTERING);
          totals[i] += count;
          worst[i] = Math.max(worst[i], count);
        }
      }
      double allowed = n / period;
      System.out.printf(
          Locale.ROOT,
          "| %,.0f | %.0f | %d | %d | %d of %.0f | %d of %.0f |%n",
          period,
          allowed * Zoo.ALL.size(),
          totals[0],
          totals[1],
          worst[0],
          allowed,
          worst[1],
          allowed);
    }
  }
}
