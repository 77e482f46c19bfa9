package dev.tailwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.process.Model;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorrectionsTest {
  private static final long DAY = 86_400;
  private static final String[] PRICES = {
    "transform=log-return",
    "tail=both",
    "repeats=replace",
    "alerts.loss.above=0.1",
    "alerts.breach.enabled=true"
  };

  private static double[] closes(int days) {
    double[] closes = Model.parse("garch:0.08,0.9,df=6").sample(days, 1);
    Arrays.parallelPrefix(closes, Double::sum);
    return Arrays.stream(closes).map(log -> 100 * Math.exp(log)).toArray();
  }

  private static List<Estimate> finalEstimates(SeriesMonitor monitor) {
    monitor.finish();
    return monitor.summaries().stream().map(SeriesSummary::estimate).toList();
  }

  @Test
  void aTypoThatIsCorrectedAtOnceLeavesNoTrace() {
    double[] closes = closes(1200);
    Recorder clean = Clocked.watchEvery(DAY, closes, PRICES);
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor(PRICES);

    for (int day = 0; day < closes.length; day++) {
      if (day % 100 == 0) {
        monitor.observe(Clocked.micros(DAY, day), 10 * closes[day]);
      }
      monitor.observe(Clocked.micros(DAY, day), closes[day]);
    }

    assertThat(recorder.estimates).isNotEmpty().isEqualTo(clean.estimates);
    assertThat(recorder.alerts).isNotEmpty().isEqualTo(clean.alerts);
  }

  /** Some typos fall on an estimate, a new chunk of the window or a simulation of the horizon. */
  @ParameterizedTest
  @ValueSource(strings = {"horizon=1", "horizon=2", "bars.interval=1d", "grace=2d"})
  void correctionsAfterPausesAndRestartsEndWhereTheRightValuesAloneDo(String setting) {
    String[] settings = Stream.concat(Stream.of(PRICES), Stream.of(setting)).toArray(String[]::new);
    double[] closes = closes(1100);
    Recorder clean = new Recorder();
    SeriesMonitor steady = clean.monitor(settings);
    Clocked.feed(steady, DAY, closes, 0, closes.length);
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor(settings);
    Random random = new Random(1);

    for (int day = 0; day < closes.length; day++) {
      for (int typos = day % 250 == 0 || random.nextInt(8) == 0 ? 1 + random.nextInt(2) : 0;
          typos > 0;
          typos--) {
        monitor.observe(Clocked.micros(DAY, day), closes[day] * (typos == 1 ? 10 : 0.5));
        monitor.drain();
        monitor = random.nextBoolean() ? recorder.restart(monitor, settings) : monitor;
      }
      monitor.observe(Clocked.micros(DAY, day), closes[day]);
      monitor.drain();
    }

    assertThat(finalEstimates(monitor)).isEqualTo(finalEstimates(steady));
    assertThat(recorder.alerts)
        .map(Alert::id)
        .containsAll(clean.alerts.stream().map(Alert::id).toList());
    assertThat(stillFiring(recorder)).isEqualTo(stillFiring(clean));
    monitor.expire(recorder);
    assertThat(recorder.pages).isEmpty();
  }

  /** As a receiver sees it. Each record must change something. */
  private static Set<String> stillFiring(Recorder recorder) {
    Set<String> firing = new HashSet<>();
    for (Alert alert : recorder.alerts) {
      assertThat(
              alert.state() == Alert.State.FIRING
                  ? firing.add(alert.id())
                  : firing.remove(alert.id()))
          .as("%s", alert)
          .isTrue();
    }
    return firing;
  }

  @Test
  void theAlertsOfACorrectedValueAreWithdrawn() {
    double[] closes = closes(800);
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor(PRICES);
    Clocked.feed(monitor, DAY, closes, 0, 799);
    monitor.observe(Clocked.micros(DAY, 799), closes[799] / 10);
    monitor.drain();
    List<Alert> raised =
        recorder.alerts.stream()
            .filter(each -> each.seq() == 799 && each.state() == Alert.State.FIRING)
            .toList();
    recorder.alerts.clear();

    monitor = recorder.restart(monitor, PRICES);
    monitor.observe(Clocked.micros(DAY, 799), closes[799]);

    assertThat(raised).map(Alert::kind).contains(Alert.Kind.LOSS, Alert.Kind.EXTREME_EVENT);
    assertThat(recorder.alerts)
        .allMatch(each -> each.resolution() == Alert.Resolution.CORRECTED)
        .map(Alert::id)
        .containsExactlyInAnyOrderElementsOf(raised.stream().map(Alert::id).toList());
    assertThat(monitor.behind()).isTrue();
  }

  @Test
  void aSeasonalSeriesThatIsCorrectedAtEveryRefitIsTheSame() {
    double[] values = Clocked.latency(24 * 40, 1);
    Arrays.setAll(values, i -> values[i] * (i % 24 < 8 ? 3 : 1));
    SeriesMonitor steady = new Recorder().monitor();
    Clocked.feed(steady, 3600, values, 0, values.length);
    SeriesMonitor monitor = new Recorder().monitor("repeats=replace");

    for (int i = 0; i < values.length; i++) {
      if (i % 24 < 2) {
        monitor.observe(Clocked.micros(3600, i), 1e6);
        monitor.drain();
      }
      monitor.observe(Clocked.micros(3600, i), values[i]);
    }

    assertThat(finalEstimates(monitor))
        .isEqualTo(finalEstimates(steady))
        .allMatch(each -> each.baseline().adjusts());
  }

  @Test
  void aHeldValueIsKeptWhenTheSettingIsSwitchedOff() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor("repeats=replace");
    monitor.observe(1, 5);

    monitor = recorder.restart(monitor);
    monitor.observe(1, 6);

    assertThat(monitor.holding()).isFalse();
    assertThat(monitor.details().get(0).values()).containsExactly(5, 6);
  }

  @Test
  void withoutTheSettingTheFirstRepeatOfAPriceIsToldOfOnce() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor("transform=log-return");
    for (int i = 1; i < 8; i++) {
      monitor.observe(Clocked.micros(DAY, i / 2), 100 + i);
      monitor = recorder.restart(monitor, "transform=log-return");
    }

    assertThat(recorder.doubts).singleElement().asString().contains("repeats: replace");
  }
}
