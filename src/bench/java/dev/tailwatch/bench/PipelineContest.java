package dev.tailwatch.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.Launched;
import dev.tailwatch.ReleaseJar;
import dev.tailwatch.cli.Main;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.RecordJson;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A release's service and this build's, each in a process of its own, on one broker. They take the
 * same values of 1000 series with full windows, in turns: first as backlogs, then live with one
 * value a series in a commit.
 */
final class PipelineContest {
  private static final int GROUP_SIZE = 50;
  private static final List<String> NAMES =
      IntStream.range(0, Integer.getInteger("series", 1000))
          .mapToObj(i -> Rig.name(i) + "@" + i / GROUP_SIZE)
          .toList();
  private static final int ROUNDS = Integer.getInteger("rounds", 8);

  private static final int ESTIMATE_EVERY = 250;

  // Values a series.
  private static final int HISTORY = 21 * ESTIMATE_EVERY;
  private static final int BACKLOG = Integer.getInteger("estimates", 8) * ESTIMATE_EVERY;
  private static final int LIVE_REPORTS = Integer.getInteger("reports", ESTIMATE_EVERY);

  private static final long START_MILLIS =
      System.currentTimeMillis()
          - (HISTORY + (ROUNDS + 1L) * BACKLOG + LIVE_REPORTS + 1) * Rig.REPORT_MILLIS;
  private static final List<String> JVM = List.of("-Xms1g", "-Xmx1g");

  /** Estimates then come by count alone, and so tell when every value has been worked on. */
  private static final String[] ON_BACKLOG = {Rig.UNCOMPACTED, "estimate.after=0s"};

  private static final String GROUPED = "grouped";

  private final Rig rig;
  private final String name;
  private final Function<List<String>, Launched> launcher;
  private final double[] perSecond = new double[ROUNDS];
  private final double[] cpuMicros = new double[ROUNDS];
  private final double[] backlogBytes = new double[ROUNDS];
  private final double[] liveBytes = new double[1];
  private Launched service;
  private long sent;

  private PipelineContest(Rig rig, String name, Function<List<String>, Launched> launcher) {
    this.rig = rig;
    this.name = name;
    this.launcher = launcher;
    rig.fill(name, NAMES, HISTORY, nextMillis(HISTORY), Rig.REPORT_MILLIS);
    service = start(ON_BACKLOG);
  }

  static void run(ReleaseJar jar) throws Exception {
    try (Rig rig = new Rig()) {
      PipelineContest release = new PipelineContest(rig, "release", args -> jar.launch(JVM, args));
      PipelineContest own = new PipelineContest(rig, "own", PipelineContest::launch);
      List<PipelineContest> both = List.of(release, own);
      try {
        backlogs(both);
        live(both);
      } finally {
        both.forEach(each -> each.service.kill());
      }
      printTable(jar.version(), "This build", release, own);
    }
  }

  /** This build with its series in groups, beside itself without. */
  static void runGroups() throws Exception {
    try (Rig rig = new Rig()) {
      PipelineContest alone = new PipelineContest(rig, "alone", PipelineContest::launch);
      PipelineContest grouped =
          new PipelineContest(
              rig,
              GROUPED,
              args -> {
                args.addAll(
                    List.of(
                        "--set=labels.patterns=*@{host}", "--set=groups=[{by: host, wait: 5s}]"));
                return launch(args);
              });
      List<PipelineContest> both = List.of(alone, grouped);
      try {
        backlogs(both);
        live(both);
      } finally {
        both.forEach(each -> each.service.kill());
      }
      printTable("No groups", "Groups of " + GROUP_SIZE, alone, grouped);
    }
  }

  private static Launched launch(List<String> args) {
    return Launched.java(JVM, Main.class, Map.of(), args.toArray(String[]::new));
  }

  private static void printTable(
      String first, String second, PipelineContest one, PipelineContest other) {
    Rig.row("| Pipeline | %s | %s | Ratio (median; range) |", first, second);
    Rig.row("|---|--:|--:|--:|");
    row("Backlog, records/s", one.perSecond, other.perSecond);
    row("Backlog, CPU µs a record", one.cpuMicros, other.cpuMicros);
    row("Backlog, changelog bytes a value", one.backlogBytes, other.backlogBytes);
    row("Live, changelog bytes a value", one.liveBytes, other.liveBytes);
  }

  /** They swap places at every round. The first round is run twice, as a warm-up. */
  private static void backlogs(List<PipelineContest> both) throws Exception {
    for (PipelineContest each : both) {
      each.awaitEstimates();
    }
    for (int round = -1; round < ROUNDS; round++) {
      for (int place = 0; place < 2; place++) {
        both.get(Math.floorMod(round + place, 2)).backlog(Math.max(0, round));
      }
    }
  }

  /**
   * A backlog appears at once, and is timed until its last estimate is made and its last tick
   * judged.
   */
  private void backlog(int round) throws ExecutionException, InterruptedException {
    double records = (double) BACKLOG * NAMES.size();
    long bytesBefore = changelogBytes();
    rig.fillAtOnce(name, NAMES, BACKLOG, nextMillis(BACKLOG), Rig.REPORT_MILLIS);
    double from = System.nanoTime() / 1e9;
    long cpuBefore = cpuNanos();
    perSecond[round] = records / (awaitEstimates() - from);
    // The last commit.
    Thread.sleep(1500);
    cpuMicros[round] = (cpuNanos() - cpuBefore) / 1000.0 / records;
    backlogBytes[round] = (changelogBytes() - bytesBefore) / records;
    System.err.println(name + ": " + Math.round(perSecond[round]) + " records/s");
  }

  private static void live(List<PipelineContest> both) throws Exception {
    for (PipelineContest each : both) {
      each.service.stop();
      each.service = each.start(Rig.LIVE);
    }
    both.forEach(each -> each.service.awaitReady());
    System.err.println("live: " + LIVE_REPORTS + " reports");
    report(both, 1);
    TimeUnit.SECONDS.sleep(3);
    long[] before = {both.get(0).changelogBytes(), both.get(1).changelogBytes()};
    for (int reports = 2; reports <= LIVE_REPORTS + 1; reports++) {
      report(both, reports);
    }
    TimeUnit.SECONDS.sleep(1);
    for (int i = 0; i < 2; i++) {
      PipelineContest each = both.get(i);
      each.liveBytes[0] =
          (double) (each.changelogBytes() - before[i]) / LIVE_REPORTS / NAMES.size();
    }
  }

  /** Waiting for each report keeps two from sharing a commit when the machine is busy. */
  private static void report(List<PipelineContest> both, long number) throws InterruptedException {
    for (PipelineContest each : both) {
      each.rig.fill(each.name, NAMES, 1, each.nextMillis(1), 0);
      each.await("records", number * NAMES.size(), 10);
    }
    Thread.sleep(Rig.LIVE_PERIOD_MILLIS);
  }

  private Launched start(String... settings) {
    List<String> args = new ArrayList<>(List.of("run", "--port=0", "--set=metrics.max_series=0"));
    rig.settings(name, name, settings).forEach(setting -> args.add("--set=" + setting));
    return launcher.apply(args);
  }

  /** The time of the first of so many more values a series. */
  private long nextMillis(int values) {
    sent += values;
    return START_MILLIS + (sent - values) * Rig.REPORT_MILLIS;
  }

  private long changelogBytes() throws ExecutionException, InterruptedException {
    return rig.changelogBytes(name);
  }

  private double awaitEstimates() throws InterruptedException {
    await("estimates", sent / ESTIMATE_EVERY * NAMES.size(), 50);
    Instant last = Instant.ofEpochMilli(nextMillis(0) - Rig.REPORT_MILLIS);
    while (name.equals(GROUPED) && groupsAt(last) < NAMES.size() / GROUP_SIZE) {
      Thread.sleep(50);
    }
    return System.nanoTime() / 1e9;
  }

  private long groupsAt(Instant time) {
    return RecordJson.read(service.get("api/groups").body().getBytes(UTF_8), Groups.class)
        .groups()
        .stream()
        .filter(group -> !group.time().isBefore(time))
        .count();
  }

  private record Groups(List<GroupSummary> groups) {}

  /** Returns the time at which a counter reached its target, in seconds. */
  private double await(String counter, long target, int pollMillis) throws InterruptedException {
    Pattern line = Pattern.compile("(?m)^tailwatch_" + counter + "_total (\\S+)");
    while (true) {
      if (!service.isAlive()) {
        throw new IllegalStateException("the service \"" + name + "\" ended:\n" + service.output());
      }
      Matcher count = line.matcher(service.get("metrics").body());
      if (count.find() && Double.parseDouble(count.group(1)) >= target) {
        return System.nanoTime() / 1e9;
      }
      Thread.sleep(pollMillis);
    }
  }

  private long cpuNanos() {
    return ProcessHandle.of(service.pid())
        .flatMap(process -> process.info().totalCpuDuration())
        .orElseThrow()
        .toNanos();
  }

  private static void row(String figure, double[] release, double[] own) {
    double[] ratios = new double[own.length];
    Arrays.setAll(ratios, round -> own[round] / release[round]);
    Rig.row(
        "| %s | %,.1f | %,.1f | %s |",
        figure,
        StatUtils.percentile(release, 50),
        StatUtils.percentile(own, 50),
        Rig.medianAndRange(ratios));
  }
}
