package dev.tailwatch.monitor.alert;

import static dev.tailwatch.model.Alert.Kind.CLUSTERING;
import static dev.tailwatch.model.Alert.Kind.TAIL_HEAVINESS;
import static dev.tailwatch.model.Alert.Kind.TAIL_LEVEL;
import static dev.tailwatch.monitor.alert.TailAlertsTest.alerts;
import static dev.tailwatch.monitor.alert.TailAlertsTest.firing;
import static dev.tailwatch.monitor.alert.TailAlertsTest.of;
import static dev.tailwatch.monitor.alert.TailAlertsTest.series;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.Given;
import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Micros;
import dev.tailwatch.monitor.Clocked;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.window.Pace;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shifts of γ and θ at any pace. */
class ShapeAlertsTest {
  private static final int DAY = 86_400;

  @ParameterizedTest
  @CsvSource({
    "1, 7776000, 5000",
    "60, 1000000, 5000",
    "3600, 87648, 5000",
    "86400, 3652, 250",
    "604800, 2500, 250"
  })
  void theDefaultsGoByTheClockAndSettingsDoNot(double seconds, double period, int acceptAfter) {
    Pace pace = new Pace(seconds * 1e6, true);
    AlertSettings given =
        Given.settings("alerts.false_alarms_per_million=2", "alerts.accept_after=1234")
            .forSeries("s")
            .alerts();

    assertThat(AlertSettings.DEFAULTS.shiftPeriod(pace)).isCloseTo(period, within(1e-3));
    assertThat(AlertSettings.DEFAULTS.shiftAcceptAfter(pace)).isEqualTo(acceptAfter);
    assertThat(given.shiftPeriod(pace)).isEqualTo(500_000);
    assertThat(given.shiftAcceptAfter(pace)).isEqualTo(1234);
  }

  @Test
  void burstsInDailyValuesAreDatedByTheDay() {
    double[] values = series(1, "1000 frechet:1", "1000 max-ar:0.3");

    Alert alert = of(CLUSTERING, Clocked.watchEvery(DAY, values).alerts).get(0);

    assertThat(alert.seq()).isBetween(1001L, 1400L);
    assertThat(alert.summary())
        .contains("It began around " + alert.since().toString().substring(0, 10) + ".");
  }

  @Test
  void aDailyLevelThatTriplesIsAShift() {
    double[] values = series(2, "3000 student:4", "500 student:4,scale=3");

    assertThat(firing(of(TAIL_LEVEL, Clocked.watchEvery(DAY, values).alerts)))
        .singleElement()
        .satisfies(alert -> assertThat(alert.seq()).isEqualTo(3250));
  }

  @Test
  void theHeadlineLiesBetweenBeforeAndAfter() {
    Recorder recorder = Clocked.watchEvery(DAY, series(3, "40000 garch:0.08,0.9,df=6"));
    List<Alert> shifts =
        firing(recorder.alerts).stream()
            .filter(alert -> alert.kind() == TAIL_HEAVINESS || alert.kind() == CLUSTERING)
            .filter(alert -> alert.seq() > 1000)
            .toList();

    assertThat(shifts).extracting(Alert::kind).contains(TAIL_HEAVINESS, CLUSTERING);
    for (Alert alert : shifts) {
      List<Double> headlines =
          recorder.estimates.stream()
              .filter(estimate -> estimate.seq() < alert.seq())
              .map(each -> alert.kind() == CLUSTERING ? each.extremalIndex() : each.tailIndex())
              .filter(Objects::nonNull)
              .map(Estimate.Index::value)
              .toList();
      double before = Objects.requireNonNull(alert.before());
      double after = Objects.requireNonNull(alert.after());
      assertThat(headlines).anyMatch(headline -> Math.abs(headline - before) < 0.001);
      assertThat(headlines.get(headlines.size() - 1))
          .isBetween(Math.min(before, after) - 0.001, Math.max(before, after) + 0.001);
    }
  }

  @Test
  void oneWrongValueIsNoShiftOnAFastSeries() {
    double[] values = series(4, "12000 student:4");
    values[10_000] = 1e300;

    assertThat(alerts(values)).extracting(Alert::kind).doesNotContain(TAIL_HEAVINESS, CLUSTERING);
  }

  @Test
  void aSeriesOfMostlyZerosHasAShape() {
    double[] values = series(5, "20000 pareto:0.2", "6000 pareto:1");
    double[] lots = series(6, "26000 uniform");
    Arrays.setAll(values, i -> lots[i] < 0.2 ? values[i] : 0);

    assertThat(of(TAIL_HEAVINESS, alerts(values)).get(0).seq()).isGreaterThan(20_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"student:4", "garch", "max-ar:0.2", "negative-binomial"})
  void aBudgetThatIsSetIsKeptAndMostlyUsed(String model) {
    List<Alert> fired =
        firing(
            alerts(
                series(7, "200000 " + model),
                "alerts.false_alarms_per_million=200",
                "alerts.accept_after=1000",
                "alerts.clustering.min_change=0",
                "alerts.tail_heaviness.min_change=0",
                "estimate.every=1000000"));

    assertThat(of(TAIL_HEAVINESS, fired)).hasSizeBetween(10, 40);
    assertThat(of(CLUSTERING, fired)).hasSizeBetween(10, 40);
  }

  @Test
  void aCrashIsDatedToItsOwnBurst() {
    for (int seed = 1; seed <= 5; seed++) {
      double[] values = series(seed, "3300 garch:0.08,0.9,df=6");
      for (int day = 0; day < 40; day++) {
        values[3000 + day] *= 1 + 20 * Math.exp(-day / 6.0);
      }
      values[3000] = 30 * Math.abs(values[3000]) + Arrays.stream(values).max().orElseThrow();

      assertThat(firing(Clocked.watchEvery(DAY, values).alerts))
          .filteredOn(alert -> alert.kind() == TAIL_HEAVINESS || alert.kind() == CLUSTERING)
          .filteredOn(alert -> alert.seq() > 3000 && alert.seq() < 3060)
          .map(Alert::since)
          .anyMatch(since -> Micros.of(since) > Clocked.micros(DAY, 2950));
    }
  }
}
