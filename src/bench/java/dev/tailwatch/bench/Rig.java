package dev.tailwatch.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.BrokerProcess;
import dev.tailwatch.Given;
import dev.tailwatch.Launched;
import dev.tailwatch.process.Model;
import dev.tailwatch.service.TemporaryFolder;
import dev.tailwatch.streams.Job;
import dev.tailwatch.streams.MonitorService;
import dev.tailwatch.streams.Topics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A broker in a process of its own, a load for it, and Tailwatch in this process. */
final class Rig implements AutoCloseable {
  /** How often a series of telemetry reports. */
  static final long REPORT_MILLIS = 10_000;

  /** Keeps the changelog whole, so that its size is what was written. */
  static final String UNCOMPACTED = "kafka.properties.topic.min.compaction.lag.ms=86400000";

  /** Live reports come so often: every {@link #REPORT_MILLIS}, with the clock 50 times as fast. */
  static final int LIVE_PERIOD_MILLIS = 200;

  /** Commits come twice as often as those reports, and {@code estimate.after} keeps its default. */
  static final String[] LIVE = {
    UNCOMPACTED,
    "kafka.commit_interval=" + LIVE_PERIOD_MILLIS / 2 + "ms",
    "estimate.after=" + 3 * LIVE_PERIOD_MILLIS + "ms"
  };

  private static final int DISTINCT_VALUES = 1 << 20;

  private final TemporaryFolder scratch = new TemporaryFolder("study");
  private final Launched broker = BrokerProcess.start(scratch.path(), Launched.freePort());
  private final String bootstrap = broker.bootstrap();
  private final Admin admin = Admin.create(Map.of("bootstrap.servers", bootstrap));
  private final Producer<byte[], byte[]> producer = producer(Map.of());
  private final Set<String> topics = new HashSet<>();
  private final Map<String, SplittableRandom> randoms = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(1);
  // Formatting each number anew would make the load's source as costly as what it measures.
  private final String[] values =
      Arrays.stream(Model.parse("student:df=4").sample(DISTINCT_VALUES, 1))
          .mapToObj(value -> String.format(Locale.ROOT, "%.6f", value))
          .toArray(String[]::new);

  Rig() throws IOException {}

  private Producer<byte[], byte[]> producer(Map<String, Object> more) {
    Map<String, Object> settings = new HashMap<>(more);
    settings.put("bootstrap.servers", bootstrap);
    settings.put("compression.type", "lz4");
    settings.put("batch.size", 256 << 10);
    settings.put("max.in.flight.requests.per.connection", 1);
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Default settings for an application of this name on a topic, with more on top. */
  Job job(String application, String topic, String... more) {
    return Given.settings(settings(application, topic, more).toArray(String[]::new)).job();
  }

  List<String> settings(String application, String topic, String... more) {
    Stream<String> basics =
        Stream.of(
            "kafka.bootstrap=" + bootstrap,
            "kafka.application_id=" + application,
            "topics.observations=" + topic,
            "state.dir=" + scratch.path().resolve("state"));
    return Stream.concat(basics, Stream.of(more)).toList();
  }

  String bootstrap() {
    return bootstrap;
  }

  /** Sends so many rounds of one value a series to a topic, which is made if it is missing. */
  long fill(String topic, List<String> names, int rounds, long startMillis, long stepMillis) {
    if (topics.add(topic)) {
      Job job = job("load", topic);
      Topics.ensureObservations(job.kafka(), job.topics());
    }
    fill(producer, topic, names, rounds, startMillis, stepMillis);
    return (long) names.size() * rounds;
  }

  /** The same for a topic that exists, in one transaction: it all shows as this returns. */
  void fillAtOnce(String topic, List<String> names, int rounds, long startMillis, long stepMillis) {
    try (Producer<byte[], byte[]> to = producer(Map.of("transactional.id", "load-" + topic))) {
      to.initTransactions();
      to.beginTransaction();
      fill(to, topic, names, rounds, startMillis, stepMillis);
      to.commitTransaction();
    }
  }

  private void fill(
      Producer<byte[], byte[]> to,
      String topic,
      List<String> names,
      int rounds,
      long startMillis,
      long stepMillis) {
    // Topics that are filled alike get the same values.
    SplittableRandom own = randoms.computeIfAbsent(topic, unused -> new SplittableRandom(1));
    for (int round = 0; round < rounds; round++) {
      for (String name : names) {
        long time = startMillis + stepMillis * round + own.nextInt(50);
        to.send(record(topic, name, time, values[own.nextInt(DISTINCT_VALUES)]));
      }
    }
    to.flush();
  }

  static String name(int series) {
    return "series-" + (1_000_000 + series);
  }

  static List<String> names(int series) {
    return IntStream.range(0, series).mapToObj(Rig::name).toList();
  }

  String ordinaryValue() {
    return values[random.nextInt(DISTINCT_VALUES)];
  }

  void send(String topic, String series, long timeMillis, String value) {
    producer.send(record(topic, series, timeMillis, value));
  }

  private static ProducerRecord<byte[], byte[]> record(
      String topic, String series, long timeMillis, String value) {
    String json = "{\"time\":" + timeMillis + ",\"value\":" + value + "}";
    return new ProducerRecord<>(topic, series.getBytes(UTF_8), json.getBytes(UTF_8));
  }

  void send(String topic, int partition, byte[] key, byte[] value) {
    producer.send(new ProducerRecord<>(topic, partition, key, value));
  }

  void flush() {
    producer.flush();
  }

  /** Makes a job's changelog as the service would, and returns its name. */
  String createChangelog(Job job) throws ExecutionException, InterruptedException {
    String name = changelogOf(job.kafka().applicationId());
    NewTopic topic =
        new NewTopic(name, job.topics().partitions(), (short) 1)
            .configs(Map.of("cleanup.policy", "compact", "segment.bytes", "" + (64 << 20)));
    admin.createTopics(List.of(topic)).all().get();
    return name;
  }

  /** A job's input and changelog, which the broker would compact during the next measurement. */
  void deleteTopics(Job job) throws ExecutionException, InterruptedException {
    String changelog = changelogOf(job.kafka().applicationId());
    admin.deleteTopics(List.of(job.topics().observations(), changelog)).all().get();
  }

  private static String changelogOf(String application) {
    return application + "-series-changelog";
  }

  /** The size on the broker's disk of an application's changelogs. */
  long changelogBytes(String application) throws ExecutionException, InterruptedException {
    return admin.describeLogDirs(List.of(1)).allDescriptions().get().get(1).values().stream()
        .flatMap(folder -> folder.replicaInfos().entrySet().stream())
        .filter(replica -> replica.getKey().topic().matches(application + "-.*-changelog"))
        .mapToLong(replica -> replica.getValue().size())
        .sum();
  }

  /** A running service. */
  record Running(MonitorService service, SimpleMeterRegistry meters) implements AutoCloseable {
    static Running start(Job job) {
      Running running = new Running(new MonitorService(), new SimpleMeterRegistry());
      running.service().start(job, running.meters(), null);
      return running;
    }

    long records() {
      if (service.failure().isDone()) {
        throw service.failure().join();
      }
      return (long) meters.get("tailwatch.records").counter().count();
    }

    @Override
    public void close() {
      service.close();
    }
  }

  /** Waits for a count, and returns the time at which it was reached, in seconds. */
  static double secondsAt(LongSupplier count, long target) throws InterruptedException {
    while (count.getAsLong() < target) {
      Thread.sleep(10);
    }
    return System.nanoTime() / 1e9;
  }

  static String medianAndRange(double[] ratios) {
    return String.format(
        Locale.ROOT,
        "%.2f (%.2f–%.2f)",
        StatUtils.percentile(ratios, 50),
        StatUtils.min(ratios),
        StatUtils.max(ratios));
  }

  static void row(String format, Object... cells) {
    System.out.println(String.format(Locale.ROOT, format, cells));
  }

  @Override
  public void close() throws IOException {
    producer.close();
    admin.close();
    broker.kill();
    scratch.close();
  }
}
