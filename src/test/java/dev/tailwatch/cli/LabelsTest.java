package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.RecordJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Labels and selectors, as the commands show them. */
class LabelsTest {
  @TempDir Path folder;

  /** The labels of the alerts, where each series has one spike. */
  private List<Map<String, String>> replay(String header, List<String> series, String... flags)
      throws IOException {
    StringBuilder csv = new StringBuilder("time," + header + ",value\n");
    Random random = new Random(1);
    for (int i = 0; i < 600; i++) {
      for (String cells : series) {
        double value = i == 590 ? 1e6 : 100 + random.nextGaussian();
        csv.append(1_700_000_000 + 60 * i)
            .append(',')
            .append(cells)
            .append(',')
            .append(value)
            .append('\n');
      }
    }
    Path file = Files.writeString(folder.resolve("in.csv"), csv);
    List<String> args = new ArrayList<>(List.of("replay", file.toString(), "--json"));
    args.addAll(List.of(flags));
    return Invocation.of(args.toArray(String[]::new))
        .out()
        .lines()
        .filter(line -> line.startsWith("{\"type\":\"alert\""))
        .map(line -> RecordJson.read(line.getBytes(UTF_8), Alert.class).labels())
        .distinct()
        .toList();
  }

  @Test
  void theColumnsOfSeriesAreLabelsByWhichAnOverridePicks() throws IOException {
    assertThat(
            replay(
                "host,metric",
                List.of("10.0.0.1,cpu.user", "10.0.0.2,cpu.user"),
                "--series=host,metric",
                "--set=overrides.0.match={host=\"10.0.0.2\"}",
                "--set=overrides.0.alerts.extreme_event.enabled=false"))
        .containsExactly(Map.of("host", "10.0.0.1", "metric", "cpu.user"));
  }

  @Test
  void bracesAndPatternsGiveLabels() throws IOException {
    assertThat(
            replay(
                "series",
                List.of("\"m{a=1,b=\"\"x,y\"\"}\"", "web1.cpu"),
                "--set=labels.patterns={host}.{metric}"))
        .containsExactly(Map.of("a", "1", "b", "x,y"), Map.of("host", "web1", "metric", "cpu"));
  }

  @Test
  void settingsShowsWhatANameGetsAndWhatItMisses() {
    Invocation run =
        Invocation.of(
            "settings",
            "up{job=a}",
            "--set=overrides=[{match: up}, {match: 'up{}', grace: 90s}, {match: 'up{job=\"a\"}'}]");

    assertThat(run.status()).isZero();
    assertThat(run.out())
        .contains("Labels  {job=a}", "overrides.0 (up) does not match", "has no continue: true")
        .containsPattern("grace +90s +a flag, overrides.1")
        .containsPattern("window.size +5000 +default");
    assertThat(run.err()).startsWith("Warning: overrides.2").hasLineCount(1);
  }
}
