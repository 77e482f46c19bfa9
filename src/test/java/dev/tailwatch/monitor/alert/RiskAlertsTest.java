package dev.tailwatch.monitor.alert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.process.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RiskAlertsTest {
  private static final double[] LOSSES =
      Arrays.stream(Model.parse("garch:0.08,0.9,df=6").sample(2500, 1))
          .map(value -> 100 * value)
          .toArray();
  private static final String[] ALL = {
    "tail=lower",
    "horizon=2",
    "alerts.value_at_risk.above=3",
    "alerts.expected_shortfall.above=3.5",
    "alerts.loss.above=1.5",
    "alerts.breach.enabled=true",
    "estimators.probabilities=[0.01,0.025]"
  };

  private final Recorder recorder = new Recorder();

  /** Entry i is the forecast made after i observations. */
  private final List<Forecast> forecasts = new ArrayList<>();

  private void watch(String... settings) {
    SeriesMonitor monitor = recorder.monitor(settings);
    monitor.traceForecasts((tail, seq, time, value, forecast) -> forecasts.add(forecast));
    Recorder.feed(monitor, LOSSES, 0, LOSSES.length);
  }

  private List<Alert> of(Kind kind, Alert.State state) {
    return recorder.alerts.stream()
        .filter(each -> each.kind() == kind && each.state() == state)
        .toList();
  }

  @Test
  void noneFiresUnlessItIsSwitchedOn() {
    watch("tail=lower");
    assertThat(recorder.alerts)
        .map(Alert::kind)
        .doesNotContain(Kind.VALUE_AT_RISK, Kind.EXPECTED_SHORTFALL, Kind.LOSS, Kind.BREACH);
  }

  @Test
  void eachLossOverTheLimitAndEachBreachIsAnAlertThatTheNextValueEnds() {
    watch(ALL);

    assertAlertsAt(Kind.LOSS, i -> LOSSES[i] < -1.5);
    assertAlertsAt(
        Kind.BREACH, i -> i >= 500 && LOSSES[i] < forecasts.get(i).oneStep().get(0).quantile());
    Alert loss = of(Kind.LOSS, Alert.State.FIRING).get(0);
    assertThat(loss.limit()).isEqualTo(-1.5);
    assertThat(loss.after()).isEqualTo(LOSSES[(int) loss.seq() - 1]);
    assertThat(loss.summary()).matches("A loss of [\\d.]+ is over the limit of 1.5.");
  }

  private void assertAlertsAt(Kind kind, IntPredicate due) {
    List<Long> expected =
        IntStream.range(0, LOSSES.length).filter(due).mapToObj(i -> i + 1L).toList();
    assertThat(of(kind, Alert.State.FIRING))
        .hasSizeGreaterThan(5)
        .map(Alert::seq)
        .isEqualTo(expected);
    assertThat(of(kind, Alert.State.RESOLVED)).map(each -> each.seq() - 1).isEqualTo(expected);
  }

  @Test
  void aLimitOnTheForecastFiresAsItIsPassedAndResolvesWellInsideIt() {
    watch(ALL);

    assertFollows(Kind.VALUE_AT_RISK, -3, forecast -> forecast.at(0.01).quantile());
    assertFollows(
        Kind.EXPECTED_SHORTFALL, -3.5, forecast -> forecast.at(0.025).expectedShortfall());
    assertThat(of(Kind.VALUE_AT_RISK, Alert.State.FIRING).get(0).summary())
        .startsWith("The 99% value at risk over 2 observations is -3")
        .endsWith("its limit of -3.");
  }

  private void assertFollows(Kind kind, double limit, ToDoubleFunction<Forecast> figure) {
    List<Long> changes = new ArrayList<>();
    for (int seq = 500; seq < LOSSES.length; seq++) {
      double now = figure.applyAsDouble(forecasts.get(seq));
      if (changes.size() % 2 == 0 ? now < limit : now >= 0.95 * limit) {
        changes.add((long) seq);
      }
    }
    assertThat(recorder.alerts)
        .filteredOn(each -> each.kind() == kind && each.seq() < LOSSES.length)
        .hasSizeGreaterThan(3)
        .map(Alert::seq)
        .isEqualTo(changes);
  }

  @Test
  void restartsChangeNoAlert() {
    watch(ALL);
    Recorder restarted = new Recorder();
    SeriesMonitor monitor = restarted.monitor(ALL);
    for (int from = 0; from < LOSSES.length; from += 5) {
      Recorder.feed(monitor, LOSSES, from, from + 5);
      monitor = restarted.restart(monitor, ALL);
    }
    assertThat(restarted.alerts).isEqualTo(recorder.alerts);
  }

  @Test
  void anotherLimitClosesTheAlertOfTheOldOne() {
    SeriesMonitor monitor =
        recorder.monitor("alerts.value_at_risk.above=0.1", "alerts.value_at_risk.probability=0.05");
    Recorder.feed(monitor, LOSSES, 0, 600);
    Recorder.feed(recorder.restart(monitor, "alerts.value_at_risk.above=1000"), LOSSES, 600, 601);

    assertThat(of(Kind.VALUE_AT_RISK, Alert.State.RESOLVED))
        .map(Alert::resolution)
        .containsExactly(Alert.Resolution.DISABLED);
  }

  @Test
  void aNegativeLimitOrAConfidenceForAProbabilityIsRefused() {
    assertThatThrownBy(() -> Given.settings("alerts.loss.above=-0.03"))
        .hasMessageContaining("above 0 for losses too");
    assertThatThrownBy(() -> Given.settings("alerts.breach.probability=0.99"))
        .hasMessageContaining("0.01 for the 99% level");
  }
}
