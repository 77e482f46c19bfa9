package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Given;
import dev.tailwatch.Needs;
import dev.tailwatch.detect.event.EventDetector;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.text.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayCommandTest {
  private static final double[] SHIFTING = Given.shifting(12_100, 1);

  @TempDir private Path folder;

  private String file(String header, int rows, IntFunction<String> row) throws IOException {
    List<String> lines =
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList();
    return Files.write(folder.resolve("feed.csv"), lines).toString();
  }

  private String shifting() throws IOException {
    return file("time,value", SHIFTING.length, i -> (1_700_000_000 + i) + "," + SHIFTING[i]);
  }

  private static <T extends Record> List<T> records(Invocation replay, Class<T> type) {
    String start = "{\"type\":\"" + (type == Alert.class ? "alert" : "estimate");
    return replay
        .out()
        .lines()
        .filter(line -> line.startsWith(start))
        .map(line -> RecordJson.read(line.getBytes(UTF_8), type))
        .toList();
  }

  @Test
  void theTimelineShowsAlertsAndEndsWithASummary() throws IOException {
    Invocation replay = Invocation.of("replay", shifting());

    assertThat(replay.status()).isZero();
    assertThat(replay.out())
        .containsPattern("2023-11-15 \\S+  (WARNING|CRITICAL) +feed  clustering: Extremes bunch")
        .contains("feed: 12,100 observations", "at the end: γ", "still firing: clustering");
  }

  @Test
  void jsonHoldsOnlyCountDrivenEstimatesAndAlerts() throws IOException {
    Invocation replay = Invocation.of("replay", shifting(), "--json");

    List<Estimate> estimates = records(replay, Estimate.class);
    List<Alert> alerts = records(replay, Alert.class);
    assertThat(estimates).hasSize(48).allMatch(each -> each.trigger() == Estimate.Trigger.COUNT);
    assertThat(alerts).isNotEmpty();
    assertThat(replay.out().lines()).hasSize(estimates.size() + alerts.size());
  }

  @Test
  void aFileWithoutTimesIsToldInRows() throws IOException {
    String file = file("value", SHIFTING.length, i -> String.valueOf(SHIFTING[i]));

    assertThat(Invocation.of("replay", file).out())
        .containsPattern("row 10[1-4]\\d\\d ")
        .doesNotContain("1970-");
  }

  @Test
  void thePageHoldsTheWholeRun() throws IOException {
    Path page = folder.resolve("out.html");

    Invocation.of(
        "replay",
        shifting(),
        "--set",
        "estimate.every=5",
        "--set",
        "window.size=300",
        "--html",
        page.toString());

    assertThat(Files.readString(page))
        .contains(
            "Extremes bunch together more",
            "feed.csv",
            "\"count\":12100,",
            "\"seq\":[1,",
            "\"alert_level\":[null,");
  }

  @Test
  void aShortFileSaysThatAlertsWereNotArmed() throws IOException {
    String file = file("value", 100, i -> String.valueOf(SHIFTING[i]));

    assertThat(Invocation.of("replay", file).out())
        .contains(
            "not armed yet: that takes " + (EventDetector.ARMED_AFTER - 100) + " more observations")
        .contains("No alerts in 100 values");
    assertThat(Invocation.of("replay", shifting()).out()).doesNotContain("not armed");
  }

  @Test
  void theLastLineIsTheAlertsPerWeekThatHadData() throws IOException {
    // Two series of two weeks, at one value in ten minutes, each with a month missing half-way.
    String file =
        file(
            "time,series,value",
            2 * 2018,
            i -> (1_704_067_200 + 600 * (i / 2 + (i < 2018 ? 0 : 4320))) + ",s" + i % 2 + ",1");

    assertThat(
            Invocation.of("replay", file, "--set=alerts.no_data.enabled=true", "--tail=both")
                .out()
                .lines())
        .endsWith("2 alerts (2 warning) in 4 series-weeks: 0.5 per series-week");
  }

  @Test
  void whatIsSkippedIsCounted() throws IOException {
    String file =
        file(
            "time,series,value",
            30,
            i -> (1_700_000_000 + i) + ",s" + i % 2 + "," + (i == 4 ? 0 : i + 1));

    Invocation replay = Invocation.of("replay", file, "--transform", "log-return");

    assertThat(replay.err()).contains("Skipped 1 value: log-return needs prices above zero.");
    assertThat(replay.out()).contains("s0: 13 observations", "s1: 14 observations");
  }

  @Test
  void seriesBeyondTheLimitAreLeftOut() throws IOException {
    String file = file("time,series,value", 30, i -> (1_700_000_000 + i) + ",s" + i % 2 + "," + i);

    Invocation replay = Invocation.of("replay", file, "--set", "limits.series=1");

    assertThat(replay.out()).contains("s0: 15 observations").doesNotContain("s1");
    assertThat(replay.err()).contains("limits.series");
  }

  @Test
  void aNameCannotSteerTheTerminal() {
    assertThat(Printable.of("a\u001b[2J\nb" + (char) 0x202e)).isEqualTo("a?[2J?b?");
  }

  @Test
  void theCrashOf1987IsCriticalAndTheRestIsQuiet() {
    String file = Needs.shared("data/sp500-1960-1993.csv").toString();

    List<Alert> fired =
        records(
                Invocation.of("replay", file, "--transform=log-return", "--tail=lower", "--json"),
                Alert.class)
            .stream()
            .filter(alert -> alert.state() == Alert.State.FIRING)
            .toList();

    // In 33 years, each of the three kinds of shift has a budget of 3.3 beside its true alerts.
    assertThat(fired)
        .filteredOn(alert -> alert.kind() == Alert.Kind.EXTREME_EVENT)
        .hasSizeLessThanOrEqualTo(15);
    assertThat(fired)
        .filteredOn(alert -> alert.kind() != Alert.Kind.EXTREME_EVENT)
        .hasSizeLessThanOrEqualTo(20)
        .anyMatch(alert -> alert.time().toString().startsWith("1987-1"));
    assertThat(fired)
        .map(alert -> alert.time() + " " + alert.kind() + " " + alert.severity())
        .filteredOn(line -> line.contains("CRITICAL"))
        .containsExactly(
            "1962-05-28T00:00:00Z extreme_event CRITICAL",
            "1987-10-19T00:00:00Z extreme_event CRITICAL");
  }

  @Test
  void theCrashOfApril2024IsCriticalInOneMinuteCloses() {
    String file = Needs.shared("data/markets/fil-1m-2024-04.csv").toString();

    assertThat(
            records(
                Invocation.of("replay", file, "--transform=log-return", "--tail=lower", "--json"),
                Alert.class))
        .filteredOn(alert -> alert.state() == Alert.State.FIRING)
        .hasSizeLessThanOrEqualTo(8)
        .anyMatch(
            alert ->
                alert.severity() == Alert.Severity.CRITICAL
                    && alert.time().toString().startsWith("2024-04-12"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Twitter_volume_AAPL",
        "cpu_utilization_asg_misconfiguration",
        "ec2_disk_write_bytes_1ef3de",
        "ec2_network_in_5abac7",
        "ec2_request_latency_system_failure"
      })
  void telemetryRunsThroughWithFewAlerts(String name) {
    Invocation replay =
        Invocation.of("replay", Needs.shared("data/" + name + ".csv").toString(), "--json");

    assertThat(replay.status()).isZero();
    assertThat(records(replay, Estimate.class)).hasSizeGreaterThan(15);
    // Each file has real incidents, and its first days are spent learning.
    List<Estimate> estimates = records(replay, Estimate.class);
    long weeks = estimates.get(estimates.size() - 1).seq() / 2016;
    assertThat(records(replay, Alert.class))
        .filteredOn(
            alert -> alert.state() == Alert.State.FIRING && alert.severity() != Alert.Severity.INFO)
        .hasSizeLessThanOrEqualTo((int) (7 + 2 * weeks))
        .filteredOn(alert -> alert.severity() == Alert.Severity.CRITICAL)
        .hasSizeLessThanOrEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource({"2000,warming_up: the level swings slowly", "12000,'baseline daily, expects'"})
  void theClosingLinesTellOfTheSeason(int n, String expected) throws IOException {
    String csv = Invocation.of("simulate", "frechet:0.25", "--season=smooth", "--n=" + n).out();
    Path file = Files.writeString(folder.resolve("season.csv"), csv);

    assertThat(Invocation.of("replay", file.toString()).out())
        .containsPattern("at the end: γ .*" + expected);
  }

  /** Latencies at one a minute, with 50 hours missing. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aFeedThatStopsIsANoteOrAnAlert(int seed) throws IOException {
    Random random = new Random(seed);
    String file =
        file(
            "time,value",
            3000,
            i ->
                (1_704_067_200 + 60 * (i < 2000 ? i : i + 3000))
                    + ","
                    + (20 + Math.exp(3 + random.nextGaussian() / 2)));

    assertThat(Invocation.of("replay", file).out())
        .contains("no data for 50 hours after 2024-01-02 09:19:00")
        .doesNotContain("no_data");
    assertThat(Invocation.of("replay", file, "--set=alerts.no_data.enabled=true").out())
        .contains(
            "2024-01-02 09:24:00  WARNING   feed  no_data: No data for over 5 minutes.",
            "2024-01-04 11:20:00  resolved  feed  no_data: Data is back, after a gap of 50 hours.");
  }

  @Test
  void aSeriesThatStopsBeforeTheFileEndsIsStillSilent() throws IOException {
    String file =
        file(
            "time,series,value",
            400,
            i -> (1_704_067_200 + 30 * i) + (i < 200 && i % 2 == 0 ? ",short," : ",long,") + i % 7);

    assertThat(Invocation.of("replay", file, "--set=alerts.no_data.enabled=true").out())
        .containsOnlyOnce("still firing: no_data")
        .contains(
            "short  no_data",
            "no data after 2024-01-01 01:39:00, 101 minutes before the file ends");
  }
}
