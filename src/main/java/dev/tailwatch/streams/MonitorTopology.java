package dev.tailwatch.streams;

import dev.tailwatch.streams.Inputs.Route;
import dev.tailwatch.streams.order.Merge;
import dev.tailwatch.streams.order.Survey;
import dev.tailwatch.streams.record.Output;
import dev.tailwatch.streams.record.Rekeyed;
import dev.tailwatch.streams.store.CommitHooks;
import dev.tailwatch.streams.store.DiskStore;
import dev.tailwatch.streams.store.HeapStore;
import dev.tailwatch.streams.store.StorePages;
import dev.tailwatch.streams.whole.ByWhole;
import dev.tailwatch.streams.whole.WholeStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Builds the topology, with one source for each {@link Route}. It could not have one for each
 * pattern: a running task does not learn of topics for a source that had none at its start.
 */
final class MonitorTopology {
  private MonitorTopology() {}

  static Topology of(Instance instance) {
    Job job = instance.job;
    StreamsBuilder builder = new StreamsBuilder();
    KeyValueBytesStoreSupplier store =
        job.state().store() == StateSettings.Store.MEMORY
            ? HeapStore.supplier(StorePages.STORE)
            : Stores.persistentKeyValueStore(StorePages.STORE);
    builder.addStateStore(
        Stores.keyValueStoreBuilder(store, Serdes.ByteArray(), Serdes.ByteArray()));
    builder.addStateStore(instance.hooks.store());

    List<String> stores = new ArrayList<>(List.of(StorePages.STORE, CommitHooks.STORE));
    if (instance.inputs.anyRepartitioned()) {
      builder.addStateStore(DiskStore.builder(Merge.STORE, job.state().dir()));
      stores.add(Merge.STORE);
    }
    if (instance.hasStage) {
      builder.addStateStore(DiskStore.builder(WholeStore.STORE, job.state().dir()));
      stores.add(WholeStore.STORE);
    }
    sink(
        instance,
        sources(builder, instance).stream()
            .reduce(KStream::merge)
            .orElseThrow()
            .process(Restamp::new)
            .process(
                () -> new MonitorProcessor(instance),
                Named.as("monitor"),
                stores.toArray(String[]::new)));
    return builder.build();
  }

  /**
   * Gives a record the time of the wall clock, and passes it on whole as the value. A changelog
   * record bears the timestamp of the record at hand, and brokers refuse those far from their
   * clock.
   */
  private static final class Restamp
      extends ContextualProcessor<byte[], byte[], byte[], Record<byte[], byte[]>> {
    @Override
    public void process(Record<byte[], byte[]> record) {
      context().forward(new Record<>(record.key(), record, context().currentSystemTimeMs()));
    }
  }

  /** The streams in which each series is on the partition that has its state. */
  private static List<KStream<byte[], byte[]>> sources(StreamsBuilder builder, Instance instance) {
    Inputs inputs = instance.inputs;
    // Kafka's own extractor stops the stream at a record without a timestamp.
    Consumed<byte[], byte[]> consumed =
        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
            .withTimestampExtractor(
                (record, partitionTime) ->
                    record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis());
    List<KStream<byte[], byte[]>> streams = new ArrayList<>();
    // Tasks are numbered by the order of their sources, which must stay that of the inputs.
    for (boolean rekeyed :
        instance.job.inputs().stream().map(Inputs::isRekeyed).distinct().toList()) {
      if (rekeyed) {
        KStream<byte[], byte[]> source =
            inputs
                .rekeyedPattern()
                .map(pattern -> builder.stream(pattern, consumed))
                .orElseGet(() -> builder.stream(inputs.named(Route.REKEYED), consumed));
        streams.add(
            repartition(
                source,
                instance,
                topic -> inputs.route(topic) == Route.REKEYED,
                Topics.BY_SERIES,
                instance.job.topics().partitions(),
                (key, value) -> Optional.empty()));
      } else if (!inputs.named(Route.DIRECT).isEmpty()) {
        streams.add(builder.stream(inputs.named(Route.DIRECT), consumed));
      }
    }
    inputs
        .grown()
        .forEach(
            (original, topics) ->
                streams.add(
                    repartition(
                        builder.stream(topics, consumed),
                        instance,
                        topics::contains,
                        Topics.GROWN_FROM + original,
                        original,
                        (key, value) ->
                            originalPartition(
                                Rekeyed.read(key, value), original, instance.survey))));
    // The monitors' tasks write this topic too, which Kafka Streams' own repartitioning cannot do.
    if (!instance.job.plan().isEmpty()) {
      streams.add(
          builder.stream(
              Topics.byWhole(instance.job),
              consumed.withOffsetResetPolicy(AutoOffsetReset.earliest())));
    }
    return streams;
  }

  /**
   * Where a value of a grown topic would have gone before. Producers take a hash of the key modulo
   * the number of partitions. If the old number divides the new one, the old partition follows from
   * the new, whatever the hash. If not, the hash is taken to be that of Kafka's Java client.
   */
  private static Optional<Integer> originalPartition(
      Rekeyed record, int original, @Nullable Survey survey) {
    return record instanceof Rekeyed.Scattered value
            && survey != null
            && survey.partitions().getOrDefault(value.topic(), original) % original == 0
        ? Optional.of(value.partition() % original)
        : Optional.empty();
  }

  /**
   * Decodes a source into a repartition topic. A mark goes to all partitions.
   *
   * @param placement the partition for a value's key and bytes; empty to go by the key's hash
   */
  @SuppressWarnings("removal") // The only abstract method of StreamPartitioner is deprecated.
  private static KStream<byte[], byte[]> repartition(
      KStream<byte[], byte[]> source,
      Instance instance,
      Predicate<String> reads,
      String name,
      int partitions,
      BiFunction<byte[], byte[], Optional<Integer>> placement) {
    Set<Integer> all = firstPartitions(partitions);
    StreamPartitioner<byte[], byte[]> partitioner =
        (topic, key, value, count) ->
            Rekeyed.isMark(value) ? Optional.of(all) : placement.apply(key, value).map(Set::of);
    KStream<byte[], Output> decoded = source.process(() -> new RekeyProcessor(instance, reads));
    sink(
        instance,
        decoded.filterNot((key, output) -> output.topic().equals(RekeyProcessor.REKEYED)));
    return decoded
        .filter((key, output) -> output.topic().equals(RekeyProcessor.REKEYED))
        .mapValues(Output::bytes)
        .repartition(
            Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withName(name)
                .withNumberOfPartitions(partitions)
                .withStreamPartitioner(partitioner));
  }

  /** A mark for the wholes goes to all partitions, and any other record by its key. */
  @SuppressWarnings("removal") // The only abstract method of StreamPartitioner is deprecated.
  private static void sink(Instance instance, KStream<byte[], Output> outputs) {
    String byWhole = Topics.byWhole(instance.job);
    Optional<Set<Integer>> all = Optional.of(firstPartitions(instance.taskCount));
    StreamPartitioner<byte[], Output> partitioner =
        (topic, key, output, count) ->
            topic.equals(byWhole) && ByWhole.isMark(output.bytes()) ? all : Optional.empty();
    outputs.to(
        (key, output, context) -> output.topic(),
        Produced.with(Serdes.ByteArray(), Output.serde(), partitioner));
  }

  private static Set<Integer> firstPartitions(int count) {
    return IntStream.range(0, count).boxed().collect(Collectors.toSet());
  }
}
