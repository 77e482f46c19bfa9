package dev.tailwatch.study;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import dev.tailwatch.process.Zoo;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * Alerts by the clock on healthy series, and how soon a slowdown is reported.
 *
 * <pre>
 * bin/study calm rates SECONDS DAYS RUNS [SEED]  alerts a week with the defaults
 * bin/study calm promise PERIOD RUNS [SEED]      alerts against an explicit return period
 * bin/study calm slowdown SECONDS RUNS [SEED]    observations until a threefold latency is reported
 * </pre>
 */
public final class Calm {
  private static final String NO_ESTIMATES = "estimate.every=10000000";
  private static final String LATENCY = "lognormal:sigma=0.5,scale=20.09,shift=20";

  /** The alerts of a seasonal series in its first days are counted apart. */
  private static final int LEARNING_DAYS = 15;

  private Calm() {}

  public static void main(String[] args) {
    double[] numbers = Arrays.stream(args).skip(1).mapToDouble(Double::parseDouble).toArray();
    switch (args.length > 2 ? args[0] : "") {
      case "rates" -> printRates(numbers[0], numbers[1], (int) numbers[2], seed(numbers, 3));
      case "promise" -> printPromise((int) numbers[0], (int) numbers[1], seed(numbers, 2));
      case "slowdown" -> printSlowdown(numbers[0], (int) numbers[1], seed(numbers, 2));
      default ->
          System.err.println(
              "usage: calm rates SECONDS DAYS RUNS | promise PERIOD RUNS | slowdown SECONDS RUNS");
    }
  }

  private static long seed(double[] numbers, int at) {
    return numbers.length > at ? (long) numbers[at] : 1;
  }

  private static void printRates(double step, double days, int runs, long seed) {
    long own = 1000 * seed;
    for (Model model : Zoo.ALL) {
      printRate(
          model.name(),
          model,
          each -> Feed.plain(step, each, NO_ESTIMATES),
          0,
          days,
          runs,
          own += runs);
    }
    for (Rhythm rhythm : List.of(Rhythm.SMOOTH, Rhythm.HUMPS, Rhythm.SQUARE, Rhythm.WEEKENDS)) {
      for (NoiseKind noise :
          step < 1 ? List.of(NoiseKind.MULTIPLIES) : List.of(NoiseKind.values())) {
        Model model = Model.parse(noise == NoiseKind.COUNTS ? "gaussian" : "student:4");
        printRate(
            rhythm + " " + noise,
            model,
            each -> new Feed(rhythm, noise, step, each, NO_ESTIMATES),
            LEARNING_DAYS,
            days,
            runs,
            own += runs);
      }
    }
  }

  private static void printRate(
      String name,
      Model model,
      LongFunction<Feed> feeds,
      int learning,
      double days,
      int runs,
      long seed) {
    long warnings = 0;
    long criticals = 0;
    long shifts = 0;
    long early = 0;
    for (int run = 0; run < runs; run++) {
      Feed feed = feeds.apply(seed + run);
      feed.run(model.stream(seed + run), (long) ((learning + days) * feed.perDay()));
      for (Alert alert : feed.firing) {
        if (alert.seq() <= learning * feed.perDay()) {
          early += alert.severity() == Severity.INFO ? 0 : 1;
          continue;
        }
        boolean event = alert.kind() == Kind.EXTREME_EVENT;
        shifts += event ? 0 : 1;
        warnings += event && alert.severity() == Severity.WARNING ? 1 : 0;
        criticals += event && alert.severity() == Severity.CRITICAL ? 1 : 0;
      }
    }
    double weeks = days * runs / 7;
    print(
        "%-22s warnings %4d (%.2f a week)  critical %3d (%.2f a quarter)  shifts %3d (%.2f a"
            + " month)%s",
        name,
        warnings,
        warnings / weeks,
        criticals,
        criticals * 13 / weeks,
        shifts,
        shifts * 30 / 7.0 / weeks,
        learning == 0
            ? ""
            : String.format(Locale.ROOT, "  while learning %.1f", (double) early / runs));
  }

  private static void printPromise(int period, int runs, long seed) {
    int periods = 50;
    long own = 1000 * seed;
    for (Model model : Zoo.ALL) {
      long events = 0;
      for (int run = 0; run < runs; run++) {
        Feed feed =
            Feed.plain(1, seed + run, NO_ESTIMATES, "alerts.extreme_event.return_period=" + period);
        events +=
            feed.run(model.stream(own++), (long) periods * period)
                .firing(Kind.EXTREME_EVENT, 0)
                .size();
      }
      print("%-22s %.2f times the promise", model, (double) events / periods / runs);
    }
  }

  private static void printSlowdown(double step, int runs, long seed) {
    for (long history : new long[] {240, 1000, 30_000, 1_800_000}) {
      if (history * step < 30 * Feed.DAY) {
        double[] delays =
            IntStream.range(0, runs)
                .mapToDouble(run -> slowdown(step, history + run, seed + run))
                .sorted()
                .toArray();
        print(
            "after %,9d observations: reported at observation %.0f (median), %.0f (slowest of %d)",
            history, delays[runs / 2], delays[runs - 1], runs);
      }
    }
  }

  /** Infinite if it goes unreported for 5000 observations. */
  static double slowdown(double step, long history, long seed) {
    DoubleSupplier latency = Model.parse(LATENCY).stream(seed);
    Feed feed =
        Feed.plain(step, seed, NO_ESTIMATES)
            .run(latency, history)
            .run(() -> 3 * latency.getAsDouble(), 5000);
    return feed.firing.stream()
        .filter(alert -> alert.seq() > history && alert.severity() != Severity.INFO)
        .mapToDouble(alert -> alert.seq() - history)
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static void print(String format, Object... arguments) {
    System.out.println(String.format(Locale.ROOT, format, arguments));
  }
}
