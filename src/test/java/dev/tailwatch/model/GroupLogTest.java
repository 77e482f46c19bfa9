package dev.tailwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GroupLogTest {
  private static GroupLog.Past after(int ticks, GroupLog log) {
    for (int i = 0; i < ticks; i++) {
      Double score = i < 10 ? null : Double.valueOf(i % 997 == 0 ? 5 : 0.25);
      log.add(new GroupSummary("g", Map.of(), Instant.ofEpochSecond(i), 2, score, null));
    }
    return log.past();
  }

  @Test
  void aLongReplayKeepsEveryPeakAtItsTime() {
    GroupLog.Past past = after(100_000, GroupLog.ofAllTicks());

    assertThat(past.timeUs()).hasSizeBetween(1000, 2000).isSorted().startsWith(10_000_000L);
    assertThat(past.timeUs()).filteredOn(time -> time % 997_000_000 == 0).hasSize(100);
    assertThat(past.score()).filteredOn(score -> score == 5).hasSize(100);
  }

  @Test
  void theServiceKeepsEachOfTheLatestTicks() {
    GroupLog.Past past = after(10_000, GroupLog.ofRecentTicks());

    assertThat(past.timeUs())
        .hasSizeBetween(1800, 2000)
        .startsWith((10_000L - past.timeUs().size()) * 1_000_000)
        .endsWith(9_999_000_000L);
  }
}
