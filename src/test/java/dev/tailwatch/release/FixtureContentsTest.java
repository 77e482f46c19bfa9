package dev.tailwatch.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.Changelog;
import dev.tailwatch.monitor.StoredSeries;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fixtures hold every kind of state that their release could store. */
class FixtureContentsTest {
  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource({
    "0.1.0, root, 00000000, 1",
    "0.1.0, chunks, 10000000, 158",
    "0.1.0, detector, 11000000, 1",
    "0.1.0, estimate, 12000000, 1",
    "0.1.0, firing alerts, 13000000, 1",
    "0.1.0, recent alerts, 14000000, 1",
    "0.1.0, history, 15000000, 4",
    "0.1.0, the lower tail, 21000000, 1",
    "0.2.0, root, 00000000, 1",
    "0.2.0, hours of the open day, 01000000, 24",
    "0.2.0, closed days, 01000018, 21",
    "0.2.0, fitted season, 0100002d, 1",
    "0.2.0, chunks, 10000000, 158",
    "0.2.0, detector, 11000000, 1",
    "0.2.0, estimate, 12000000, 1",
    "0.2.0, firing alerts, 13000000, 1",
    "0.2.0, recent alerts, 14000000, 1",
    "0.2.0, history, 15000000, 13",
    "0.2.0, baseline, 16000000, 1",
    "0.2.0, peaks and levels, 17000100, 18",
    "0.2.0, panes, 17000200, 1",
    "0.2.0, filter and residuals, 18000000, 2",
    "0.2.0, scores of forecasts, 18000002, 5",
    "0.2.0, the lower tail, 21000000, 1",
    "0.2.0, the absolute tail, 31000000, 1"
  })
  void oneFixtureHasAllPagesOfAKind(String version, String kind, String firstInHex, int count) {
    int first = Integer.parseInt(firstInHex, 16);
    List<Integer> pages = IntStream.range(first, first + count).boxed().toList();

    assertThat(fixtures(version))
        .as(kind)
        .anyMatch(fixture -> fixture.store().pages.keySet().containsAll(pages));
  }

  @ParameterizedTest
  @CsvSource({"0.1.0, ''", "0.2.0, no_data"})
  void everyKindOfAlertIsFiring(String version, String newer) {
    assertThat(summaries(version))
        .flatMap(summary -> summary.path("firing").valueStream().toList())
        .map(alert -> alert.path("kind").asText() + (alert.has("limit") ? " limit" : ""))
        .contains("extreme_event", "tail_level", "tail_heaviness", "clustering")
        .contains("tail_heaviness limit", "clustering limit")
        .containsAll(newer.isEmpty() ? List.of() : List.of(newer));
  }

  @Test
  void seasonsStepsForecastsAndRepeatsAreThere() {
    assertThat(summaries("0.2.0"))
        .anyMatch(each -> each.at("/estimate/baseline/kind").asText().equals("periodic"))
        .anyMatch(each -> each.at("/estimate/baseline/kind").asText().equals("drift"))
        .anyMatch(
            each ->
                each.at("/estimate/baseline/kind").asText().equals("weekly")
                    && each.at("/estimate/baseline/drift").asBoolean()
                    && each.at("/estimate/baseline/steps").asInt() > 0)
        .anyMatch(each -> each.at("/estimate/forecast/method").asText().equals("filtered"))
        .anyMatch(each -> each.at("/estimate/forecast/method").asText().equals("plain"))
        .anyMatch(each -> each.at("/skipped/repeated").asInt() > 0)
        .anyMatch(each -> each.path("armed_in").asInt() > 0);
  }

  @Test
  void eachAspectHasValuesToCompare() {
    assertThat(
            fixtures("0.2.0")
                .flatMap(each -> Transcript.leaves(each.transcript()).keySet().stream())
                .filter(path -> !path.endsWith(".length"))
                .map(path -> path.replaceAll("\\d+", "0"))
                .distinct()
                .map(Aspect::of)
                .distinct())
        .containsExactlyInAnyOrder(Aspect.values());
  }

  @Test
  void aKilledTaskHasValuesInItsJournalAndRunsInItsMerge() {
    List<Changelog.Entry> entries = new TaskFixture(new Release("0.2.0")).entries();

    assertThat(entries)
        .anyMatch(entry -> entry.topic().equals(Changelog.HELD))
        .anyMatch(entry -> ByteBuffer.wrap(entry.key()).getInt() == 0x02000000);
    assertThat(Changelog.checkpoints(entries))
        .hasSize(TaskFixture.Feed.values().length)
        .allSatisfy(
            (series, pages) ->
                assertThat(StoredSeries.read(pages).summaries().get(0).seq())
                    .isLessThan(TaskFixture.JOURNALLED - 5));
  }

  private static Stream<SeriesFixture> fixtures(String version) {
    return SeriesFixture.all().stream().filter(each -> each.release().version().equals(version));
  }

  private static Stream<JsonNode> summaries(String version) {
    return fixtures(version)
        .flatMap(each -> each.transcript().at("/listed/summaries").valueStream());
  }
}
