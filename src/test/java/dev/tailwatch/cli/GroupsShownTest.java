package dev.tailwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Groups, as the commands show them. */
class GroupsShownTest {
  private static final List<String> METRICS = List.of("cpu", "disk", "load", "net", "swap", "wait");

  @TempDir static Path folder;
  private static String servers;
  private static String small;

  /**
   * A week of two hosts. All series of a jump late on the sixth day, and those of b on the last.
   */
  @BeforeAll
  static void write() throws IOException {
    StringBuilder csv = new StringBuilder("time,host,metric,value\n");
    Random random = new Random(1);
    for (int i = 0; i < 2016; i++) {
      for (String host : List.of("a", "b")) {
        int since = i - (host.equals("a") ? 1700 : 1900);
        for (String metric : METRICS) {
          double value = (since >= 0 && since < 6 ? 1000 : 100) + random.nextGaussian();
          csv.append(1_700_000_000 + 300 * i).append(',').append(host).append(',');
          csv.append(metric).append(',').append(value).append('\n');
        }
      }
    }
    servers = Files.writeString(folder.resolve("servers.csv"), csv).toString();
    List<String> start = csv.toString().lines().limit(121).toList();
    small = Files.write(folder.resolve("small.csv"), start).toString();
  }

  @Test
  void incidentsStandForTheAlertsOfMembersThatAreNotExempt() throws IOException {
    Path html = folder.resolve("report.html");
    String groups = "--set=groups=[{by: [host], exempt: ['a.cpu']}]";
    Invocation run = Invocation.of("replay", servers, groups, "--html=" + html);
    String json = Invocation.of("replay", servers, groups, "--json").out();
    ToLongFunction<String> alerts =
        series ->
            json.lines()
                .filter(
                    line -> line.matches(".*\"alert\".*\"series\":\"" + series + ".*\"firing\".*"))
                .count();

    assertThat(json).containsPattern("\"type\":\"incident\".*\"group\":\"\\{host=b}\"");
    assertThat(alerts.applyAsLong("b")).isGreaterThanOrEqualTo(METRICS.size());
    assertThat(run.out().lines().filter(line -> line.contains(" extreme_event: ")))
        .isNotEmpty()
        .allMatch(line -> line.contains("  a.cpu"));
    String summary = "\\{host=%s}: 6 members, \\d incidents? \\(.*\\) in place of %d alerts";
    assertThat(run.out())
        .containsPattern(
            "(WARNING |CRITICAL)  \\{host=b}  incident: .*\\R +\\d+%  b\\.\\w+  .*expected")
        .containsPattern(summary.formatted("a", alerts.applyAsLong("a.(?!cpu)")))
        .containsPattern(summary.formatted("b", alerts.applyAsLong("b")))
        .contains("{host=a}: 6 members, 1 incident (", "a.cpu: 2,016 observations")
        .doesNotContain("--group-by", "b.cpu: 2,016");
    assertThat(Files.readString(html)).contains("\"groups\":[{\"group\":\"{host=");
  }

  @Test
  void aNoisyReplaySuggestsTheLabelThatItsAlertsShareAndAQuietOneNone() {
    assertThat(Invocation.of("replay", servers, "--series=metric,host").out())
        .contains("Add --group-by host to");
    assertThat(Invocation.of("replay", small, "--series=metric,host").out())
        .contains("No alerts")
        .doesNotContain("--group-by");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --group-by=hots | grouped by "hots": no series has the label "hots". Their labels are "host", "metric".
          --set=aggregates=[{over: [pod]}] | over "pod": no series has the label "pod". Their labels are "host", "metric".
          --set=groups=[{by: [host], match: [db*]}] | by "host": its match picks no series
          --group-by=host --series=none | the series have no labels
          """)
  void anEntryThatNoSeriesFallsUnderIsExplained(String flags, String warning) {
    String[] args =
        Stream.concat(Stream.of("replay", small), Stream.of(flags.split(" (?=--)", -1)))
            .toArray(String[]::new);
    assertThat(Invocation.of(args).err()).contains("Warning: nothing is ", warning);
  }

  @Test
  void aColumnThatIsGroupedByIsALabelEvenIfItHoldsOneNumber() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("rack.csv"),
            "time,rack,cpu,disk\n1700000000,7,1.5,2.5\n1700000060,7,1.6,2.4\n");
    Invocation run = Invocation.of("replay", file.toString(), "--group-by=rack", "--value=*");

    assertThat(run.out()).contains("{rack=7}: 2 members, no incidents");
    assertThat(run.err()).doesNotContain("Warning");
  }

  @Test
  void aGuessedColumnOfWholeNamesIsNoLabel() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("named.csv"),
            "series,time,value\nx{rack=7},1700000000,1.5\nx{rack=7},1700000060,1.6\n");

    assertThat(Invocation.of("replay", file.toString(), "--group-by=row").err())
        .contains("\"rack\"")
        .doesNotContain("\"series\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"analyze", "backtest", "publish"})
  void commandsWithoutGroupsRefuseTheFlag(String command) {
    Invocation run = Invocation.of(command, small, "--group-by=host");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--group-by is for replay, run and demo");
  }

  @Test
  void settingsNamesTheWholesOfASeries() {
    assertThat(
            Invocation.of(
                    "settings",
                    "hits{job=api,pod=a}",
                    "--set=groups=[{by: [pod], exempt: ['hits{}']}]",
                    "--group-by=job",
                    "--set=aggregates=[{over: [pod]}]")
                .out()
                .lines())
        .contains(
            "In      the group {pod=a}, which exempts its alerts",
            "In      the group {job=api}, whose incidents are delivered in place of its alerts",
            "In      the aggregate sum(hits){job=api}");
  }
}
