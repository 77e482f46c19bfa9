package dev.tailwatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A short slice of {@code bin/study crashes}. */
class CrashIT {
  @Test
  void aScatteredFeedSurvivesTheKillOfOneOfTwoInstancesThatAreEachOthersStandby(
      @TempDir Path folder) throws Exception {
    try (CrashHarness harness = new CrashHarness(folder, 2, CrashFeed.Routing.SCATTERED)) {

      Launched killed = harness.start("a", "kafka.standby_replicas=1");
      Launched survivor = harness.start("b", "kafka.standby_replicas=1");
      CrashHarness.awaitWork(killed);
      CrashHarness.awaitWork(survivor);
      Thread.sleep(2500);
      killed.kill();

      assertThat(harness.verdict()).matches(CrashHarness.Verdict::isExact);
    }
  }

  @Test
  void aKillAndAHandOverLoseAndRepeatNothing(@TempDir Path folder) throws Exception {
    try (CrashHarness harness = new CrashHarness(folder, 1, CrashFeed.Routing.KEYED)) {
      Launched killed = CrashHarness.awaitWork(harness.withWholes().start("a"));
      Thread.sleep(2500);
      killed.kill();

      Launched restarted = harness.start("a", "state.store=rocksdb", "state.live_series=4");
      assertThat(restarted.get("health/ready").statusCode())
          .as("ready before its state is back")
          .isEqualTo(503);
      assertThat(restarted.get("health/live").statusCode()).isEqualTo(200);
      CrashHarness.awaitWork(restarted);

      Launched second = harness.start("b");
      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(
              () -> assertThat(second.get("api/series").body()).contains("series-0", "series-7"));
      assertThat(restarted.stop()).isZero();
      CrashHarness.awaitWork(second);

      CrashHarness.Verdict verdict = harness.verdict();
      assertThat(verdict).matches(CrashHarness.Verdict::isExact);
      assertThat(verdict.alerts()).isPositive();
      assertThat(verdict.incidents()).isPositive();
      assertThat(verdict.forecasts()).isPositive();
      assertThat(verdict.kinds()).contains("daily", "weekly", "no_data");
    }
  }
}
