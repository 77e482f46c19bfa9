package dev.tailwatch.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.Given;
import dev.tailwatch.config.Settings;
import dev.tailwatch.config.SettingsLoader;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.process.Model;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The released files of settings load, and mean what they meant. The settings of a series are
 * judged by the records that come of them, so their Java types are free to change.
 */
class ReleasedSettingsTest {
  private static final long START_MICROS = 1_709_251_200_000_000L;
  private static final Model STEADY = Model.parse("frechet:0.3");

  /** Its file sets what later ones leave empty. */
  private static final Release FIRST = new Release("0.1.0");

  @EachRelease
  void eachFileGivesTheServiceTheSameValues(Release release)
      throws IOException, ReflectiveOperationException {
    release.assertAllStillThere("service-settings.txt", serviceSettings(release));
  }

  @EachRelease
  void eachFileWatchesTheSameObservationsOfEachSeries(Release release) throws IOException {
    release.assertAllStillThere("series-settings.txt", seriesSettings(release));
  }

  static Set<String> serviceSettings(Release release)
      throws IOException, ReflectiveOperationException {
    Set<String> today = new TreeSet<>();
    for (Path file : files(release)) {
      flatten(file.getFileName() + " ", SettingsLoader.load(file).service(), today);
    }
    return today;
  }

  /** Grace and bars show in the count, the transform and the tail in the largest value. */
  static Set<String> seriesSettings(Release release) throws IOException {
    Set<String> today = new TreeSet<>();
    double[] values = STEADY.sample(5600, 1);
    for (Path file : files(release)) {
      for (String series :
          List.of(
              "BTC", "net.bytes", "diskio.reads", "a_total{b=c}", "a_count{b=c}", "a_sum{b=c}")) {
        Recorder recorder = new Recorder();
        watch(SettingsLoader.load(file), series, values, 1, recorder).estimateNow();
        for (JsonNode estimate : json(recorder.estimates)) {
          if (estimate.path("trigger").asText().equals("time")) {
            today.add(
                String.format(
                    Locale.ROOT,
                    "%s %s %s: %d by count, seq %s, n %s, largest %.4f",
                    file.getFileName(),
                    series,
                    estimate.path("tail").asText(),
                    recorder.countDriven().size(),
                    estimate.path("seq"),
                    estimate.path("n"),
                    estimate.at("/largest/level").asDouble()));
          }
        }
      }
    }
    return today;
  }

  @EachRelease
  void theEstimatorsAndRiskFiguresAreThoseThatTheFileNames(Release release) {
    Recorder recorder = new Recorder();
    watch(released(release, Map.of()), "s", STEADY.sample(5000, 1), 1, recorder);
    JsonNode last = json(recorder.estimates).get(19);

    assertThat(last.at("/extremal_index/estimator").asText()).isEqualTo("runs_jackknife");
    assertThat(last.path("risk").findValues("probability"))
        .map(JsonNode::asDouble)
        .containsExactly(0.01, 0.001, 0.0001);
    assertThat(last.path("return_levels").findValues("period"))
        .map(JsonNode::asDouble)
        .containsExactly(1e3, 1e4, 1e5);
  }

  /** Twenty are due, and a Poisson count of that mean is from 8 to 35 in 998 cases of 1000. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3600})
  void theReturnPeriodOf10000CountsObservationsOnAnyClock(int secondsApart) {
    List<JsonNode> events =
        firing(FIRST, "extreme_event", Map.of(), STEADY.sample(200_000, 1), secondsApart);

    assertThat(events)
        .hasSizeBetween(8, 35)
        .allMatch(event -> event.path("return_period").asDouble() >= 10_000);
  }

  @EachRelease
  void aReturnPeriodInTimeGoesByTheClock(Release release) {
    Map<String, String> week = Map.of("alerts.extreme_event.return_period", "7d");

    assertThat(firing(release, "extreme_event", week, STEADY.sample(200_000, 1), 60))
        .hasSizeBetween(8, 35)
        .allMatch(event -> event.path("return_period").asDouble() >= 7 * 24 * 60 * 0.99);
  }

  @EachRelease
  void theBudgetCountsObservationsOnAnyClock(Release release) {
    assertThat(firstShift(release, "1", 1)).isEqualTo(firstShift(release, "1", 60));
    assertThat(firstShift(release, "100", 60)).isLessThan(firstShift(release, "0.01", 60));
  }

  @EachRelease
  void switchesLeastChangesAndLimitsStillAct(Release release) {
    double[] values = Given.shifting(14_000, 5);

    assertThat(firing(release, "clustering", Map.of(), values, 1)).hasSize(1);
    assertThat(
            firing(release, "clustering", Map.of("alerts.clustering.enabled", "false"), values, 1))
        .isEmpty();
    assertThat(
            firing(
                release, "clustering", Map.of("alerts.clustering.min_change", "0.95"), values, 1))
        .isEmpty();
    assertThat(
            firing(
                release, "tail_heaviness", Map.of("alerts.tail_heaviness.above", "0.2"), values, 1))
        .anyMatch(alert -> alert.path("limit").asDouble() == 0.2);
  }

  /** The shift is mild, so that the evidence takes a while to reach any budget. */
  private static long firstShift(Release release, String budget, int secondsApart) {
    double[] values =
        DoubleStream.generate(
                STEADY.streamUntil(10_000, Model.parse("max-ar:theta=0.75,gamma=0.3"), 1))
            .limit(20_000)
            .toArray();
    return firing(
            release,
            "clustering",
            Map.of("alerts.false_alarms_per_million", budget),
            values,
            secondsApart)
        .stream()
        .map(alert -> alert.path("seq").asLong())
        .filter(seq -> seq > 10_000)
        .findFirst()
        .orElseThrow();
  }

  private static List<JsonNode> firing(
      Release release,
      String kind,
      Map<String, String> changes,
      double[] values,
      int secondsApart) {
    Recorder recorder = new Recorder();
    watch(released(release, changes), "s", values, secondsApart, recorder);
    return json(recorder.alerts).stream()
        .filter(alert -> alert.path("kind").asText().equals(kind))
        .filter(alert -> alert.path("state").asText().equals("firing"))
        .toList();
  }

  private static Settings released(Release release, Map<String, String> changes) {
    return SettingsLoader.load(release.file("config/tailwatch.yml"), Map.of(), changes);
  }

  private static SeriesMonitor watch(
      Settings settings, String series, double[] values, int secondsApart, Recorder recorder) {
    SeriesMonitor monitor = new SeriesMonitor(series, settings.forSeries(series), recorder);
    for (int i = 0; i < values.length; i++) {
      monitor.observe(START_MICROS + 1_000_000L * secondsApart * i, values[i]);
    }
    return monitor;
  }

  private static List<JsonNode> json(List<? extends Record> records) {
    return records.stream()
        .map(record -> Fields.json(new String(RecordJson.write(record), UTF_8)))
        .toList();
  }

  private static List<Path> files(Release release) throws IOException {
    try (Stream<Path> files = Files.list(release.file("config"))) {
      return files.toList();
    }
  }

  /** Records mirror the keys, since settings are bound to them by name. */
  private static void flatten(String path, Object value, Set<String> today)
      throws ReflectiveOperationException {
    if (value instanceof Record) {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        flatten(path + "/" + component.getName(), component.getAccessor().invoke(value), today);
      }
    } else if (value instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        flatten(path + "/" + i, list.get(i), today);
      }
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((key, each) -> today.add(path + "/" + key + " " + each));
    } else if (value != null && !value.equals("")) {
      today.add(path + " " + value.toString().toLowerCase(Locale.ROOT));
    }
  }
}
