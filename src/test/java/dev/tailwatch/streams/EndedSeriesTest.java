package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Tail;
import dev.tailwatch.streams.record.Rejected;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the passing of time makes of a stale marker, and of a delta counter that sends nothing. */
class EndedSeriesTest {
  private static final String SERIES = "orders{pod=a}";
  private static final int POINTS = 600;

  @TempDir Path folder;

  private static long time(int point) {
    return Micros.of(Driven.START) + (point - 2L * POINTS) * 60_000_000;
  }

  private static void idle(Driven driven, int seconds) {
    for (int i = 0; i < seconds; i += 3) {
      driven.pass(Duration.ofSeconds(3));
    }
  }

  private static void sendDeltas(Driven driven, int from, int to) {
    for (int i = from; i < to; i++) {
      double rate = 100 + new Random(i * 7919L).nextInt(10);
      driven.send(new Observation(SERIES, time(i), rate, Reading.delta(time(i - 1))));
    }
  }

  @Test
  void afterAStaleMarkerAlertsResolveAndTheSeriesIsNoLongerShownButKeepsItsHistory() {
    Random random = new Random(1);
    try (Driven driven = new Driven(folder, "alerts.no_data.enabled=true")) {
      for (int i = 0; i < POINTS; i++) {
        double value = i < POINTS - 5 ? 10 + random.nextDouble() : 900;
        driven.send(new Observation(SERIES, time(i), value, Reading.SAMPLE));
      }
      driven.send(new Observation(SERIES, time(POINTS), Double.NaN, Reading.END));
      driven.send(new Observation("never_seen", time(POINTS), Double.NaN, Reading.END));
      idle(driven, 110);
      assertThat(driven.summaries().get(0).firing()).isNotEmpty();
      driven.read("alerts", Alert.class);
      idle(driven, 1200);

      assertThat(driven.read("alerts", Alert.class))
          .isNotEmpty()
          .allMatch(alert -> alert.resolution() == Alert.Resolution.EXPIRED);
      assertThat(driven.summaries()).isEmpty();
      assertThat(driven.instance.series).hasValue(1);

      driven.send(new Observation(SERIES, time(POINTS + 30), 10, Reading.SAMPLE));
      driven.send(new Observation(SERIES, time(POINTS + 31), 10, Reading.SAMPLE));
      idle(driven, 6);
      assertThat(driven.summaries().get(0).seq()).isEqualTo(POINTS + 2);
      assertThat(driven.read("alerts", Alert.class)).isEmpty();
    }
  }

  @Test
  void aDeltaCounterThatStopsAlertsWhileItIsSilentAsItsGapWouldAfterwards() {
    double[] afterwards;
    try (Driven backlog = new Driven(folder.resolve("backlog"))) {
      sendDeltas(backlog, 0, POINTS);
      sendDeltas(backlog, POINTS + 30, POINTS + 32);
      idle(backlog, 6);
      afterwards = backlog.window(SERIES);
    }
    try (Driven live = new Driven(folder.resolve("live"))) {
      sendDeltas(live, 0, POINTS);
      sendDeltas(live, POINTS - 2, POINTS);
      idle(live, 120);
      assertThat(live.window(SERIES)).hasSize(POINTS);
      idle(live, 1200);

      assertThat(live.read("alerts", Alert.class))
          .isNotEmpty()
          .allMatch(alert -> alert.tail() == Tail.LOWER && alert.seq() > POINTS);
      sendDeltas(live, POINTS + 30, POINTS + 32);
      idle(live, 6);
      assertThat(live.window(SERIES)).containsExactly(afterwards);
      assertThat(Arrays.stream(afterwards).filter(rate -> rate == 0)).hasSize(30);
    }
  }

  @Test
  void aDeltaCounterThatStaysAwayForADayHasEnded() {
    try (Driven driven = new Driven(folder)) {
      sendDeltas(driven, 0, 10);
      driven.pass(Duration.ofHours(25));
      idle(driven, 330);

      assertThat(driven.summaries()).isEmpty();
      assertThat(driven.window(SERIES)).hasSize(10 + 24 * 60);
    }
  }

  @Test
  void aGarbledReadingIsRejected() {
    try (Driven driven = new Driven(folder)) {
      driven.send(new Observation(SERIES, time(0), 1, new Reading(Reading.Kind.BUCKET, 0, 0)));

      assertThat(driven.read("rejected", Rejected.class))
          .singleElement()
          .matches(rejected -> rejected.detail().contains("tailwatch.reading"));
    }
  }
}
