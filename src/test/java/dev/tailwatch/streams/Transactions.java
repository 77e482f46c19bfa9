package dev.tailwatch.streams;

import dev.tailwatch.monitor.StoredSeries;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.streams.store.StorePages;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/** Kafka's own clients, with a producer that notes what each transaction holds of one series. */
final class Transactions implements KafkaClientSupplier {
  final List<Commit> commits = new CopyOnWriteArrayList<>();
  final AtomicInteger saves = new AtomicInteger();

  private final Map<Integer, byte[]> sent = new HashMap<>();

  /** The values in the journal since the last checkpoint. */
  private long journalled;

  /**
   * The input offset that a transaction commits, and the observations in the pages and the journal
   * sent by then.
   */
  record Commit(long offset, long stored) {}

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
      private long offset;

      @Override
      public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
        if (record.topic().endsWith("-changelog")) {
          int page = ByteBuffer.wrap(record.key()).getInt();
          sent.put(page, record.value());
          saves.addAndGet(page == PageStore.ROOT ? 1 : 0);
          if (page == PageStore.ROOT) {
            journalled = 0;
          } else if (page == StorePages.JOURNAL && record.value() != null) {
            // A value takes 17 bytes, and the header of one series' inputs fewer.
            journalled += record.value().length / 17;
          }
        }
        return super.send(record, callback);
      }

      @Override
      public void sendOffsetsToTransaction(
          Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        offsets.values().forEach(position -> offset = position.offset());
        super.sendOffsetsToTransaction(offsets, group);
      }

      @Override
      public void commitTransaction() {
        super.commitTransaction();
        commits.add(new Commit(offset, sent.isEmpty() ? 0 : stored() + journalled));
      }
    };
  }

  private long stored() {
    PageStore pages =
        new PageStore() {
          @Override
          public byte[] get(int page) {
            return sent.get(page);
          }

          @Override
          public void put(int page, byte[] bytes) {
            throw new UnsupportedOperationException();
          }
        };
    return StoredSeries.read(pages).summaries().get(0).seq();
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return getConsumer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getConsumer(config);
  }
}
