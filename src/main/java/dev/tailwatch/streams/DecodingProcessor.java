package dev.tailwatch.streams;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.RecordSink;
import dev.tailwatch.ingest.record.InputSettings;
import dev.tailwatch.ingest.record.RecordDecoder;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.streams.record.Output;
import dev.tailwatch.streams.record.Rejected;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** A processor that decodes input records, and sends those it cannot read to the rejected topic. */
abstract class DecodingProcessor<V> implements Processor<byte[], V, byte[], Output>, RecordSink {
  final Instance instance;

  private final Map<InputSettings, RecordDecoder> decoders = new HashMap<>();
  private final Map<String, Optional<RecordDecoder>> byTopic = new HashMap<>();
  private @Nullable ProcessorContext<byte[], Output> context;
  private @Nullable Record<byte[], byte[]> current;
  private boolean currentRejected;

  DecodingProcessor(Instance instance) {
    this.instance = instance;
  }

  @Override
  public void init(ProcessorContext<byte[], Output> context) {
    this.context = context;
  }

  @Override
  public void close() {
    decoders.values().forEach(instance.decoders::remove);
    byTopic.clear();
    decoders.clear();
  }

  final ProcessorContext<byte[], Output> context() {
    return requireNonNull(context);
  }

  /** The decoder for the topic of the record at hand; empty if that is no input. */
  final Optional<RecordDecoder> decoder() {
    return byTopic.computeIfAbsent(
        topic(),
        topic ->
            instance
                .inputs
                .of(topic)
                .map(input -> decoders.computeIfAbsent(input, this::decoderFor)));
  }

  private RecordDecoder decoderFor(InputSettings input) {
    RecordDecoder decoder = RecordDecoder.of(input, instance.job.limits(), () -> instance.stopping);
    instance.decoders.add(decoder);
    return decoder;
  }

  /** Names the record that {@link #reject} refers to. */
  final void begin(Record<byte[], byte[]> record) {
    current = record;
    currentRejected = false;
  }

  final void decode(RecordDecoder decoder, Record<byte[], byte[]> record) {
    begin(record);
    instance.counters.records.increment();
    Reading reading;
    try {
      reading = readingOf(record);
    } catch (IllegalArgumentException e) {
      rejected(
          Reason.MALFORMED,
          "its header " + ObservationProducer.READING_HEADER + " is unreadable: " + e.getMessage());
      return;
    }
    decoder.decode(
        record.key(),
        record.value(),
        reading,
        record.timestamp(),
        context().currentSystemTimeMs(),
        this);
  }

  private static Reading readingOf(Record<byte[], byte[]> record) {
    Header header = record.headers().lastHeader(ObservationProducer.READING_HEADER);
    if (header != null && header.value() != null) {
      return Reading.read(ByteBuffer.wrap(header.value()));
    }
    boolean sample = record.headers().lastHeader(ObservationProducer.SAMPLE_HEADER) != null;
    return sample ? Reading.SAMPLE : Reading.EVENT;
  }

  @Override
  public final String topic() {
    return context().recordMetadata().orElseThrow().topic();
  }

  @Override
  public final void rejected(Reason reason, String detail) {
    reject(reason.toString(), detail);
  }

  @Override
  public final void skipped(Reason reason) {
    instance.counters.skipped(reason.toString()).increment();
  }

  final void reject(String reason, String detail) {
    if (currentRejected) {
      return;
    }
    currentRejected = true;
    Record<byte[], byte[]> record = requireNonNull(current);
    reject(reason, detail, context().recordMetadata().orElseThrow(), record.key(), record.value());
  }

  /** Rejects something other than the record at hand. */
  final void reject(
      String reason,
      String detail,
      RecordMetadata source,
      byte @Nullable [] key,
      byte @Nullable [] value) {
    Instant now = Instant.ofEpochMilli(context().currentSystemTimeMs());
    Rejected rejected =
        Rejected.of(reason, detail, source, now, key, value, instance.rejectedBytes);
    send(instance.job.topics().rejected(), rejected.keyBase64(), RecordJson.write(rejected));
    instance.counters.rejected(reason).increment();
  }

  /**
   * Forwards a record stamped with the wall clock, so that old data is not at once past retention.
   */
  final void send(String topic, byte @Nullable [] key, byte[] value) {
    context().forward(new Record<>(key, new Output(topic, value), context().currentSystemTimeMs()));
  }
}
