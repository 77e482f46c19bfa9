package dev.tailwatch.streams;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Quantile;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.Contributions;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.StoredSeries;
import dev.tailwatch.streams.store.StorePages;
import dev.tailwatch.streams.whole.ByWhole;
import dev.tailwatch.streams.whole.ByWhole.Parcel;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A task whose state is partly in its journal. A new task on the same store stands for a crash. */
class JournalTest {
  private static final long NOW = Driven.START.toEpochMilli();

  private final Recorder said = new Recorder();
  private final Map<String, List<Contribution>> sent = new HashMap<>();
  private Driven driven;
  private KeyValueStore<byte[], byte[]> store;
  private Instance instance;

  @BeforeEach
  void open(@TempDir Path folder) {
    driven = new Driven(folder);
    store = driven.driver.getKeyValueStore(StorePages.STORE);
  }

  @AfterEach
  void close() {
    driven.close();
  }

  private Inbox task(String... settings) {
    instance =
        new Instance(Given.settings(settings).job(), new SimpleMeterRegistry(), Driven.TOPICS);
    return new Inbox(
        instance,
        store,
        entry -> said,
        parcel -> {
          Parcel its = (Parcel) ByWhole.read(parcel.key(), parcel.bytes());
          sent.computeIfAbsent(its.series(), name -> new ArrayList<>()).addAll(its.contributions());
        });
  }

  private static void observe(Inbox task, String name, int second, double value) {
    SeriesEntry entry = task.series().admitted(name);
    entry.arrivedMillis = NOW + second;
    task.series().observe(entry, second * 1_000_000L, value, Reading.EVENT);
  }

  private static void tick(Inbox task) {
    TimeBudget ample = TimeBudget.ofNanos(Duration.ofHours(1).toNanos());
    task.catchUp(ample);
    task.series().trimJournal(ample);
    task.series().saveChanges();
  }

  /** A checkpoint after the first value, and 19 more in the journal. */
  private Inbox journalled() {
    Inbox task = task();
    for (int second = 0; second < 20; second++) {
      observe(task, "s", second, second);
      task.series().saveChanges();
    }
    assertThat(segments()).hasSize(19);
    return task;
  }

  private List<String> segments() {
    return StorePages.names(store, StorePages.JOURNAL);
  }

  private static List<SeriesSummary> shown(Inbox task) {
    return task.series().view().all().stream()
        .flatMap(series -> series.summaries().stream())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"memory", "rocksdb"})
  void crashesChangeNothingThatIsSaidOrShown(String kind) {
    String[] settings = {
      "state.store=" + kind, "state.live_series=3", "tail=both", "transform=diff", "grace=3s"
    };
    Random random = new Random(1);
    Recorder plain = new Recorder();
    Map<String, SeriesMonitor> monitors = new HashMap<>();
    double[] values = Given.shifting(12_000, 3);
    Inbox task = task(settings);
    int replays = 0;
    for (int i = 0; i < values.length; i++) {
      String name = "s" + (random.nextInt(30) == 0 ? random.nextInt(5) : random.nextInt(2));
      SeriesMonitor monitor =
          monitors.computeIfAbsent(
              name, it -> new SeriesMonitor(it, instance.job.series().apply(it), plain));
      int second = i - random.nextInt(8);
      double value = random.nextInt(100) == 0 ? Double.NaN : values[i];
      monitor.observe(second * 1_000_000L, value);
      observe(task, name, second, value);
      if (random.nextInt(40) == 0) {
        monitor.drain();
        task.series().drain(task.series().admitted(name));
      }
      if (random.nextInt(20) == 0) {
        monitor.estimateNow();
        task.series().estimateNow(task.series().admitted(name));
      }
      if (random.nextInt(3) == 0) {
        task.series().saveChanges();
      }
      if (random.nextInt(150) == 0) {
        task.series().saveChanges();
        assertThat(task.series().view().details(name))
            .usingRecursiveComparison()
            .comparingOnlyFields("times", "values")
            .isEqualTo(monitor.details());
        task = task(settings);
        replays += task.series().view().current ? 0 : 1;
        if (random.nextBoolean()) {
          tick(task);
        }
      }
    }
    tick(task);

    assertThat(replays).isGreaterThan(50);
    assertThat(said.estimates).isEqualTo(plain.estimates);
    assertThat(said.alerts).isNotEmpty().isEqualTo(plain.alerts);
    assertThat(said.skips).isNotEmpty().isEqualTo(plain.skips);
    assertThat(said.warnings).isEqualTo(plain.warnings);
    assertThat(said.late).isPositive().isEqualTo(plain.late);
    assertThat(shown(task))
        .containsExactlyInAnyOrderElementsOf(
            monitors.values().stream().flatMap(each -> each.summaries().stream()).toList());
  }

  /** The order of records holds within a series. Some commits and crashes find values deferred. */
  @ParameterizedTest
  @ValueSource(strings = {"memory", "rocksdb"})
  void deferringValuesChangesNothingThatASeriesSays(String kind) {
    String[] settings = {
      "state.store=" + kind, "state.live_series=2", "estimate.every=100", "groups.0.name=all"
    };
    Map<String, Contributions> told = new HashMap<>();
    Random random = new Random(2);
    Recorder plain = new Recorder();
    Map<String, SeriesMonitor> monitors = new HashMap<>();
    double[] values = Given.shifting(12_000, 3);
    Arrays.fill(values, 9000, 9030, 1e6);
    Inbox task = task(settings);
    Map<String, Long> lastArrivals = new HashMap<>();
    int quick = 0;
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      int series = random.nextInt(4);
      String name = "s" + series;
      Histogram interval = Histogram.cumulative(new double[] {values[i]}, new double[] {15});
      Reading median =
          Reading.of(Reading.Kind.DELTA_HISTOGRAM, 0, interval).forQuantile(Quantile.P50);
      Reading reading =
          List.of(Reading.EVENT, Reading.SAMPLE, Reading.sum(0, i), median).get(series);
      total += values[i];
      double value = reading.kind() == Reading.Kind.SUM ? total : values[i];
      monitors
          .computeIfAbsent(
              name,
              it -> {
                SeriesMonitor monitor =
                    new SeriesMonitor(it, instance.job.series().apply(it), plain);
                told.put(it, monitor.contributeTo(Set.of(WholeKind.GROUP)));
                return monitor;
              })
          .observe(i * 1_000_000L, value, reading);
      lastArrivals.put(name, NOW + i);
      boolean defers = i / 1500 % 2 == 0 || random.nextInt(30) > 0;
      if (defers && task.add(name, i * 1_000_000L, value, reading, NOW + i, NOW)) {
        quick++;
      } else {
        SeriesEntry entry = task.series().admitted(name);
        entry.arrivedMillis = NOW + i;
        if (defers) {
          task.defer(entry, i * 1_000_000L, value, reading);
        } else {
          task.series().observe(entry, i * 1_000_000L, value, reading);
        }
      }
      // For one stretch logs fill within a commit, and for another over several.
      switch (i / 1500 == 2 ? -1 : i / 1500 == 4 ? 2 + random.nextInt(200) : random.nextInt(200)) {
        case 0, 1 -> tick(task);
        case 2, 3, 4 -> task.series().saveChanges();
        case 5 -> {
          task.series().saveChanges();
          task = task(settings);
        }
        default -> {}
      }
    }
    tick(task);

    assertThat(quick).isGreaterThan(values.length / 2);
    told.forEach(
        (name, once) ->
            assertThat(sent.get(name)).isNotEmpty().isEqualTo(once.to(WholeKind.GROUP)));
    assertThat(task.series().entries(each -> true))
        .allMatch(entry -> entry.arrivedMillis == lastArrivals.get(entry.name));
    assertThat(said.estimates.stream().collect(groupingBy(Estimate::series)))
        .hasSize(4)
        .isEqualTo(plain.estimates.stream().collect(groupingBy(Estimate::series)));
    assertThat(said.alerts.stream().collect(groupingBy(Alert::series)))
        .isNotEmpty()
        .isEqualTo(plain.alerts.stream().collect(groupingBy(Alert::series)));
    assertThat(shown(task))
        .containsExactlyInAnyOrderElementsOf(
            monitors.values().stream().flatMap(each -> each.summaries().stream()).toList());
  }

  /** "Aa" and "BB" have one hash code, and so have names that differ only in those. */
  @Test
  void theInboxTellsThousandsOfSeriesApartThoughTheirHashesAreEqual() {
    List<String> names =
        IntStream.range(0, 3000).mapToObj(i -> (i % 2 == 0 ? "Aa" : "BB") + i / 2).toList();
    Inbox task = task();
    names.forEach(name -> observe(task, name, 0, -1));
    task.series().saveChanges();
    names.forEach(name -> task.defer(task.series().admitted(name), 1_000_000, -2, Reading.EVENT));
    task.series().saveChanges();

    assertThat(task.hasChanges()).isFalse();
    for (int i = 0; i < names.size(); i++) {
      assertThat(task.add(names.get(i), 2_000_000, i, Reading.EVENT, NOW, NOW)).isTrue();
      assertThat(task.hasChanges()).isTrue();
    }
    assertThat(task.add("C#0", 2_000_000, 0, Reading.EVENT, NOW, NOW)).isFalse();
    task.series().saveChanges();

    Inbox after = task();
    tick(after);
    for (int i = 0; i < names.size(); i += 7) {
      assertThat(after.series().view().details(names.get(i)).get(0).values())
          .containsExactly(-1, -2, i);
    }
  }

  @Test
  void aBatchIsGatheredOnlyWhenBusyAndEndsBeforeTheNextCommit() {
    Batching batching = new Batching(Duration.ofSeconds(1), () -> false);
    batching.committing(NOW);
    for (int record = 0; record < 1000; record++) {
      batching.read(NOW, true);
    }
    batching.read(NOW, false);
    assertThat(batching.isOn()).isFalse();

    batching.read(NOW, true);
    assertThat(batching.isOverAt(NOW + 500)).isFalse();
    assertThat(batching.isOverAt(NOW + 1000 - Batching.TICK.toMillis())).isTrue();
    batching.read(NOW + 990, true);
    assertThat(batching.isOn()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void inABacklogABatchOutlastsCommitsUntilThatEndsOrTenSecondsHavePassed(boolean lasts) {
    AtomicBoolean backlog = new AtomicBoolean(true);
    Batching batching = new Batching(Duration.ofSeconds(1), backlog::get);
    batching.committing(NOW);
    for (int record = 0; record <= 1000; record++) {
      batching.read(NOW, true);
    }
    batching.committing(NOW + 1000);
    assertThat(batching.isOverAt(NOW + 1990)).isFalse();

    backlog.set(lasts);
    assertThat(batching.isOverAt(NOW + 9000)).isEqualTo(!lasts);
    assertThat(batching.isOverAt(NOW + 10_000)).isTrue();
  }

  @Test
  void aRestoredTaskIsCurrentOnceItShowsWhatTheJournalHeld() {
    Inbox before = journalled();
    before.series().estimateNow(before.series().admitted("s"));
    before.series().saveChanges();

    Inbox after = task();
    assertThat(after.series().view().current).isFalse();
    assertThat(after.series().admitted("s").arrivedMillis).isEqualTo(NOW + 19);
    tick(after);

    assertThat(after.series().view().current).isTrue();
    assertThat(shown(after)).isEqualTo(shown(before));
    assertThat(after.series().waiting()).isEmpty();
    assertThat(said.estimates).hasSize(1);
  }

  @Test
  void whatAReplayGivesUnderOtherSettingsIsPublishedOnce() {
    journalled();

    tick(task("estimate.every=10"));
    tick(task("estimate.every=10"));

    assertThat(said.estimates).map(Estimate::seq).containsExactly(10L, 20L);
  }

  @Test
  void aSilenceThatFiresAsItsSeriesIsLoadedUnderOtherSettingsIsStored() {
    journalled();
    String[] settings = {"tail=lower", "alerts.no_data.enabled=true", "alerts.no_data.after=1m"};
    Inbox task = task(settings);
    task.series()
        .change(task.series().admitted("s"), monitor -> monitor.silence().fire(100_000_000));
    task.series().saveChanges();

    assertThat(shown(task(settings)).get(0).firing())
        .map(Alert::kind)
        .containsExactly(Alert.Kind.NO_DATA);
  }

  @Test
  void aStopLeavesNothingToReplay() {
    Inbox task = journalled();
    instance.preparingStop = true;
    assertThat(task.series().view().checkpointed).isFalse();
    tick(task);
    observe(task, "s", 20, 1);
    task.series().saveChanges();

    assertThat(task.series().view().checkpointed).isTrue();
    assertThat(segments()).isEmpty();
    assertThat(StoredSeries.read(StorePages.of(store, "s")).summaries().get(0).seq()).isEqualTo(21);
  }

  @Test
  void aSeriesThatComesBackAfterItExpiredDoesNotGetItsOldInputs() {
    Inbox task = task();
    for (int second = 0; second < 5; second++) {
      observe(task, "keeps the segments", second, 0);
      observe(task, "s", second, 1);
      task.series().saveChanges();
    }
    task.series().expire(task.series().admitted("s"));
    task.series().saveChanges();

    task = task();
    observe(task, "s", 9, 2);
    task.series().saveChanges();

    assertThat(task().series().view().details("s").get(0).values()).containsExactly(2);
  }

  @Test
  void aSlowSeriesDoesNotLetTheJournalGrow() {
    Inbox task = journalled();
    for (int second = 0; second < 2000; second++) {
      observe(task, "fast", second, 1);
      tick(task);
      assertThat(segments()).hasSizeLessThan(400);
    }

    assertThat(task().series().view().details("s").get(0).values()).hasSize(20);
  }

  @Test
  void aCommitOfManySeriesIsSplitIntoSegments() {
    Inbox task = task();
    for (int second = 0; second <= 30; second++) {
      for (int series = 0; series < 300; series++) {
        observe(task, "s" + series, second, series);
      }
      if (second % 30 == 0) {
        task.series().saveChanges();
      }
    }
    Inbox after = task();
    tick(after);

    assertThat(segments()).hasSize(3);
    assertThat(shown(after)).hasSize(300).containsExactlyInAnyOrderElementsOf(shown(task));
  }

  /** The test driver commits after each record. Its bytes are not compressed. */
  @Test
  void oneValueACommitWritesFewBytesThoughTimeDrivenEstimatesComeBetween() {
    double[] values = Given.shifting(3000, 3);
    for (double value : values) {
      driven.send("a", String.valueOf(value));
      driven.pass(Duration.ofSeconds(10));
    }

    assertThat(driven.read("estimates", Estimate.class)).hasSizeGreaterThan(900);
    assertThat(
            driven
                .driver
                .createOutputTopic(
                    "tailwatch-series-changelog",
                    new ByteArrayDeserializer(),
                    new ByteArrayDeserializer())
                .readKeyValuesToList()
                .stream()
                .mapToInt(page -> page.key.length + (page.value == null ? 0 : page.value.length))
                .sum())
        .isLessThan(200 * values.length);
  }
}
