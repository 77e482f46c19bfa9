package dev.tailwatch.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.tailwatch.Changelog;
import dev.tailwatch.Launched;
import dev.tailwatch.Tap;
import dev.tailwatch.broker.EmbeddedBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A broker with some state in its changelogs, and a service under a release's file of settings. */
final class Deployment implements AutoCloseable {
  static final String INPUT = "tailwatch.observations";
  static final String SERIES = "s";

  /** That of {@link #SERIES}, in the changelog and in the input. */
  private static final int PARTITION = 2;

  final EmbeddedBroker broker;
  final Launched service;
  private final Producer<byte[], byte[]> producer;

  /** Only there so that the metrics of delivery exist: alerts of 2024 are too old to be sent. */
  private final HttpServer webhook;

  Deployment(Release release, Path folder, List<Changelog.Entry> state, List<String> settings)
      throws IOException, ExecutionException, InterruptedException {
    broker = EmbeddedBroker.start(folder.resolve("broker"), 0, Map.of());
    Map<String, Object> client = Map.of("bootstrap.servers", broker.bootstrap());
    try (Admin admin = Admin.create(client)) {
      Stream<NewTopic> inputs =
          Stream.of(INPUT, TaskFixture.UNKEYED, TaskFixture.OTLP).map(Deployment::topic);
      Stream<NewTopic> changelogs =
          state.stream()
              .map(Changelog.Entry::topic)
              .distinct()
              .map(name -> topic(name).configs(Map.of("cleanup.policy", "compact")));
      admin.createTopics(Stream.concat(inputs, changelogs).toList()).all().get();
    }
    producer = new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
    for (Changelog.Entry each : state) {
      producer.send(new ProducerRecord<>(each.topic(), each.partition(), each.key(), each.value()));
    }
    producer.flush();
    webhook = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    webhook.start();
    List<String> args =
        new ArrayList<>(
            List.of(
                "run",
                "--config=" + release.file("config/tailwatch.yml"),
                "--bootstrap=" + broker.bootstrap(),
                "--port=0",
                "--set=state.dir=" + folder.resolve("state"),
                "--set=notify.webhook.url=http://127.0.0.1:" + webhook.getAddress().getPort()));
    settings.forEach(setting -> args.add("--set=" + setting));
    service = Launched.tailwatch(args.toArray(String[]::new)).awaitReady();
  }

  /** Starts on the release's {@link Story#FIRING}, and on its task's stores if it has them. */
  static Deployment upgradedFrom(Release release, Path folder)
      throws IOException, ExecutionException, InterruptedException {
    List<Changelog.Entry> state = new ArrayList<>();
    new SeriesFixture(release, Story.FIRING)
        .store()
        .pages
        .forEach(
            (page, bytes) -> state.add(Changelog.Entry.ofPage(PARTITION, SERIES, page, bytes)));
    List<String> settings = new ArrayList<>(List.of(Story.FIRING.settings()));
    // By the wall clock the fixtures have long been idle.
    settings.addAll(List.of("expire_after=0s", "estimate.after=0s", "http.remote_write=true"));
    TaskFixture task = new TaskFixture(release);
    if (task.exists()) {
      state.addAll(task.entries());
      settings.addAll(TaskFixture.SETTINGS);
    }
    return new Deployment(release, folder, state, settings);
  }

  private static NewTopic topic(String name) {
    return new NewTopic(name, 4, (short) 1);
  }

  void send(String topic, String key, String value) {
    Integer partition = key.equals(SERIES) ? PARTITION : null;
    producer.send(
        new ProducerRecord<>(topic, partition, key.getBytes(UTF_8), value.getBytes(UTF_8)));
  }

  JsonNode detail(String series) {
    return Fields.json(service.get("api/detail?series=" + series).body());
  }

  List<JsonNode> read(String topic, Predicate<List<JsonNode>> enough) {
    try (Tap tap = new Tap(broker.bootstrap(), topic)) {
      return await()
          .atMost(Launched.PATIENCE)
          .pollInSameThread()
          .until(() -> tap.all().stream().map(Fields::json).toList(), enough);
    }
  }

  @Override
  public void close() throws IOException {
    service.close();
    webhook.stop(0);
    producer.close();
    broker.close();
  }
}
