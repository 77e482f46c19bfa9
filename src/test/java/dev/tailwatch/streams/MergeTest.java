package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Observation;
import dev.tailwatch.streams.order.Marks;
import dev.tailwatch.streams.order.Merge;
import dev.tailwatch.streams.order.Survey;
import dev.tailwatch.streams.record.Rekeyed;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Readers of four partitions that go at any pace, and one task that merges what they send. */
class MergeTest {
  private static final String TOPIC = "in";
  private static final int PARTITIONS = 4;
  private static final long SENT = 1_700_000_000_000L;

  @TempDir Path folder;

  private final List<List<Sent>> log =
      Stream.<List<Sent>>generate(ArrayList::new).limit(PARTITIONS).toList();
  private final int[] read = new int[PARTITIONS];
  private final List<Marks> marks =
      new ArrayList<>(
          IntStream.range(0, PARTITIONS)
              .mapToObj(partition -> new Marks(partition, topic -> true))
              .toList());
  private final List<Observation> released = new ArrayList<>();
  private Driven driven;
  private KeyValueStore<byte[], byte[]> store;
  private Merge merge;
  private long now = SENT + Duration.ofDays(1).toMillis();
  private long unreadable;

  private record Sent(Observation observation, long millis) {}

  @BeforeEach
  void open() {
    driven = new Driven(folder, "inputs.0.series=name", "state.dir=" + folder);
    store = driven.driver.getKeyValueStore(Merge.STORE);
    merge = new Merge(store, held -> released.add(held.observation()));
  }

  @AfterEach
  void close() {
    driven.close();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6})
  void anyPaceAndAnyRestartsGiveTheOrderOfSendingWhateverTheProducersClocksSay(long seed) {
    Random random = new Random(seed);
    long[] clocks = {0, -3_600_000, 2 * 86_400_000};
    int n = 30_000;
    for (int i = 0; i < n; i++) {
      int series = random.nextInt(seed % 2 == 0 ? clocks.length : 1);
      // Partitions get unequal shares, and many records share a millisecond.
      int partition = Math.min(random.nextInt(PARTITIONS), random.nextInt(PARTITIONS));
      log.get(partition)
          .add(new Sent(new Observation("s" + series, i, i), SENT + clocks[series] + i / 50));
    }

    for (int period = 0; released.size() < n && period < 2000; period++) {
      for (int partition = 0; partition < PARTITIONS; partition++) {
        read(partition, random.nextInt(3) == 0 ? random.nextInt(1500) : 0);
      }
      pass(0, 1, 2, 3);
      if (random.nextInt(10) == 0) {
        merge.save();
        merge = new Merge(store, held -> released.add(held.observation()));
        int restarted = random.nextInt(PARTITIONS);
        marks.set(restarted, new Marks(restarted, topic -> true));
      }
    }

    assertThat(released).hasSize(n).doesNotHaveDuplicates();
    released.stream()
        .collect(
            Collectors.groupingBy(
                Observation::series, Collectors.mapping(Observation::value, Collectors.toList())))
        .values()
        .forEach(values -> assertThat(values).isSorted());
    assertThat(store.approximateNumEntries()).isZero();
  }

  @Test
  void aBacklogFlowsBeforeItsEndAndOneTimestampFarAheadHoldsOnlyItself() {
    fill(40_000);
    log.get(0).set(2000, new Sent(log.get(0).get(2000).observation(), Long.MAX_VALUE));

    IntStream.range(0, PARTITIONS).forEach(partition -> read(partition, 8000));
    pass(0, 1, 2, 3);

    assertThat(released)
        .hasSizeGreaterThan(20_000)
        .map(Observation::value)
        .isSorted()
        .doesNotContain(8000.0);
  }

  @Test
  void whatIsFarAheadWaitsOnDiskAndNotInMemory() {
    fill(400_000);
    IntStream.range(1, PARTITIONS).forEach(partition -> read(partition, 100_000));
    pass(0, 1, 2, 3);

    assertThat(released).isEmpty();
    assertThat(new Merge(store, observation -> {}).size())
        .as("in the store before any save")
        .isGreaterThan(300_000 - 140_000);

    read(0, 100_000);
    IntStream.range(0, 8).forEach(period -> pass(0, 1, 2, 3));
    assertThat(released.stream().mapToDouble(Observation::value).toArray())
        .isEqualTo(IntStream.range(0, 400_000).asDoubleStream().toArray());
  }

  @Test
  void aLiveValueWaitsOnlyForWhatMayBeInFlight() {
    pass(0, 1, 2, 3);
    log.get(1).add(new Sent(new Observation("a", 2, 2), now));
    read(1, 1);
    pass(0, 1, 2, 3);
    log.get(0).add(new Sent(new Observation("a", 1, 1), now - 300));
    read(0, 1);
    IntStream.range(0, 4).forEach(period -> pass(0, 1, 2, 3));

    assertThat(released).map(Observation::value).containsExactly(1.0, 2.0);
    assertThat(merge.isBehind(now)).isFalse();
  }

  @Test
  void aPartitionThatNobodyReadsIsWaitedForFiveMinutes() {
    fill(4);
    IntStream.range(0, 3).forEach(partition -> read(partition, 1));

    IntStream.range(0, 4 * 290).forEach(period -> pass(0, 1, 2));
    assertThat(released).isEmpty();
    assertThat(merge.isBehind(now - 5000)).isTrue();

    IntStream.range(0, 4 * 20).forEach(period -> pass(0, 1, 2));
    assertThat(released).hasSize(3);
  }

  @Test
  void aPartitionThatEndsInAbortedRecordsHoldsNothingForLong() {
    fill(4);
    unreadable = 2;
    IntStream.range(0, PARTITIONS).forEach(partition -> read(partition, 1));

    IntStream.range(0, 4 * 31).forEach(period -> pass(0, 1, 2, 3));

    assertThat(released).hasSize(4);
  }

  private void fill(int n) {
    for (int i = 0; i < n; i++) {
      log.get(i % PARTITIONS).add(new Sent(new Observation("a", i, i), SENT + i));
    }
  }

  private void read(int partition, int most) {
    for (int i = 0; i < most && read[partition] < log.get(partition).size(); i++) {
      Sent sent = log.get(partition).get(read[partition]);
      merge.add(
          throughTheTopic(
              new Rekeyed.Scattered(sent.observation(), TOPIC, partition, sent.millis(), now)));
      merge.release(4);
      marks.get(partition).read(TOPIC, read[partition]++, sent.millis());
    }
  }

  /** One period, in which the readers of these partitions are alive. */
  private void pass(int... partitions) {
    now += Marks.PERIOD.toMillis();
    Map<TopicPartition, Long> committed = new HashMap<>();
    Map<TopicPartition, Long> ends = new HashMap<>();
    for (int partition = 0; partition < PARTITIONS; partition++) {
      committed.put(new TopicPartition(TOPIC, partition), (long) read[partition]);
      ends.put(new TopicPartition(TOPIC, partition), log.get(partition).size() + unreadable);
    }
    Survey survey = new Survey(now, Map.of(TOPIC, PARTITIONS), committed, ends);
    for (int partition : partitions) {
      marks.get(partition).tick(survey).forEach(mark -> merge.hear(throughTheTopic(mark)));
    }
    merge.tick(now, true);
    merge.release(100_000);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Rekeyed> T throughTheTopic(T record) {
    return (T) Rekeyed.read(record.key(), record.bytes());
  }
}
