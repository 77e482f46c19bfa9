package dev.tailwatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert;
import dev.tailwatch.monitor.Clocked;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoFeedTest {
  @ParameterizedTest
  @CsvSource({
    "latency.checkout.ms, CLUSTERING, 1",
    "latency.search.ms, TAIL_LEVEL, 15",
    "market.index.loss, TAIL_HEAVINESS, 25",
    "market.fx.loss, CLUSTERING, 60"
  })
  void aStagedShiftAlertsWithinHalfAMinute(String series, Alert.Kind kind, int second) {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    DemoFeed feed = new DemoFeed();
    int staged = DemoFeed.HISTORY + 100 * second;

    for (int i = 0; i < staged + 3000; i++) {
      long time = Clocked.micros(0.01, i);
      feed.next(
          time,
          observation -> {
            if (observation.series().equals(series)) {
              monitor.observe(time, observation.value());
            }
          },
          unused -> {});
    }

    assertThat(recorder.alerts)
        .filteredOn(alert -> alert.kind() == kind)
        .singleElement()
        .satisfies(alert -> assertThat(alert.seq()).isGreaterThan(staged));
  }
}
