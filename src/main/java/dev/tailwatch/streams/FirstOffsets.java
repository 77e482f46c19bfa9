package dev.tailwatch.streams;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.streams.topic.Cluster;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/** Gives the application its place in partitions that it has never read, before it starts. */
final class FirstOffsets {
  private static final long PAUSE_MILLIS = 500;

  private FirstOffsets() {}

  /** May change {@code auto.offset.reset} in the properties. */
  static void commit(Cluster cluster, Job job, Inputs inputs, Properties properties)
      throws ExecutionException, InterruptedException {
    boolean latest = job.kafka().startFrom() == KafkaSettings.Start.LATEST;
    for (Map.Entry<String, Integer> grown : job.topics().originalPartitions().entrySet()) {
      OffsetSpec where =
          latest && cluster.committed().isEmpty() ? OffsetSpec.latest() : OffsetSpec.earliest();
      inAddedPartitions(cluster, job.kafka(), grown.getKey(), grown.getValue(), where);
    }
    if (latest) {
      atEnds(cluster, inputs, properties);
    }
  }

  /**
   * An instance that still reads a grown topic directly has other tasks, and must not share a group
   * with this one. Kafka takes these offsets only while the group is empty, so an offset in an
   * added partition proves that all such instances have stopped.
   */
  private static void inAddedPartitions(
      Cluster cluster, KafkaSettings kafka, String topic, int original, OffsetSpec where)
      throws ExecutionException, InterruptedException {
    Set<TopicPartition> added = Cluster.partitions(cluster.partitionCounts(List.of(topic)));
    added.removeIf(partition -> partition.partition() < original);
    if (added.isEmpty()) {
      throw new BadInputException(
          "topics.original_partitions says that %s has grown from %s partitions, but it has no more than that"
              .formatted(topic, original));
    }
    // An instance that was killed stays in the group for some seconds.
    long until = System.nanoTime() + Topics.PATIENCE.toNanos();
    while (Collections.disjoint(cluster.committed().keySet(), added)
        && !cluster.beginAt(where, added, Topics.PATIENCE)) {
      if (System.nanoTime() - until > 0) {
        throw KafkaFailure.othersRun(topic, kafka);
      }
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  /** Once every partition has its place, one without is new, and is read from its beginning. */
  private static void atEnds(Cluster cluster, Inputs inputs, Properties properties)
      throws ExecutionException, InterruptedException {
    Set<String> topics = new HashSet<>(inputs.named());
    cluster.topics().stream().filter(topic -> inputs.of(topic).isPresent()).forEach(topics::add);
    Set<TopicPartition> partitions = Cluster.partitions(cluster.partitionCounts(topics));
    if (cluster.beginAt(OffsetSpec.latest(), partitions, Topics.PATIENCE)) {
      properties.replace(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "latest", "earliest");
    } else {
      LoggerFactory.getLogger(FirstOffsets.class)
          .warn(
              "some input partitions have never been read, and start_from: latest skips what they"
                  + " get during a restart; stop all instances at once, and start them again, to"
                  + " end that");
    }
  }
}
