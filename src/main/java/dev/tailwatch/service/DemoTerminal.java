package dev.tailwatch.service;

import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.report.Timeline;
import dev.tailwatch.streams.TopicSettings;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Shows the output topics: what would be delivered, and now and then the latest estimates. */
final class DemoTerminal {
  private static final Duration POLL = Duration.ofMillis(500);
  private static final Duration BETWEEN_ESTIMATES = Duration.ofSeconds(10);

  /** More than the seasonal series takes from one estimate by count to the next. */
  private static final Duration STILL_CURRENT = Duration.ofMinutes(130);

  private static final int MOST_ESTIMATES = 12;

  private DemoTerminal() {}

  /**
   * Runs until interrupted.
   *
   * @param from earlier alerts, and estimates from well before it, are staged history and not shown
   */
  static void follow(Settings settings, Instant from, PrintWriter out) {
    TopicSettings topics = settings.service().topics();
    Map<String, Object> properties = settings.service().kafka().client("consumer");
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          settings.job().outputs().stream()
              .filter(topic -> !topic.equals(topics.rejected()))
              .flatMap(
                  topic ->
                      IntStream.range(0, topics.partitions())
                          .mapToObj(partition -> new TopicPartition(topic, partition)))
              .toList());
      Map<String, Estimate> unshown = new TreeMap<>();
      Instant due = Instant.MIN;
      while (true) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        for (ConsumerRecord<byte[], byte[]> record : records.records(topics.alerts())) {
          Alert alert = RecordJson.read(record.value(), Alert.class);
          if (!alert.time().isBefore(from) && !settings.plan().speaksFor(alert.series())) {
            out.println(Timeline.line(alert, false));
          }
        }
        for (ConsumerRecord<byte[], byte[]> record : records.records(topics.incidents())) {
          Incident incident = RecordJson.read(record.value(), Incident.class);
          if (!incident.time().isBefore(from)) {
            out.println(String.join(System.lineSeparator(), Timeline.lines(incident, false)));
          }
        }
        for (ConsumerRecord<byte[], byte[]> record : records.records(topics.estimates())) {
          Estimate estimate = RecordJson.read(record.value(), Estimate.class);
          if (!estimate.time().plus(STILL_CURRENT).isBefore(from)) {
            unshown.put(Timeline.name(estimate.series(), estimate.tail()), estimate);
          }
        }
        // A lull means that a whole commit has been read.
        boolean ready =
            records.isEmpty()
                || (!due.equals(Instant.MIN) && Instant.now().isAfter(due.plusSeconds(2)));
        if (!unshown.isEmpty() && ready && Instant.now().isAfter(due)) {
          show(unshown.values(), out);
          unshown.clear();
          due = Instant.now().plus(BETWEEN_ESTIMATES);
        }
      }
    }
  }

  private static void show(Collection<Estimate> estimates, PrintWriter out) {
    estimates.stream()
        .limit(MOST_ESTIMATES)
        .forEach(estimate -> out.println(Timeline.line(estimate)));
    if (estimates.size() > MOST_ESTIMATES) {
      out.println("... and " + (estimates.size() - MOST_ESTIMATES) + " more series on the page");
    }
  }
}
