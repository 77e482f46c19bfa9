package dev.tailwatch.monitor;

import static dev.tailwatch.monitor.Clocked.START;
import static dev.tailwatch.monitor.Clocked.micros;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.baseline.Season;
import dev.tailwatch.baseline.SeasonLearner;
import dev.tailwatch.baseline.SeasonSettings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Verdict;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import dev.tailwatch.window.Pace;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holidays, outages, a change of the clocks and a missed job. Day 0 is a Monday. */
class OddDaysTest {
  private static final int DAY = 86_400;

  /** A two-humped day with quiet weekends, and noise of 5%. */
  private static double[] traffic(int seconds, int days, long seed) {
    Random random = new Random(seed);
    double[] values = new double[days * DAY / seconds];
    Arrays.setAll(
        values,
        i ->
            NoiseKind.MULTIPLIES.apply(
                1000,
                Rhythm.WEEKENDS.at(START.plusSeconds((long) i * seconds).atZone(ZoneOffset.UTC)),
                50 * random.nextGaussian()));
    return values;
  }

  private static SeasonLearner learner(int seconds) {
    return new SeasonLearner(SeasonSettings.DEFAULTS, () -> new Pace(1e6 * seconds, true));
  }

  @ParameterizedTest
  @CsvSource({
    "300, 29, 3, 0.4",
    "60, 29, 3, 0.7",
    "300, 25, 4, 0.4",
    "300, 28, 5, 0.4",
    "300, 24.5, 5, 0",
    "900, 23.3, 2.5, 3",
    "300, 15, 3, 0.4"
  })
  void aFewOddDaysBendNeitherTheProfileNorItsSpread(
      int seconds, double firstDay, double days, double factor) {
    int perDay = DAY / seconds;
    for (int seed = 1; seed <= 2; seed++) {
      double[] usual = traffic(seconds, 52, seed);
      double[] odd = usual.clone();
      Clocked.scale(odd, (int) (firstDay * perDay), (int) ((firstDay + days) * perDay), factor);
      SeasonLearner learner = learner(seconds);
      SeasonLearner undisturbed = learner(seconds);

      for (int i = 0; i < usual.length; i++) {
        learner.add(micros(seconds, i), odd[i]);
        undisturbed.add(micros(seconds, i), usual[i]);
        if (i > firstDay * perDay && i % perDay == perDay / 2) {
          assertAlike(
              learner.season(), undisturbed.season(), "seed " + seed + ", day " + i / perDay);
        }
      }
    }
  }

  /** Over a week, on average, to a half of the noise in level and a fifth in spread. */
  private static void assertAlike(Season season, Season expected, String when) {
    double levelError = 0;
    double spreadError = 0;
    for (int hour = 0; hour < 168; hour++) {
      long time = micros(3600, hour);
      double level = expected.restore(time, 900);
      levelError += Math.abs(season.restore(time, 900) / level - 1) / 168;
      spreadError += Math.abs(season.spread(time) / expected.spread(time) - 1) / 168;
    }
    assertThat(season.kind()).as(when).isEqualTo(Season.Kind.WEEKLY);
    assertThat(levelError).as(when).isLessThan(0.025);
    assertThat(spreadError).as(when).isLessThan(0.2);
  }

  @ParameterizedTest
  @ValueSource(ints = {22, 25, 27})
  void aLastingChangeIsNoWeeklySeason(int firstDay) {
    double[] values =
        BaselineTest.seasonal(Rhythm.HUMPS, NoiseKind.MULTIPLIES, "gaussian", 300, 52);
    Clocked.scale(values, firstDay * DAY / 300, values.length, 1.8);
    SeasonLearner learner = learner(300);

    for (int i = 0; i < values.length; i++) {
      learner.add(micros(300, i), values[i]);
      assertThat(learner.season().kind()).isNotEqualTo(Season.Kind.WEEKLY);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Berlin, UTC, 2024-03-04, 300, SQUARE, 2024-03-31",
    "America/New_York, UTC, 2024-10-14, 60, HUMPS, 2024-11-03",
    "UTC, Europe/Berlin, 2024-03-11, 300, WEEKENDS, 2024-03-31",
    "Europe/Berlin, Europe/Berlin, 2024-03-04, 300, SQUARE,",
    "UTC, UTC, 2024-03-04, 900, SMOOTH,"
  })
  void afterTheClocksChangeTheEstimatesNameTheSetting(
      ZoneId follows, String zone, String start, int seconds, Rhythm rhythm, String changed) {
    Random random = new Random(seconds);
    Recorder said = new Recorder();
    String[] settings = {"season.time_zone=" + zone, "estimate.every=" + DAY / seconds};
    SeriesMonitor monitor = said.monitor(settings);
    for (int i = 0; i < 50 * DAY / seconds; i++) {
      Instant time = Instant.parse(start + "T00:00:00Z").plusSeconds((long) i * seconds);
      monitor.observe(
          time.toEpochMilli() * 1000,
          rhythm.at(time.atZone(follows)) * (1000 + 50 * random.nextGaussian()));
      monitor = i % 3000 == 0 ? said.restart(monitor, settings) : monitor;
    }

    Instant change = changed == null ? Instant.MAX : Instant.parse(changed + "T00:00:00Z");
    for (Estimate estimate : said.estimates) {
      if (estimate.time().isBefore(change)) {
        assertThat(estimate.baseline().note()).isNull();
      } else if (estimate.time().isAfter(change.plusSeconds(3 * DAY))) {
        assertThat(Verdict.of(estimate)).contains("set season.time_zone", changed);
      }
    }
    assertThat(said.estimates).hasSize(50);
  }

  @ParameterizedTest
  @CsvSource({"300, 1000, 1", "300, 0.01, 2", "60, 1e9, 3"})
  void aNightlyJobLeavesZeroExpectedAtOtherTimesAndNoLevelBelowIt(
      int seconds, double size, long seed) {
    Random random = new Random(seed);
    int perDay = DAY / seconds;
    double[] values = new double[35 * perDay];
    for (int i = 0; i < values.length; i++) {
      boolean runs = i % perDay * seconds / 1800 == 6 && i / perDay != 30;
      values[i] = runs ? size * (1 + 0.02 * random.nextGaussian()) : 0;
    }

    Recorder said = Clocked.watchEvery(seconds, values, "tail=lower", "estimate.every=" + perDay);

    assertThat(said.estimates.subList(5, 35))
        .allSatisfy(
            estimate -> {
              assertThat(estimate.baseline().expected()).isZero();
              assertThat(estimate.baseline().risk()).allMatch(level -> level.quantile() >= 0);
            });
    assertThat(said.alerts)
        .filteredOn(alert -> alert.expected() != null)
        .allSatisfy(
            alert -> {
              assertThat(alert.expected()).isCloseTo(size, withinPercentage(10));
              assertThat(alert.before()).isNotNegative();
            });
    Alert missed = Clocked.calls(said, 30 * perDay, 31 * perDay).get(0);
    assertThat(Clocked.resolutionOf(missed, said).seq()).isLessThan(31L * perDay);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneNegativeValueLongAgoAllowsNegativeLevels(boolean wasNegative) {
    Random random = new Random(1);
    double[] values = new double[3000];
    Arrays.setAll(
        values, i -> Math.floor(5 * Math.abs(random.nextGaussian())) + random.nextDouble());
    values[0] = wasNegative ? -1 : 1;
    String[] settings = {"tail=lower", "window.size=500", "estimators.probabilities=0.000001"};
    Recorder said = new Recorder();

    Clocked.feedWithRestarts(said, 60, values, 900, settings);

    assertThat(said.estimates.stream().skip(6).flatMap(each -> each.baseline().risk().stream()))
        .extracting(level -> level.quantile() < 0)
        .matches(negatives -> negatives.contains(true) == wasNegative);
  }
}
