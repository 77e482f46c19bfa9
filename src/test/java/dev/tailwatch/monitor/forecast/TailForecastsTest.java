package dev.tailwatch.monitor.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.monitor.Clocked;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.process.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TailForecastsTest {
  private static final Model GARCH = Model.parse("garch:0.08,0.9,df=6");
  private static final int STEP = 300;
  private static final int DAY = 288;

  /** Entry i is the forecast for value i. */
  private static List<Forecast> forecasts(double[] values, Recorder recorder, String... settings) {
    List<Forecast> forecasts = new ArrayList<>();
    SeriesMonitor monitor = recorder.monitor(settings);
    monitor.traceForecasts((tail, seq, time, value, forecast) -> forecasts.add(forecast));
    Clocked.feed(monitor, STEP, values, 0, values.length);
    return forecasts;
  }

  /** Returns whose volatility is threefold in the first three hours of each day. */
  private static double[] withABusyOpening(Model model, int days) {
    double[] values = model.sample(days * DAY, 1);
    Arrays.setAll(values, i -> values[i] * (i % DAY < 36 ? 3 : 1));
    return values;
  }

  @Test
  void changingAValueChangesNoEarlierForecast() {
    double[] values = withABusyOpening(GARCH, 25);
    List<Forecast> original = forecasts(values, new Recorder());
    for (int at : new Random(1).ints(12, 500, values.length - 1).toArray()) {
      double[] changed = values.clone();
      changed[at] += 50 * original.get(at).risk().get(0).quantile();

      List<Forecast> after = forecasts(changed, new Recorder());

      assertThat(after.subList(0, at + 1)).isEqualTo(original.subList(0, at + 1));
      assertThat(after.get(at + 1)).isNotEqualTo(original.get(at + 1));
    }
  }

  @Test
  void whatIsPublishedIsWhatIsScored() {
    double[] values = withABusyOpening(GARCH, 25);
    Recorder recorder = new Recorder();
    List<Forecast> forecasts = forecasts(values, recorder, "tail=lower");

    assertThat(recorder.estimates.get(0).forecast()).isNull();
    for (Estimate estimate : recorder.estimates.subList(2, recorder.estimates.size())) {
      int seq = (int) estimate.seq();
      long breaches =
          IntStream.range(seq - 250, seq)
              .filter(i -> values[i] < forecasts.get(i).at(0.01).quantile())
              .count();
      assertThat(estimate.forecast()).isEqualTo(forecasts.get(seq));
      assertThat(estimate.forecast().score())
          .isEqualTo(
              new Forecast.Score(
                  250,
                  (int) breaches,
                  breaches < 5
                      ? Forecast.Zone.GREEN
                      : breaches < 10 ? Forecast.Zone.YELLOW : Forecast.Zone.RED));
    }
  }

  @Test
  void aRunOfLargeValuesTurnsTheZoneRedWhateverProbabilitiesArePublished() {
    double[] values = Model.parse("student:4").sample(2000, 1);
    IntStream.range(0, 12).forEach(i -> values[1760 + 20 * i] = 1000 + i);
    Recorder recorder = Clocked.watch(values, "estimators.probabilities=[0.05]");

    Forecast last = recorder.estimates.get(7).forecast();
    assertThat(last.risk()).map(Forecast.Level::probability).containsExactly(0.05);
    assertThat(last.score().zone()).isEqualTo(Forecast.Zone.RED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"student:4", "lognormal:shift=20", "negative-binomial"})
  void withoutClusteringItIsThePlainFigure(String model) {
    Recorder recorder = Clocked.watch(Model.parse(model).sample(8000, 1));

    for (Estimate estimate : recorder.estimates.subList(3, 32)) {
      assertThat(estimate.forecast().method()).isEqualTo(Forecast.Method.PLAIN);
      assertThat(estimate.forecast().risk())
          .containsExactlyElementsOf(
              estimate.risk().stream()
                  .map(
                      r -> new Forecast.Level(r.probability(), r.quantile(), r.expectedShortfall()))
                  .toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"student:4", "garch:0.08,0.9,df=6"})
  void theLevelRisesBeforeTheBusyHoursAndNotAfterThem(String model) {
    double[] values = withABusyOpening(Model.parse(model), 60);
    List<Forecast> forecasts = forecasts(values, new Recorder(), "tail=lower");

    // The baseline's spread rounds an edge off over about half an hour.
    assertThat(levelAt(0, forecasts)).isGreaterThan(1.5 * levelAt(-12, forecasts));
    assertThat(levelAt(18, forecasts)).isCloseTo(3 * levelAt(-36, forecasts), withinPercentage(25));
    assertThat(levelAt(54, forecasts)).isCloseTo(levelAt(-36, forecasts), withinPercentage(25));
  }

  /** The mean size of the 1% level so many steps after midnight, once the season is learnt. */
  private static double levelAt(int step, List<Forecast> forecasts) {
    return IntStream.range(20, 60)
        .mapToDouble(day -> -forecasts.get(day * DAY + step).at(0.01).quantile())
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 7, 8})
  void aSeriesThatIdlesAndLeapsGetsNoAbsurdLevels(long seed) {
    Random random = new Random(seed);
    double[] load = new double[6000];
    boolean busy = false;
    for (int i = 0; i < load.length; i++) {
      busy = random.nextDouble() < (busy ? 0.8 : 0.03);
      load[i] = busy ? 100 * random.nextDouble() : 0.1 + 0.01 * random.nextDouble();
    }

    assertThat(
            forecasts(load, new Recorder()).subList(750, 6000).stream()
                .mapToDouble(forecast -> forecast.at(0.01).quantile())
                .max()
                .orElseThrow())
        .isLessThan(150);
  }

  @ParameterizedTest
  @ValueSource(strings = {"window.size=100", "window.max_age=10h"})
  void askingAfterEachObservationChangesNoForecastOfAShortWindow(String setting) {
    double[] values = withABusyOpening(GARCH, 25);
    Recorder asked = new Recorder();
    forecasts(values, asked, setting, "estimate.every=700");

    assertThat(Clocked.watchEvery(STEP, values, setting, "estimate.every=700").estimates)
        .isEqualTo(asked.estimates)
        .allMatch(estimate -> estimate.forecast() != null);
  }

  @Test
  void aSumGrowsAsTheBusyHoursComeIntoItsHorizon() {
    double[] values = withABusyOpening(Model.parse("student:4"), 60);
    List<Forecast> forecasts = forecasts(values, new Recorder(), "tail=lower", "horizon=12");

    assertThat(levelAt(-6, forecasts)).isGreaterThan(1.5 * levelAt(-36, forecasts));
    assertThat(levelAt(12, forecasts)).isCloseTo(3 * levelAt(-36, forecasts), withinPercentage(25));
  }

  @Test
  void aHorizonKeepsTheOneStepLevelsAndCanBeSetAtARestart() {
    double[] values = GARCH.sample(1100, 1);
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, values, 0, 1099);
    monitor = recorder.restart(monitor, "horizon=10");
    Recorder.feed(monitor, values, 1099, 1100);
    monitor.estimateNow();

    Forecast summed = recorder.estimates.get(4).forecast();
    Forecast single =
        Clocked.watchEvery(1, values, "estimate.every=1100").estimates.get(0).forecast();
    assertThat(summed.horizon()).isEqualTo(10);
    assertThat(summed.oneStep()).isEqualTo(single.risk());
    assertThat(summed.at(0.01).quantile() / single.at(0.01).quantile())
        .isCloseTo(Math.sqrt(10), withinPercentage(30));
  }

  @ParameterizedTest
  @ValueSource(strings = {"horizon=1", "horizon=5"})
  void restartsChangeNoForecast(String horizon) {
    double[] values = withABusyOpening(GARCH, 25);
    Recorder steady = Clocked.watchEvery(STEP, values, "tail=both", horizon);
    Recorder restarted = new Recorder();
    SeriesMonitor monitor = restarted.monitor("tail=both", horizon);
    for (int from = 0; from < values.length; from += 97) {
      Clocked.feed(monitor, STEP, values, from, Math.min(values.length, from + 97));
      monitor.estimateNow();
      monitor = restarted.restart(monitor, "tail=both", horizon);
    }

    assertThat(restarted.countDriven()).isEqualTo(steady.estimates);
  }

  @Test
  void aNewlyWatchedTailForecastsAtOnceFromTheWindow() {
    double[] values = GARCH.sample(3001, 1);
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, values, 0, 3000);
    Recorder always = new Recorder();
    Recorder.feed(always.monitor("tail=lower", "estimate.every=3001"), values, 0, 3001);

    monitor = recorder.restart(monitor, "tail=lower");
    Recorder.feed(monitor, values, 3000, 3001);
    monitor.estimateNow();

    assertThat(recorder.estimates.get(12).forecast().risk())
        .isEqualTo(always.estimates.get(0).forecast().risk());
  }
}
