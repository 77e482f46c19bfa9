package dev.tailwatch.monitor.alert;

import static dev.tailwatch.monitor.alert.TailAlertsTest.series;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Given;
import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.Clocked;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.state.Kept;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Alerts pair up, and survive a restart, whatever the series does. */
class AlertStateTest {
  private static final String[] REGIMES = {
    "student:4",
    "student:2,scale=5",
    "gaussian:shift=40",
    "max-ar:0.3",
    "garch:scale=300",
    "negative-binomial:0.1,1",
    "uniform:scale=1e-30,shift=7",
    "frechet:2",
    "cauchy:scale=1e290"
  };

  private static double[] turbulent(long seed, int regimes) {
    SplittableRandom random = new SplittableRandom(seed);
    return series(
        seed,
        Stream.generate(
                () -> random.nextInt(1, 7000) + " " + REGIMES[random.nextInt(REGIMES.length)])
            .limit(regimes)
            .toArray(String[]::new));
  }

  @Property(seed = "1", tries = 6)
  void aRestartAtEveryObservationChangesNoAlert(@ForAll long seed) {
    double[] values = turbulent(seed, 6);
    Window window = new Window(2000, TailAlerts.LOOKBACK, 0);

    List<Alert> expected = new ArrayList<>();
    List<Alert> actual = new ArrayList<>();
    TailAlerts steady =
        new TailAlerts(
            "s",
            Tail.UPPER,
            AlertSettings.DEFAULTS,
            Given.unadjusted(window),
            1,
            (p, summed) -> null,
            expected::add);
    Kept kept = new Kept().save(steady);

    for (int i = 0; i < values.length; i++) {
      TailAlerts restarted =
          kept.load(
              new TailAlerts(
                  "s",
                  Tail.UPPER,
                  AlertSettings.DEFAULTS,
                  Given.unadjusted(window),
                  1,
                  (p, summed) -> null,
                  actual::add));
      restarted.resume();
      window.add(i * 1_000_000L, values[i]);
      steady.observe(values[i]);
      restarted.observe(values[i]);
      kept.save(restarted);
    }

    assertThat(actual).isNotEmpty().isEqualTo(expected);
    // The root is written at every checkpoint.
    assertThat(kept.pages.get(PageStore.ROOT)).hasSizeLessThanOrEqualTo(600);
  }

  @Property(seed = "2", tries = 60)
  void everyAlertFiresOnceAndResolvesOnceInTime(@ForAll long seed) {
    double[] wild = turbulent(seed, 12);
    double[] values = Arrays.copyOf(wild, wild.length + 20_000);
    Set<String> fired = new HashSet<>();
    Set<String> open = new HashSet<>();

    for (Alert alert : TailAlertsTest.alerts(values, "alerts.tail_heaviness.above=0.4")) {
      if (alert.state() == Alert.State.FIRING) {
        assertThat(fired.add(alert.id()) && open.add(alert.id())).isTrue();
      } else {
        assertThat(open.remove(alert.id())).isTrue();
        assertThat(alert.resolution()).isNotNull();
      }
      assertThat(alert.since()).isBeforeOrEqualTo(alert.time());
      assertThat(alert.summary()).doesNotContain("NaN", "Infinity");
      assertThat(RecordJson.read(RecordJson.write(alert), Alert.class)).isEqualTo(alert);
    }

    assertThat(fired).isNotEmpty();
    assertThat(open).isEmpty();
  }

  @Property(seed = "3", tries = 24)
  void withAnyClockAndSeasonRestartsChangeNothingAndEveryFigureIsANumber(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double seconds = new double[] {0.002, 60, 300, 3600}[random.nextInt(4)];
    double[] noise = turbulent(seed, 4);
    double[] values = new double[Math.min(noise.length, (int) (60 * 86_400 / seconds))];
    double swing = random.nextInt(3);
    Arrays.setAll(values, i -> noise[i] * (1 + swing * Math.floor(i * seconds / 43_200 % 2)));
    String[] settings = {
      "tail=both", "window.size=" + random.nextInt(100, 3000), "alerts.accept_after=1000"
    };
    Recorder disturbed = new Recorder();
    SeriesMonitor monitor = disturbed.monitor(settings);

    for (int from = 0, to; from < values.length; from = to) {
      to = Math.min(values.length, from + random.nextInt(1, 700));
      Clocked.feed(monitor, seconds, values, from, to);
      monitor = disturbed.restart(monitor, settings);
      assertThat(monitor.details())
          .allSatisfy(detail -> assertThat(detail.bands()).hasSameSizeAs(detail.values()));
    }

    Recorder calm = Clocked.watchEvery(seconds, values, settings);
    assertThat(disturbed.alerts).isEqualTo(calm.alerts);
    assertThat(disturbed.estimates).isEqualTo(calm.estimates);
    Stream.concat(calm.alerts.stream(), calm.estimates.stream())
        .forEach(
            record ->
                assertThat(new String(RecordJson.write(record), UTF_8))
                    .doesNotContain("NaN", "Infinity"));
  }

  @Test
  void whatARestartSwitchesOffIsResolved() {
    double[] values = series(1, "8000 frechet:0.25", "3000 max-ar:0.3,0.7,scale=5");
    values[10_990] = 1e30;
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor("alerts.clustering.below=0.9");
    Recorder.feed(monitor, values, 0, 10_995);
    List<Alert> open = monitor.summaries().get(0).firing();
    recorder.alerts.clear();

    SeriesMonitor restarted =
        recorder.restart(
            monitor, "alerts.tail_level.enabled=false", "alerts.extreme_event.enabled=false");
    Recorder.feed(restarted, values, 10_995, 10_996);

    assertThat(recorder.alerts)
        .hasSize(3)
        .allMatch(alert -> alert.resolution() == Resolution.DISABLED)
        .extracting(Alert::id)
        .isSubsetOf(open.stream().map(Alert::id).toList());
    assertThat(restarted.summaries().get(0).firing()).hasSize(open.size() - 3).isNotEmpty();
  }

  @Test
  void expiryResolvesWhatFires() {
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();
    Recorder.feed(monitor, Given.shifting(12_000, 1), 0, 12_000);

    monitor.expire(recorder);

    assertThat(TailAlertsTest.of(Alert.Kind.CLUSTERING, recorder.alerts))
        .extracting(Alert::resolution)
        .containsExactly(null, Resolution.EXPIRED);
  }
}
