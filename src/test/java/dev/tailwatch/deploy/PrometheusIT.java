package dev.tailwatch.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tailwatch.Given;
import dev.tailwatch.Launched;
import dev.tailwatch.Needs;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.cli.Invocation;
import dev.tailwatch.ingest.prometheus.WriteBody;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** History from the real Prometheus, and its remote write into a running service. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PrometheusIT {
  /** Over twice what the server gives in one answer, at one a second. */
  private static final int POINTS = 24_000;

  private static final String SERIES = "latency{instance=a,job=app,site=berlin}";
  private static final String TOKEN = "s3cret";
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final AtomicInteger SCRAPED = new AtomicInteger();
  private static final AtomicInteger FORWARDED = new AtomicInteger();

  @TempDir static Path folder;
  private static volatile boolean exposed;
  private static long firstSecond;
  private static String prometheusUrl;
  private static HttpServer application;
  private static EmbeddedBroker broker;
  private static Launched tailwatch;
  private static Launched prometheus;

  @BeforeAll
  static void start() throws Exception {
    String program = Needs.program("prometheus").toString();
    broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of());
    tailwatch =
        Launched.tailwatch(
            Map.of("TAILWATCH_HTTP_TOKEN", TOKEN),
            "run",
            "--bootstrap",
            broker.bootstrap(),
            "--port",
            "0",
            "--config",
            "config/prometheus.yml",
            "--set",
            "end_after=1h");
    backfill();
    application = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    application.createContext("/metrics", PrometheusIT::expose);
    application.createContext("/write", PrometheusIT::forwardAndLoseEveryOtherAnswer);
    // A scrape must not wait for a write.
    application.setExecutor(task -> new Thread(task).start());
    application.start();
    Files.writeString(
        folder.resolve("prometheus.yml"),
        """
        global: {scrape_interval: 250ms, external_labels: {site: berlin, job: other}}
        scrape_configs:
          - job_name: app
            static_configs: [{targets: ["127.0.0.1:PORT"], labels: {instance: a}}]
        remote_write:
          - url: http://127.0.0.1:PORT/write
            authorization: {credentials: TOKEN}
            queue_config: {batch_send_deadline: 500ms, max_shards: 1}
            write_relabel_configs: [{source_labels: [__name__], regex: latency|up, action: keep}]
        """
            .replace("PORT", String.valueOf(application.getAddress().getPort()))
            .replace("TOKEN", TOKEN));
    String address = "127.0.0.1:" + Launched.freePort();
    prometheusUrl = "http://" + address;
    prometheus =
        Launched.program(
            folder,
            program,
            "--config.file=prometheus.yml",
            "--storage.tsdb.path=data",
            "--web.listen-address=" + address,
            "--query.max-samples=30000");
    prometheus.awaitOutput("ready to receive web requests");
  }

  @AfterAll
  static void stop() throws IOException {
    Stream.of(prometheus, tailwatch).filter(each -> each != null).forEach(Launched::kill);
    if (application != null) {
      application.stop(0);
    }
    if (broker != null) {
      broker.close();
    }
  }

  /** Gives Prometheus a past that ended an hour ago, and writes the same values as a file. */
  private static void backfill() throws IOException, InterruptedException {
    firstSecond = Instant.now().getEpochSecond() - 3600 - POINTS;
    double[] values = Given.shifting(POINTS, 1);
    StringBuilder past = new StringBuilder();
    StringBuilder file = new StringBuilder("series,time,value\n");
    for (int i = 0; i < POINTS; i++) {
      long second = firstSecond + i;
      past.append("latency{job=\"app\",instance=\"a\"} " + values[i] + " " + second + "\n");
      for (int copy = 0; copy < 3; copy++) {
        past.append("wide{copy=\"" + copy + "\"} " + i + " " + second + "\n");
      }
      // Scraped every 15 s, off the steps, but for gaps of two and four minutes.
      if (i % 15 == 7 && (i < 15_000 || i > 15_120) && (i < 20_000 || i > 20_240)) {
        past.append(
            "steady_total{path=\"/{id}\"} " + (100 * i + values[i] % 50) + " " + second + "\n");
      }
      file.append('"' + SERIES + "\"," + Instant.ofEpochSecond(second) + "," + values[i] + "\n");
    }
    Files.writeString(folder.resolve("past.csv"), file);
    Path text = Files.writeString(folder.resolve("past.txt"), past + "# EOF\n");
    Program.run(
            "promtool",
            "tsdb",
            "create-blocks-from",
            "openmetrics",
            text.toString(),
            folder.resolve("data").toString())
        .succeeded();
  }

  private static void expose(HttpExchange scrape) throws IOException {
    answer(scrape, 200, exposed ? "latency " + SCRAPED.incrementAndGet() % 7 + "\n" : "other 1\n");
  }

  private static void forwardAndLoseEveryOtherAnswer(HttpExchange write) throws IOException {
    HttpRequest.Builder copy =
        to("api/v1/write").POST(BodyPublishers.ofByteArray(write.getRequestBody().readAllBytes()));
    Stream.of("Content-Type", "Content-Encoding", "Authorization")
        .forEach(header -> copy.setHeader(header, write.getRequestHeaders().getFirst(header)));
    int status = send(copy).statusCode();
    answer(write, status == 204 && FORWARDED.incrementAndGet() % 2 == 1 ? 502 : status, "");
  }

  private static void answer(HttpExchange exchange, int status, String body) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, body.isEmpty() ? -1 : 0);
      exchange.getResponseBody().write(body.getBytes(UTF_8));
    }
  }

  private static HttpRequest.Builder to(String path) {
    return HttpRequest.newBuilder(URI.create(tailwatch.url() + path))
        .header("Authorization", "Bearer " + TOKEN);
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  private static HttpRequest.Builder write(byte[] body) {
    return to("api/v1/write").POST(BodyPublishers.ofByteArray(body));
  }

  private static Invocation history(String command, String query, String... more) {
    List<String> range =
        List.of(
            command,
            "--prometheus",
            prometheusUrl,
            "--query",
            query,
            "--step",
            "1s",
            "--since",
            Instant.ofEpochSecond(firstSecond).toString(),
            "--until",
            Instant.ofEpochSecond(firstSecond + POINTS - 1).toString());
    return Invocation.of(Stream.concat(range.stream(), Stream.of(more)).toArray(String[]::new));
  }

  /** The series' entry in /api/series, or the missing node. */
  private static JsonNode watched(String name) throws IOException {
    for (JsonNode series : JSON.readTree(send(to("api/series")).body()).path("series")) {
      if (series.path("series").asText().equals(name)) {
        return series;
      }
    }
    return JSON.missingNode();
  }

  @Test
  @Order(1)
  void historyGivesWhatAFileOfTheSameValuesGives() {
    for (String command : List.of("replay", "analyze")) {
      Invocation asked = history(command, "latency", "--json");

      assertThat(asked.status()).as(asked.err()).isZero();
      assertThat(asked.err()).contains("24,000 values of 1 series", "--step 250ms");
      assertThat(asked.out())
          .contains("\"seq\":24000")
          .isEqualTo(Invocation.of(command, folder.resolve("past.csv").toString(), "--json").out());
    }
  }

  @Test
  @Order(2)
  void pagesShrinkToWhatTheServerWillLoad() {
    assertThat(history("analyze", "wide").err()).contains("72,000 values of 3 series");
  }

  @Test
  @Order(2)
  void aGapBetweenScrapesIsNotFilledWithTheSampleBeforeIt() {
    Invocation selected = history("replay", "steady_total{path=\"/{id}\"}", "--transform", "rate");

    assertThat(selected.err()).contains("1,576 values of 1 series");
    assertThat(selected.out()).doesNotContainIgnoringCase("critical");
    assertThat(history("analyze", "irate(steady_total[1m])").status()).isZero();
    assertThat(history("analyze", "rate(steady_total[10s])").err()).contains("need two samples");
  }

  @Test
  @Order(3)
  void anExpressionIsNamedByItsTextOrByTheOption() {
    assertThat(history("analyze", "max(latency{job='app'})" + " ".repeat(3000), "--json").out())
        .contains("\"max(latency(job='app')){job=other,site=berlin}\"");
    assertThat(history("analyze", "2 * latency", "--name", "latency", "--json").out())
        .contains(SERIES);
  }

  @Test
  @Order(4)
  void aBadQueryShowsTheServersOwnWords() {
    Invocation unclosed = history("replay", "rate(latency[5m]");
    Invocation empty = history("replay", "nothing");

    assertThat(unclosed.status()).isEqualTo(2);
    assertThat(unclosed.err()).contains("parse error: unclosed left parenthesis");
    assertThat(empty.status()).isEqualTo(2);
    assertThat(empty.err()).contains("has no values");
  }

  @Test
  @Order(5)
  void retriedWritesCountOnceAndPublishedHistoryJoinsTheSameSeries() {
    // Prometheus sends nothing from before its remote write has started.
    await().atMost(Launched.PATIENCE).until(() -> FORWARDED.get() > 0);
    exposed = true;
    await().atMost(Launched.PATIENCE).until(() -> watched(SERIES).path("seq").asInt() >= 10);
    exposed = false;
    for (int times = 0; times < 2; times++) {
      Invocation publish = history("publish", "latency", "--bootstrap", broker.bootstrap());
      assertThat(publish.status()).as(publish.err()).isZero();
    }

    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(send(to("metrics")).body()).contains("outcome=\"stale\"");
              long once = POINTS + scrapedValues();
              JsonNode series = watched(SERIES);
              assertThat(series.at("/skipped/repeated").asLong()).isGreaterThanOrEqualTo(once);
              assertThat(series.path("seq").asLong()).isEqualTo(once);
            });
  }

  private static long scrapedValues() throws IOException {
    URI count =
        URI.create(
            prometheusUrl
                + "/api/v1/query?query="
                + URLEncoder.encode("count_over_time(latency[30m])", UTF_8));
    return JSON.readTree(send(HttpRequest.newBuilder(count)).body())
        .at("/data/result/0/value/1")
        .asLong();
  }

  @Test
  @Order(6)
  void whatNoRetryCanMendGetsA4xx() {
    long now = System.currentTimeMillis();
    byte[] good = new WriteBody().add(now, 1, "__name__", "x").bytes();
    byte[] large = new byte[Given.settings().limits().recordBytes() + 1];

    assertThat(
            Stream.of(
                    write(good),
                    write(good).setHeader("Authorization", "Bearer wrong"),
                    write(good)
                        .header(
                            "Content-Type",
                            "application/x-protobuf;proto=io.prometheus.write.v3.Request"),
                    write(good).header("Content-Encoding", "zstd"),
                    write("x".getBytes(UTF_8)),
                    write(new WriteBody().add(2 * now, 1, "__name__", "x").bytes()),
                    write(WriteBody.compressed(new byte[9 * large.length])),
                    to("api/v1/write")
                        .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large))))
                .map(request -> send(request).statusCode()))
        .containsExactly(204, 401, 415, 415, 400, 400, 413, 413);
  }

  @Test
  @Order(6)
  void version2IsToldHowMuchWasWrittenAlsoOfAPartlyBadRequest() {
    long now = System.currentTimeMillis();
    WriteBody body =
        new WriteBody(2)
            .add(now, 1, "__name__", "v2")
            .addHistogram(now, 0, new long[] {0, 1}, new long[] {9}, "__name__", "h2");
    List<String> answers = new ArrayList<>();
    for (byte[] bytes : List.of(body.bytes(), body.add(2 * now, 1, "__name__", "v2").bytes())) {
      HttpResponse<String> answer =
          send(
              write(bytes)
                  .header(
                      "Content-Type",
                      "application/x-protobuf; proto=io.prometheus.write.v2.Request"));
      answers.add(
          answer.statusCode()
              + " "
              + Stream.of("Samples", "Histograms", "Exemplars")
                  .map(what -> "X-Prometheus-Remote-Write-" + what + "-Written")
                  .flatMap(header -> answer.headers().allValues(header).stream())
                  .toList());
    }

    assertThat(answers).containsExactly("204 [1, 1, 0]", "400 [1, 1, 0]");
    await().atMost(Launched.PATIENCE).until(() -> watched("v2").path("seq").asInt() == 1);
  }

  @Test
  @Order(7)
  void theExampleForPrometheusIsValid() throws IOException, InterruptedException {
    Program.run("promtool", "check", "config", "deploy/prometheus/remote-write.yml").succeeded();
  }

  @Test
  @Order(8)
  void withoutKafkaTheSenderIsToldToTryAgain() throws IOException {
    prometheus.kill();
    broker.close();
    broker = null;

    HttpResponse<String> answer =
        send(write(new WriteBody().add(System.currentTimeMillis(), 1, "__name__", "x").bytes()));

    assertThat(answer.statusCode()).isEqualTo(503);
    assertThat(answer.body()).contains("no answer from Kafka");
    assertThat(answer.headers().firstValue("Retry-After")).contains("5");
  }
}
