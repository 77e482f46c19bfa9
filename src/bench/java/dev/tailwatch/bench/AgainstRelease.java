package dev.tailwatch.bench;

import dev.tailwatch.ReleaseJar;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The time that a default monitor takes for an observation, against that of an earlier release:
 * {@code bin/study against-release JAR [CASE...]}. With {@code pipeline} for the cases, it compares
 * the whole services instead: see {@link PipelineContest}.
 *
 * <p>The release runs in a class loader of its own. The two take the same values in alternating
 * turns of a few milliseconds, timed by the thread's CPU clock. All cases share one JVM, as the
 * series of a service do, and none is timed before all have been aged.
 */
public final class AgainstRelease {
  private static final List<String> CASES =
      List.of(
          "plain-tenth",
          "plain-minute",
          "plain-five",
          "garch-minute",
          "seasonal-tenth",
          "seasonal-minute",
          "seasonal-five",
          "drifting-minute");

  private static final int TURN = 10_000;
  private static final int TURNS_A_ROUND = 50;
  private static final int ROUNDS = 9;

  /** Long enough to learn a week, and for the compiler to have seen the rare paths often. */
  private static final Duration LEAST_AGE = Duration.ofDays(15);

  private static final int LEAST_WARM_TURNS = 300;

  private final Workload workload;
  private final List<BiConsumer<long[], double[]>> monitors;
  private final long[] times = new long[TURN];
  private final double[] values = new double[TURN];

  private AgainstRelease(Workload workload, ClassLoader release)
      throws ReflectiveOperationException {
    this.workload = workload;
    monitors = List.of(monitorOf(release), new DefaultMonitor());
  }

  public static void main(String[] args) throws Exception {
    if (args.length == 0 || !Files.isRegularFile(Path.of(args[0]))) {
      throw new IllegalArgumentException(
          "name the tailwatch.jar of a release, and then pipeline or any of the cases " + CASES);
    }
    if (List.of(args).contains("pipeline")) {
      PipelineContest.run(ReleaseJar.at(args[0]));
      return;
    }
    URL[] path = {
      Path.of(args[0]).toUri().toURL(),
      DefaultMonitor.class.getProtectionDomain().getCodeSource().getLocation()
    };
    try (URLClassLoader release = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      List<AgainstRelease> contests = new ArrayList<>();
      for (Workload workload :
          Workload.named(args.length > 1 ? List.of(args).subList(1, args.length) : CASES)) {
        contests.add(new AgainstRelease(workload, release));
      }
      contests.forEach(AgainstRelease::age);
      Rig.row("| Series | Release, ns | This build, ns | Ratio (median; range) |");
      Rig.row("|---|--:|--:|--:|");
      contests.forEach(AgainstRelease::measure);
    }
  }

  @SuppressWarnings("unchecked") // It is a DefaultMonitor, though of another loader.
  private static BiConsumer<long[], double[]> monitorOf(ClassLoader loader)
      throws ReflectiveOperationException {
    return (BiConsumer<long[], double[]>)
        loader.loadClass(DefaultMonitor.class.getName()).getConstructor().newInstance();
  }

  private void age() {
    play(Math.max(LEAST_WARM_TURNS, workload.pace().observationsIn(LEAST_AGE) / TURN));
  }

  private void measure() {
    double[] release = new double[ROUNDS];
    double[] own = new double[ROUNDS];
    double[] ratios = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      double[] nanos = play(TURNS_A_ROUND);
      release[round] = nanos[0];
      own[round] = nanos[1];
      ratios[round] = nanos[1] / nanos[0];
    }
    Rig.row(
        "| %s | %,.0f | %,.0f | %s |",
        workload,
        StatUtils.percentile(release, 50),
        StatUtils.percentile(own, 50),
        Rig.medianAndRange(ratios));
  }

  /** Each monitor's mean time for an observation. They swap places at every turn. */
  private double[] play(long turns) {
    double[] nanos = new double[2];
    for (long turn = 0; turn < turns; turn++) {
      workload.next(times, values);
      for (int place = 0; place < 2; place++) {
        int who = (int) ((turn + place) % 2);
        long start = cpuNanos();
        monitors.get(who).accept(times, values);
        nanos[who] += (double) (cpuNanos() - start) / TURN / turns;
      }
    }
    return nanos;
  }

  private static long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
