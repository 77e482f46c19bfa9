package dev.tailwatch;

import static dev.tailwatch.RecordLines.absent;
import static dev.tailwatch.RecordLines.byStream;
import static dev.tailwatch.RecordLines.count;
import static dev.tailwatch.RecordLines.parse;
import static dev.tailwatch.RecordLines.streamOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link CrashFeed} into a real broker while Tailwatch processes are disturbed, and then
 * compares the committed topics with an undisturbed {@code replay}. Broker and instances are
 * separate processes.
 */
public final class CrashHarness implements AutoCloseable {
  /** More than the order buffer holds: the service keeps these back, where a replay ends. */
  private static final int UNSETTLED_STEPS = 1000;

  private static final List<String> SETTINGS =
      List.of(
          "transform=log-return",
          "tail=both",
          "grace=15m",
          "estimate.after=1s",
          "overrides=[{match: 'seasonal-*', transform: none, season: {time_zone: Europe/Berlin},"
              + " alerts: {no_data: {enabled: true}}}]");

  /** The same for release 0.1.0, which knew neither seasons nor silences. */
  private static final List<String> FIRST_SETTINGS =
      Stream.concat(
              SETTINGS.stream().filter(setting -> !setting.startsWith("overrides")),
              Stream.of("overrides=[{match: 'seasonal-*', transform: none}]"))
          .toList();

  /**
   * The prices as a group that often has an incident, and their largest return as a member of it.
   */
  private static final List<String> WHOLES =
      List.of(
          "labels.patterns={kind}-{n}",
          "aggregates=[{over: n, match: 'series-*', take: max, every: 1s, wait: 5s}]",
          "groups=[{by: kind, match: ['series-*', 'max(*'], return_period: 20m, wait: 5s}]");

  private final List<String> common = new ArrayList<>(SETTINGS);
  private final Path folder;
  private final CrashFeed.Routing routing;
  private final CrashFeed feed;
  private final int port = Launched.freePort();
  private final String bootstrap = "127.0.0.1:" + port;
  private final List<Launched> instances = new ArrayList<>();
  private final FutureTask<Integer> feeding;
  private Launched broker;
  private @Nullable Upgrade upgrade;

  private record Upgrade(ReleaseJar jar, Handover handover) {}

  /**
   * How the topics differ from the replay, in records.
   *
   * @param seasonal how many of the estimates were adjusted for a season
   * @param forecasts how many of the estimates held a forecast's figures
   * @param differing for each series or group whose records differ, the first pair that does
   * @param kinds the kinds of baseline and of alert among the records that were compared
   */
  public record Verdict(
      int observations,
      int estimates,
      int seasonal,
      int forecasts,
      int alerts,
      int incidents,
      int missing,
      int surplus,
      List<String> differing,
      Set<String> kinds) {
    public boolean isExact() {
      return missing + surplus == 0 && differing.isEmpty();
    }
  }

  public CrashHarness(Path folder, long seed, CrashFeed.Routing routing) {
    this.routing = routing;
    this.folder = folder;
    broker = BrokerProcess.start(folder.resolve("broker"), port);
    feed = new CrashFeed(bootstrap, folder.resolve("fed.csv"), seed, routing);
    feeding = new FutureTask<>(feed);
    Thread feeder = new Thread(feeding, "feeder");
    feeder.setDaemon(true);
    feeder.start();
  }

  /**
   * Has the instances, which are yet to start, and the replay run a group, an aggregate, and a book
   * of the prices whose positions change twice.
   */
  public CrashHarness withWholes() throws IOException {
    StringBuilder rows = new StringBuilder("series,value,from\n");
    for (int step : new int[] {0, 3000, 9000}) {
      for (int i = step == 0 ? 0 : 3; i < 8; i++) {
        Instant from = Instant.ofEpochSecond(CrashFeed.FIRST_SECOND + step);
        rows.append("series-%d,%d,%s\n".formatted(i, (i - 1) * (1000 + step), from));
      }
    }
    Path file = Files.writeString(folder.resolve("book.csv"), rows);
    common.addAll(WHOLES);
    common.addAll(List.of("books.0.file=" + file, "books.0.every=1s", "books.0.wait=5s"));
    return this;
  }

  /** Starts an instance, whose local state is in a folder of that name. */
  public Launched start(String name, String... settings) {
    return started(Launched.tailwatch(runArguments(name, common, settings).toArray(String[]::new)));
  }

  /**
   * Starts an instance of an earlier release, which {@link #upgradeFrom} must follow. It commits
   * often, since a second of this feed would bring a checkpoint and leave no journal.
   */
  public Launched startEarlier(ReleaseJar jar, String name) {
    return started(
        jar.launch(List.of(), runArguments(name, settingsOf(jar), "kafka.commit_interval=20ms")));
  }

  /**
   * Notes where the earlier release, which has ended, left off. Today's may start after this.
   *
   * @return how many values it left in its journal
   */
  public long upgradeFrom(ReleaseJar jar) {
    Handover handover = new Handover(bootstrap, Given.settings(SETTINGS.toArray(String[]::new)));
    upgrade = new Upgrade(jar, handover);
    return handover.journalled();
  }

  private static List<String> settingsOf(ReleaseJar jar) {
    return jar.isFirst() ? FIRST_SETTINGS : SETTINGS;
  }

  private Launched started(Launched instance) {
    instances.add(instance);
    return instance;
  }

  private List<String> runArguments(String name, List<String> shared, String... settings) {
    List<String> args =
        new ArrayList<>(
            List.of(
                "run",
                "--bootstrap",
                bootstrap,
                "--port",
                "0",
                "--set",
                "log=info",
                "--set",
                "state.dir=" + stateOf(name)));
    Stream.concat(shared.stream(), Stream.of(settings))
        .forEach(setting -> args.addAll(List.of("--set", setting)));
    if (routing == CrashFeed.Routing.SCATTERED) {
      args.addAll(List.of("--set", "inputs.0.series=name"));
    }
    return args;
  }

  public Path stateOf(String name) {
    return folder.resolve(name);
  }

  /** What every instance has logged, for finding out why a scenario failed. */
  public String logs() {
    return instances.stream().map(Launched::output).collect(Collectors.joining("\n----\n"));
  }

  public void killBroker() {
    broker.kill();
  }

  public void startBroker() {
    broker = BrokerProcess.start(folder.resolve("broker"), port);
  }

  /** Waits until an instance has processed some observations. */
  public static Launched awaitWork(Launched instance) {
    await()
        .atMost(Duration.ofMinutes(4))
        .pollInterval(Duration.ofMillis(500))
        .until(
            () ->
                instance
                    .get("metrics")
                    .body()
                    .matches("(?s).*\ntailwatch_observations_total [1-9].*"));
    return instance;
  }

  /** Waits until an instance has taken every series past the first change of regime. */
  public static void awaitSecondRegime(Launched instance) {
    await()
        .atMost(Duration.ofMinutes(4))
        .pollInterval(Duration.ofSeconds(1))
        .until(
            () ->
                parse(instance.get("api/series").body())
                        .path("series")
                        .valueStream()
                        .filter(row -> row.get("seq").asLong() > CrashFeed.REGIME_STEPS)
                        .count()
                    == 2 * CrashFeed.SERIES);
  }

  /** Ends the feed, lets the running instances catch up, and compares. */
  public Verdict verdict() throws ExecutionException, IOException, InterruptedException {
    feed.finish();
    int steps = feeding.get();
    long settled = steps - UNSETTLED_STEPS;
    Map<String, List<String>> expected = expected(settled);

    boolean wholes = common.containsAll(WHOLES);
    List<String> lines = new ArrayList<>();
    try (Tap estimates = new Tap(bootstrap, "tailwatch.estimates");
        Tap alerts = new Tap(bootstrap, "tailwatch.alerts")) {
      Set<String> behind = new HashSet<>(expected.keySet());
      behind.removeIf(stream -> !stream.startsWith("estimate"));
      await()
          .atMost(Duration.ofMinutes(4))
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> {
                estimates.next().stream()
                    .map(RecordLines::parse)
                    .filter(json -> json.get("seq").asLong() > settled)
                    .forEach(json -> behind.remove(streamOf(json)));
                return behind;
              },
              Set::isEmpty);
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInSameThread()
          .during(Duration.ofSeconds(2))
          .until(() -> alerts.next().isEmpty());
      lines.addAll(estimates.all());
      lines.addAll(alerts.all());
    }
    if (wholes) {
      lines.addAll(incidents(settled));
    }
    Map<String, List<String>> actual = byStream(lines, settled);
    return new Verdict(
        steps * CrashFeed.SERIES,
        count(expected, "estimate"),
        having(expected, json -> json.at("/baseline/kind").asText().matches("daily|weekly")),
        having(expected, json -> !json.path("forecast").findValues("quantile").isEmpty()),
        count(expected, "alert"),
        count(expected, "incident"),
        absent(expected, actual),
        absent(actual, expected),
        RecordLines.firstDifferences(expected, actual),
        actual.values().stream()
            .flatMap(List::stream)
            .flatMap(line -> parse(line).findValuesAsText("kind").stream())
            .collect(Collectors.toSet()));
  }

  /** The incident records, once the group's ticks have passed a step. */
  private List<String> incidents(long step) {
    Instant settled = Instant.ofEpochSecond(CrashFeed.FIRST_SECOND + step);
    await()
        .atMost(Duration.ofMinutes(4))
        .pollInterval(Duration.ofMillis(500))
        .until(
            () ->
                instances.stream()
                    .filter(Launched::isAlive)
                    .flatMap(it -> parse(it.get("api/groups").body()).path("groups").valueStream())
                    .anyMatch(group -> Instant.parse(group.get("time").asText()).isAfter(settled)));
    try (Tap tap = new Tap(bootstrap, "tailwatch.incidents")) {
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInSameThread()
          .during(Duration.ofSeconds(3))
          .until(() -> tap.next().isEmpty());
      return tap.all();
    }
  }

  private Map<String, List<String>> expected(long settled) throws IOException {
    Invocation replay = Invocation.of(replayArguments(common).toArray(String[]::new));
    assertThat(replay.status()).as(replay.err()).isZero();
    Map<String, List<String>> today = byStream(replay.out().lines().toList(), settled);
    if (upgrade == null) {
      return today;
    }
    Launched earlier = upgrade.jar().launch(List.of(), replayArguments(settingsOf(upgrade.jar())));
    // On a busy machine the feed grows long.
    await().atMost(Duration.ofMinutes(10)).until(() -> !earlier.isAlive());
    assertThat(earlier.awaitExit()).as(earlier.output()).isZero();
    Map<String, List<String>> joined =
        byStream(
            upgrade
                .handover()
                .expected(
                    earlier.output().lines().filter(line -> line.startsWith("{")).toList(),
                    folder.resolve("fed.csv")),
            settled);
    assertThat(positions(joined))
        .as("the estimates' places, which a value lost or repeated at the handover would move")
        .isEqualTo(positions(today));
    return joined;
  }

  private List<String> replayArguments(List<String> settings) {
    List<String> args =
        new ArrayList<>(List.of("replay", folder.resolve("fed.csv").toString(), "--json"));
    settings.forEach(setting -> args.addAll(List.of("--set", setting)));
    return args;
  }

  private static List<String> positions(Map<String, List<String>> streams) {
    return estimates(streams)
        .map(json -> streamOf(json) + " " + json.get("seq") + json.get("time") + json.get("n"))
        .toList();
  }

  private static int having(Map<String, List<String>> streams, Predicate<JsonNode> wanted) {
    return (int) estimates(streams).filter(wanted).count();
  }

  private static Stream<JsonNode> estimates(Map<String, List<String>> streams) {
    return streams.values().stream()
        .flatMap(List::stream)
        .map(RecordLines::parse)
        .filter(json -> json.get("type").asText().equals("estimate"));
  }

  @Override
  public void close() {
    feeding.cancel(true);
    instances.forEach(Launched::kill);
    broker.kill();
  }
}
