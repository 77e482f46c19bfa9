package dev.tailwatch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.state.PageStore;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** An outside reader of what the application {@code tailwatch} has committed. */
public final class Changelog implements AutoCloseable {
  public static final String SERIES = "tailwatch-series-changelog";
  public static final String HELD = "tailwatch-held-changelog";

  private final KafkaConsumer<byte[], byte[]> consumer;

  /** The last record of a key. */
  @SuppressWarnings("ArrayRecordComponent") // It is only carried, and never compared.
  public record Entry(String topic, int partition, byte[] key, byte[] value) {
    public static Entry ofPage(int partition, String series, int page, byte[] bytes) {
      byte[] name = series.getBytes(UTF_8);
      byte[] key = ByteBuffer.allocate(Integer.BYTES + name.length).putInt(page).put(name).array();
      return new Entry(SERIES, partition, key, bytes);
    }
  }

  public Changelog(String bootstrap) {
    consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                bootstrap,
                "group.id",
                "tailwatch",
                "enable.auto.commit",
                false,
                "fetch.max.wait.ms",
                10,
                "isolation.level",
                "read_committed"),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
  }

  /** The checkpoints among some entries, by series. The journal's segments are left out. */
  public static Map<String, Recorder> checkpoints(List<Entry> entries) {
    Map<String, Recorder> stored = new HashMap<>();
    for (Entry entry : entries) {
      if (entry.topic().equals(SERIES)) {
        ByteBuffer key = ByteBuffer.wrap(entry.key());
        int page = key.getInt();
        stored
            .computeIfAbsent(UTF_8.decode(key).toString(), unused -> new Recorder())
            .put(page, entry.value());
      }
    }
    stored.values().removeIf(pages -> pages.get(PageStore.ROOT) == null);
    return stored;
  }

  /** How many records of each key were read. It waits for a transaction that was left open. */
  public Map<String, Integer> consumed(String input) {
    Map<String, Integer> counts = new HashMap<>();
    consumer
        .committed(Set.copyOf(partitions(input)))
        .forEach(
            (partition, position) ->
                readUpTo(
                    partition,
                    position == null ? 0 : position.offset(),
                    record -> counts.merge(new String(record.key(), UTF_8), 1, Integer::sum)));
    return counts;
  }

  /** What compaction would leave of a topic. */
  public List<Entry> entries(String topic) {
    Map<List<Object>, Entry> last = new LinkedHashMap<>();
    for (TopicPartition partition : partitions(topic)) {
      readUpTo(
          partition,
          consumer.endOffsets(List.of(partition)).get(partition),
          record ->
              last.compute(
                  List.of(partition, ByteBuffer.wrap(record.key())),
                  (key, old) ->
                      record.value() == null
                          ? null
                          : new Entry(topic, record.partition(), record.key(), record.value())));
    }
    return List.copyOf(last.values());
  }

  private List<TopicPartition> partitions(String topic) {
    return consumer.partitionsFor(topic).stream()
        .map(info -> new TopicPartition(topic, info.partition()))
        .toList();
  }

  private void readUpTo(
      TopicPartition partition, long end, Consumer<ConsumerRecord<byte[], byte[]>> each) {
    consumer.assign(List.of(partition));
    consumer.seek(partition, 0);
    while (consumer.position(partition) < end) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(20))) {
        if (record.offset() < end) {
          each.accept(record);
        }
      }
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
