package dev.tailwatch.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.streams.order.Survey;
import dev.tailwatch.streams.record.Rejected;
import dev.tailwatch.streams.store.StorePages;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The series "bad" fails beside the series "good". A new task on the same store is a restart. */
class SetAsideTest {
  private static final double[] VALUES = Given.shifting(8000, 1);

  @TempDir Path folder;

  private final Recorder said = new Recorder();
  private Driven driven;
  private KeyValueStore<byte[], byte[]> store;
  private Instance instance;
  private Inbox task;

  /** Thrown from within a monitor, at a value that it skips. */
  private @Nullable RuntimeException bug;

  @BeforeEach
  void open() {
    driven = new Driven(folder);
    store = driven.driver.getKeyValueStore(StorePages.STORE);
    restart();
  }

  @AfterEach
  void close() {
    driven.close();
  }

  private void restart(String... settings) {
    instance =
        new Instance(Given.settings(settings).job(), new SimpleMeterRegistry(), Driven.TOPICS);
    SeriesMonitor.Listener listener =
        new SeriesMonitor.Listener() {
          @Override
          public void estimate(Estimate estimate) {
            said.estimate(estimate);
          }

          @Override
          public void alert(Alert alert) {
            said.alert(alert);
          }

          @Override
          public void skipped(Skip reason) {
            if (bug != null) {
              throw bug;
            }
          }
        };
    task = new Inbox(instance, store, entry -> listener, parcel -> {});
    tick();
  }

  private void tick() {
    TimeBudget ample = TimeBudget.ofNanos(Duration.ofHours(1).toNanos());
    task.catchUp(ample);
    task.series().trimJournal(ample);
    task.series().saveChanges();
  }

  private SeriesEntry entry(String name) {
    return task.series().admitted(name);
  }

  private void observe(String name, int second, double value) {
    task.series().observe(entry(name), second * 1_000_000L, value, Reading.EVENT);
  }

  /** With a commit after each value. */
  private void feed(String name, int from, int to) {
    for (int i = from; i < to; i++) {
      observe(name, i, VALUES[i]);
      tick();
    }
  }

  private double[] window(String name) {
    return task.series().view().details(name).get(0).values();
  }

  private Map<Integer, byte[]> pages(String name) {
    Map<Integer, byte[]> pages = new TreeMap<>();
    StorePages.numbers(store, List.of(name))
        .get(name)
        .forEach(page -> pages.put(page, StorePages.of(store, name).get(page)));
    return pages;
  }

  /** Leaves only the first byte of each page, which keeps its format version. */
  private Map<Integer, byte[]> damage(String name, boolean root) {
    Map<Integer, byte[]> whole = pages(name);
    whole.forEach(
        (page, bytes) -> {
          if ((page == PageStore.ROOT) == root && page != StorePages.SET_ASIDE) {
            StorePages.of(store, name).put(page, Arrays.copyOf(bytes, 1));
          }
        });
    return whole;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void damagedStateIsKeptWithItsJournalWhileOthersRunAndComesBackOnceMended(boolean root) {
    feed("good", 0, 20);
    feed("bad", 0, 20);
    Map<Integer, byte[]> whole = damage("bad", root);
    Map<Integer, byte[]> damaged = pages("bad");

    for (int from = 20; from < 2020; from += 1000) {
      restart();
      assertThat(entry("bad").state).isEqualTo(SeriesState.SET_ASIDE);
      assertThat(instance.setAside).hasValue(1);
      assertThat(task.series().view().current).isTrue();
      assertThat(task.series().view().details("bad")).isEmpty();
      feed("good", from, from + 1000);
    }
    assertThat(window("good")).isEqualTo(Arrays.copyOf(VALUES, 2020));
    assertThat(StorePages.names(store, StorePages.JOURNAL)).hasSizeLessThan(100);
    damaged.forEach((page, bytes) -> assertThat(pages("bad").get(page)).isEqualTo(bytes));

    whole.forEach(StorePages.of(store, "bad")::put);
    restart();
    feed("bad", 20, 30);
    restart();

    assertThat(window("bad")).isEqualTo(Arrays.copyOf(VALUES, 30));
    assertThat(instance.setAside).hasValue(0);
    assertThat(StorePages.names(store, StorePages.SET_ASIDE)).isEmpty();
    assertThat(StorePages.names(store, StorePages.KEPT_INPUTS)).isEmpty();
  }

  @Test
  void theIdOfARootThatCannotBeReadGoesToNoOtherSeries() {
    feed("bad", 0, 1);
    Map<Integer, byte[]> whole = damage("bad", true);
    restart();
    feed("good", 0, 20);

    whole.forEach(StorePages.of(store, "bad")::put);
    restart();

    assertThat(window("bad")).hasSize(1);
    assertThat(window("good")).hasSize(20);
  }

  /** The values come in one commit, with or without a checkpoint before. */
  @ParameterizedTest
  @CsvSource({"0, false", "10, false", "10, true"})
  void aMonitorThatThrowsLosesNoValueThatItHadTaken(int stored, boolean batched) {
    feed("bad", 0, stored);
    bug = new ArithmeticException("overflow");
    int taken = batched ? 100 : 1000;
    for (int i = stored; i <= taken; i++) {
      double value = i < taken ? VALUES[i] : Double.NaN;
      for (String name : List.of("bad", "good")) {
        if (batched) {
          task.defer(entry(name), i * 1_000_000L, name.equals("bad") ? value : 1, Reading.EVENT);
        } else {
          observe(name, i, name.equals("bad") ? value : 1);
        }
      }
    }
    tick();

    assertThat(entry("bad").state).isEqualTo(SeriesState.SET_ASIDE);
    assertThat(task.add("bad", 0, 1, Reading.EVENT, 0, 0)).isFalse();
    assertThat(window("good")).hasSize(taken + 1 - stored);
    bug = null;
    restart();
    assertThat(window("bad")).isEqualTo(Arrays.copyOf(VALUES, taken));
  }

  /** No public call makes a save fail, so the monitor is deprived of a part. */
  @Test
  void aCheckpointThatFailsWritesNoPageAndLosesNoValue() throws ReflectiveOperationException {
    feed("bad", 0, 20);
    Map<Integer, byte[]> before = pages("bad");
    IntStream.range(20, 400).forEach(i -> observe("bad", i, VALUES[i]));
    Field order = SeriesMonitor.class.getDeclaredField("order");
    order.setAccessible(true);
    SeriesMonitor[] live = new SeriesMonitor[1];
    task.series().change(entry("bad"), monitor -> live[0] = monitor);
    order.set(live[0], null);

    task.series().saveChanges();

    assertThat(entry("bad").state).isEqualTo(SeriesState.SET_ASIDE);
    before.forEach((page, bytes) -> assertThat(pages("bad").get(page)).isEqualTo(bytes));
    assertThat(pages("bad")).hasSize(before.size() + 1);
    restart();
    assertThat(window("bad")).isEqualTo(Arrays.copyOf(VALUES, 400));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aResetResolvesItsAlertsAndDeletesAllOfItAndOfNoOther(boolean root) {
    feed("good", 0, 20);
    IntStream.range(0, 2000).forEach(i -> observe("bad", i, VALUES[i]));
    tick();
    IntStream.range(2000, 2005).forEach(i -> observe("bad", i, 1e6));
    task.series()
        .change(
            entry("bad"),
            monitor -> {
              throw new IllegalStateException();
            });
    tick();
    List<String> firing = entry("bad").firing.stream().map(Alert::id).toList();
    assertThat(firing).isNotEmpty();
    damage("bad", root);
    said.alerts.clear();
    restart();
    assertThat(said.alerts).isEmpty();

    restart("state.reset=*");
    restart("state.reset=*");

    assertThat(said.alerts).map(Alert::id).isEqualTo(firing);
    assertThat(said.alerts).allMatch(alert -> alert.resolution() == Alert.Resolution.EXPIRED);
    assertThat(pages("bad")).isEmpty();
    assertThat(StorePages.names(store, StorePages.KEPT_INPUTS)).isEmpty();
    feed("bad", 0, 3);
    assertThat(window("bad")).hasSize(3);
    assertThat(window("good")).hasSize(20);
  }

  @Test
  void kafkasFailuresAndANewerFormatAreNotTakenForTheSeries() {
    feed("bad", 0, 5);
    bug = new DamagedStateException("a page", new ProcessorStateException("the disk is gone"));
    assertThatThrownBy(() -> observe("bad", 5, Double.NaN)).isSameAs(bug);

    StorePages.of(store, "0").put(StorePages.JOURNAL, new byte[] {63});
    assertThatThrownBy(() -> restart("state.reset=*"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("format version 63", "left untouched");
    assertThat(StorePages.names(store, StorePages.SET_ASIDE)).isEmpty();
  }

  @Test
  void noLineBlamesKafkaForWhatIsNotItsFault() {
    feed("bad", 0, 5);
    StorePages.of(store, "0").put(StorePages.JOURNAL, new byte[] {2, 2});

    for (Throwable cause : List.of(catchThrowable(this::restart), new ArithmeticException())) {
      assertThat(KafkaFailure.explain(new StreamsException(cause), KafkaSettings.DEFAULTS))
          .hasMessageNotContaining("Kafka");
    }
  }

  /** The topic's second partition is never read, so the values wait for five minutes. */
  @Test
  void itsValuesThatWereWaitingForOtherPartitionsAreRejectedToo() {
    driven.close();
    driven =
        new Driven(folder, "state.store=rocksdb", "state.live_series=1", "inputs.0.series=name");
    store = driven.driver.getKeyValueStore(StorePages.STORE);
    String record = "{\"name\": \"%s\", \"value\": %d}";
    driven.send("any", record.formatted("bad", 1));
    driven.send("any", record.formatted("good", 1));
    driven.instance.survey = new Survey(0, Map.of("tailwatch.observations", 2), Map.of(), Map.of());
    damage("bad", true);
    driven.send("any", record.formatted("bad", 2));
    driven.send("any", record.formatted("bad", 3));
    driven.send("any", record.formatted("good", 2));
    driven.instance.survey = null;

    IntStream.range(0, 310).forEach(second -> driven.pass(Duration.ofSeconds(1)));

    assertThat(driven.window("good")).containsExactly(1, 2);
    assertThat(driven.read("rejected", Rejected.class))
        .isNotEmpty()
        .allMatch(rejected -> rejected.topic().equals("tailwatch.observations"))
        .last()
        .extracting(Rejected::detail)
        .asString()
        .contains("set aside", "3.0", "for bad");
  }

  @Test
  void itsNewValuesAreRejectedAndItNeverExpires() {
    driven.close();
    driven = new Driven(folder, "state.store=rocksdb", "state.live_series=1", "expire_after=1m");
    store = driven.driver.getKeyValueStore(StorePages.STORE);
    driven.send("bad", "1");
    driven.send("good", "1");
    damage("bad", true);

    driven.send("bad", "2");
    driven.send("bad", "3");
    driven.send("good", "2");

    assertThat(driven.window("good")).containsExactly(1, 2);
    assertThat(driven.read("rejected", Rejected.class))
        .singleElement()
        .satisfies(
            rejected -> {
              assertThat(rejected.reason()).isEqualTo("series_set_aside");
              assertThat(rejected.valueBase64()).isEqualTo("3".getBytes(UTF_8));
            });
    IntStream.range(0, 200).forEach(second -> driven.pass(Duration.ofSeconds(1)));
    assertThat(driven.count("expired.series")).isOne();
    assertThat(driven.meters.get("tailwatch.set.aside.series").gauge().value()).isOne();
  }
}
