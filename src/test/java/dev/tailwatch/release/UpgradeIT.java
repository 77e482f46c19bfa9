package dev.tailwatch.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.tailwatch.Launched;
import dev.tailwatch.Tap;
import dev.tailwatch.broker.EmbeddedBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * Today's service, started with the released settings on a broker whose changelog holds the
 * release's state. The last test moves the series on; the others see it as it was stored.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UpgradeIT {
  private static final SeriesFixture FIXTURE =
      new SeriesFixture(new Release("0.1.0"), Story.FIRING);
  private static final String SERIES = "s";
  private static final int STORED = Story.FIRING.stored;
  private static final int ALL = STORED + Story.FIRING.after().size();
  private static final List<String> IDS =
      FIXTURE.transcript().path("listed").findValuesAsText("id");
  private static final String CHANGELOG = "tailwatch-series-changelog";
  private static final String INPUT = "tailwatch.observations";
  private static final int PARTITION = 2;
  private static final byte[] KEY = SERIES.getBytes(UTF_8);
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"[^\"]*\"");

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Producer<byte[], byte[]> producer;
  private static HttpServer webhook;
  private static Launched service;

  @BeforeAll
  static void upgrade() throws Exception {
    broker = EmbeddedBroker.start(folder.resolve("broker"), 0, Map.of());
    Map<String, Object> client = Map.of("bootstrap.servers", broker.bootstrap());
    try (Admin admin = Admin.create(client)) {
      NewTopic changelog =
          new NewTopic(CHANGELOG, 4, (short) 1).configs(Map.of("cleanup.policy", "compact"));
      admin.createTopics(List.of(changelog, new NewTopic(INPUT, 4, (short) 1))).all().get();
    }
    producer = new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
    for (Map.Entry<Integer, byte[]> page : FIXTURE.store().pages.entrySet()) {
      byte[] key = ByteBuffer.allocate(4 + KEY.length).putInt(page.getKey()).put(KEY).array();
      producer.send(new ProducerRecord<>(CHANGELOG, PARTITION, key, page.getValue())).get();
    }
    // Only there so that the metrics of delivery exist: alerts of 2024 are too old to be sent.
    webhook = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    webhook.start();
    service =
        Launched.tailwatch(
                "run",
                "--config=" + Released.FOLDER.resolve("config/tailwatch.yml"),
                "--bootstrap=" + broker.bootstrap(),
                "--port=0",
                "--set=" + Story.FIRING.settings()[0],
                "--set=state.dir=" + folder.resolve("state"),
                "--set=notify.webhook.url=http://127.0.0.1:" + webhook.getAddress().getPort(),
                // By the wall clock the fixture has been idle since 2024.
                "--set=expire_after=0s",
                "--set=estimate.after=0s")
            .awaitReady();
  }

  @AfterAll
  static void stop() throws IOException {
    service.close();
    webhook.stop(0);
    producer.close();
    broker.close();
  }

  @Test
  void theSeriesIsThereWholeBeforeAnyNewData() {
    JsonNode detail = Released.json(service.get("api/detail?series=" + SERIES).body());

    assertThat(detail.path("seq").asInt()).isEqualTo(STORED);
    assertThat(detail.at("/observations/value"))
        .map(JsonNode::asDouble)
        .isEqualTo(
            Story.FIRING.before().stream().skip(STORED - 5000).map(Story.Input::value).toList());
    assertThat(detail.path("history")).hasSize(STORED / 250);
    assertThat(detail.path("firing").findValuesAsText("id"))
        .containsExactlyInAnyOrderElementsOf(IDS);
  }

  @Test
  void everyRouteStillAnswersWithItsFields() throws IOException {
    Set<String> today = new TreeSet<>();
    for (String line : Released.lines("routes.txt")) {
      if (line.startsWith("GET /")) {
        String route = line.split(" ")[1];
        HttpResponse<String> reply = service.get(route.substring(1));
        String type = reply.headers().firstValue("Content-Type").orElse("").split(";")[0];
        today.add("GET " + route + " " + reply.statusCode() + " " + type);
        if (type.equals("application/json")) {
          today.addAll(Released.fields(route.split("\\?")[0] + " ", Released.json(reply.body())));
        }
      }
    }

    Released.assertAllStillThere("routes.txt", today);
  }

  @Test
  void everyMetricIsStillThereWithItsTypeAndLabels() {
    // The consumer's lag is known only after its first fetch.
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(() -> Released.assertAllStillThere("metrics.txt", metrics()));
  }

  @Test
  void aRejectedRecordStillHasEveryField() throws IOException {
    send("oops");

    JsonNode rejected = read("tailwatch.rejected", all -> !all.isEmpty()).get(0);

    Released.assertAllStillThere("rejected.txt", Released.fields("rejected", rejected));
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void theAlertsResolveOnceUnderTheirIdsAndTheCountGoesOn() {
    for (Story.Input input : Story.FIRING.after()) {
      send("{\"time\": " + input.micros() + ", \"value\": " + input.value() + "}");
    }

    List<JsonNode> estimates =
        read(
            "tailwatch.estimates",
            all -> all.stream().anyMatch(each -> each.path("seq").asInt() == ALL));
    List<JsonNode> alerts =
        read("tailwatch.alerts", all -> all.stream().map(UpgradeIT::id).toList().containsAll(IDS));

    assertThat(estimates.get(0).path("seq").asInt()).isEqualTo(12_750);
    assertThat(estimates).allMatch(estimate -> estimate.path("n").asInt() == 5000);
    assertThat(alerts)
        .filteredOn(
            alert -> IDS.contains(id(alert)) || alert.path("kind").asText().equals("clustering"))
        .allMatch(alert -> alert.path("resolution").asText().equals("returned"))
        .map(UpgradeIT::id)
        .containsExactlyInAnyOrderElementsOf(IDS);
    assertThat(service.output()).doesNotContain("Exception", "damaged");
  }

  /** A line for each metric's type, and for each value of each of its labels. */
  private static Set<String> metrics() {
    Set<String> lines = new TreeSet<>();
    for (String line : service.get("metrics").body().lines().toList()) {
      if (line.startsWith("# TYPE tailwatch_")) {
        lines.add(line.substring("# TYPE ".length()));
      } else if (line.startsWith("tailwatch_")) {
        LABEL
            .matcher(line)
            .results()
            .forEach(label -> lines.add(line.split("\\{")[0] + " " + label.group()));
      }
    }
    return lines;
  }

  private static String id(JsonNode alert) {
    return alert.path("id").asText();
  }

  private static void send(String value) {
    producer.send(new ProducerRecord<>(INPUT, PARTITION, KEY, value.getBytes(UTF_8)));
  }

  private static List<JsonNode> read(String topic, Predicate<List<JsonNode>> enough) {
    try (Tap tap = new Tap(broker.bootstrap(), topic)) {
      return await()
          .atMost(Launched.PATIENCE)
          .pollInSameThread()
          .until(() -> tap.all().stream().map(Released::json).toList(), enough);
    }
  }
}
