package dev.tailwatch.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tailwatch.Changelog;
import dev.tailwatch.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;

/**
 * The changelogs of a release's service that was killed. The last values of each series are in the
 * journal alone, and later ones of the re-keyed series are still held by the merge. Release 0.1.0
 * had neither.
 */
record TaskFixture(Release release) {
  static final String UNKEYED = "unkeyed";
  static final String OTLP = "otlp";
  static final List<String> SETTINGS =
      List.of(
          "inputs=[{}, {topics: [unkeyed], series: [name]}, {topics: [otlp], preset:"
              + " otlp_metrics}]",
          "overrides=[{match: drained, grace: 2s}]");

  /** The estimate at 250 brings a checkpoint. */
  private static final int CHECKPOINTED = 250;

  static final int JOURNALLED = 260;
  private static final int HELD = 270;
  private static final long START_MILLIS = 1_704_067_200_000L;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The series, one for each kind of call that a journal or a run holds. */
  enum Feed {
    KEYED("keyed", JOURNALLED),
    /** Its last five values are late, and stay last only because those before were drained. */
    DRAINED("drained", JOURNALLED),
    SCATTERED("unkeyed", HELD),
    RATE("counter.rate", HELD),
    MEAN("latency.mean", HELD);

    final String series;

    /** How many observations the fixture holds. */
    final int stored;

    Feed(String series, int stored) {
      this.series = series;
      this.stored = stored;
    }

    boolean isTotal() {
      return this == RATE || this == MEAN;
    }

    /** Sends the records of the observations from one position up to another. */
    void send(Deployment to, int from, int until) {
      for (int seq = isTotal() && from == 1 ? 0 : from; seq <= until; seq++) {
        String plain = "\"time\": " + millis(seq) + ", \"value\": " + value(seq) + "}";
        switch (this) {
          case KEYED, DRAINED -> to.send(Deployment.INPUT, series, "{" + plain);
          case SCATTERED -> to.send(UNKEYED, "" + seq, "{\"name\": \"" + series + "\", " + plain);
          case RATE ->
              to.send(
                  OTLP,
                  series,
                  otlp("'name':'counter','sum':{'isMonotonic':true,", seq, "'asDouble'"));
          case MEAN ->
              to.send(
                  OTLP,
                  series,
                  otlp("'name':'latency','histogram':{", seq, "'count':" + (seq + 1) + ",'sum'"));
        }
      }
    }

    /** Waits until the service shows exactly the observations up to a position. */
    void awaitWindow(Deployment at, int seq) {
      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(at.detail(series).at("/observations/value"))
                      .as(series)
                      .map(JsonNode::asDouble)
                      .isEqualTo(window(seq)));
    }

    private long millis(int seq) {
      boolean late = this == DRAINED && seq > JOURNALLED - 5 && seq <= JOURNALLED;
      return START_MILLIS + (this == DRAINED ? 100L : 1000L) * seq - (late ? 450 : 0);
    }

    /** A point whose running total has gained each value so far. */
    private String otlp(String metric, int seq, String totalField) {
      double total = window(seq).stream().mapToDouble(each -> each).sum();
      return ("{'resourceMetrics':[{'scopeMetrics':[{'metrics':[{%s'aggregationTemporality':2,"
              + "'dataPoints':[{'timeUnixNano':'%s000000',%s:%s}]}}]}]}]}")
          .formatted(metric, millis(seq), totalField, total)
          .replace('\'', '"');
    }

    private static List<Double> window(int seq) {
      return IntStream.rangeClosed(1, seq).mapToObj(Feed::value).toList();
    }

    private static double value(int seq) {
      return 1000 + seq * 37 % 101;
    }
  }

  boolean exists() {
    return Files.exists(file());
  }

  List<Feed> feeds() {
    return exists() ? List.of(Feed.values()) : List.of();
  }

  List<Changelog.Entry> entries() {
    return List.of(JSON.convertValue(Gzip.readJson(file()), Changelog.Entry[].class));
  }

  /** Writes it with the code on the class path. The kill must come while the merge waits, 1 s. */
  void freeze(Path folder) throws IOException, ExecutionException, InterruptedException {
    List<String> settings = new ArrayList<>(SETTINGS);
    settings.addAll(List.of("kafka.commit_interval=100ms", "estimate.after=1s"));
    try (Deployment running = new Deployment(release, folder, List.of(), settings);
        Changelog changelog = new Changelog(running.broker.bootstrap())) {
      int from = 1;
      for (int until : new int[] {CHECKPOINTED, JOURNALLED - 5, JOURNALLED}) {
        for (Feed feed : Feed.values()) {
          feed.send(running, from, until);
        }
        for (Feed feed : Feed.values()) {
          feed.awaitWindow(running, until);
          await().until(() -> running.detail(feed.series).at("/estimate/seq").asInt() == until);
        }
        from = until + 1;
      }
      assertThat(changelog.entries(Changelog.HELD)).isEmpty();
      for (Feed feed : Feed.values()) {
        feed.send(running, from, feed.stored);
      }
      await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(10))
          .until(() -> !changelog.entries(Changelog.HELD).isEmpty());
      Thread.sleep(300);
      running.service.kill();

      List<Changelog.Entry> entries = new ArrayList<>(changelog.entries(Changelog.HELD));
      assertThat(entries).as("held runs; if the kill came too late, try again").isNotEmpty();
      entries.addAll(changelog.entries(Changelog.SERIES));
      Gzip.createJson(file(), JSON.valueToTree(entries));
    }
  }

  private Path file() {
    return release.file("state/task.json.gz");
  }
}
