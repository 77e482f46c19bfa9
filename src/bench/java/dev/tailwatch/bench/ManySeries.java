package dev.tailwatch.bench;

import com.sun.management.OperatingSystemMXBean;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.streams.Job;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * Telemetry: many series that report in turn, one value each. The arguments name the parts to run;
 * without any, all do.
 *
 * <ul>
 *   <li>{@code new}: the rate on a backlog of 20,000 series against that of 100, from empty state
 *   <li>{@code aged}: the same with all histories full; needs a heap of 4 GB
 *   <li>{@code bytes}: what the changelog takes when no commit finds two values of a series
 * </ul>
 */
public final class ManySeries {
  private static final int FEW = 100;
  private static final int MANY = 20_000;

  /** 250 values of each of the many, by when all are loaded and have had an estimate. */
  private static final int WARM_RECORDS = 250 * MANY;

  private static final int TIMED_RECORDS = 6_000_000;
  private static final long START_MILLIS =
      System.currentTimeMillis() - (WARM_RECORDS + TIMED_RECORDS) / FEW * Rig.REPORT_MILLIS;
  private static final int ROUNDS = Integer.getInteger("rounds", 3);

  private static final int SPARSE_SERIES = 1000;

  /** One whole interval between estimates by count, and several between checkpoints. */
  private static final int SPARSE_REPORTS = 250;

  private record Speed(double perSecond, double cpuMicros) {}

  private ManySeries() {}

  public static void main(String[] args) throws Exception {
    List<String> parts = args.length == 0 ? List.of("new", "aged", "bytes") : List.of(args);
    try (Rig rig = new Rig()) {
      if (parts.contains("new") || parts.contains("aged")) {
        rates(rig, parts);
      }
      if (parts.contains("bytes")) {
        Rig.row("%n| Characters in a name | Changelog bytes an observation |%n|--:|--:|");
        bytes(rig, "short", Rig.names(SPARSE_SERIES));
        bytes(rig, "long", prometheusNames());
      }
    }
  }

  private static void rates(Rig rig, List<String> parts) throws Exception {
    Rig.row(
        "| State at the start | 100 series, records/s | 20,000 series, records/s | Ratio (median;"
            + " range) | CPU µs a record, 100 and 20,000 |");
    Rig.row("|---|--:|--:|--:|--:|");
    if (parts.contains("new")) {
      compare(rig, "new", null);
    }
    if (parts.contains("aged")) {
      compare(rig, "aged", new AgedFleet(START_MILLIS));
    }
  }

  private static void compare(Rig rig, String state, @Nullable AgedFleet aged) throws Exception {
    double[][] columns = new double[5][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      Speed few = speed(rig, state + "-few-" + round, FEW, aged);
      Speed many = speed(rig, state + "-many-" + round, MANY, aged);
      columns[0][round] = few.perSecond();
      columns[1][round] = many.perSecond();
      columns[2][round] = many.perSecond() / few.perSecond();
      columns[3][round] = few.cpuMicros();
      columns[4][round] = many.cpuMicros();
      System.err.println("round " + (round + 1) + ": " + few + " against " + many);
    }
    Rig.row(
        "| %s | %,.0f | %,.0f | %s | %.1f, %.1f |",
        state,
        StatUtils.percentile(columns[0], 50),
        StatUtils.percentile(columns[1], 50),
        Rig.medianAndRange(columns[2]),
        StatUtils.percentile(columns[3], 50),
        StatUtils.percentile(columns[4], 50));
  }

  /**
   * The backlog appears at once, when all before it is saved, and is timed until it is saved too.
   * So no work that was put off is left out, and none is carried in.
   */
  private static Speed speed(Rig rig, String name, int series, @Nullable AgedFleet aged)
      throws Exception {
    Job job = rig.job(name, name);
    List<String> names = Rig.names(series);
    int warmRounds = WARM_RECORDS / series;
    rig.fill(name, names, warmRounds, START_MILLIS, Rig.REPORT_MILLIS);
    long stored = 0;
    if (aged != null) {
      aged.seed(rig, job, series);
      stored = AgedFleet.observationsOf(series);
    }
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    try (Rig.Running running = Rig.Running.start(job)) {
      secondsWhenSaved(running, WARM_RECORDS, stored);
      long start = START_MILLIS + warmRounds * Rig.REPORT_MILLIS;
      rig.fillAtOnce(name, names, TIMED_RECORDS / series, start, Rig.REPORT_MILLIS);
      double from = System.nanoTime() / 1e9;
      long cpuBefore = system.getProcessCpuTime();
      double to = secondsWhenSaved(running, WARM_RECORDS + TIMED_RECORDS, stored);
      return new Speed(
          TIMED_RECORDS / (to - from),
          (system.getProcessCpuTime() - cpuBefore) / 1000.0 / TIMED_RECORDS);
    } finally {
      rig.deleteTopics(job);
    }
  }

  private static double secondsWhenSaved(Rig.Running running, long records, long stored)
      throws InterruptedException {
    Rig.secondsAt(running::records, records);
    // Listing the series takes a while, and so is done seldom.
    while (running.service().summaries().stream().mapToLong(SeriesSummary::seq).sum()
        < stored + records) {
      Thread.sleep(100);
    }
    return System.nanoTime() / 1e9;
  }

  /** Series with full windows that report as {@link Rig#LIVE} has it. */
  private static void bytes(Rig rig, String topic, List<String> names) throws Exception {
    int history = 5250;
    long start = System.currentTimeMillis() - (history + SPARSE_REPORTS) * Rig.REPORT_MILLIS;
    long total = rig.fill(topic, names, history, start, Rig.REPORT_MILLIS);
    Job job = rig.job(topic, topic, Rig.LIVE);
    try (Rig.Running running = Rig.Running.start(job)) {
      Rig.secondsAt(running::records, total);
      TimeUnit.SECONDS.sleep(3);
      long before = rig.changelogBytes(topic);
      for (int report = history; report < history + SPARSE_REPORTS; report++) {
        total += rig.fill(topic, names, 1, start + report * Rig.REPORT_MILLIS, 0);
        // Waiting for each round keeps two from sharing a commit when the machine is busy.
        Rig.secondsAt(running::records, total);
        Thread.sleep(Rig.LIVE_PERIOD_MILLIS);
      }
      TimeUnit.SECONDS.sleep(1);
      Rig.row(
          "| %d | %.1f |",
          names.get(0).length(),
          (double) (rig.changelogBytes(topic) - before) / SPARSE_REPORTS / names.size());
    }
  }

  private static List<String> prometheusNames() {
    Random random = new Random(1);
    return IntStream.range(0, SPARSE_SERIES)
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    "http_request_duration_seconds{cluster=\"eu-west-1\",instance=\"10.0.%03d.%03d:8080\","
                        + "namespace=\"shop\",pod=\"checkout-%010x-%05x\",route=\"/v1/orders/%02d\"}",
                    random.nextInt(256),
                    random.nextInt(256),
                    random.nextLong(1L << 40),
                    random.nextInt(1 << 20),
                    i % 100))
        .toList();
  }
}
