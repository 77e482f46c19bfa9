package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.offset;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.Given;
import dev.tailwatch.Launched;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.streams.topic.Cluster;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.management.Attribute;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.KafkaStreams;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Applications of their own on one ordinary broker. */
class ClusterIT {
  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin admin;
  private static Producer<String, String> producer;

  @BeforeAll
  static void start() throws IOException {
    broker = EmbeddedBroker.start(folder, 0, Map.of());
    admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()));
    producer = Served.producer(job("any"));
  }

  @AfterAll
  static void stop() throws IOException {
    producer.close();
    admin.close();
    broker.close();
  }

  private static Job job(String id, String... settings) {
    return Served.settings(broker.bootstrap(), id, settings).job();
  }

  private static void create(String topic, int partitions) throws Exception {
    admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1))).all().get();
  }

  @Test
  void aKeylessBacklogGivesWhatOnePartitionGives() throws Exception {
    create("scrapes", 4);
    Random random = new Random(1);
    double[] rates = new double[2999];
    long count = 0;
    for (int i = 0; i <= rates.length; i++) {
      int step = 1400 + random.nextInt(200);
      count += 15 * step;
      if (i > 0) {
        rates[i - 1] = step;
      }
      producer.send(
          new ProducerRecord<>(
              "scrapes",
              random.nextInt(4),
              null,
              "{\"timestamp\": \"%s\", \"value\": \"%d\", \"name\": \"requests\", \"labels\": {}}"
                  .formatted(Instant.ofEpochSecond(1_700_000_000 + 15 * i), count)));
    }
    producer.flush();

    try (Served served =
        new Served(
            job(
                "backlog",
                "kafka.threads=2",
                "transform=rate",
                "inputs=[{topics: scrapes, preset: prometheus_kafka_adapter}]"))) {
      assertThat(served.awaitWindow("requests", rates.length)).containsExactly(rates, offset(1e-6));
      assertThat(served.meters.get("tailwatch.late.observations").counter().count()).isZero();
    }
  }

  @Test
  void fromLatestSkipsHistoryButNothingThatComesDuringARestart() throws Exception {
    create("latest.observations", 4);
    producer.send(new ProducerRecord<>("latest.observations", "a", "1")).get();
    Job job = job("latest", "kafka.start_from=latest");
    new Served(job).awaitReady().close();

    producer.send(new ProducerRecord<>("latest.observations", "a", "2")).get();

    try (Served served = new Served(job)) {
      assertThat(served.awaitWindow("a", 1)).containsExactly(2);
    }
  }

  @Test
  void aTopicThatTwoPatternsMatchGoesToTheFirst() throws Exception {
    create("eu.prices", 1);
    create("eu.loads", 1);
    producer.send(new ProducerRecord<>("eu.prices", "a", "1"));
    producer.send(new ProducerRecord<>("eu.loads", "a", "2"));

    try (Served served =
        new Served(
            job(
                "patterns",
                "inputs=[{pattern: '(?<zone>eu).prices', prefix: first.}, {pattern:"
                    + " '(?<zone>eu).*', prefix: second.}]"))) {
      assertThat(served.awaitWindow("first.a", 1)).containsExactly(1);
      assertThat(served.awaitWindow("second.a", 1)).containsExactly(2);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "named   | {topics: named.otlp, preset: otlp_metrics}",
        "matched | {pattern: 'matched[.]obs.*'}",
        "keyed   | {topics: keyed.observations}"
      })
  void aPatternThatMatchedNothingAtTheStartReadsATopicThatAppears(String id, String other)
      throws Exception {
    create(id + ".observations", 1);
    Job job =
        job(
            id,
            "inputs=[%s, {pattern: '%s[.]m[.].*', prefix: m.}]".formatted(other, id),
            "topics.partitions=1",
            "kafka.properties.metadata.max.age.ms=300");
    try (Served served = new Served(job)) {
      served.awaitReady();
      create(id + ".m.1", 2);
      producer.send(new ProducerRecord<>(id + ".m.1", "a", "1"));

      assertThat(served.awaitWindow("m.a", 1)).containsExactly(1);
      assertThat(served.meters.get("kafka.stream.failed.stream.threads").meter().measure())
          .allMatch(failed -> failed.getValue() == 0);
    }
  }

  @Test
  void theLagOfATopicWithADotIsCountedOnce() throws Exception {
    create("with.dot", 1);
    IntStream.range(0, 10).forEach(i -> producer.send(new ProducerRecord<>("with.dot", "a", "1")));
    producer.flush();
    Job job =
        job(
            "lag",
            "kafka.properties.max.poll.records=3",
            "kafka.properties.auto.offset.reset=earliest");
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            job.kafka().client("consumer"), new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(List.of(new TopicPartition("with.dot", 0)));
      assertThat(consumer.poll(Launched.PATIENCE)).hasSize(3);
      Watchdog watchdog =
          new Watchdog(
              new Instance(job, new SimpleMeterRegistry(), Driven.TOPICS),
              admin,
              consumer::metrics,
              failure -> {});

      watchdog.run();

      assertThat(watchdog.lag()).isEqualTo(7);
    }
  }

  @Test
  void aCheckThatFailsDoesNotEndTheWatch() {
    Instance instance = new Instance(job("watch"), new SimpleMeterRegistry(), Driven.TOPICS);
    instance.brokerAnswers = false;
    Watchdog watchdog =
        new Watchdog(
            instance,
            admin,
            () -> {
              throw new ConcurrentModificationException();
            },
            failure -> {});

    assertThat(Logged.during(watchdog))
        .contains("health check failed", "ConcurrentModificationException", "Watchdog.look(");
    assertThat(watchdog.heldUp()).isFalse();
  }

  /**
   * Fails if a Kafka release flushes the cache of {@link CommitHooks} after the commit, or not at
   * each.
   */
  @Test
  void everyTransactionHoldsTheStateOfJustTheRecordsThatItConsumes() throws Exception {
    Job job = job("hook", "topics.partitions=1", "kafka.commit_interval=100ms");
    Topics.ensure(new Cluster(admin, "hook"), job, new Inputs(job));
    Properties properties = StreamsProperties.of(job, null);
    Transactions transactions = new Transactions();
    try (KafkaStreams streams =
        new KafkaStreams(
            MonitorTopology.of(new Instance(job, new SimpleMeterRegistry(), Driven.TOPICS)),
            properties,
            transactions)) {
      streams.start();
      for (int sent = 50; sent <= 250; sent += 50) {
        IntStream.range(0, 50)
            .forEach(
                i ->
                    producer.send(
                        new ProducerRecord<>("hook.observations", "a", String.valueOf(i))));
        long offset = sent;
        await()
            .atMost(Launched.PATIENCE)
            .until(
                () -> transactions.commits.stream().anyMatch(commit -> commit.offset() == offset));
      }
    }

    assertThat(transactions.commits).allMatch(commit -> commit.stored() == commit.offset());
    assertThat(transactions.saves)
        .as("saves, which are not made for each record")
        .hasValueLessThanOrEqualTo(transactions.commits.size());
  }

  @Test
  void aStandbyKeepsACopyUnseenAndTakesOverWithIt() throws Exception {
    Job job =
        job(
            "standby",
            "topics.partitions=1",
            "kafka.standby_replicas=1",
            "kafka.commit_interval=100ms");
    double[] values = Given.shifting(600, 2);
    Consumer<DoubleStream> send =
        some ->
            some.forEach(
                value ->
                    producer.send(
                        new ProducerRecord<>("standby.observations", "a", String.valueOf(value))));
    Served first = new Served(job).awaitReady();
    try (Served second = new Served(job).awaitReady()) {
      send.accept(Arrays.stream(values, 0, 300));
      first.eventually(
          () ->
              assertThat(first.service.summaries().size() + second.service.summaries().size())
                  .isOne());
      Served active = first.service.summaries().isEmpty() ? second : first;
      Served standby = active == first ? second : first;
      active.awaitWindow("a", 300);
      standby.eventually(() -> assertThat(copied()).isPositive());
      assertThat(standby.service.summaries()).isEmpty();

      active.close();
      send.accept(Arrays.stream(values, 300, 600));

      assertThat(standby.awaitWindow("a", 600)).isEqualTo(values);
    } finally {
      first.close();
    }
  }

  /**
   * Changelog records that the instances of that test have read. Its active task began with none.
   */
  private static double copied() throws Exception {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    double total = 0;
    for (ObjectName consumer :
        beans.queryNames(
            new ObjectName(
                "kafka.consumer:type=consumer-fetch-manager-metrics,client-id=standby-*restore-consumer"),
            null)) {
      for (Attribute records :
          beans.getAttributes(consumer, new String[] {"records-consumed-total"}).asList()) {
        total += (Double) records.getValue();
      }
    }
    return total;
  }

  @Test
  void theLowEndsOfTheRangesRun() throws Exception {
    Job job =
        job(
            "l",
            "kafka.commit_interval=1ms",
            "kafka.threads=1",
            "kafka.standby_replicas=0",
            "topics.partitions=1",
            "topics.replication=1",
            "inputs.0.series=name");
    try (Served served = new Served(job)) {
      producer.send(new ProducerRecord<>("l.observations", "{\"name\": \"a\", \"value\": 1}"));

      assertThat(served.awaitWindow("a", 1)).containsExactly(1);
    }
  }

  @Test
  void theHighEndsOfTheRangesRunOrAreRefusedByName() throws Exception {
    String id = "h".repeat(200);
    String topic = "t".repeat(249);
    Job job =
        job(
            id,
            "kafka.commit_interval=1m",
            "kafka.standby_replicas=" + Integer.MAX_VALUE,
            "topics.observations=" + topic,
            "topics.partitions=1",
            "grace=36500d",
            "grace_buffer=50000");
    try (Served served = new Served(job).awaitReady()) {
      Random random = new Random(1);
      for (int i = 0; i <= 50_000; i++) {
        producer.send(
            new ProducerRecord<>(
                topic,
                "a",
                "{\"time\": " + (1_700_000_000 + i) + ", \"value\": " + random.nextDouble() + "}"));
      }
      served.eventually(
          () ->
              assertThat(served.meters.get("tailwatch.records").counter().count())
                  .isEqualTo(50_001));
    }
    try (Served served = new Served(job)) {
      assertThat(served.awaitWindow("a", 1)).hasSize(1);
    }
    assertThatThrownBy(() -> new Served(job("wide", "topics.replication=100")))
        .hasMessageContainingAll("refused to create", "topics.replication");
  }
}
