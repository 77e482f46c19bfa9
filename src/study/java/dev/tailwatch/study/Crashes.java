package dev.tailwatch.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.CrashFeed;
import dev.tailwatch.CrashHarness;
import dev.tailwatch.Launched;
import dev.tailwatch.ReleaseJar;
import dev.tailwatch.service.TemporaryFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/**
 * Disturbs running processes in each way that production does, and compares the committed topics
 * with an undisturbed replay. Arguments name the scenarios to run; without any, all run. Each path
 * of a release's jar among them adds two, such as {@code upgrade-0.2.0} and {@code
 * upgrade-kill-0.2.0}.
 */
public final class Crashes {
  private static final String ROCKSDB = "state.store=rocksdb";
  private static final int KILLS = Integer.getInteger("kills", 20);

  private interface Scenario {
    void disturb(CrashHarness harness, Random random) throws Exception;
  }

  private Crashes() {}

  public static void main(String[] args) throws Exception {
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    scenarios.put("kill", Crashes::kill);
    scenarios.put("wipe", Crashes::wipe);
    scenarios.put("broker", Crashes::broker);
    scenarios.put("join", (harness, random) -> join(harness, random, 0));
    scenarios.put("standby", (harness, random) -> join(harness, random, 1));
    scenarios.put("keyless", Crashes::kill);
    scenarios.put("wholes-kill", (harness, random) -> kill(harness.withWholes(), random));
    scenarios.put("wholes-join", (harness, random) -> join(harness.withWholes(), random, 0));
    scenarios.put("wholes-backlog", (harness, random) -> backlog(harness.withWholes(), random));
    List<String> names = new ArrayList<>(List.of(args));
    for (String arg : args) {
      if (arg.endsWith(".jar")) {
        ReleaseJar jar = ReleaseJar.at(arg);
        names.remove(arg);
        scenarios.put(
            "upgrade-" + jar.version(), (harness, random) -> upgrade(harness, random, jar, false));
        scenarios.put(
            "upgrade-kill-" + jar.version(),
            (harness, random) -> upgrade(harness, random, jar, true));
      }
    }
    if (!scenarios.keySet().containsAll(names)) {
      System.err.println(
          "the scenarios are " + scenarios.keySet() + "; upgrades need an earlier release's jar");
      System.exit(2);
    }

    System.out.println(
        "| Scenario | Observations | Estimates | With a season | With a forecast | Alert records |"
            + " Incident records | Missing | Surplus | Series that differ |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    boolean exact = true;
    for (String name : names.isEmpty() ? scenarios.keySet() : names) {
      try (TemporaryFolder scratch = new TemporaryFolder("study");
          CrashHarness harness =
              new CrashHarness(
                  scratch.path(),
                  name.hashCode(),
                  name.equals("keyless") ? CrashFeed.Routing.SCATTERED : CrashFeed.Routing.KEYED)) {
        CrashHarness.Verdict verdict;
        try {
          scenarios.get(name).disturb(harness, new Random(name.hashCode()));
          verdict = harness.verdict();
        } finally {
          Files.writeString(Path.of("target", "crashes-" + name + ".log"), harness.logs());
        }
        verdict.differing().forEach(System.err::println);
        exact &= verdict.isExact() && verdict.seasonal() > 0 && verdict.forecasts() > 0;
        exact &= verdict.incidents() > 0 || !name.startsWith("wholes");
        System.out.printf(
            Locale.ROOT,
            "| `%s` | %,d | %,d | %,d | %,d | %,d | %,d | %d | %d | %d |%n",
            name,
            verdict.observations(),
            verdict.estimates(),
            verdict.seasonal(),
            verdict.forecasts(),
            verdict.alerts(),
            verdict.incidents(),
            verdict.missing(),
            verdict.surplus(),
            verdict.differing().size());
      }
    }
    System.exit(exact ? 0 : 1);
  }

  /** Half the lives use each store, and every fifth is cut short while it starts or restores. */
  private static void kill(CrashHarness harness, Random random) throws InterruptedException {
    for (int life = 0; life < KILLS; life++) {
      Launched instance =
          life < KILLS / 2
              ? harness.start("a")
              : harness.start(
                  "a", ROCKSDB, "state.live_series=4", "kafka.properties.group.instance.id=a");
      instance.url();
      if (life % 5 != 4) {
        CrashHarness.awaitWork(instance);
      }
      Thread.sleep(random.nextInt(4000));
      instance.kill();
    }
    harness.start("a");
  }

  /** It begins on a backlog, is killed in the middle of that, and finds another after a minute. */
  private static void backlog(CrashHarness harness, Random random) throws InterruptedException {
    TimeUnit.SECONDS.sleep(60);
    CrashHarness.awaitWork(harness.start("a", "kafka.threads=2")).kill();
    work(work(harness.start("a", "kafka.threads=2"), random), random).kill();
    TimeUnit.SECONDS.sleep(60);
    harness.start("a", "kafka.threads=2");
  }

  private static void wipe(CrashHarness harness, Random random)
      throws IOException, InterruptedException {
    work(harness.start("a", ROCKSDB), random).stop();
    work(harness.start("a", ROCKSDB), random).stop();
    TemporaryFolder.delete(harness.stateOf("a"));
    work(harness.start("a", ROCKSDB), random).kill();
    TemporaryFolder.delete(harness.stateOf("a"));
    work(harness.start("a", ROCKSDB), random);
  }

  /** Once briefly, and once for longer than a transaction and a session may last. */
  private static void broker(CrashHarness harness, Random random) throws InterruptedException {
    Launched instance = work(harness.start("a", "kafka.threads=2"), random);
    for (int downSeconds : new int[] {0, 25}) {
      harness.killBroker();
      TimeUnit.SECONDS.sleep(downSeconds);
      if (downSeconds > 0) {
        assertThat(instance.get("health/ready").statusCode())
            .as("ready without a broker")
            .isEqualTo(503);
      }
      harness.startBroker();
      TimeUnit.SECONDS.sleep(15);
      instance.awaitReady();
    }
  }

  /** A second instance takes work and stops; it comes back and takes work; the first is killed. */
  private static void join(CrashHarness harness, Random random, int standbys)
      throws InterruptedException {
    String replicas = "kafka.standby_replicas=" + standbys;
    Launched first = work(harness.start("a", replicas), random);
    work(harness.start("b", replicas), random).stop();
    work(harness.start("b", replicas), random);
    first.kill();
  }

  /**
   * The earlier release runs into the second regime, so that alerts are firing, and ends. Today's
   * takes over, and is killed once while some of its pages are still in the earlier format.
   */
  private static void upgrade(CrashHarness harness, Random random, ReleaseJar jar, boolean killed)
      throws InterruptedException {
    Launched earlier = harness.startEarlier(jar, "a");
    CrashHarness.awaitSecondRegime(earlier);
    Thread.sleep(random.nextInt(4000));
    if (killed) {
      earlier.kill();
    } else {
      earlier.stop();
    }
    long journalled = harness.upgradeFrom(jar);
    // Whether a kill leaves a journal is a matter of chance, and the scenario is to replay one.
    for (int kills = 1; killed && !jar.isFirst() && journalled == 0; kills++) {
      assertThat(kills).as("kills that left no journal").isLessThan(KILLS);
      work(harness.startEarlier(jar, "a"), random).kill();
      journalled = harness.upgradeFrom(jar);
    }
    System.err.println(jar.version() + " left " + journalled + " values in its journal");
    Launched today = CrashHarness.awaitWork(harness.start("a"));
    Thread.sleep(1000 + random.nextInt(2000));
    today.kill();
    work(harness.start("a"), random);
  }

  private static Launched work(Launched instance, Random random) throws InterruptedException {
    CrashHarness.awaitWork(instance);
    Thread.sleep(5000 + random.nextInt(5000));
    return instance;
  }
}
