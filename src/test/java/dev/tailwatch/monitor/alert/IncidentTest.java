package dev.tailwatch.monitor.alert;

import static dev.tailwatch.monitor.Clocked.DAY;
import static dev.tailwatch.monitor.Clocked.START;
import static dev.tailwatch.monitor.Clocked.calls;
import static dev.tailwatch.monitor.Clocked.latency;
import static dev.tailwatch.monitor.Clocked.resolutionOf;
import static dev.tailwatch.monitor.Clocked.scale;
import static dev.tailwatch.monitor.Clocked.watch;
import static dev.tailwatch.monitor.Clocked.watchEvery;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Band;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.Clocked;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.process.Model;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Incidents as they come in production, on series with a clock and the default settings. */
class IncidentTest {
  private static final String NO_ESTIMATES = "estimate.every=10000000";

  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  @interface Seeded {}

  @Seeded
  void aSlowdownIsOneAlertWithItsTrueStartAndWhatWasExpected(long seed) {
    double[] values = latency(12_000, seed);
    scale(values, 10_100, 10_130, 3);

    Recorder said = watch(values);

    List<Alert> calls = calls(said, 10_100, 10_700);
    assertThat(calls)
        .isNotEmpty()
        .hasSizeLessThanOrEqualTo(2)
        .allMatch(alert -> alert.kind() == Kind.EXTREME_EVENT);
    Alert first = calls.get(0);
    assertThat(first.seq()).isLessThanOrEqualTo(10_110);
    assertThat(first.since())
        .isCloseTo(START.plus(10_100, ChronoUnit.MINUTES), within(2, ChronoUnit.MINUTES));
    assertThat(first.expected()).isCloseTo(40, within(8.0));
    assertThat(first.after()).isGreaterThan(first.before());
    Alert last = calls.get(calls.size() - 1);
    assertThat(last.since()).isEqualTo(first.since());
    assertThat(resolutionOf(last, said).seq()).isBetween(10_130L, 10_220L);
  }

  @Seeded
  void aSlowdownAt500ASecondIsReportedWithinTenSeconds(long seed) {
    double[] values = latency(305_000, seed);
    scale(values, 300_000, 305_000, 3);

    Recorder said = watchEvery(0.002, values, NO_ESTIMATES);

    assertThat(calls(said, 0, 300_000)).isEmpty();
    assertThat(calls(said, 300_000, 305_000)).isNotEmpty();
  }

  @Seeded
  void aSustainedExcursionAlertsThoughNoValueOfItIsRare(long seed) {
    double[] values = latency(12_000, seed);
    Arrays.fill(values, 10_000, 10_060, 90);

    assertThat(Arrays.stream(values, 0, 10_000).filter(value -> value > 90).count())
        .isGreaterThan(30);
    assertThat(calls(watch(values), 10_000, 10_020))
        .singleElement()
        .satisfies(alert -> assertThat(alert.summary()).startsWith("A run of extreme highs"));
  }

  @Seeded
  void aSentinelDoesNotHideTheNextSpike(long seed) {
    double[] values = latency(10_000, seed);
    values[6000] = 4_294_967_295.0;
    values[7000] = 600;

    assertThat(calls(watch(values), 0, 10_000)).map(Alert::after).contains(4_294_967_295.0, 600.0);
  }

  @Seeded
  void aBadTickDoesNotHideARealCrash(long seed) {
    double[] returns = Model.parse("student:4,scale=0.008").sample(4000, seed);
    returns[3400] = -0.2;
    double[] prices = new double[returns.length];
    Arrays.setAll(prices, i -> (i == 0 ? 100 : prices[i - 1]) * Math.exp(returns[i]));
    prices[3000] *= 100;

    assertThat(calls(watchEvery(3600, prices, "transform=log-return", "tail=lower"), 3399, 3400))
        .singleElement()
        .satisfies(alert -> assertThat(alert.after()).isCloseTo(-0.2, within(1e-9)));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0.01, 1", "0.01, 2", "0.01, 3"})
  void anOutageOfAMostlyZeroErrorCountIsCriticalUntilTheErrorsStop(double share, long seed) {
    Random random = new Random(seed);
    double[] errors = new double[10_000];
    Arrays.setAll(
        errors,
        i ->
            i >= 6000 && i < 6600
                ? Math.rint(5000 + 70 * random.nextGaussian())
                : random.nextDouble() < share ? 1 : 0);

    Recorder said = watch(errors, "tail=both");

    List<Alert> calls = calls(said, 2000, 10_000);
    assertThat(calls).hasSizeBetween(1, 2);
    assertThat(said.alerts).anyMatch(alert -> alert.seq() == 6001);
    assertThat(calls.get(0).seq()).isEqualTo(share == 0 ? 6003 : 6001);
    Alert last = calls.get(calls.size() - 1);
    assertThat(last.severity()).isEqualTo(Severity.CRITICAL);
    assertThat(resolutionOf(last, said).resolution()).isEqualTo(Resolution.RETURNED);
    assertThat(resolutionOf(last, said).seq()).isBetween(6601L, 6660L);
  }

  @Seeded
  void latenciesStuckAtATimeoutAlertWhileThatLasts(long seed) {
    Random random = new Random(seed);
    double[] values =
        Arrays.stream(latency(12_000, seed))
            .map(value -> random.nextDouble() < 0.002 ? 30_000 : value)
            .toArray();
    Arrays.fill(values, 10_000, 10_100, 30_000);

    Recorder said = watch(values);

    assertThat(calls(said, 5000, 10_000))
        .as("single timeouts have become ordinary")
        .hasSizeLessThanOrEqualTo(4);
    List<Alert> calls = calls(said, 10_000, 10_100);
    assertThat(calls.get(0).seq()).isLessThanOrEqualTo(10_010);
    assertThat(resolutionOf(calls.get(calls.size() - 1), said).seq())
        .isGreaterThanOrEqualTo(10_100);
  }

  @Seeded
  void trafficThatIsWrongOnlyForItsHourAlerts(long seed) {
    Random random = new Random(seed);
    double[] traffic = new double[19 * DAY];
    Arrays.setAll(
        traffic,
        i -> {
          double busy = Math.max(0, Math.sin(Math.PI * (i % DAY / (double) DAY - 0.25) / 0.6));
          double mean = 100 + 900 * busy * (i / DAY % 7 > 4 ? 0.3 : 1);
          return Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
        });
    int night = 17 * DAY + 120;
    int noon = 17 * DAY + 720;
    scale(traffic, night, night + 60, 7);
    scale(traffic, noon, noon + 60, 0.15);

    List<Alert> calls = calls(watch(traffic, "tail=both", NO_ESTIMATES), 15 * DAY, 19 * DAY);

    assertThat(calls).map(Alert::seq).containsExactly(night + 1L, noon + 1L);
    assertThat(calls).map(Alert::tail).containsExactly(Tail.UPPER, Tail.LOWER);
    assertThat(calls.get(0).expected()).isCloseTo(100, within(5.0));
    assertThat(calls.get(1).expected()).isCloseTo(969, within(25.0));
  }

  @ParameterizedTest
  @CsvSource({
    "1440, 5, 1",
    "1440, 5, 2",
    "1440, 1, 3",
    "10080, 20, 1",
    "10080, 20, 2",
    "1900, 5, 1"
  })
  void aJobAtFixedTimesBecomesRoutineButNotAMuchLargerOne(int every, int minutes, long seed) {
    double[] values = latency(9 * every, seed);
    for (int run = 0; run < 9; run++) {
      scale(values, run * every + 360, run * every + 360 + minutes, run < 8 ? 20 : 400);
    }

    Recorder said = watch(values, NO_ESTIMATES);

    assertThat(calls(said, 360, 370)).isNotEmpty();
    for (int run = 4; run < 8; run++) {
      assertThat(calls(said, run * every + 350, run * every + 700)).isEmpty();
    }
    assertThat(calls(said, 8 * every + 360, 8 * every + 370)).isNotEmpty();
  }

  @Test
  void roundingNoiseNeverAlertsAndTheLeastEffectCanBeSet() {
    double[] values = new double[3000];
    Arrays.fill(values, 100);
    values[1000] = Math.nextUp(100.0);
    values[1500] = 100.01;
    values[2000] = 103;
    values[2500] = 150;

    assertThat(watch(values).alerts).map(Alert::after).containsOnly(150.0);
    assertThat(watch(values, "alerts.extreme_event.min_change=60").alerts).isEmpty();
    assertThat(watch(values, "alerts.extreme_event.min_relative_change=0.02").alerts)
        .map(Alert::after)
        .containsOnly(103.0, 150.0);
  }

  @Seeded
  void aLastingRiseOfAboutTheLeastThatAlertsIsOneIncident(long seed) {
    double[] values = Model.parse("student:4,scale=100,shift=1000").sample(400_000, seed);
    scale(values, 300_000, values.length, 1.45);

    List<Alert> calls =
        Clocked.calls(
            Clocked.watchEvery(0.1, values, "estimate.every=1000000"), 300_000, values.length);

    assertThat(calls)
        .filteredOn(alert -> alert.kind() == Alert.Kind.EXTREME_EVENT)
        .map(Alert::since)
        .isNotEmpty()
        .satisfies(starts -> assertThat(Set.copyOf(starts)).hasSize(1));
  }

  @Seeded
  void aNewSeriesIsArmedAfter128ObservationsAndSaysSoUntilThen(long seed) {
    double[] values = new Random(seed).doubles(300, 4, 6).toArray();
    values[150] = 41;
    Recorder said = new Recorder();
    SeriesMonitor monitor = said.monitor();

    Clocked.feed(monitor, 60, values, 0, 100);
    assertThat(monitor.summaries().get(0).armedIn()).isEqualTo(28);
    Clocked.feed(monitor, 60, values, 100, 300);

    assertThat(monitor.summaries().get(0).armedIn()).isZero();
    assertThat(calls(said, 0, 300)).map(Alert::seq).containsExactly(151L);
  }

  @ParameterizedTest
  @CsvSource({"60, '', 1080", "60, 2000, 2000", "1, '', 64800"})
  void aLastingChangeFiresUntilItIsAcceptedAndGoingBackIsNoIncidentOfTheOtherTail(
      double seconds, String setting, int accepted) {
    double[] values = latency(10_000 + accepted + 4000, 1);
    scale(values, 10_000, 10_000 + accepted + 1000, 10);

    Recorder said =
        watchEvery(seconds, values, "tail=both", "alerts.accept_after=" + setting, NO_ESTIMATES);

    List<Alert> calls = calls(said, 10_000, 10_000 + accepted + 1000);
    assertThat(calls).hasSizeBetween(1, 2).allMatch(alert -> alert.tail() == Tail.UPPER);
    Alert end = resolutionOf(calls.get(calls.size() - 1), said);
    assertThat(end.resolution()).isEqualTo(Resolution.ACCEPTED);
    assertThat(end.seq()).isEqualTo(calls.get(0).seq() + accepted);
    assertThat(calls(said, 10_000 + accepted + 1000, values.length))
        .noneMatch(alert -> alert.kind() == Kind.EXTREME_EVENT && alert.tail() == Tail.LOWER);
  }

  @Test
  void aValueThatAlertsIsPastTheLevelThatIsShown() {
    double[] values = Model.parse("student:2").sample(6000, 5);
    Recorder said = new Recorder();
    SeriesMonitor monitor = said.monitor("alerts.extreme_event.return_period=500", "tail=lower");
    List<Band> bands = new ArrayList<>();
    monitor.trace((tail, seq, time, value, band) -> bands.add(band));

    Clocked.feed(monitor, 60, values, 0, values.length);

    List<Alert> singles =
        calls(said, 0, 6000).stream()
            .filter(alert -> alert.summary().startsWith("An extreme"))
            .toList();
    assertThat(singles)
        .hasSizeGreaterThan(4)
        .allSatisfy(
            alert ->
                assertThat(alert.after()).isLessThan(bands.get((int) alert.seq() - 1).level()));
    assertThat(bands.get(100)).isEqualTo(Band.NONE);
    Band last = monitor.details().get(0).bands().get(4999);
    assertThat(last.level()).isCloseTo(bands.get(5999).level(), within(0.5));
    assertThat(last.ordinary()).isBetween(last.level(), last.expected());
  }
}
