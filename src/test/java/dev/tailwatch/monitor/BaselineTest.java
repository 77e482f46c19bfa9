package dev.tailwatch.monitor;

import static dev.tailwatch.monitor.Clocked.DAY;
import static dev.tailwatch.monitor.Clocked.START;
import static dev.tailwatch.monitor.Clocked.calls;
import static dev.tailwatch.monitor.Clocked.latency;
import static dev.tailwatch.monitor.Clocked.scale;
import static dev.tailwatch.monitor.Clocked.watch;
import static dev.tailwatch.monitor.Clocked.watchEvery;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.Given;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the baseline takes out of a series, and what it leaves in. */
class BaselineTest {
  private static final String SELDOM = "estimate.every=1440";

  /** A level of 1000 with a rhythm, and noise of about 30. */
  static double[] seasonal(Rhythm rhythm, NoiseKind noise, String model, double seconds, int days) {
    DoubleSupplier values = Model.parse(model).stream(1);
    double[] series = new double[(int) (days * 86_400 / seconds)];
    Arrays.setAll(
        series,
        i ->
            noise.apply(
                1000,
                rhythm.at(START.plusSeconds((long) (i * seconds)).atZone(ZoneOffset.UTC)),
                30 * values.getAsDouble()));
    return series;
  }

  private static Estimate last(Recorder said) {
    return said.estimates.get(said.estimates.size() - 1);
  }

  @ParameterizedTest
  @CsvSource({
    "SMOOTH, MULTIPLIES, 10, DAILY, student:4",
    "HUMPS, COUNTS, 60, DAILY, student:4",
    "SQUARE, ADDS, 60, DAILY, 'max-ar:0.5,0.25'",
    "WEEKENDS, MULTIPLIES, 300, WEEKLY, student:4",
    "WEEKENDS, ADDS, 60, WEEKLY, garch:scale=200"
  })
  void theIndicesAreThoseOfTheSameNoiseWithoutItsSeason(
      Rhythm rhythm, NoiseKind noise, double seconds, Baseline.Kind kind, String model) {
    String daily = "estimate.every=" + (int) (86_400 / seconds);
    double[] values = seasonal(rhythm, noise, model, seconds, 21);
    Estimate plain =
        last(watchEvery(seconds, seasonal(Rhythm.NONE, noise, model, seconds, 21), daily));

    Estimate adjusted = last(watchEvery(seconds, values, daily));
    Estimate asObserved = last(watchEvery(seconds, values, daily, "baseline=none"));

    assertThat(plain.baseline().kind()).isEqualTo(Baseline.Kind.NONE);
    assertThat(adjusted.baseline().kind()).isEqualTo(kind);
    assertThat(adjusted.tailIndex().value()).isCloseTo(plain.tailIndex().value(), within(0.07));
    assertThat(adjusted.extremalIndex().value())
        .isCloseTo(plain.extremalIndex().value(), within(0.15));
    assertThat(asObserved.baseline()).isNull();
    assertThat(asObserved.extremalIndex().value()).isLessThan(0.4);
    assertThat(adjusted.largest().level()).isEqualTo(asObserved.largest().level());
    assertThat(adjusted.risk().get(0).quantile())
        .isCloseTo(asObserved.risk().get(0).quantile(), withinPercentage(1));
  }

  @Test
  void theExpectedValueAndTheRareLevelsFollowTheTimeOfDay() {
    Recorder said =
        watch(
            seasonal(Rhythm.SMOOTH, NoiseKind.MULTIPLIES, "student:4", 60, 10),
            "estimate.every=720",
            "tail=lower");

    Baseline noon = said.estimates.get(18).baseline();
    Baseline midnight = said.estimates.get(19).baseline();
    assertThat(said.estimates.get(19).note()).isNull();
    assertThat(noon.expected()).isCloseTo(1700, withinPercentage(1));
    assertThat(midnight.expected()).isCloseTo(300, withinPercentage(1));
    // The 1% quantile of Student's t with four degrees of freedom is −3.747.
    assertThat(noon.risk().get(0).quantile())
        .isCloseTo(1.7 * (1000 - 30 * 3.747), withinPercentage(2));
    assertThat(midnight.risk().get(0).quantile())
        .isCloseTo(0.3 * (1000 - 30 * 3.747), withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"60, 2", "300, 2", "3600, 0"})
  void aSeasonThatIsPlainButNotLearntGivesNoExtremalIndex(double seconds, int withheld) {
    Recorder said =
        watchEvery(
            seconds,
            seasonal(Rhythm.SMOOTH, NoiseKind.MULTIPLIES, "student:4", seconds, 30),
            "estimate.every=250");

    List<Estimate> learning =
        said.estimates.stream()
            .filter(each -> each.baseline().kind() != Baseline.Kind.DAILY)
            .toList();
    assertThat(learning)
        .hasSizeGreaterThanOrEqualTo(withheld)
        .allSatisfy(
            each -> {
              assertThat(each.status()).isEqualTo(Estimate.Status.WARMING_UP);
              assertThat(each.reason()).contains("season");
              assertThat(each.extremalIndex()).isNull();
              assertThat(each.risk()).isNotEmpty();
            });
    assertThat(last(said).baseline().kind()).isEqualTo(Baseline.Kind.DAILY);
    assertThat(last(said).extremalIndex().value()).isGreaterThan(0.85);
  }

  @Test
  void anIncidentIsNotExpectedTomorrowButALastingLevelIs() {
    double[] incident = seasonal(Rhythm.SMOOTH, NoiseKind.MULTIPLIES, "student:4", 60, 12);
    double[] lasting = incident.clone();
    scale(incident, 4 * DAY + 600, 4 * DAY + 840, 3);
    scale(lasting, 4 * DAY + 600, lasting.length, 3);

    assertThat(watch(incident, "estimate.every=720").estimates.get(10).baseline().expected())
        .isCloseTo(1700, withinPercentage(2));
    List<Estimate> after = watch(lasting, "estimate.every=720").estimates;
    assertThat(after.get(10).baseline().expected()).isCloseTo(3 * 1700, withinPercentage(5));
    assertThat(after.get(23).baseline().expected()).isCloseTo(3 * 300, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSlowDriftIsTakenOutAndBurstsStayIn(boolean multiplies) {
    double[] noise = Model.parse("max-ar:0.5,0.25").sample(20_000, 1);
    double[] drifting = new double[noise.length];
    Arrays.setAll(
        drifting, i -> multiplies ? noise[i] * Math.exp(i / 4000.0) : noise[i] + i / 500.0);

    Estimate plain = last(watch(noise));
    Estimate adjusted = last(watch(drifting));

    assertThat(adjusted.baseline().kind()).isEqualTo(Baseline.Kind.DRIFT);
    assertThat(adjusted.extremalIndex().value())
        .isCloseTo(plain.extremalIndex().value(), within(0.15));
    assertThat(adjusted.tailIndex().value()).isCloseTo(plain.tailIndex().value(), within(0.07));
  }

  @ParameterizedTest
  @CsvSource({
    "frechet:0.25, 3, 0",
    "student:4, 3, 0",
    "student:4, 1, 14",
    "student:4, 0.2, 0",
    "lognormal:shift=20, 1, -10"
  })
  void afterAChangeOfLevelTheIndicesStayPut(String model, double factor, double sum) {
    double[] steady = Model.parse(model).sample(17_000, 2);
    double[] changed = new double[steady.length];
    Arrays.setAll(changed, i -> i < 10_100 ? steady[i] : sum + factor * steady[i]);
    Recorder plain = new Recorder();
    Recorder said = new Recorder();

    Recorder.feed(plain.monitor(), steady, 0, steady.length);
    Recorder.feed(said.monitor(), changed, 0, steady.length);

    assertThat(said.estimates.get(45).baseline().steps()).isEqualTo(1);
    assertThat(last(said).baseline().adjusts()).isFalse();
    for (int i = 10_500 / 250; i < said.estimates.size(); i++) {
      assertThat(said.estimates.get(i).extremalIndex().value()).isGreaterThan(0.85);
      assertThat(said.estimates.get(i).tailIndex().value())
          .isCloseTo(plain.estimates.get(i).tailIndex().value(), within(0.07));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"alerts.tail_level.enabled=false", "alerts.false_alarms_per_million=100"})
  void noAlertSettingChangesAnEstimate(String setting) {
    double[] values = latency(9000, 1);
    scale(values, 6100, values.length, 2);

    Recorder said = watch(values, setting);

    assertThat(last(said).baseline().steps()).isEqualTo(1);
    assertThat(said.estimates).isEqualTo(watch(values).estimates);
  }

  @Test
  void aJobAtAFixedTimeIsExpected() {
    double[] values = latency(10 * DAY + 363, 1);
    for (int day = 0; day <= 10; day++) {
      scale(values, day * DAY + 360, Math.min(values.length, day * DAY + 365), 20);
    }

    Estimate during = last(watch(values, "estimate.every=" + values.length));

    assertThat(during.baseline().expected()).isCloseTo(800, withinPercentage(20));
    assertThat(during.tailIndex().value())
        .isCloseTo(
            last(watch(latency(values.length, 1), "estimate.every=" + values.length))
                .tailIndex()
                .value(),
            within(0.07));
  }

  @ParameterizedTest
  @CsvSource({"Europe/Berlin, true", "UTC, false"})
  void daylightSavingMovesNothingIfTheZoneIsGiven(String zone, boolean quiet) {
    Instant start = Instant.parse("2024-03-20T00:00:00Z");
    DoubleSupplier noise = Model.parse("gaussian").stream(1);
    Recorder said = new Recorder();
    SeriesMonitor monitor = said.monitor("season.time_zone=" + zone, SELDOM);

    for (int i = 0; i < 13 * DAY; i++) {
      Instant time = start.plusSeconds(60L * i);
      monitor.observe(
          time.toEpochMilli() * 1000,
          1000 * Rhythm.SQUARE.at(time.atZone(ZoneId.of("Europe/Berlin")))
              + 30 * noise.getAsDouble());
    }

    assertThat(calls(said, 10 * DAY, 13 * DAY).isEmpty()).isEqualTo(quiet);
  }

  @Test
  void gapsIrregularTimesAndAWrongTimeDoNoHarm() {
    Random random = new Random(1);
    DoubleSupplier noise = Model.parse("student:4").stream(1);
    Recorder said = new Recorder();
    SeriesMonitor monitor = said.monitor();

    for (double second = 0; second < 20 * 86_400; second -= 60 * Math.log(random.nextDouble())) {
      Instant time = START.plusMillis((long) (1000 * second));
      if (second < 6.3 * 86_400 || second > 9.1 * 86_400) {
        long wrong = random.nextInt(3000) == 0 ? 72_000_000 : 0;
        monitor.observe(
            (time.toEpochMilli() + wrong) * 1000,
            Rhythm.HUMPS.at(time.atZone(ZoneOffset.UTC)) * (1000 + 30 * noise.getAsDouble()));
      }
    }

    assertThat(last(said).baseline().kind()).isEqualTo(Baseline.Kind.DAILY);
    assertThat(last(said).extremalIndex().value()).isGreaterThan(0.85);
    assertThat(last(said).tailIndex().value()).isBetween(0.15, 0.4);
  }

  @Test
  void anotherPeriodCanBeSet() {
    double[] values = Model.parse("student:4,swing=0.8,period=1000").sample(20_000, 1);

    Estimate estimate = last(watchEvery(7, values, "season.period=7000s"));

    assertThat(estimate.baseline().kind()).isEqualTo(Baseline.Kind.PERIODIC);
    assertThat(estimate.extremalIndex().value()).isGreaterThan(0.9);
    assertThat(last(watchEvery(7, values)).extremalIndex().value()).isLessThan(0.8);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1e9, 1e200})
  void theUnitDoesNotMatter(double unit) {
    double[] values = seasonal(Rhythm.HUMPS, NoiseKind.MULTIPLIES, "student:4", 300, 8);

    Estimate scaled =
        last(watchEvery(300, Arrays.stream(values).map(value -> unit * value).toArray()));

    Estimate plain = last(watchEvery(300, values));
    assertThat(scaled.baseline().expected())
        .isCloseTo(unit * plain.baseline().expected(), withinPercentage(0.01));
    assertThat(scaled.tailIndex().value()).isCloseTo(plain.tailIndex().value(), within(0.001));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tail=both", "tail=absolute", "window.size=700"})
  void restartsChangeNoResultOfASeasonalSeries(String setting) {
    double[] values = seasonal(Rhythm.WEEKENDS, NoiseKind.COUNTS, "student:3", 300, 40);
    scale(values, 5000, 5400, 2);
    Recorder disturbed = new Recorder();

    SeriesMonitor monitor = Clocked.feedWithRestarts(disturbed, 300, values, 90, setting);

    Recorder calm = watchEvery(300, values, setting);
    assertThat(disturbed.countDriven()).isEqualTo(calm.estimates);
    assertThat(disturbed.alerts).isNotEmpty().isEqualTo(calm.alerts);
    assertThat(last(calm).baseline().kind()).isEqualTo(Baseline.Kind.WEEKLY);
    assertThat(disturbed.pages.values().stream().mapToInt(page -> page.length).sum())
        .isLessThan(190_000);
    monitor.expire(disturbed);
    assertThat(disturbed.pages).isEmpty();
  }

  @Test
  void aSeasonIsLearntFromTheStoredWindowWhenItIsSwitchedOn() {
    double[] values = seasonal(Rhythm.HUMPS, NoiseKind.ADDS, "student:4", 60, 6);
    Recorder said = new Recorder();
    SeriesMonitor monitor = said.monitor("baseline=none");
    Clocked.feed(monitor, 60, values, 0, 8000);

    Clocked.feed(said.restart(monitor), 60, values, 8000, 8250);

    assertThat(last(said).baseline().kind()).isEqualTo(Baseline.Kind.DAILY);
    assertThat(last(said).extremalIndex().value()).isGreaterThan(0.85);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void wildValuesAreLeftOutAndNamedWhileTheBareFormulasKeepThem(int count) {
    double[] values = latency(10_000, count);
    Estimate clean = last(watch(values, "estimators.also=trimmed_hill"));
    for (int i = 0; i < count; i++) {
      values[6000 + 700 * i] = 4_294_967_295.0;
    }

    Estimate estimate = last(watch(values, "estimators.also=trimmed_hill"));

    assertThat(estimate.tailIndex().value()).isCloseTo(clean.tailIndex().value(), within(0.01));
    assertThat(estimate.note()).contains("wild value", "4294967295 at 2024-01-05T04:00:00Z");
    assertThat(estimate.largest().level()).isEqualTo(4_294_967_295.0);
    assertThat(estimate.estimators().get("moment"))
        .isGreaterThan(clean.estimators().get("moment") + 0.2);
    assertThat(estimate.estimators().get("trimmed_hill"))
        .isCloseTo(clean.estimators().get("hill"), within(0.012));
    assertThat(clean.estimators().get("trimmed_hill")).isEqualTo(clean.estimators().get("hill"));
    assertThat(clean.note()).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "baseline=daily",
        "season.period=9s",
        "season.period=367d",
        "season.time_zone=Mars",
        "alerts.extreme_event.min_change=-1"
      })
  void anImpossibleSettingIsRefusedByName(String setting) {
    assertThatThrownBy(() -> Given.settings(setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(setting.substring(0, setting.indexOf('=')));
  }
}
