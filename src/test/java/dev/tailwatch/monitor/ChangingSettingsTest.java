package dev.tailwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Reading;
import dev.tailwatch.process.Model;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** A series is saved and loaded at random points, with random changes of settings between. */
class ChangingSettingsTest {
  private static final int LENGTH = 14_000;

  private static final String[] REGIMES = {
    "student:4", "student:2,scale=4", "gaussian:shift=30", "max-ar:0.3", "garch:scale=3"
  };

  /** These decide which alerts there are, and leave the estimates alone. */
  private static final String[][] OF_OTHER_ALERTS = {
    {"alerts.extreme_event.enabled", "true", "false"},
    {"alerts.extreme_event.return_period", "2000", "3d"},
    {"alerts.no_data.enabled", "false", "true"},
    {"alerts.no_data.after", "1h", "5h"},
    {"alerts.tail_heaviness.above", "0.2", "0.6"},
    {"alerts.clustering.below", "0.3", "0.8"},
    {"estimate.after", "1s", "1h"},
    {"expire_after", "1d", "90d"}
  };

  /** These act on values alone, so nothing is lost if they are changed back before the next. */
  private static final String[][] OF_THE_NEXT_VALUE = {
    {"alerts.extreme_event.enabled", "true", "false"},
    {"alerts.tail_level.enabled", "true", "false"},
    {"alerts.tail_heaviness.enabled", "true", "false"},
    {"alerts.clustering.enabled", "true", "false"},
    {"alerts.clustering.below", "0.3", "0.8"},
    {"alerts.accept_after", "1000", "3000"},
    {"estimate.every", "100", "250"},
    {"grace", "0s", "1h"},
    {"bars.interval", "0s", "20m"},
    {"window.size", "2000", "3100"}
  };

  private static final String[][] OF_THE_STATE = {
    {"tail", "upper", "lower", "both", "absolute"},
    {"transform", "none", "none", "diff", "rate", "log-return"},
    {"baseline", "auto", "auto", "none"},
    {"origin", "auto", "median"},
    {"season.time_zone", "UTC", "Asia/Tokyo"},
    {"window.size", "300", "1200", "2000"},
    {"window.max_age", "0s", "6d"},
    {"estimators.probabilities", "[0.01]", "[0.001, 0.05]"}
  };

  @Property(seed = "1", tries = 8, shrinking = ShrinkingMode.OFF)
  void settingsThatAreChangedBackBeforeTheNextValueLeaveNoTrace(@ForAll long seed) {
    Random random = new Random(seed);
    Run calm = new Run(seed);
    Run disturbed = new Run(seed);

    while (calm.feed(disturbed, random.nextInt(1, 400))) {
      Map<String, String> own = new TreeMap<>(disturbed.settings);
      disturbed.restart(change(random, OF_THE_NEXT_VALUE));
      disturbed.settings.clear();
      disturbed.restart(own);
    }

    assertThat(disturbed.said.estimates).isNotEmpty().isEqualTo(calm.said.estimates);
    assertThat(disturbed.said.alerts).isNotEmpty().isEqualTo(calm.said.alerts);
  }

  @Property(seed = "2", tries = 8, shrinking = ShrinkingMode.OFF)
  void theSettingsOfOtherAlertsChangeNoEstimateAndNoShift(@ForAll long seed) {
    Random random = new Random(seed);
    Run calm = new Run(seed);
    Run disturbed = new Run(seed);

    while (calm.feed(disturbed, random.nextInt(1, 400))) {
      disturbed.restart(change(random, OF_OTHER_ALERTS));
    }

    assertThat(disturbed.said.estimates).isNotEmpty().isEqualTo(calm.said.estimates);
    assertThat(shifts(disturbed)).isEqualTo(shifts(calm));
    disturbed.assertEndsCleanly();
  }

  @Property(seed = "3", tries = 24, shrinking = ShrinkingMode.OFF)
  void betweenAnyChangesFurtherRestartsChangeNothing(@ForAll long seed) {
    Random random = new Random(seed);
    String[][][] kinds = {OF_OTHER_ALERTS, OF_THE_NEXT_VALUE, OF_THE_STATE};
    Run calm = new Run(seed);
    Run disturbed = new Run(seed);

    while (calm.feed(disturbed, random.nextBoolean() ? random.nextInt(4) : random.nextInt(400))) {
      switch (random.nextInt(4)) {
        case 0 -> {
          Map<String, String> changed = change(random, kinds[random.nextInt(kinds.length)]);
          calm.restart(changed);
          disturbed.restart(changed);
        }
        case 1 -> disturbed.monitor.save(disturbed.said, 0);
        default -> disturbed.restart(Map.of());
      }
    }

    assertThat(disturbed.said.estimates).isNotEmpty().isEqualTo(calm.said.estimates);
    assertThat(disturbed.said.alerts).isEqualTo(calm.said.alerts);
    disturbed.assertEndsCleanly();
  }

  @Example
  void incidentsAreFoundAgainAfterTheyWereSwitchedOff() {
    double[] values = Model.parse("student:4").sample(2046, 1);
    values[2045] = 1e6;
    Recorder recorder = new Recorder();
    SeriesMonitor monitor = recorder.monitor();

    Recorder.feed(monitor, values, 0, 2000);
    monitor = recorder.restart(monitor, "alerts.extreme_event.enabled=false");
    Recorder.feed(monitor, values, 2000, 2040);
    monitor = recorder.restart(monitor);
    Recorder.feed(monitor, values, 2040, 2045);
    Recorder.feed(recorder.restart(monitor), values, 2045, 2046);

    assertThat(recorder.alerts)
        .last()
        .returns(Alert.Kind.EXTREME_EVENT, Alert::kind)
        .returns(2046L, Alert::seq);
  }

  private static Map<String, String> change(Random random, String[][] choices) {
    String[] choice = choices[random.nextInt(choices.length)];
    return Map.of(choice[0], choice[random.nextInt(1, choice.length)]);
  }

  /** An incident lowers the severity of a shift that comes with it, so that is left out. */
  private static List<String> shifts(Run run) {
    Set<Alert.Kind> others = Set.of(Alert.Kind.EXTREME_EVENT, Alert.Kind.NO_DATA);
    return run.said.alerts.stream()
        .filter(alert -> !others.contains(alert.kind()) && alert.limit() == null)
        .map(alert -> alert.id() + alert.state() + alert.seq() + alert.before() + alert.after())
        .toList();
  }

  /** Ten-minute samples with a daily season, changes of regime, outages, repeats and late ones. */
  private static final class Run {
    final Recorder said = new Recorder();
    final Map<String, String> settings = new TreeMap<>(Map.of("window.size", "2000"));
    SeriesMonitor monitor;

    private final Random random;
    private DoubleSupplier noise;
    private int fed;
    private long minutes = 28_000_000;

    Run(long seed) {
      random = new Random(seed + 1);
      noise = Model.parse(REGIMES[0]).stream(seed);
      settings.put("tail", random.nextBoolean() ? "both" : "upper");
      monitor = said.monitor(flags());
    }

    /** Gives this run and another the same values, and tells whether more are to come. */
    boolean feed(Run other, int n) {
      for (int i = 0; i < n; i++, fed++) {
        if (random.nextInt(2500) == 0) {
          noise = Model.parse(REGIMES[random.nextInt(REGIMES.length)]).stream(random.nextLong());
        }
        minutes += random.nextInt(1500) == 0 ? 900 : 10;
        long micros = 60_000_000 * (minutes - (random.nextInt(50) == 0 ? 20 : 0));
        double value = 100 + 20 * Math.sin(minutes * Math.PI / 720) + noise.getAsDouble();
        Reading reading = fed / 3000 % 2 == 0 ? Reading.EVENT : Reading.SAMPLE;
        monitor.observe(micros, value, reading);
        other.monitor.observe(micros, value, reading);
      }
      return fed < LENGTH;
    }

    void restart(Map<String, String> changed) {
      settings.putAll(changed);
      monitor = said.restart(monitor, flags());
    }

    private String[] flags() {
      return settings.entrySet().stream().map(Map.Entry::toString).toArray(String[]::new);
    }

    /** Each alert fires once and resolves once, and no page is left behind. */
    void assertEndsCleanly() {
      monitor.save(said, 0);
      assertThat(StoredSeries.read(said).summaries()).isEqualTo(monitor.summaries());
      monitor.expire(said);
      List<String> open = new ArrayList<>();
      Set<String> fired = new HashSet<>();
      for (Alert alert : said.alerts) {
        boolean inTurn =
            alert.state() == Alert.State.FIRING
                ? fired.add(alert.id()) && open.add(alert.id())
                : open.remove(alert.id());
        assertThat(inTurn).as("%s", alert).isTrue();
      }
      assertThat(open).isEmpty();
      assertThat(said.pages).isEmpty();
    }
  }
}
