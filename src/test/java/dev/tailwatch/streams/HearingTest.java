package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.streams.whole.ByWhole;
import dev.tailwatch.streams.whole.Hearing;
import org.junit.jupiter.api.Test;

class HearingTest {
  private static final long MINUTE = 60_000;

  private final Hearing hearing = new Hearing(2);

  @Test
  void aTaskInABacklogHoldsAllBackHoweverLong() {
    for (long now = 1000; now < 60 * MINUTE; now += 1000) {
      hearing.hear(new ByWhole.Mark(0, now, now, 0));
      hearing.hear(new ByWhole.Mark(1, now, 7, 0));
    }
    assertThat(hearing.heardMillis()).isEqualTo(7);
  }

  @Test
  void aTaskThatSaysNothingIsLeftOutAfterFiveMinutesOfTheOthersMarks() {
    hearing.hear(new ByWhole.Mark(1, 1000, 7, 0));
    // The whole service was down for an hour, which counts against no task.
    long back = 60 * MINUTE;
    for (long now = back; now <= back + 4 * MINUTE; now += 1000) {
      hearing.hear(new ByWhole.Mark(0, now, now, 0));
    }
    assertThat(hearing.heardMillis()).isEqualTo(7);
    for (long now = back + 4 * MINUTE; now <= back + 5 * MINUTE; now += 1000) {
      hearing.hear(new ByWhole.Mark(0, now, now, 0));
    }
    assertThat(hearing.heardMillis()).isEqualTo(back + 5 * MINUTE);
  }
}
