package dev.tailwatch.monitor.alert;

import static dev.tailwatch.monitor.Clocked.DAY;
import static dev.tailwatch.monitor.Clocked.START;
import static dev.tailwatch.monitor.Clocked.latency;
import static dev.tailwatch.monitor.Clocked.resolutionOf;
import static dev.tailwatch.monitor.Clocked.scale;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.monitor.Clocked;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.process.Model;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plain outages that are found with no setting, and plain routine that pages nobody. */
class OutageTest {

  @ParameterizedTest
  @CsvSource({"1, 100, 50, 13", "2, 100, 52, 9", "3, 1, 45, 15", "4, 100, 40, 2", "5, 1, 55, 20"})
  void aPinnedCpuIsFoundWithin15Values(long seed, double full, double mean, int hour) {
    double[] noise = wander(10 * DAY, 0.8, seed);
    double[] cpu =
        of(10 * DAY, i -> Math.min(1, (mean + 14 * day(i, DAY) + 6.7 * noise[i]) / 100) * full);
    int from = 9 * DAY + 60 * hour;
    Arrays.fill(cpu, from, from + 120, full);

    Recorder said = watch(60, cpu, "upper");

    assertThat(calls(said, 4 * DAY, from)).isEmpty();
    assertThat(calls(said, from, from + 15)).isNotEmpty();
    assertEndsBetween(said, from, from + 120, from + 180);
  }

  @ParameterizedTest
  @CsvSource({"1, 100, 0.93", "2, 1, 0.93", "3, 100, 0.97", "4, 1, 0.8"})
  void aFallOfASuccessRateIsFoundWithin15Values(long seed, double full, double during) {
    Random random = new Random(seed);
    int from = 5 * DAY;
    double[] success =
        of(6 * DAY, i -> full * share(random, 500, i >= from && i < from + 120 ? during : 0.9995));

    Recorder said = watch(60, success, "lower");

    assertThat(calls(said, DAY, from)).isEmpty();
    assertThat(calls(said, from, from + 15)).isNotEmpty();
    assertEndsBetween(said, from, from + 120, from + 180);
  }

  @Test
  void aLeastChangeThatWasSetIsAShareOfTheExpectedValueNearABoundToo() {
    double[] success = of(2000, i -> i < 1500 ? 100 - i % 7 * 0.01 : 93);
    String tenth = "alerts.extreme_event.min_relative_change=0.1";

    assertThat(calls(Clocked.watch(success, "tail=lower", tenth), 0, 2000)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 0.25", "2, 0.25", "3, 0.2", "4, 0.4"})
  void errorsOnAServiceWithQuietNightsAreFoundWithin20MinutesAndDescribedTruly(
      long seed, double during) {
    Random random = new Random(seed);
    int from = 20 * 288 + 156;
    double[] ratio =
        of(
            21 * 288,
            i -> {
              int requests = 1 + random.nextInt(3) + (int) (300 * Math.max(0, day(i, 288)));
              return share(random, requests, i >= from && i < from + 12 ? during : 0.01);
            });

    Recorder said = watch(300, ratio, "upper");

    assertThat(calls(said, from, from + 4)).isNotEmpty();
    for (Alert alert : calls(said, 0, ratio.length)) {
      int seq = (int) alert.seq();
      if (alert.summary().startsWith("A run")) {
        assertThat(Arrays.stream(ratio, seq - 4, seq).filter(value -> value >= alert.after() / 2))
            .hasSizeGreaterThanOrEqualTo(3);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 100", "2, 100", "3, 150", "4, 400"})
  void aLeakFiresForAsLongAsItGrows(long seed, double perDay) {
    Random random = new Random(seed);
    double[] wander = wander(23 * DAY, 0.995, seed);
    int from = 12 * DAY;
    int until = 22 * DAY;
    double[] memory =
        of(
            23 * DAY,
            i ->
                500
                    + 9 * wander[i]
                    + 3 * random.nextGaussian()
                    + (i >= from && i < until ? perDay * (i - from) / DAY : 0));

    Recorder said = watch(60, memory, "both");

    assertThat(calls(said, from, from + DAY)).isNotEmpty();
    assertThat(calls(said, from, memory.length)).hasSizeLessThanOrEqualTo(2);
    assertEndsBetween(said, from, until, until + 60);
  }

  @ParameterizedTest
  @CsvSource({"1, 1.8, 28", "2, 1.8, 10", "3, 1.5, 28", "4, 4, 20"})
  void aSteadyNewLevelIsAcceptedWithinADayAndALaterIncidentIsFound(
      long seed, double factor, int hours) {
    double[] values = Model.parse("lognormal:sigma=0.1,scale=100").sample(10 * DAY, seed);
    int from = 7 * DAY;
    int later = from + 60 * hours;
    scale(values, from, values.length, factor);
    scale(values, later, later + 30, 2);

    Recorder said = watch(60, values, "both");

    assertThat(said.alerts)
        .filteredOn(alert -> alert.kind() == Alert.Kind.EXTREME_EVENT)
        .filteredOn(alert -> alert.resolution() == Resolution.ACCEPTED)
        .singleElement()
        .satisfies(alert -> assertThat(alert.seq()).isBetween(from + 1L, (long) from + DAY));
    assertThat(calls(said, later, later + 5)).isNotEmpty();
    assertThat(calls(said, from, values.length)).hasSizeLessThanOrEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"1, 20, 5", "2, 20, 5", "3, 10, 10", "4, 30, 3"})
  void aNightlyJobThatStartsWithinHalfAnHourIsRoutineButNotAtNoon(
      long seed, int minutes, double factor) {
    Random random = new Random(seed);
    double[] load = Model.parse("lognormal:sigma=0.1,scale=20").sample(32 * DAY, seed);
    for (int night = 0; night < 32; night++) {
      int start = night * DAY + 130 + random.nextInt(30);
      scale(load, start, start + minutes, factor * Math.exp(0.1 * random.nextGaussian()));
    }
    int odd = 30 * DAY + 840;
    scale(load, odd, odd + minutes, factor);

    Recorder said = watch(60, load, "upper");

    assertThat(calls(said, odd, odd + 5)).isNotEmpty();
    assertThat(calls(said, 7 * DAY, load.length))
        .filteredOn(alert -> alert.seq() % DAY < 240)
        .hasSizeLessThanOrEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"1, 6, 1000", "2, 3, 50", "3, 12, 1e6"})
  void aMissedJobIsOneAlertWhichEnds(long seed, int length, double size) {
    Random random = new Random(seed);
    int missed = 30 * 288 + 36;
    double[] work =
        of(
            35 * 288,
            i ->
                i % 288 >= 36 && i % 288 < 36 + length && i / 288 != 30
                    ? size * (1 + 0.03 * random.nextGaussian())
                    : 0);

    Recorder said = watch(300, work, "both");

    assertThat(calls(said, missed - 288, work.length))
        .singleElement()
        .satisfies(alert -> assertThat(alert.seq()).isBetween(missed + 1L, missed + 3L));
    assertEndsBetween(said, missed, missed + length, missed + length + 12);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 4", "2, 1, 10", "3, 15, 4"})
  void aMonthlyJobIsInfoFromItsFourthRun(long seed, int dayOfMonth, double factor) {
    double[] load = Model.parse("lognormal:sigma=0.08,scale=300").sample(280 * 96, seed);
    int[] runs =
        IntStream.rangeClosed(1, 8)
            .mapToObj(
                month -> START.atZone(ZoneOffset.UTC).plusMonths(month).withDayOfMonth(dayOfMonth))
            .mapToInt(run -> (int) Duration.between(START, run).toMinutes() / 15)
            .toArray();
    Arrays.stream(runs).forEach(run -> scale(load, run, run + 12, factor));

    Recorder said = watch(900, load, "upper");

    for (int run = 0; run < runs.length; run++) {
      int start = runs[run];
      assertThat(said.alerts).anyMatch(alert -> alert.seq() == start + 1);
      assertThat(calls(said, start, start + 24).isEmpty())
          .as("run %d", run + 1)
          .isEqualTo(run >= 3);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void youngSpansOfAVeryHeavyTailAlertWhenTenTimesAsSlow(long seed) {
    Random random = new Random(seed);
    double[] spans =
        of(
            3200,
            i ->
                140
                    * Math.exp(0.8 * random.nextGaussian())
                    * (random.nextDouble() < 0.03 ? 50 : 1));
    scale(spans, 2900, spans.length, 10);

    assertThat(calls(watch(0.05, spans, "upper"), 2900, spans.length)).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({"3, 9, 40", "10, 10, 20"})
  void aSlowdownAfterAnHourOf15SecondValuesIsFound(double factor, int ofTen, int within) {
    int found = 0;
    for (int seed = 0; seed < 10; seed++) {
      double[] values = latency(300, seed);
      scale(values, 240, values.length, factor);
      found += calls(watch(15, values, "upper"), 240, 240 + within).isEmpty() ? 0 : 1;
    }

    assertThat(found).isGreaterThanOrEqualTo(ofTen);
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 1, 1", "800, 0.01, 1, 1", "800, 0.04, 2, 10", "800, 0.1, 3, 16"})
  void aYoungSeriesThatFallsToZeroAlerts(double level, double noise, long seed, int within) {
    Random random = new Random(seed);
    double[] values =
        of(400, i -> i >= 200 && i < 235 ? 0 : level * (1 + noise * random.nextGaussian()));

    Recorder said = watch(15, values, "both");

    assertThat(calls(said, 0, 200)).isEmpty();
    assertThat(calls(said, 200, 200 + within)).hasSize(1);
    assertThat(calls(said, 235, 400)).isEmpty();
    assertEndsBetween(said, 200, 235, 290);
  }

  @ParameterizedTest
  @CsvSource({"120, 1", "180, 2", "300, 3"})
  void atASlowPaceAnIncidentResolvesWithinTheHour(int seconds, long seed) {
    double[] values = latency(5000, seed);
    scale(values, 4000, 4010, 10);

    assertEndsBetween(watch(seconds, values, "upper"), 4000, 4010, 4010 + 3600 / seconds);
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "2, 10", "3, 30"})
  void aDayTwiceAsBadAsTheLastCrashIsCritical(long seed, int daysLater) {
    double[] returns = Model.parse("student:5,scale=0.005").sample(4200, seed);
    returns[4000] = -0.045;
    returns[4000 + daysLater] = -0.09;

    Recorder said = watch(86_400, returns, "lower");

    assertThat(calls(said, 4000, 4001)).hasSize(1);
    assertThat(calls(said, 4000 + daysLater, 4001 + daysLater))
        .map(Alert::severity)
        .containsExactly(Severity.CRITICAL);
  }

  @Test
  void aSecondOutageSoonAfterTheFirstAlertsAgain() {
    double[] up = of(600, i -> (i >= 400 && i < 410) || (i >= 440 && i < 460) ? 0 : 1);

    Recorder said = watch(300, up, "lower");

    assertEndsBetween(said, 400, 410, 440);
    assertThat(calls(said, 440, 455)).isNotEmpty();
  }

  @Test
  void aHostOfConstantCreepingAndBlippingSeriesPagesNobody() {
    Random random = new Random(1);
    int calls = 0;
    for (int i = 0; i < 25; i++) {
      double size = Math.exp(3 * random.nextGaussian());
      double[] steps = {1e6 * size};
      for (IntToDoubleFunction kind :
          List.<IntToDoubleFunction>of(
              at -> size,
              at -> size * (1e4 + 0.05 * at + random.nextGaussian()),
              at ->
                  steps[0] += random.nextDouble() < 0.005 ? 1e3 * size * random.nextGaussian() : 0,
              at -> random.nextDouble() < 0.001 ? size : 0)) {
        calls += calls(watch(15, of(3000, kind), "both"), 0, 3000).size();
      }
    }

    assertThat(calls).isZero();
  }

  private static Recorder watch(double seconds, double[] values, String tail) {
    return Clocked.watchEvery(seconds, values, "tail=" + tail, "estimate.every=10000000");
  }

  private static List<Alert> calls(Recorder said, int from, int to) {
    return Clocked.calls(said, from, to).stream()
        .filter(alert -> alert.kind() == Alert.Kind.EXTREME_EVENT)
        .toList();
  }

  /** The last alert of the incident that began at {@code from} returns in that span. */
  private static void assertEndsBetween(Recorder said, int from, int earliest, int latest) {
    List<Alert> calls = calls(said, from, latest);
    Alert end = resolutionOf(calls.get(calls.size() - 1), said);
    assertThat(end.resolution()).isEqualTo(Resolution.RETURNED);
    assertThat(end.seq()).isBetween((long) earliest, (long) latest);
  }

  private static double[] of(int n, IntToDoubleFunction value) {
    return IntStream.range(0, n).mapToDouble(value).toArray();
  }

  /** From −1 at night to 1 at 14:00. */
  private static double day(int index, int perDay) {
    return Math.sin(2 * Math.PI * ((double) index / perDay - 1.0 / 3));
  }

  /** A Gaussian AR(1) of unit variance. */
  private static double[] wander(int n, double memory, long seed) {
    Random random = new Random(-seed);
    double[] last = {0};
    return of(
        n,
        i -> last[0] = memory * last[0] + Math.sqrt(1 - memory * memory) * random.nextGaussian());
  }

  private static double share(Random random, int trials, double chance) {
    return (double) random.doubles(trials).filter(draw -> draw < chance).count() / trials;
  }
}
