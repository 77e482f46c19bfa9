package dev.tailwatch.streams.topic;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.LoggerFactory;

/** Questions to the cluster about topics, and about one consumer group's place in them. */
public record Cluster(Admin admin, String group) {
  /** A new topic takes a moment to reach every broker: up to so many pauses are made for it. */
  private static final int PAUSES = 100;

  private static final long PAUSE_MILLIS = 100;

  public Set<String> topics() throws ExecutionException, InterruptedException {
    return admin.listTopics().names().get();
  }

  /** The number of partitions of each of these topics, which may be new. */
  public Map<String, Integer> partitionCounts(Collection<String> topics)
      throws ExecutionException, InterruptedException {
    Map<String, Integer> counts = new HashMap<>();
    onceKnown(() -> admin.describeTopics(topics).allTopicNames())
        .forEach((name, topic) -> counts.put(name, topic.partitions().size()));
    return counts;
  }

  /** A topic's setting; empty if the broker will not say. */
  public Optional<String> setting(String topic, String key) throws InterruptedException {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try {
      return Optional.ofNullable(
              onceKnown(() -> admin.describeConfigs(List.of(resource)).all()).get(resource))
          .map(config -> config.get(key))
          .map(ConfigEntry::value);
    } catch (ExecutionException e) {
      return Optional.empty();
    }
  }

  public static Set<TopicPartition> partitions(Map<String, Integer> counts) {
    Set<TopicPartition> partitions = new HashSet<>();
    counts.forEach(
        (topic, count) ->
            IntStream.range(0, count).forEach(i -> partitions.add(new TopicPartition(topic, i))));
    return partitions;
  }

  /**
   * Offsets as a reader of committed records sees them. A partition that does not answer in time is
   * left out.
   */
  public Map<TopicPartition, Long> offsets(
      Set<TopicPartition> partitions, OffsetSpec which, Duration patience)
      throws InterruptedException {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    if (partitions.isEmpty()) {
      return offsets;
    }
    ListOffsetsResult result =
        admin.listOffsets(
            partitions.stream()
                .collect(Collectors.toMap(partition -> partition, partition -> which)),
            new ListOffsetsOptions(IsolationLevel.READ_COMMITTED)
                .timeoutMs((int) patience.toMillis()));
    for (TopicPartition partition : partitions) {
      try {
        offsets.put(partition, result.partitionResult(partition).get().offset());
      } catch (ExecutionException e) {
        LoggerFactory.getLogger(Cluster.class).debug("no offset for {}", partition, e);
      }
    }
    return offsets;
  }

  /** The group's committed offsets. */
  public Map<TopicPartition, Long> committed() throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    admin
        .listConsumerGroupOffsets(group)
        .partitionsToOffsetAndMetadata()
        .get()
        .forEach(
            (partition, position) -> {
              if (position != null) {
                offsets.put(partition, position.offset());
              }
            });
    return offsets;
  }

  /**
   * Deletes what the group has read of a topic. It never throws, and does not wait for the
   * deletion.
   */
  public void purge(String topic) {
    try {
      Map<TopicPartition, RecordsToDelete> read = new HashMap<>();
      committed()
          .forEach(
              (partition, offset) -> {
                if (partition.topic().equals(topic)) {
                  read.put(partition, RecordsToDelete.beforeOffset(offset));
                }
              });
      admin.deleteRecords(read);
    } catch (ExecutionException | RuntimeException e) {
      LoggerFactory.getLogger(Cluster.class).debug("{} cannot be purged for now", topic, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Commits a first place in each partition in which the group has none yet. Kafka Streams commits
   * only where it has read something, and would look for the end anew at each start.
   *
   * @return whether all have a place now; Kafka refuses while the group has members
   */
  public boolean beginAt(OffsetSpec where, Set<TopicPartition> partitions, Duration patience)
      throws ExecutionException, InterruptedException {
    Set<TopicPartition> placeless = new HashSet<>(partitions);
    placeless.removeAll(committed().keySet());
    if (placeless.isEmpty()) {
      return true;
    }
    Map<TopicPartition, OffsetAndMetadata> places = new HashMap<>();
    offsets(placeless, where, patience)
        .forEach((partition, offset) -> places.put(partition, new OffsetAndMetadata(offset)));
    try {
      admin.alterConsumerGroupOffsets(group, places).all().get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException) {
        throw e;
      }
      // An instance that started a moment earlier may have done it.
    }
    return committed().keySet().containsAll(partitions);
  }

  private static <T> T onceKnown(Supplier<KafkaFuture<T>> question)
      throws ExecutionException, InterruptedException {
    for (int pauses = 0; ; pauses++) {
      try {
        return question.get().get();
      } catch (ExecutionException e) {
        if (pauses == PAUSES || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
        Thread.sleep(PAUSE_MILLIS);
      }
    }
  }
}
