package dev.tailwatch.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.model.Alert;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.StoredSeries;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.PageStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** What {@link ReleasedStateTest} leaves: state that is not whole, and the library's own bytes. */
class MigrationTest {
  private static final Release RELEASE = new Release("0.2.0");

  /** 2000 values from 0 to 99, then 40 with extreme events off. That release cannot read it. */
  private final Recorder store = SeriesFixture.read(RELEASE.file("state/switched-off.pages.gz"));

  @Test
  void stateThatSwitchingEventsOffHadSpoiltOpensAndAlerts() {
    SeriesMonitor monitor = store.monitor("window.size=1000");

    monitor.load(store);
    monitor.observe(2_040_000_000L, 1e6);

    assertThat(monitor.details().get(0).values()).hasSize(1000);
    assertThat(store.alerts).extracting(Alert::kind).containsExactly(Alert.Kind.EXTREME_EVENT);
  }

  @Test
  void aListingWritesNothingAndALoadLeavesTheWindowInPlace() {
    Map<Integer, byte[]> before = new TreeMap<>(store.pages);

    StoredSeries.read(store);
    assertThat(store.pages).isEqualTo(before);

    assertThat(store.monitor("window.size=1000").load(store)).isTrue();
    assertThat(before.keySet())
        .filteredOn(page -> page >> 24 == 0x10)
        .hasSizeGreaterThan(30)
        .allMatch(page -> store.get(page) == before.get(page));
    assertThat(store.monitor("window.size=1000").load(store)).isFalse();
  }

  @Test
  void anOldPageThatIsCutShortIsReportedAndNothingIsWritten() {
    // The root, a chunk, and the pages of the detector, the estimate and the forecast.
    for (int number :
        new int[] {PageStore.ROOT, 0x1000_0003, 0x1100_0000, 0x1200_0000, 0x1800_0000}) {
      byte[] page = store.get(number);
      for (int length : new int[] {0, 1, 9, page.length / 2, page.length - 2}) {
        store.put(number, Arrays.copyOf(page, length));
        Map<Integer, byte[]> before = new TreeMap<>(store.pages);

        assertThatThrownBy(
                () -> store.monitor("window.size=1000").load(store), "%x at %d", number, length)
            .isInstanceOf(DamagedStateException.class);
        assertThat(store.pages).isEqualTo(before);
      }
      store.put(number, page);
    }
  }

  /**
   * The release's forecaster was saved after 1100 losses, and gave these after 300 more. Today's
   * filter has other constants.
   */
  @Test
  void aForecasterThatTheLibrarySavedGoesOnAndIsSavedAlike() throws IOException {
    byte[] file = Gzip.read(RELEASE.file("state/forecaster.bin.gz"));
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(file));
    RiskForecaster forecaster = new RiskForecaster(0.01);
    ByteArrayOutputStream again = new ByteArrayOutputStream();

    forecaster.load(in, in.readNBytes(in.readInt()));
    forecaster.save(new DataOutputStream(again));
    Random random = new Random(2);
    for (int i = 0; i < 1400; i++) {
      double loss = random.nextGaussian();
      if (i >= 1100) {
        forecaster.add(loss);
      }
    }

    assertThat(file).endsWith(again.toByteArray());
    assertThat(forecaster.valueAtRisk(0.01)).isCloseTo(3.2046, withinPercentage(5));
    assertThat(forecaster.expectedShortfall(0.01)).isCloseTo(3.7730, withinPercentage(5));
  }
}
