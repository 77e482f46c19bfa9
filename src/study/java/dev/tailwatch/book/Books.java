package dev.tailwatch.book;

import dev.tailwatch.Given;
import dev.tailwatch.backtest.BacktestScope;
import dev.tailwatch.backtest.TailBacktest;
import dev.tailwatch.cli.Invocation;
import dev.tailwatch.config.Settings;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.ObservationFile;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Observation;
import dev.tailwatch.replay.BacktestRun;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.service.TemporaryFolder;
import dev.tailwatch.stage.SpillFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The books of docs/risk-backtests.md: {@code bin/study books STOCKS INDEX...}. The first file has
 * a column of closes for each stock, and each other the dates and closes of one index.
 */
public final class Books {
  private static final int BOOKS_OF_A_KIND = 5;
  private static final int POSITIONS = 24;

  /** Five positions, one of them short. */
  static final double[] ELLIPTICAL = {3e6, 2e6, -1e6, 1e6, 0.5e6};

  private final Path folder;

  /** How the values of a random book are signed. */
  enum Kind {
    LONG,
    /** Seven of the 24 are short. */
    LONG_SHORT,
    /** Half are short, and the values sum to zero. */
    NEUTRAL
  }

  Books(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] args) throws IOException {
    if (args.length < 2) {
      System.err.println("usage: bin/study books STOCKS INDEX...");
      System.exit(2);
    }
    try (TemporaryFolder scratch = new TemporaryFolder("study")) {
      Books study = new Books(scratch.path());
      List<Observation> stocks = read(Path.of(args[0]));
      study.breaches(
          stocks, Stream.of(args).skip(1).flatMap(it -> read(Path.of(it)).stream()).toList());
      double[] errors = LongStream.range(0, 100).mapToDouble(study::shareError).sorted().toArray();
      System.out.printf(
          Locale.ROOT,
          "%nThe largest error of a share, in 100 elliptical books: median %.3f, worst %.3f%n",
          errors[50],
          errors[99]);
      study.speed();
      study.drift(stocks);
    }
  }

  static List<Observation> read(Path file) {
    List<Observation> all = new ArrayList<>();
    ObservationFile.at(file.toString())
        .read(FileHints.NONE, Limits.DEFAULTS, System.currentTimeMillis(), all::add);
    return all;
  }

  /** A file of market values, or of the quantities that have those values at the last closes. */
  static String book(List<Observation> closes, Kind kind, boolean quantities, long seed) {
    Map<String, Double> last = new TreeMap<>();
    closes.forEach(close -> last.put(close.series(), close.value()));
    Random random = new Random(seed);
    List<String> names = new ArrayList<>(last.keySet());
    Collections.shuffle(names, random);
    double[] values = random.doubles(Math.min(POSITIONS, names.size()), 0.5e6, 2e6).toArray();
    int shorts =
        kind == Kind.LONG ? 0 : values.length * (kind == Kind.NEUTRAL ? 12 : 7) / POSITIONS;
    double factor =
        kind == Kind.NEUTRAL
            ? Arrays.stream(values).skip(shorts).sum() / Arrays.stream(values).limit(shorts).sum()
            : 1;
    StringBuilder text = new StringBuilder(quantities ? "series,quantity\n" : "series,value\n");
    for (int i = 0; i < values.length; i++) {
      double value = i < shorts ? -factor * values[i] : values[i];
      text.append(names.get(i))
          .append(',')
          .append(quantities ? value / last.get(names.get(i)) : value)
          .append('\n');
    }
    return text.toString();
  }

  private Path write(String book) {
    try {
      return Files.writeString(folder.resolve("book.csv"), book);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The result at 1%. */
  BacktestResult backtest(
      List<Observation> closes,
      String book,
      int horizon,
      double drift,
      TailBacktest.Listener listener) {
    Settings settings =
        Given.settings(
                "books.0.file=" + write(book),
                "horizon=" + horizon,
                "estimators.probabilities=0.01")
            .forBooksAlone();
    BookRule rule = settings.books().get(0).withDrift(drift);
    BacktestRun run =
        new BacktestRun(settings::forSeries, List.of(rule), new SpillFile(), BacktestScope.ALL);
    run.tell(listener);
    closes.forEach(run::observe);
    run.finish();
    return run.results().get(0).get(0);
  }

  /** Of the books with the seeds from 0. */
  List<BacktestResult> backtests(List<Observation> closes, Kind kind, int books, int horizon) {
    return IntStream.range(0, books)
        .mapToObj(
            seed ->
                backtest(
                    closes,
                    book(closes, kind, false, 10L * seed + kind.name().length()),
                    horizon,
                    Book.DRIFT,
                    (of, seq, time, value, forecast) -> {}))
        .toList();
  }

  /** Breaches over those promised. */
  static double pooled(
      List<BacktestResult> results, Function<BacktestResult, BacktestResult.Scores> method) {
    return results.stream().mapToDouble(it -> method.apply(it).breaches()).sum()
        / results.stream().mapToDouble(BacktestResult::expectedBreaches).sum();
  }

  private void breaches(List<Observation> stocks, List<Observation> indices) {
    System.out.println(
        "| Books | Breaches at 1% | Least and most | Red | Over ten days | Least and most |"
            + " Historical simulation | EWMA normal |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|");
    List<BacktestResult> daily = new ArrayList<>();
    List<BacktestResult> tenDay = new ArrayList<>();
    for (String group : List.of("long", "long-short", "neutral", "long indices")) {
      Kind kind = Kind.valueOf(group.split(" ", -1)[0].toUpperCase(Locale.ROOT).replace('-', '_'));
      List<Observation> closes = group.endsWith("indices") ? indices : stocks;
      List<BacktestResult> one = backtests(closes, kind, BOOKS_OF_A_KIND, 1);
      List<BacktestResult> ten = backtests(closes, kind, BOOKS_OF_A_KIND, 10);
      row(group, one, ten);
      daily.addAll(one);
      tenDay.addAll(ten);
    }
    row("all", daily, tenDay);
  }

  private static void row(String name, List<BacktestResult> daily, List<BacktestResult> tenDay) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %d of %d | %s | %.2f | %.2f |%n",
        name,
        ratios(daily),
        daily.stream()
            .filter(it -> it.tailwatch().basel().worstZone() == Forecast.Zone.RED)
            .count(),
        daily.size(),
        ratios(tenDay),
        pooled(daily, BacktestResult::historicalSimulation),
        pooled(daily, BacktestResult::ewmaNormal));
  }

  private static String ratios(List<BacktestResult> results) {
    DoubleSummaryStatistics each =
        results.stream()
            .mapToDouble(it -> pooled(List.of(it), BacktestResult::tailwatch))
            .summaryStatistics();
    return String.format(
        Locale.ROOT,
        "%.2f | %.2f, %.2f",
        pooled(results, BacktestResult::tailwatch),
        each.getMin(),
        each.getMax());
  }

  /** What {@link Book#DRIFT} costs in accuracy, and saves in time. */
  private void drift(List<Observation> stocks) {
    System.out.printf(
        "%n| Valued again after a drift of | Median error of the 99%% level | One day in 100 |"
            + " Seconds |%n|--:|--:|--:|--:|%n");
    String book = book(stocks, Kind.LONG_SHORT, true, 0);
    List<Double> exact = new ArrayList<>();
    for (double drift : new double[] {0, Book.DRIFT, 0.05}) {
      List<Double> levels = drift == 0 ? exact : new ArrayList<>();
      long began = System.nanoTime();
      backtest(
          stocks,
          book,
          1,
          drift,
          (of, seq, time, value, forecast) -> levels.add(forecast.risk().get(0).quantile()));
      double seconds = (System.nanoTime() - began) / 1e9;
      double[] errors =
          IntStream.range(0, exact.size())
              .mapToDouble(i -> 100 * Math.abs(levels.get(i) / exact.get(i) - 1))
              .sorted()
              .toArray();
      System.out.printf(
          Locale.ROOT,
          "| %.0f%% | %.1f%% | %.1f%% | %.1f |%n",
          100 * drift,
          errors[errors.length / 2],
          errors[errors.length * 99 / 100],
          seconds);
    }
  }

  /** The largest distance of a share from the formula, after 5000 days. */
  double shareError(long seed) {
    Settings settings = Given.settings("books.0.file=" + write(Market.book("value", ELLIPTICAL)));
    Replay replay =
        new Replay(
            name -> settings.forSeries(name).unwatched(),
            settings.plan(),
            new SpillFile(),
            record -> {});
    new Market(ELLIPTICAL.length, 5000, seed).observations(0, 5000).forEach(replay::observe);
    replay.finish(true);
    double[] truth = Market.shares(ELLIPTICAL);
    return replay.books().get(0).review().orElseThrow().positions().stream()
        .mapToDouble(it -> Math.abs(it.share() - truth[Integer.parseInt(it.series().substring(1))]))
        .max()
        .orElseThrow();
  }

  /** The commands themselves, on one file, by the processor time of their thread. */
  private void speed() throws IOException {
    Market market = new Market(500, 20 * 261, 1);
    String prices = market.write(folder.resolve("prices.csv")).toString();
    double[] values = new Random(1).doubles(500, -1e6, 2e6).toArray();
    double singles = seconds("backtest", prices, "--transform=log-return", "--tail=lower");
    System.out.printf(
        Locale.ROOT,
        "%n| A backtest over 20 years of | Seconds | Ratio |%n|---|--:|--:|%n| 500 single series |"
            + " %.1f | 1 |%n",
        singles);
    for (String column : List.of("value", "quantity")) {
      double book = seconds("backtest", prices, "--book=" + write(Market.book(column, values)));
      System.out.printf(
          Locale.ROOT, "| a book of 500, by %s | %.1f | %.2f |%n", column, book, book / singles);
    }
  }

  private static double seconds(String... command) throws IOException {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long began = threads.getCurrentThreadCpuTime();
    Invocation run = Invocation.of(command);
    if (run.status() != 0) {
      throw new IOException(run.err());
    }
    return (threads.getCurrentThreadCpuTime() - began) / 1e9;
  }
}
