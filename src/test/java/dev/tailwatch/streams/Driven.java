package dev.tailwatch.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.Given;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.SeriesSummary;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;

/** The topology under Kafka's test driver. */
final class Driven implements AutoCloseable {
  static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

  static final Topics.Found TOPICS = new Topics.Found(1, 1 << 20, false, false);

  final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  final Instance instance;
  final Topology topology;
  final TopologyTestDriver driver;

  private Instant now = START;

  Driven(Path stateDir, String... settings) {
    Job job = Given.settings(settings).job();
    Properties properties = StreamsProperties.of(job, null);
    properties.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
    instance = new Instance(job, meters, TOPICS);
    topology = MonitorTopology.of(instance);
    driver = new TopologyTestDriver(topology, properties, START);
  }

  void send(String key, String value) {
    send("tailwatch.observations", key, value.getBytes(UTF_8));
  }

  void send(String topic, String key, byte[] value) {
    driver
        .createInputTopic(topic, new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value, now);
  }

  /** As remote write and {@code publish} send it. */
  void send(Observation observation) {
    ProducerRecord<String, String> record =
        ObservationProducer.record("tailwatch.observations", observation);
    driver
        .createInputTopic(record.topic(), new StringSerializer(), new StringSerializer())
        .pipeInput(new TestRecord<>(record.key(), record.value(), record.headers(), now));
  }

  void pass(Duration span) {
    now = now.plus(span);
    driver.advanceWallClockTime(span);
  }

  <T extends java.lang.Record> List<T> read(String topic, Class<T> type) {
    return driver
        .createOutputTopic(
            "tailwatch." + topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readValuesToList()
        .stream()
        .map(json -> RecordJson.read(json, type))
        .toList();
  }

  double count(String name, String... tags) {
    return meters.get("tailwatch." + name).tags(tags).counter().count();
  }

  List<SeriesSummary> summaries() {
    return instance.tasks.iterator().next().all().stream()
        .flatMap(entry -> entry.summaries().stream())
        .toList();
  }

  double[] window(String series) {
    return instance.tasks.iterator().next().details(series).get(0).values();
  }

  @Override
  public void close() {
    driver.close();
  }
}
