package dev.tailwatch.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.AlertOrigin;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import dev.tailwatch.streams.record.Rejected;
import dev.tailwatch.streams.store.StorePages;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MonitorTopologyTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "state.store=memory",
        "state.store=rocksdb",
        "kafka.properties.statestore.cache.max.bytes=0"
      })
  void theTopicsHoldWhatAPlainMonitorSays(String setting) {
    List<Estimate> estimates = new ArrayList<>();
    List<Alert> alerts = new ArrayList<>();
    SeriesMonitor plain =
        new SeriesMonitor(
            "a",
            SeriesSettings.DEFAULTS,
            new SeriesMonitor.Listener() {
              @Override
              public void estimate(Estimate estimate) {
                estimates.add(estimate);
              }

              @Override
              public void alert(Alert alert) {
                alerts.add(alert);
              }
            });
    double[] values = Given.shifting(11_500, 3);
    try (Driven driven = new Driven(folder, setting, "state.live_series=1")) {
      for (int i = 0; i < values.length; i++) {
        plain.observe(Micros.of(Driven.START), values[i]);
        driven.send("a", String.valueOf(values[i]));
        if (i % 100 == 0) {
          driven.send("evicts a from a cache of one", "1");
        }
      }

      assertThat(driven.read("estimates", Estimate.class)).hasSize(46).isEqualTo(estimates);
      assertThat(driven.read("alerts", Alert.class)).isNotEmpty().isEqualTo(alerts);
      assertThat(driven.window("a")).isEqualTo(Arrays.copyOfRange(values, 6500, 11_500));
    }
  }

  @Test
  void aSeasonalSeriesThatIsEvictedAllTheTimeSaysWhatAPlainMonitorSays() {
    Recorder plain = new Recorder();
    SeriesMonitor monitor = plain.monitor("tail=both");
    DoubleSupplier noise = Model.parse("student:df=4,scale=20").stream(1);
    ZonedDateTime start = Driven.START.atZone(ZoneOffset.UTC).minusDays(30);
    try (Driven driven =
        new Driven(folder, "tail=both", "state.store=rocksdb", "state.live_series=1")) {
      for (int i = 0; i < 24 * 144; i++) {
        ZonedDateTime time = start.plusMinutes(10L * i);
        double activity = i / 6 == 22 * 24 + 3 ? 4 : Rhythm.WEEKENDS.at(time);
        double value = NoiseKind.COUNTS.apply(1000, activity, noise.getAsDouble());
        monitor.observe(Micros.of(time.toInstant()), value);
        driven.send("s", "{\"time\":" + time.toEpochSecond() + ",\"value\":" + value + "}");
        if (i % 37 == 0) {
          driven.send("evicts s from a cache of one", "1");
        }
      }

      assertThat(plain.estimates)
          .map(each -> each.baseline().kind())
          .contains(Baseline.Kind.WEEKLY);
      assertThat(driven.read("estimates", Estimate.class)).isEqualTo(plain.estimates);
      assertThat(driven.read("alerts", Alert.class)).isNotEmpty().isEqualTo(plain.alerts);
    }
  }

  @Test
  void anUnreadableRecordIsRejectedWholeAndTheStreamGoesOn() {
    byte[] junk = {(byte) 0xFF, 0, '{'};
    try (Driven driven = new Driven(folder)) {
      driven.send("a", "1");
      driven.send("tailwatch.observations", "a", junk);
      driven.send("a", "2");

      Rejected rejected = driven.read("rejected", Rejected.class).get(0);
      assertThat(rejected.valueBase64()).isEqualTo(junk);
      assertThat(rejected.keyBase64()).asString().isEqualTo("a");
      assertThat(rejected.topic() + "/" + rejected.partition() + "/" + rejected.offset())
          .isEqualTo("tailwatch.observations/0/1");
      assertThat(driven.count("rejected.records", "reason", rejected.reason())).isOne();
      assertThat(driven.count("records")).isEqualTo(3);
      assertThat(driven.window("a")).containsExactly(1, 2);
    }
  }

  @Test
  void aRejectedRecordIsCutToFitItsTopic() {
    try (Driven driven = new Driven(folder)) {
      driven.send("tailwatch.observations", "k".repeat(100_000), new byte[2 << 20]);

      Rejected rejected = driven.read("rejected", Rejected.class).get(0);
      assertThat(rejected.truncated()).isTrue();
      assertThat(RecordJson.write(rejected).length + Rejected.KEY_BYTES).isLessThan(1 << 20);
    }
  }

  @Test
  void whatIsNoObservationIsCountedByReasonAndReachesNoWindow() {
    try (Driven driven = new Driven(folder, "transform=log-return")) {
      List.of(
              "1",
              "NaN",
              "0",
              "{\"value\": null}",
              "{\"time\": \"2999-01-01T00:00:00Z\", \"value\": 5}",
              "1")
          .forEach(value -> driven.send("a", value));
      driven.send("tailwatch.observations", "a", null);

      assertThat(List.of("nan", "non_positive_price", "null", "tombstone"))
          .allMatch(reason -> driven.count("skipped.observations", "reason", reason) == 1);
      assertThat(driven.count("rejected.records", "reason", "future_time")).isOne();
      assertThat(driven.count("late.observations")).isZero();
      assertThat(driven.window("a")).containsExactly(0);
    }
  }

  @Test
  void aSlowSeriesGetsOneEstimateAfterItsTopicWentQuiet() {
    try (Driven driven = new Driven(folder)) {
      driven.send("a", "1");
      driven.pass(Duration.ofSeconds(29));
      assertThat(driven.read("estimates", Estimate.class)).isEmpty();

      driven.pass(Duration.ofSeconds(2));
      driven.pass(Duration.ofMinutes(5));
      assertThat(driven.read("estimates", Estimate.class))
          .singleElement()
          .satisfies(
              estimate -> {
                assertThat(estimate.trigger()).isEqualTo(Estimate.Trigger.TIME);
                assertThat(estimate.needed()).isPositive();
              });
    }
  }

  @Test
  void theOrderBufferDrainsWhenTheTopicGoesQuietButNotWhileTheBrokerIsAway() {
    try (Driven driven = new Driven(folder, "grace=1m")) {
      driven.send("a", "{\"time\": 1700000002, \"value\": 2}");
      driven.send("a", "{\"time\": 1700000001, \"value\": 1}");
      driven.pass(Duration.ofSeconds(59));
      driven.instance.brokerAnswers = false;
      driven.pass(Duration.ofSeconds(10));
      assertThat(driven.summaries()).isEmpty();

      driven.instance.brokerAnswers = true;
      driven.pass(Duration.ofSeconds(1));
      assertThat(driven.window("a")).containsExactly(1, 2);
    }
  }

  @Test
  void aSeriesIsNotQuietWhileItsNextRecordMayBeInTheBacklog() {
    try (Driven driven = new Driven(folder, "grace=1m")) {
      driven.send("a", "1");
      for (int second = 0; second < 120; second++) {
        // The wall clock moves on while the records read are still as old as the first.
        driven.driver.advanceWallClockTime(Duration.ofSeconds(1));
        driven.send("b", "1");
      }

      assertThat(driven.summaries()).isEmpty();
    }
  }

  @Test
  void pastTheLimitNewSeriesAreRefusedUntilAnIdleOneExpires() {
    try (Driven driven = new Driven(folder, "limits.series=1", "expire_after=1h")) {
      List.of("a", "b", "a").forEach(series -> driven.send(series, "1"));
      assertThat(driven.read("rejected", Rejected.class))
          .map(Rejected::reason)
          .containsExactly("too_many_series");
      assertThat(driven.window("a")).hasSize(2);

      driven.pass(Duration.ofMinutes(61));
      assertThat(driven.summaries()).isEmpty();
      assertThat(driven.driver.getKeyValueStore(StorePages.STORE).approximateNumEntries()).isZero();
      assertThat(driven.count("expired.series")).isOne();

      driven.send("b", "5");
      assertThat(driven.window("b")).containsExactly(5);
    }
  }

  /** The first part of a task's id names its folder, and must mean the same to every instance. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[{topics: a}, {pattern: x.*}, {topics: c, preset: binance}, {topics: d}] | 0",
        "[{topics: c, preset: binance}, {topics: a}, {pattern: x.*}] | 1",
        "[{pattern: x.*}, {pattern: .*}] | 1"
      })
  void theMonitorsTasksKeepTheirReleasedNumber(String inputs, int number) {
    try (Driven driven = new Driven(folder, "inputs=" + inputs)) {
      assertThat(driven.topology.describe().subtopologies())
          .hasSize(2)
          .filteredOn(part -> part.id() == number)
          .singleElement()
          .asString()
          .contains("Processor: monitor", "by-series-repartition]");
    }
  }

  @Test
  void onlyAnInputWhoseKeyIsNotTheSeriesIsRekeyed() {
    try (Driven driven = new Driven(folder)) {
      assertThat(driven.topology.describe().subtopologies()).hasSize(1);
    }
    try (Driven driven =
        new Driven(folder, "inputs=[{topics: plain}, {topics: trades, preset: binance}]")) {
      driven.send("plain", "a", "7".getBytes(UTF_8));
      driven.send(
          "trades",
          null,
          "{\"e\":\"trade\",\"s\":\"X\",\"p\":\"0.5\",\"T\":1672515782136}".getBytes(UTF_8));
      driven.send("trades", null, "junk".getBytes(UTF_8));

      assertThat(driven.driver.producedTopicNames()).contains("tailwatch-by-series-repartition");
      assertThat(driven.window("a")).containsExactly(7);
      assertThat(driven.window("X")).containsExactly(0.5);
      assertThat(driven.read("rejected", Rejected.class))
          .map(Rejected::topic)
          .containsExactly("trades");
    }
  }

  @Test
  void anAlertNamesItsApplication() {
    try (Driven driven =
        new Driven(folder, "kafka.application_id=blue", "alerts.tail_heaviness.above=0.1")) {
      Arrays.stream(Given.shifting(3000, 3))
          .forEach(value -> driven.send("a", String.valueOf(value)));

      assertThat(
              driven
                  .driver
                  .createOutputTopic(
                      "tailwatch.alerts", new StringDeserializer(), new StringDeserializer())
                  .readRecord()
                  .headers()
                  .lastHeader(AlertOrigin.HEADER)
                  .value())
          .asString()
          .isEqualTo("blue");
    }
  }

  @Test
  void aPatternNeverMatchesTheTopicsThatTailwatchWrites() {
    try (Driven driven = new Driven(folder, "inputs.0.pattern=tailwatch.*", "estimate.every=1")) {
      driven.send("tailwatch.eu", "a", "7".getBytes(UTF_8));

      assertThat(driven.read("estimates", Estimate.class)).hasSize(1);
      assertThat(driven.count("records")).isOne();
    }
  }

  @Test
  void aWrongTimeIsCountedForItsSeriesAndDoesNotMoveItsAge() {
    long start = Driven.START.getEpochSecond() - 100;
    try (Driven driven = new Driven(folder, "transform=rate")) {
      for (int i = 0; i < 100; i++) {
        driven.send(
            "a", "{\"time\":" + (start + i + (i == 50 ? 72_000 : 0)) + ",\"value\":" + i + "}");
      }
      assertThat(driven.window("a")).hasSize(98).containsOnly(1);
      assertThat(driven.count("skipped.observations", "reason", "gap")).isOne();
      assertThat(driven.summaries().get(0).skipped()).isEqualTo(Map.of(Skip.GAP, 1L));
      assertThat(driven.summaries().get(0).freshAt()).isEqualTo(Driven.START.minusSeconds(1));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {72_000, -72_000})
  void aSeriesThatEndsOnAWrongTimeAgesFromTheRightOne(int wrongBy) {
    long start = Driven.START.getEpochSecond();
    try (Driven driven = new Driven(folder)) {
      driven.send("a", "{\"time\":" + start + ",\"value\":1}");
      driven.send("a", "{\"time\":" + (start + wrongBy) + ",\"value\":2}");
      driven.pass(Duration.ofMinutes(10));
      assertThat(driven.summaries().get(0).freshAt()).isEqualTo(Driven.START);
    }
  }

  @Test
  void alertsCarryTheLabelsOfTheirSeries() {
    try (Driven driven = new Driven(folder, "labels.patterns=db.{role}")) {
      for (int i = 0; i < 600; i++) {
        driven.send("db.main{team=pay}", String.valueOf(i == 590 ? 1e6 : 100 + Math.sin(i * i)));
      }

      assertThat(driven.read("alerts", Alert.class))
          .map(Alert::labels)
          .containsOnly(Map.of("role", "main", "team", "pay"));
    }
  }
}
