package dev.tailwatch.notify;

import static dev.tailwatch.notify.AlertRecords.alert;
import static dev.tailwatch.notify.AlertRecords.firing;
import static dev.tailwatch.notify.AlertRecords.incident;
import static dev.tailwatch.notify.AlertRecords.resolved;
import static dev.tailwatch.notify.Alertmanagers.active;
import static dev.tailwatch.notify.Alertmanagers.awaitActive;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tailwatch.Given;
import dev.tailwatch.Launched;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.AlertOrigin;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.RecordJson;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Senders between a real broker and a webhook, or a real Alertmanager. */
class DeliveryIT {
  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Producer<String, byte[]> producer;

  private final String topic = UUID.randomUUID().toString();
  private final List<String> topics = List.of(topic, topic + ".incidents");
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private final List<String> received = new CopyOnWriteArrayList<>();
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private HttpServer webhook;
  private volatile int status = 200;

  @BeforeAll
  static void startBroker() throws IOException {
    broker = EmbeddedBroker.start(folder, 0, Map.of());
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.bootstrap(), "transactional.id", "alerts"),
            new StringSerializer(),
            new ByteArraySerializer());
    producer.initTransactions();
  }

  @AfterAll
  static void stopBroker() throws IOException {
    producer.close();
    broker.close();
  }

  @BeforeEach
  void start() throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()))) {
      admin
          .createTopics(topics.stream().map(name -> new NewTopic(name, 1, (short) 1)).toList())
          .all()
          .get();
    }
    webhook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    webhook.createContext("/hook", this::receive);
    webhook.start();
  }

  @AfterEach
  void stop() {
    webhook.stop(0);
    assertThat(failures).isEmpty();
  }

  private void receive(HttpExchange exchange) throws IOException {
    Notice alert = Notice.parse(exchange.getRequestBody().readAllBytes());
    int answer =
        alert.id().equals("unwanted")
            ? 400
            : "key".equals(exchange.getRequestHeaders().getFirst("X-Key")) ? status : 401;
    if (answer == 200) {
      received.add(alert.id() + " " + alert.state());
    }
    exchange.sendResponseHeaders(answer, -1);
    exchange.close();
  }

  private Notifier notifier(String... settings) {
    return new Notifier(
        Given.settings(settings).service().delivery(),
        Map.of("bootstrap.servers", broker.bootstrap()),
        topic,
        topics,
        meters,
        failures::add);
  }

  private Notifier toWebhook() {
    return notifier(
        "notify.webhook.url=http://127.0.0.1:" + webhook.getAddress().getPort() + "/hook",
        "notify.webhook.headers.X-Key=key");
  }

  private void commit(byte[]... records) {
    commitAs(topic, records);
  }

  /** With a null application, as release 0.1.0 wrote them. */
  private void commitAs(String application, byte[]... records) {
    commitTo(topic, application, false, records);
  }

  private void commitTo(String name, String application, boolean grouped, byte[]... records) {
    producer.beginTransaction();
    for (byte[] json : records) {
      ProducerRecord<String, byte[]> record = new ProducerRecord<>(name, "key", json);
      if (grouped) {
        record.headers().add(AlertOrigin.GROUPED, new byte[0]);
      }
      if (application != null) {
        record.headers().add(AlertOrigin.HEADER, application.getBytes(UTF_8));
      }
      producer.send(record);
    }
    producer.commitTransaction();
  }

  /** As the topology writes the alerts of a series that a group speaks for. */
  private void commitGrouped(byte[]... records) {
    commitTo(topic, topic, true, records);
  }

  private void commit(Incident... records) {
    commitTo(
        topics.get(1),
        topic,
        false,
        Stream.of(records).map(RecordJson::write).toArray(byte[][]::new));
  }

  private void awaitReceived(String... alerts) {
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(() -> assertThat(received).containsExactly(alerts));
  }

  private void awaitRetry() {
    await()
        .atMost(Launched.PATIENCE)
        .until(
            () ->
                meters.get("tailwatch.notifications").tag("outcome", "retried").counter().count()
                    >= 2);
  }

  @Test
  void anOutageOfTheReceiverAndOfTheSenderLosesAndRepeatsNothing() {
    Notifier first = toWebhook();
    commit(firing("a"));
    awaitReceived("a FIRING");
    status = 503;
    commit(firing("b"), resolved("a"));
    awaitRetry();
    first.close();

    commit(firing("c"));
    status = 200;
    Notifier second = toWebhook();
    awaitReceived("a FIRING", "b FIRING", "a RESOLVED", "c FIRING");
    second.close();
  }

  @Test
  void anIncidentStandsForItsMembersAlertsAndOneThatWasSentBeforeStillResolves() {
    Incident incident = incident("incident", Alert.Severity.WARNING, Duration.ZERO);
    try (Notifier first = toWebhook()) {
      commit(firing("before"));
      commitGrouped(firing("member"), firing("brief"), resolved("brief"));
      commit(firing("exempt"));
      awaitReceived("before FIRING", "exempt FIRING");
      status = 503;
      commit(incident("old", Alert.Severity.WARNING, Duration.ofDays(9)), incident);
      awaitRetry();
    }
    status = 200;
    try (Notifier second = toWebhook()) {
      awaitReceived("before FIRING", "exempt FIRING", "incident FIRING");
      received.clear();
      commitGrouped(resolved("member"), resolved("before"));
      awaitReceived("before RESOLVED");
      commit(incident.resolved(Instant.now(), Alert.Resolution.RETURNED, "Over."));
      awaitReceived("before RESOLVED", "incident RESOLVED");
    }
    assertThat(meters.get("tailwatch.notifications").tag("outcome", "grouped").counter().count())
        .isEqualTo(4);
  }

  @Test
  void historyAbortedAlertsAndJunkPageNobody() {
    producer.beginTransaction();
    producer.send(
        new ProducerRecord<>(
            topic,
            0,
            Instant.now().minus(Duration.ofDays(1)).toEpochMilli(),
            "key",
            alert("yesterday", Alert.State.FIRING, Duration.ofDays(1))));
    producer.commitTransaction();
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(topic, "key", firing("aborted")));
    producer.flush();
    producer.abortTransaction();
    commit(
        alert("old", Alert.State.FIRING, Duration.ofDays(9)),
        resolved("old"),
        "{}".getBytes(UTF_8),
        null,
        firing("unwanted"),
        firing("new"),
        alert("new", Alert.State.RESOLVED, Duration.ofDays(30)));

    Notifier notifier = toWebhook();
    awaitReceived("new FIRING", "new RESOLVED");
    notifier.close();
  }

  @Test
  void alertmanagerGetsAlertsOnceItIsUpIsRemindedOfThemAndSeesThemResolve() throws IOException {
    String url = "http://127.0.0.1:" + Launched.freePort();
    String[] settings = {
      "notify.alertmanager.urls=" + url,
      "notify.alertmanager.hold=0s",
      "notify.page_url=http://127.0.0.1:1/"
    };
    Notifier first = notifier(settings);
    Incident incident = incident("i", Alert.Severity.WARNING, Duration.ZERO);
    commitGrouped(firing("member"));
    commit(firing("a"), firing("b"), resolved("b"), firing("c"));
    commit(incident);
    awaitRetry();
    try (Launched alertmanager = Alertmanagers.start(folder, url)) {
      awaitActive(url, "a", "c", "i");
      JsonNode whole = active(url, "i");
      assertThat(whole.get("labels").properties())
          .map(label -> label.getKey() + " " + label.getValue().asText())
          .containsExactlyInAnyOrder(
              "alertname TailwatchIncident",
              "id i",
              "kind incident",
              "severity warning",
              "group {group=g,team=a&b}",
              "exported_group g",
              "team a&b");
      assertThat(whole.at("/annotations/members").asText()).isEqualTo("cpu\ndisk");
      assertThat(whole.get("generatorURL").asText())
          .endsWith("/?group=%7Bgroup%3Dg%2Cteam%3Da%26b%7D");
      JsonNode alert = active(url, "a");
      assertThat(alert.at("/labels/alertname").asText()).isEqualTo("TailwatchClustering");
      assertThat(alert.at("/labels/series").asText()).isEqualTo("a \"b\" & <c>");
      assertThat(alert.at("/labels/team").asText()).isEqualTo("pay,\"ments\"");
      assertThat(alert.at("/labels/service_name").asText()).isEqualTo("shop");
      assertThat(alert.at("/labels/severity").asText()).isEqualTo("warning");
      assertThat(alert.at("/labels/exported_severity").asText()).isEqualTo("own");
      assertThat(alert.get("generatorURL").asText())
          .endsWith("/?series=a+%22b%22+%26+%3Cc%3E&tail=upper");
      first.close();
      assertThat(alertmanager.stop()).isZero();
    }

    // Both have now forgotten the alerts; the new sender finds them through the committed offset.
    try (Launched alertmanager = Alertmanagers.start(folder, url);
        Notifier second = notifier(settings)) {
      awaitActive(url, "a", "c", "i");
      commit(resolved("a"));
      commit(
          incident.resolved(Instant.now(), Alert.Resolution.SUPERSEDED, "Worse."),
          incident("escalated", Alert.Severity.CRITICAL, Duration.ZERO));
      awaitActive(url, "c", "escalated");
    }
  }

  @Test
  void aShortBurstStaysInAlertmanagerLongEnoughToPage() throws IOException {
    String url = "http://127.0.0.1:" + Launched.freePort();
    try (Launched alertmanager = Alertmanagers.start(folder, url);
        Notifier notifier =
            notifier("notify.alertmanager.urls=" + url, "notify.alertmanager.hold=10m")) {
      commit(firing("burst"), resolved("burst"), firing("later"));
      awaitActive(url, "burst", "later");
    }
  }

  @Test
  void aHeldAlertEndsWithItsHoldAlsoAcrossARestartOfTheSender() throws IOException {
    String url = "http://127.0.0.1:" + Launched.freePort();
    Duration hold = Duration.ofSeconds(4);
    String[] settings = {"notify.alertmanager.urls=" + url, "notify.alertmanager.hold=4s"};
    try (Launched alertmanager = Alertmanagers.start(folder, url)) {
      try (Notifier first = notifier(settings)) {
        Instant raised = Instant.now();
        commit(firing("burst"), resolved("burst"), firing("lasting"));
        awaitActive(url, "burst", "lasting");
        awaitActive(url, "lasting");
        assertThat(Instant.now()).isAfter(raised.plus(hold));

        commit(firing("interrupted"), resolved("interrupted"), firing("next"));
        awaitActive(url, "lasting", "interrupted", "next");
      }
      try (Notifier second = notifier(settings)) {
        awaitActive(url, "lasting", "next");
      }
    }
  }

  @Test
  void twoAlertmanagersBehindOneHostEachGetEveryAlert() throws IOException {
    String eu = "http://127.0.0.1:" + Launched.freePort();
    String us = "http://127.0.0.1:" + Launched.freePort();
    Alertmanagers.proxy(webhook, "/eu", eu);
    Alertmanagers.proxy(webhook, "/us", us);
    String host = "http://127.0.0.1:" + webhook.getAddress().getPort();
    try (Launched one = Alertmanagers.start(folder, eu);
        Launched other = Alertmanagers.start(folder, us);
        Notifier notifier = notifier("notify.alertmanager.urls=" + host + "/eu," + host + "/us")) {
      commit(firing("a"), firing("b"));

      awaitActive(eu, "a", "b");
      awaitActive(us, "a", "b");
    }
  }

  @Test
  void anotherApplicationsAlertsAreNotKeptAlive() throws IOException {
    String url = "http://127.0.0.1:" + Launched.freePort();
    commitAs("former", firing("foreign"));
    commitAs(null, firing("unsigned"));
    commit(firing("own"));
    try (Launched alertmanager = Alertmanagers.start(folder, url);
        Notifier first = notifier("notify.alertmanager.urls=" + url)) {
      awaitActive(url, "unsigned", "own");
    }

    // A new Alertmanager has only what is renewed.
    try (Launched alertmanager = Alertmanagers.start(folder, url);
        Notifier second = notifier("notify.alertmanager.urls=" + url)) {
      awaitActive(url, "own");
    }
  }

  @Test
  void alertsThatFiredUnderTheReleasedSenderAreStillRenewed() throws Exception {
    String url = "http://127.0.0.1:" + Launched.freePort();
    commitAs(null, firing("inherited"));
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()))) {
      admin
          .alterConsumerGroupOffsets(
              topic + "-notify-alertmanager-" + URI.create(url).getAuthority(),
              Map.of(new TopicPartition(topic, 0), new OffsetAndMetadata(1, "1:0")))
          .all()
          .get();
    }

    try (Launched alertmanager = Alertmanagers.start(folder, url);
        Notifier notifier =
            notifier(
                "notify.alertmanager.urls=" + url,
                "notify.max_age=36500d",
                "notify.alertmanager.hold=36500d")) {
      awaitActive(url, "inherited");
    }
  }
}
