package dev.tailwatch.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.Given;
import dev.tailwatch.Launched;
import dev.tailwatch.Tap;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.streams.topic.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A keyed input gains partitions after its series have state. */
class GrownInputIT {
  private static final List<String> NAMES = IntStream.range(0, 12).mapToObj(i -> "s" + i).toList();
  private static final long START_SECONDS = 1_700_000_000;
  private static final int LENGTH = 2400;

  /** Here every series is in a burst, and has values in the journal. */
  private static final int GROWN_AT = 2015;

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin admin;

  @BeforeAll
  static void start() throws IOException {
    broker = EmbeddedBroker.start(folder.resolve("broker"), 0, Map.of());
    admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()));
  }

  @AfterAll
  static void stop() throws IOException {
    admin.close();
    broker.close();
  }

  private static Job job(String id, List<String> settings, String... more) {
    List<String> all = new ArrayList<>(settings);
    all.addAll(List.of("state.dir=" + folder.resolve(id), "kafka.commit_interval=100ms"));
    all.addAll(List.of(more));
    return Served.settings(broker.bootstrap(), id, all.toArray(String[]::new)).job();
  }

  private static double[] values(String name) {
    double[] values = Given.shifting(2 * LENGTH, NAMES.indexOf(name));
    IntStream.range(2000, 2030).forEach(i -> values[i] += 1e6);
    return values;
  }

  /** With {@code crcModulo} above 0, keys are hashed as librdkafka does. */
  private static void send(Job job, int from, int to, int crcModulo) {
    try (Producer<String, String> producer = Served.producer(job)) {
      for (String name : NAMES) {
        CRC32 crc = new CRC32();
        crc.update(name.getBytes(UTF_8));
        Integer partition = crcModulo > 0 ? (int) (crc.getValue() % crcModulo) : null;
        double[] values = values(name);
        for (int i = from; i < to; i++) {
          String json = "{\"time\": " + (START_SECONDS + i) + ", \"value\": " + values[i] + "}";
          producer.send(new ProducerRecord<>(job.topics().observations(), partition, name, json));
        }
      }
    }
  }

  private static void create(Job job, int partitions) throws Exception {
    NewTopic topic = new NewTopic(job.topics().observations(), partitions, (short) 1);
    admin.createTopics(List.of(topic)).all().get();
  }

  private static void grow(Job job, int partitions) throws Exception {
    String topic = job.topics().observations();
    admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions))).all().get();
    await()
        .atMost(Launched.PATIENCE)
        .until(
            () -> new Cluster(admin, "").partitionCounts(List.of(topic)).get(topic) == partitions);
  }

  @ParameterizedTest
  @CsvSource({"doubled, 8, true, state.store=rocksdb", "uneven, 6, false, kafka.start_from=latest"})
  void theAdviceGivesWhatAnUndisturbedRunGives(String id, int grown, boolean crc, String setting)
      throws Exception {
    List<String> settings =
        List.of(setting, "estimate.after=0s", "kafka.properties.metadata.max.age.ms=300");
    Job before = job(id, settings);
    create(before, 4);
    try (Served served = new Served(before).awaitReady()) {
      for (int[] part : new int[][] {{0, GROWN_AT - 5}, {GROWN_AT - 5, GROWN_AT}}) {
        send(before, part[0], part[1], crc ? 4 : 0);
        NAMES.forEach(name -> served.awaitWindow(name, part[1]));
      }
      assertThat(served.service.summaries()).noneMatch(series -> series.firing().isEmpty());
      grow(before, grown);
      assertThat(served.service.failure().get(Launched.PATIENCE.toSeconds(), SECONDS))
          .hasMessageContaining("topics.original_partitions");
    }
    // Producers learn of the new partitions late, so both old and new ones hold unread values.
    if (crc) {
      send(before, GROWN_AT, 2200, 4);
    }
    send(before, crc ? 2200 : GROWN_AT, 2300, crc ? grown : 0);

    String advice = "topics.original_partitions." + id + ".observations=4";
    assertThatThrownBy(() -> new Served(before)).hasMessageEndingWith("--set " + advice);
    Job after = job(id, settings, advice);
    try (Served first = new Served(after);
        Tap estimates = new Tap(after.kafka(), after.topics().estimates());
        Tap alerts = new Tap(after.kafka(), after.topics().alerts())) {
      NAMES.forEach(name -> first.awaitWindow(name, 2300));
      // An instance with the same setting may join a running one.
      try (Served second =
          new Served(job(id, settings, advice, "state.dir=" + folder.resolve(id + 2)))) {
        send(after, 2300, LENGTH, crc ? grown : 0);
        second.awaitReady();
      }

      Recorder plain = new Recorder();
      for (String name : NAMES) {
        SeriesMonitor monitor = new SeriesMonitor(name, after.series().apply(name), plain);
        double[] values = values(name);
        IntStream.range(0, LENGTH)
            .forEach(i -> monitor.observe((START_SECONDS + i) * 1_000_000, values[i]));
        assertThat(first.awaitWindow(name, LENGTH)).isEqualTo(monitor.details().get(0).values());
      }
      first.eventually(
          () -> {
            assertSame(estimates, plain.estimates, Estimate.class, Estimate::series);
            assertSame(alerts, plain.alerts, Alert.class, Alert::series);
          });
    }
  }

  private static <T extends Record> void assertSame(
      Tap topic, List<T> expected, Class<T> type, Function<T, String> series) {
    assertThat(
            topic.all().stream()
                .map(json -> RecordJson.read(json.getBytes(UTF_8), type))
                .collect(groupingBy(series)))
        .isEqualTo(
            expected.stream()
                .map(record -> RecordJson.read(RecordJson.write(record), type))
                .collect(groupingBy(series)));
  }

  @Test
  void itIsRefusedBesideAnInstanceThatReadsTheTopicDirectly() throws Exception {
    Job before = job("beside", List.of("kafka.properties.metadata.max.age.ms=3600000"));
    Job after = job("beside", List.of("topics.original_partitions.beside.observations=2"));
    create(before, 2);
    try (Served running = new Served(before).awaitReady()) {
      assertThatThrownBy(() -> new Served(after))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("has no more than that");
      send(before, 0, 1, 0);
      NAMES.forEach(name -> running.awaitWindow(name, 1));
      grow(before, 4);

      assertThatThrownBy(() -> new Served(after)).hasMessageContaining("stop them all");
    }
  }

  @Test
  void aWrongNumberOrTopicIsRefusedAndTheRemedyNamed() throws Exception {
    Job job = job("wrong", List.of());
    create(job, 8);
    admin.createTopics(List.of(new NewTopic("wrong-series-changelog", 4, (short) 1))).all().get();

    assertThatThrownBy(
            () ->
                new Served(
                    job("wrong", List.of("topics.original_partitions.wrong.observations=2"))))
        .hasMessageContainingAll("has 4 partitions", "check topics.original_partitions");
    assertThatThrownBy(
            () -> new Served(job("wrong", List.of("topics.original_partitions.other=4"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("\"other\"");
    assertThatThrownBy(
            () -> new Served(job("wrong", List.of("inputs.0.series=name", "topics.partitions=8"))))
        .hasMessageEndingWith("set topics.partitions to 4");
  }
}
