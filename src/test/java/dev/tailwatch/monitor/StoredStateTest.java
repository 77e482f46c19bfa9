package dev.tailwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.monitor.state.SeriesPages;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StoredStateTest {
  private static final double[] VALUES = Given.shifting(16_000, 7);
  private static final String[][] SETTINGS = {
    {},
    {"tail=both", "transform=log-return", "grace=20s"},
    {"window.size=700", "window.max_age=10m", "estimate.every=90", "transform=diff"},
    {"bars.interval=2s", "bars.aggregate=max", "grace=5s", "tail=absolute"}
  };

  @Property(seed = "3", tries = 16)
  void restartsAndTimeDrivenEstimatesChangeNoLaterResult(@ForAll long seed) {
    Random random = new Random(seed);
    String[] settings = SETTINGS[Math.floorMod(seed, SETTINGS.length)];
    Recorder calm = new Recorder();
    Recorder disturbed = new Recorder();
    SeriesMonitor steady = calm.monitor(settings);
    SeriesMonitor restarted = disturbed.monitor(settings);
    for (int i = 0; i < VALUES.length; i++) {
      long time = (i + random.nextInt(8)) * 1_000_000L;
      steady.observe(time, VALUES[i]);
      restarted.observe(time, VALUES[i]);
      switch (random.nextInt(i < 50 ? 10 : 300)) {
        case 0 -> restarted = disturbed.restart(restarted, settings);
        case 1 -> restarted.save(disturbed, 0);
        case 2 -> restarted.estimateNow();
        default -> {}
      }
    }

    assertThat(disturbed.countDriven()).isNotEmpty().isEqualTo(calm.estimates);
    assertThat(disturbed.alerts).isEqualTo(calm.alerts);
  }

  @Example
  void aChangedWindowSizeKeepsWhatStillFits() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, VALUES, 0, 7003);
    monitor = recorder.restart(monitor, "window.size=9000");
    assertThat(monitor.details().get(0).values()).isEqualTo(Arrays.copyOfRange(VALUES, 2003, 7003));
    int pagesBefore = recorder.pages.size();

    Recorder.feed(monitor, VALUES, 7003, 7100);
    monitor = recorder.restart(recorder.restart(monitor, "window.size=2500"), "window.size=2500");
    assertThat(monitor.details().get(0).values()).isEqualTo(Arrays.copyOfRange(VALUES, 4600, 7100));
    assertThat(recorder.pages).hasSizeLessThan(pagesBefore - 70);
  }

  @Example
  void aNewlyWatchedTailStartsFromTheOtherOnesObservations() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, VALUES, 0, 7003);
    monitor = recorder.restart(monitor, "tail=both");
    Recorder.feed(monitor, VALUES, 7003, 12_000);
    monitor = recorder.restart(monitor, "tail=both");

    assertThat(monitor.details())
        .hasSize(2)
        .allSatisfy(
            detail ->
                assertThat(detail.values()).isEqualTo(Arrays.copyOfRange(VALUES, 7000, 12_000)));
  }

  @Example
  void aChangedTransformStartsAfreshAndResolvesWhatFired() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, VALUES, 0, 12_000);
    List<Alert> firing = monitor.summaries().get(0).firing();
    recorder.alerts.clear();

    monitor = recorder.restart(monitor, "transform=diff");
    Recorder.feed(monitor, VALUES, 12_000, 12_002);

    assertThat(recorder.alerts)
        .isNotEmpty()
        .allMatch(alert -> alert.state() == Alert.State.RESOLVED)
        .map(Alert::id)
        .containsExactlyInAnyOrderElementsOf(firing.stream().map(Alert::id).toList());
    assertThat(monitor.details().get(0).values()).containsExactly(VALUES[12_001] - VALUES[12_000]);
  }

  @Example
  void aStoredSeriesIsSummarisedWithoutItsWindow() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, VALUES, 0, 12_001);
    monitor.save(recorder, 42);

    assertThat(StoredSeries.read(recorder))
        .isEqualTo(new StoredSeries(42, false, true, monitor.summaries(), Long.MAX_VALUE, 0));
  }

  @Example
  void expiryLeavesNoPage() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor("tail=both");
    Recorder.feed(monitor, VALUES, 0, 12_000);
    recorder.restart(monitor, "tail=both").expire(recorder);

    assertThat(recorder.pages).isEmpty();
  }

  @Example
  void stateOfANewerVersionIsRefusedAndLeftUntouched() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, VALUES, 0, 100);
    monitor.save(recorder, 0);
    recorder.pages.get(PageStore.ROOT)[0] = SeriesPages.VERSION + 1;
    Map<Integer, byte[]> before = new TreeMap<>(recorder.pages);

    assertThatThrownBy(() -> recorder.monitor().load(recorder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("format version " + (SeriesPages.VERSION + 1));
    assertThat(recorder.pages).isEqualTo(before);
  }

  @Example
  void anyPageThatIsMissingIsNamedAndNothingIsWritten() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor("window.size=1000");
    Recorder.feed(monitor, VALUES, 0, 12_000);
    monitor.save(recorder, 0);
    Map<Integer, byte[]> whole = new TreeMap<>(recorder.pages);

    whole.forEach(
        (number, page) -> {
          recorder.pages.remove(number);
          assertThatThrownBy(() -> recorder.monitor("tail=lower").load(recorder))
              .isInstanceOf(DamagedStateException.class)
              .hasMessageMatching("(the first page|a page of the [a-z ]+) is missing");
          recorder.pages.put(number, page);
          assertThat(recorder.pages).isEqualTo(whole);
        });
  }

  @Example
  void aRootThatIsCutShortAnywhereIsDamaged() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, VALUES, 0, 600);
    monitor.save(recorder, 0);
    byte[] root = recorder.get(PageStore.ROOT);

    for (int length = 0; length < root.length; length++) {
      recorder.put(PageStore.ROOT, Arrays.copyOf(root, length));
      assertThatThrownBy(() -> StoredSeries.read(recorder))
          .isInstanceOf(DamagedStateException.class);
    }
  }
}
