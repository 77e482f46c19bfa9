package dev.tailwatch.study;

import static dev.tailwatch.model.Alert.Kind.CLUSTERING;
import static dev.tailwatch.model.Alert.Kind.TAIL_HEAVINESS;
import static dev.tailwatch.model.Alert.Kind.TAIL_LEVEL;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.process.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;

/**
 * Shifts on daily values, beside those on a fast series: {@code bin/study shifts [RUNS [SEED
 * [FILE...]]]}. Each file has a header, and then a date and a close on each line.
 */
public final class Shifts {
  private static final List<Kind> KINDS = List.of(TAIL_HEAVINESS, CLUSTERING, TAIL_LEVEL);
  private static final long DAY = 86_400_000_000L;

  /** Weekdays, from Monday 5 January 1976. */
  static final LongUnaryOperator DAILY = seq -> (2195 + seq / 5 * 7 + seq % 5) * DAY;

  private static final LongUnaryOperator ROWS = seq -> seq * 1_000_000;
  private static final double DECADE = 2609;
  private static final int YEAR = 261;

  /** Student 2 at the 90% quantile of Student 4. */
  private static final String STUDENT_2 = "student:2,scale=0.8131";

  private static final String GARCH = "garch:0.08,0.9,df=6";

  private final int runs;
  private final SplittableRandom seeds;

  Shifts(int runs, long seed) {
    this.runs = runs;
    seeds = new SplittableRandom(seed);
  }

  public static void main(String[] args) throws IOException {
    Shifts study =
        new Shifts(
            args.length > 0 ? Integer.parseInt(args[0]) : 500,
            args.length > 1 ? Long.parseLong(args[1]) : 20_081_015);
    if (study.runs > 0) {
      study.simulations();
    }
    if (args.length > 2) {
      markets(Arrays.stream(args).skip(2).map(Path::of).toList());
    }
  }

  private void simulations() {
    print("| Median delay | Student 4 → 2 | θ 1 → 0.5 |%n|---|--:|--:|");
    print(
        "| Daily, after 3000 to 4000 | %.0f | %.0f |",
        delay("student:4", STUDENT_2, TAIL_HEAVINESS, DAILY, 3000),
        delay("frechet:1", "max-ar:0.5", CLUSTERING, DAILY, 3000));
    print(
        "| Fast, after 10,000 to 11,000 | %.0f | %.0f |",
        delay("student:4", STUDENT_2, TAIL_HEAVINESS, ROWS, 10_000),
        delay("frechet:1", "max-ar:0.5", CLUSTERING, ROWS, 10_000));
    print("%n| False alerts in ten years | γ | θ | Level |%n|---|--:|--:|--:|");
    for (String model : List.of("student:3", "student:4", "garch", GARCH, "garch:0.1,0.88")) {
      double[] rates = falseAlerts(model);
      print("| `%s` | %.2f | %.2f | %.2f |", model, rates[0], rates[1], rates[2]);
    }
    print("%n| γ or θ shifts within a year of | Student 4 | GARCH(0.08, 0.9) |%n|---|--:|--:|");
    for (String change :
        List.of("scale=1", "scale=1.5", "scale=3", "scale=100", "scale=0.3", "shift=14")) {
      print(
          "| `%s` | %.0f%% | %.0f%% |",
          change, 100 * mistaken("student:4", change), 100 * mistaken(GARCH, change));
    }
  }

  /** The median over all runs; infinite if half have no alert within 3000 observations. */
  double delay(String from, String to, Kind kind, LongUnaryOperator times, int calm) {
    double[] delays = new double[runs];
    for (int run = 0; run < runs; run++) {
      long at = calm + (long) seeds.nextInt(1000);
      delays[run] =
          changed(from, to, at, 3000, times).stream()
              .filter(alert -> alert.kind() == kind && alert.direction() == Alert.Direction.UP)
              .mapToDouble(alert -> (double) (alert.seq() - at))
              .findFirst()
              .orElse(Double.POSITIVE_INFINITY);
    }
    Arrays.sort(delays);
    return delays[runs / 2];
  }

  /** Of each kind in ten years, on series of 30 years. */
  double[] falseAlerts(String model) {
    List<Alert> alerts = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      alerts.addAll(firing(Model.parse(model).stream(seeds.nextLong()), 3 * (long) DECADE, DAILY));
    }
    return KINDS.stream().mapToDouble(kind -> count(alerts, kind) / (3.0 * runs)).toArray();
  }

  /** The share of runs in which γ or θ shifts in the year after a model's parameter changed. */
  double mistaken(String model, String change) {
    int mistaken = 0;
    for (int run = 0; run < runs; run++) {
      List<Alert> alerts =
          changed(model, model + "," + change, 3000L + seeds.nextInt(1000), YEAR, DAILY);
      mistaken += count(alerts, TAIL_HEAVINESS) + count(alerts, CLUSTERING) > 0 ? 1 : 0;
    }
    return (double) mistaken / runs;
  }

  private List<Alert> changed(String from, String to, long at, int more, LongUnaryOperator times) {
    DoubleSupplier values = Model.parse(from).streamUntil(at, Model.parse(to), seeds.nextLong());
    return firing(values, at + more, times).stream().filter(alert -> alert.seq() > at).toList();
  }

  private static List<Alert> firing(DoubleSupplier values, long n, LongUnaryOperator times) {
    List<Alert> alerts = new ArrayList<>();
    SeriesMonitor monitor = AlertRun.monitor(SeriesSettings.DEFAULTS, alerts::add);
    for (long seq = 1; seq <= n; seq++) {
      monitor.observe(times.applyAsLong(seq), values.getAsDouble());
    }
    return alerts;
  }

  /** The shifts in the losses of one market, and the days of its first and last close. */
  record Market(String name, LocalDate first, LocalDate last, List<Alert> shifts) {
    static Market of(Path file) throws IOException {
      List<String[]> rows =
          Files.readAllLines(file).stream().skip(1).map(line -> line.split(",", -1)).toList();
      List<Alert> alerts = new ArrayList<>();
      SeriesMonitor monitor =
          AlertRun.monitor(
              Given.settings("transform=log-return", "tail=lower").forSeries(""), alerts::add);
      rows.forEach(row -> monitor.observe(day(row).toEpochDay() * DAY, Double.parseDouble(row[1])));
      alerts.removeIf(alert -> !KINDS.contains(alert.kind()));
      String name = file.getFileName().toString().replace(".csv", "");
      return new Market(name, day(rows.get(0)), day(rows.get(rows.size() - 1)), alerts);
    }

    double decades() {
      return (last.toEpochDay() - first.toEpochDay()) / 3652.0;
    }
  }

  /** The shifts of a kind in ten years, over all the markets. */
  static double rate(List<Market> markets, Kind kind) {
    return markets.stream().mapToDouble(market -> count(market.shifts(), kind)).sum()
        / markets.stream().mapToDouble(Market::decades).sum();
  }

  private static void markets(List<Path> files) throws IOException {
    print("%n| Market | Years | γ | θ | Level |%n|---|---|---|---|---|");
    List<Market> markets = new ArrayList<>();
    for (Path file : files) {
      Market market = Market.of(file);
      markets.add(market);
      print(
          "| %s | %tY–%tY | %s |",
          market.name(),
          market.first(),
          market.last(),
          KINDS.stream()
              .map(kind -> months(market.shifts(), kind))
              .collect(Collectors.joining(" | ")));
    }
    print(
        "| In ten years | | %.2f | %.2f | %.2f |",
        KINDS.stream().map(kind -> rate(markets, kind)).toArray());
  }

  private static LocalDate day(String[] row) {
    return LocalDate.parse(row[0]);
  }

  /** A shift for the better is in brackets. */
  private static String months(List<Alert> alerts, Kind kind) {
    return alerts.stream()
        .filter(alert -> alert.kind() == kind)
        .map(
            alert ->
                String.format(
                    Locale.ROOT,
                    alert.direction() == Alert.Direction.UP ? "%1$tY-%1$tm" : "(%1$tY-%1$tm)",
                    alert.time().atOffset(ZoneOffset.UTC)))
        .collect(Collectors.joining(", "));
  }

  private static long count(List<Alert> alerts, Kind kind) {
    return alerts.stream().filter(alert -> alert.kind() == kind).count();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
