package dev.tailwatch.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tailwatch.Launched;
import dev.tailwatch.Needs;
import dev.tailwatch.cli.Invocation;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusProtobufWriter;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The real Prometheus sends all that it has to a service with the shipped settings, and the real
 * Alertmanager routes what comes of it. Each team's job has one fault.
 */
class TeamsIT {
  private static final int STEP_MILLIS = 500;
  private static final int PAST_SCRAPES = 3000;
  private static final double[] BOUNDS = {0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5};
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  private final List<Launched> programs = new ArrayList<>();

  /** Each firing alert that a receiver got: the receiver, the alert's team, series and tail. */
  private final Set<String> received = ConcurrentHashMap.newKeySet();

  private final Histogram sizes =
      Histogram.builder().name("size").nativeOnly().withoutExemplars().build();
  private final Random random = new Random(1);
  private final long[] buckets = new long[BOUNDS.length + 1];
  private long orders;
  private long servedMillis;
  private volatile boolean faulty;
  private HttpServer application;

  @AfterEach
  void stop() {
    programs.forEach(Launched::kill);
    if (application != null) {
      application.stop(0);
    }
  }

  @Test
  void aTargetThatIsDownTrafficThatStopsAndASlowdownEachReachTheirTeam() throws Exception {
    String prometheus = "127.0.0.1:" + Launched.freePort();
    String alertmanager = "127.0.0.1:" + Launched.freePort();
    startApplication();
    startAlertmanager(alertmanager);
    Launched tailwatch =
        Launched.tailwatch(
            ("run --port 0 --broker-port 0 --config config/prometheus.yml --set end_after=1s"
                    + " --set notify.alertmanager.urls=http://"
                    + alertmanager
                    + " --embedded "
                    + folder.resolve("kafka"))
                .split(" "));
    programs.add(tailwatch);
    Invocation publish =
        Invocation.of("publish", past().toString(), "--bootstrap", tailwatch.bootstrap());
    assertThat(publish.status()).as(publish.err()).isZero();
    tailwatch.awaitReady();
    startPrometheus(prometheus, tailwatch.url());

    // Only its metadata shows that the last is a counter, and so has a lower tail.
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(watched(tailwatch))
                    .contains(
                        "connections" + labels("db") + " upper",
                        "size.p50" + labels("images") + " upper",
                        "refunds" + labels("payments") + " lower")
                    .noneMatch(series -> series.contains("_bucket")));
    assertThat(received).noneMatch(alert -> alert.matches(".* (orders_total|latency.p50).*"));
    faulty = true;

    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(received)
                  .contains(
                      "db db up" + labels("db") + " lower",
                      "payments payments orders_total" + labels("payments") + " lower",
                      "search search latency.p50" + labels("search") + " upper");
              assertThat(watched(tailwatch)).noneMatch(series -> series.startsWith("connections"));
            });
    assertThat(received).allMatch(alert -> alert.matches("(\\w+) \\1 .*team=\\1}.*"));
    Invocation history =
        Invocation.of(
            "replay", "--prometheus", prometheus, "--query", "size", "--since=1h", "--step=1s");
    assertThat(history.out()).as(history.err()).contains("size.p50{", "size_count{");
  }

  private static String labels(String team) {
    return "{instance=a,job=" + team + ",team=" + team + "}";
  }

  private static List<String> watched(Launched tailwatch) throws IOException {
    List<String> tails = new ArrayList<>();
    for (JsonNode each : JSON.readTree(tailwatch.get("api/series").body()).path("series")) {
      tails.add(each.path("series").asText() + " " + each.path("tail").asText());
    }
    return tails;
  }

  /** Serves about 800 requests a second until a time, and gives a team's counters. */
  private synchronized Map<String, Long> counters(String team, long millis) {
    for (; servedMillis < millis; servedMillis++) {
      orders += !faulty && random.nextInt(5) > 0 ? 1 : 0;
      double seconds = (faulty ? 0.6 : 0.06) * Math.exp(random.nextGaussian() / 2);
      for (int i = BOUNDS.length; i >= 0 && (i == BOUNDS.length || seconds <= BOUNDS[i]); i--) {
        buckets[i]++;
      }
    }
    Map<String, Long> counters = new LinkedHashMap<>();
    if (team.equals("payments")) {
      counters.put("orders_total{", orders);
    } else {
      for (int i = 0; i < buckets.length; i++) {
        String bound = i < BOUNDS.length ? String.valueOf(BOUNDS[i]) : "+Inf";
        counters.put("latency_bucket{le=\"" + bound + "\",", buckets[i]);
      }
    }
    return counters;
  }

  /** A healthy past, so that the test need not wait for one. */
  private Path past() throws IOException {
    StringBuilder rows = new StringBuilder("series;time;value\n");
    long first = System.currentTimeMillis() - PAST_SCRAPES * STEP_MILLIS;
    synchronized (this) {
      servedMillis = first;
    }
    for (int i = 0; i < PAST_SCRAPES; i++) {
      Instant time = Instant.ofEpochMilli(first + i * STEP_MILLIS);
      rows.append("up" + labels("db") + ";" + time + ";1\n");
      for (String team : List.of("payments", "search")) {
        counters(team, time.toEpochMilli())
            .forEach(
                (name, value) ->
                    rows.append(name.replace("\"", "") + labels(team).substring(1))
                        .append(";" + time + ";" + value + "\n"));
      }
    }
    return Files.writeString(folder.resolve("past.csv"), rows);
  }

  private void startApplication() throws IOException {
    application = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    application.createContext("/db", scrape -> answer(scrape, faulty ? 503 : 200, "connections 5"));
    for (String team : List.of("payments", "search")) {
      application.createContext(
          "/" + team,
          scrape -> {
            // With its own times, a scrape that a busy machine holds up gives no false rate.
            long now = System.currentTimeMillis();
            StringBuilder text = new StringBuilder("# TYPE refunds counter\nrefunds 3");
            counters(team, now)
                .forEach((name, value) -> text.append("\n" + name + "} " + value + " " + now));
            answer(scrape, 200, text.toString());
          });
    }
    application.createContext(
        "/images",
        scrape -> {
          IntStream.range(0, 100).forEach(sizes::observe);
          try (scrape) {
            scrape.getResponseHeaders().add("Content-Type", PrometheusProtobufWriter.CONTENT_TYPE);
            scrape.sendResponseHeaders(200, 0);
            new PrometheusProtobufWriter()
                .write(scrape.getResponseBody(), MetricSnapshots.of(sizes.collect()));
          }
        });
    application.createContext(
        "/receiver",
        notification -> {
          JsonNode body = JSON.readTree(notification.getRequestBody());
          for (JsonNode alert : body.path("alerts")) {
            JsonNode labels = alert.path("labels");
            received.add(
                String.join(
                    " ",
                    body.path("receiver").asText(),
                    labels.path("team").asText(),
                    labels.path("series").asText(),
                    labels.path("tail").asText()));
          }
          answer(notification, 200, "");
        });
    application.setExecutor(task -> new Thread(task).start());
    application.start();
  }

  private static void answer(HttpExchange exchange, int status, String line) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write((line + "\n").getBytes(UTF_8));
    }
  }

  /** A line for each team, with its name for TEAM and the application's address for APP. */
  private String forEachTeam(String line) {
    StringBuilder lines = new StringBuilder();
    List.of("db", "payments", "search", "images")
        .forEach(team -> lines.append(line.replace("TEAM", team)).append('\n'));
    return lines.toString().replace("APP", "127.0.0.1:" + application.getAddress().getPort());
  }

  private void startAlertmanager(String address) throws IOException {
    Files.writeString(
        folder.resolve("alertmanager.yml"),
        "route:\n  receiver: nobody\n  group_by: [series, tail]\n  group_wait: 0s\n  routes:\n"
            + forEachTeam("  - {receiver: TEAM, matchers: ['team=\"TEAM\"', 'severity!=\"info\"']}")
            + "receivers:\n- name: nobody\n"
            + forEachTeam("- {name: TEAM, webhook_configs: [{url: 'http://APP/receiver'}]}"));
    programs.add(
        Launched.program(
            folder,
            Needs.program("prometheus-alertmanager").toString(),
            "--config.file=alertmanager.yml",
            "--storage.path=alertmanager",
            "--cluster.listen-address=",
            "--web.listen-address=" + address));
  }

  private void startPrometheus(String address, String tailwatch) throws IOException {
    Files.writeString(
        folder.resolve("prometheus.yml"),
        """
        global: {scrape_interval: %dms}
        remote_write:
        - url: %sapi/v1/write
          send_native_histograms: true
          metadata_config: {send_interval: 2s}
          queue_config: {batch_send_deadline: 500ms, min_shards: 4}
        scrape_configs:
        """
                .formatted(STEP_MILLIS, tailwatch)
            + forEachTeam(
                "- {job_name: TEAM, metrics_path: /TEAM, static_configs:"
                    + " [{targets: ['APP'], labels: {instance: a, team: TEAM}}]}"));
    programs.add(
        Launched.program(
            folder,
            Needs.program("prometheus").toString(),
            "--config.file=prometheus.yml",
            "--enable-feature=native-histograms",
            "--storage.tsdb.path=prometheus",
            "--web.listen-address=" + address));
  }
}
