package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Micros;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.streams.store.StorePages;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code no_data} by the wall clock. */
class SilenceTest {
  private static final String ON = "alerts.no_data.enabled=true";
  private static final String MINUTE = "alerts.no_data.after=1m";

  @TempDir Path folder;

  private static List<Alert> idle(Driven driven, int seconds) {
    for (int i = 0; i < seconds; i++) {
      driven.pass(Duration.ofSeconds(1));
    }
    return driven.read("alerts", Alert.class);
  }

  @Test
  void aSilenceFiresOnceWhileItLastsWithTheRecordsOfAReplay() {
    Recorder replayed = new Recorder();
    SeriesMonitor replay = replayed.monitor(ON, "tail=both");
    List<Alert> live = new ArrayList<>();
    try (Driven driven = new Driven(folder, ON, "tail=both")) {
      for (int second = 0; second < 900; second += 20) {
        if (second <= 400 || second >= 800) {
          driven.send("s", "1");
          replay.observe(Micros.of(Driven.START.plusSeconds(second)), 1);
        }
        live.addAll(idle(driven, 20));
        assertThat(live)
            .as("at %d s", second + 20)
            .hasSize(second < 500 ? 0 : second < 800 ? 1 : 2);
      }
    }

    assertThat(live.get(0))
        .usingRecursiveComparison()
        .ignoringFields("time")
        .isEqualTo(replayed.alerts.get(0));
    assertThat(live.get(1)).isEqualTo(replayed.alerts.get(1));
  }

  @Test
  void theSilenceOfALateFeedIsDatedNowSoThatReceiversGetIt() {
    Instant late = Driven.START.minus(Duration.ofDays(1));
    try (Driven driven = new Driven(folder, ON, MINUTE)) {
      driven.send("s", "{\"time\": \"" + late + "\", \"value\": 1}");

      Alert alert = idle(driven, 70).get(0);
      assertThat(alert.since()).isEqualTo(late);
      assertThat(alert.time()).isAfter(Driven.START);
    }
  }

  @Test
  void aBacklogIsNotSilence() {
    try (Driven driven = new Driven(folder, ON, MINUTE)) {
      driven.send("a", "1");
      for (int second = 0; second < 200; second++) {
        // The wall clock moves on while the records read are still as old as the first.
        driven.driver.advanceWallClockTime(Duration.ofSeconds(1));
        driven.send("b", "1");
      }

      assertThat(driven.read("alerts", Alert.class)).isEmpty();
    }
  }

  @Test
  void afterAStallOrAnAbsentBrokerASeriesGetsItsLimitAnew() {
    try (Driven driven = new Driven(folder, ON, MINUTE)) {
      driven.send("a", "1");
      driven.pass(Duration.ofMinutes(10));
      assertThat(idle(driven, 50)).isEmpty();
      driven.instance.brokerAnswers = false;
      assertThat(idle(driven, 100)).isEmpty();
      driven.instance.brokerAnswers = true;
      assertThat(idle(driven, 50)).isEmpty();

      assertThat(idle(driven, 20)).map(Alert::kind).containsExactly(Alert.Kind.NO_DATA);
    }
  }

  @Test
  void aSeriesThatStoppedDuringARestartAlertsOnceAndResolvesWhenSwitchedOff() {
    try (Driven driven = new Driven(folder)) {
      for (int i = 0; i < 30; i++) {
        driven.send("s", "1");
        idle(driven, 20);
      }
      KeyValueStore<byte[], byte[]> store = driven.driver.getKeyValueStore(StorePages.STORE);

      assertThat(restarted(store, 3600, 95, ON)).as("within its limit of 100 s").isEmpty();
      List<Alert> fired = restarted(store, 4000, 110, ON);
      assertThat(fired).map(Alert::since).containsExactly(Driven.START.plusSeconds(580));
      assertThat(restarted(store, 5000, 400, ON)).isEmpty();
      assertThat(restarted(store, 6000, 60))
          .singleElement()
          .satisfies(
              alert -> {
                assertThat(alert.id()).isEqualTo(fired.get(0).id());
                assertThat(alert.resolution()).isEqualTo(Alert.Resolution.DISABLED);
              });
    }
  }

  /** The alerts of a task that opens the store at some second, and then reads nothing. */
  private static List<Alert> restarted(
      KeyValueStore<byte[], byte[]> store, int at, int seconds, String... settings) {
    Recorder said = new Recorder();
    Instance instance =
        new Instance(Given.settings(settings).job(), new SimpleMeterRegistry(), Driven.TOPICS);
    Inbox inbox = new Inbox(instance, store, entry -> said, parcel -> {});
    long start = Driven.START.plusSeconds(at).toEpochMilli();
    Timers timers = new Timers(instance, inbox, millis -> false, start);
    for (int second = 1; second <= seconds; second++) {
      timers.tick(start + 1000L * second, TimeBudget.ofNanos(0));
      inbox.series().saveChanges();
    }
    return said.alerts;
  }
}
