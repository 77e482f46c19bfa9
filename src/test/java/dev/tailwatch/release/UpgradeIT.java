package dev.tailwatch.release;

import static dev.tailwatch.release.Deployment.SERIES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.Launched;
import dev.tailwatch.release.TaskFixture.Feed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Today's service, started with a release's settings on a broker whose changelogs hold that
 * release's state. The last test moves the series on; the others see it as it was stored.
 */
@ParameterizedClass(name = "from {0}")
@MethodSource("dev.tailwatch.release.Release#all")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UpgradeIT {
  private static final Story STORY = Story.FIRING;

  @TempDir static Path folder;
  private static Deployment upgraded;

  private final Release release;
  private final List<String> firing;
  private final ServiceSurface surface = new ServiceSurface(upgraded);

  UpgradeIT(Release release) {
    this.release = release;
    firing = new SeriesFixture(release, STORY).firingIds();
  }

  @BeforeParameterizedClassInvocation
  static void upgrade(Release from) throws Exception {
    upgraded = Deployment.upgradedFrom(from, folder.resolve(from.version()));
  }

  @AfterParameterizedClassInvocation
  static void stop() throws IOException {
    upgraded.close();
  }

  @Test
  void theSeriesIsThereWholeBeforeAnyNewData() {
    JsonNode detail = upgraded.detail(SERIES);

    assertThat(detail.path("seq").asInt()).isEqualTo(STORY.stored);
    assertThat(detail.at("/observations/value"))
        .map(JsonNode::asDouble)
        .isEqualTo(
            STORY.before().stream().skip(STORY.stored - 5000).map(Story.Input::value).toList());
    assertThat(detail.path("history")).hasSize(STORY.stored / 250);
    assertThat(detail.path("firing").findValuesAsText("id"))
        .hasSize(3)
        .containsExactlyInAnyOrderElementsOf(firing);
  }

  @Test
  void everyRouteStillAnswersWithItsFields() throws IOException {
    release.assertAllStillThere("routes.txt", surface.routes());
  }

  @Test
  void everyMetricIsStillThereWithItsTypeAndLabels() {
    // The consumer's lag is known only after its first fetch.
    await()
        .atMost(Launched.PATIENCE)
        .untilAsserted(() -> release.assertAllStillThere("metrics.txt", surface.metrics()));
  }

  @Test
  void aRejectedRecordStillHasEveryField() throws IOException {
    release.assertAllStillThere("rejected.txt", surface.rejected());
  }

  @Test
  void whatWasInTheJournalOrHeldByTheMergeReachesItsSeriesOnce() {
    for (Feed feed : new TaskFixture(release).feeds()) {
      feed.awaitWindow(upgraded, feed.stored);
      assertThat(upgraded.detail(feed.series).at("/estimate/seq").asInt())
          .as("the estimate that the journal's last call made of %s", feed.series)
          .isEqualTo(TaskFixture.JOURNALLED);

      // A total that comes again is known, and dropped.
      feed.send(upgraded, feed.stored + (feed.isTotal() ? 0 : 1), feed.stored + 30);
    }

    new TaskFixture(release).feeds().forEach(feed -> feed.awaitWindow(upgraded, feed.stored + 30));
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void theAlertsResolveOnceUnderTheirIdsAndTheCountGoesOn() {
    for (Story.Input input : STORY.after()) {
      String value = "{\"time\": " + input.micros() + ", \"value\": " + input.value() + "}";
      upgraded.send(Deployment.INPUT, SERIES, value);
    }

    int last = STORY.inputs().size();
    List<JsonNode> estimates =
        upgraded.read(
            "tailwatch.estimates",
            all -> all.stream().anyMatch(each -> each.path("seq").asInt() == last));
    List<JsonNode> alerts =
        upgraded.read(
            "tailwatch.alerts",
            all -> all.stream().map(UpgradeIT::id).toList().containsAll(firing));

    assertThat(estimates.get(0).path("seq").asInt()).isEqualTo(12_750);
    assertThat(estimates).allMatch(estimate -> estimate.path("n").asInt() == 5000);
    assertThat(alerts)
        .filteredOn(
            alert -> firing.contains(id(alert)) || alert.path("kind").asText().equals("clustering"))
        .allMatch(alert -> alert.path("resolution").asText().equals("returned"))
        .map(UpgradeIT::id)
        .containsExactlyInAnyOrderElementsOf(firing);
    assertThat(upgraded.service.output()).doesNotContain("Exception", "damaged");
  }

  private static String id(JsonNode alert) {
    return alert.path("id").asText();
  }
}
