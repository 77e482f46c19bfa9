package dev.tailwatch.service;

import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import dev.tailwatch.report.Timeline;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * The demo's seasonal series: a shop's requests, with two weeks of history. Wherever the demo runs,
 * it is 03:00 at the shop, and the traffic is about to jump to what is ordinary by day.
 */
final class DemoSeason {
  static final String NAME = "traffic.shop.requests";

  /** The default window then spans 42 hours, so the page shows the rhythm. */
  private static final Duration PACE = Duration.ofSeconds(30);

  private static final long HISTORY = Duration.ofDays(14).dividedBy(PACE);
  private static final long INCIDENT = Duration.ofMinutes(15).dividedBy(PACE);
  private static final ZonedDateTime NIGHT =
      ZonedDateTime.of(2024, 1, 1, 3, 0, 0, 0, ZoneOffset.UTC);
  private static final double LEVEL = 1000;

  /** An ordinary late morning, and over three times the night's. */
  private static final double INCIDENT_ACTIVITY = 1.1;

  private final DoubleSupplier noise = Model.parse("student:df=5,scale=30").stream(10);
  private final long incidentMicros;

  /** Counted from the start of the incident. */
  private long step = -HISTORY;

  /** The incident begins half a step after the given time. */
  DemoSeason(long nowMicros) {
    incidentMicros = nowMicros + Micros.of(PACE) / 2;
  }

  /** Makes every value that is due by the given time, and tells of what is staged. */
  void upTo(long nowMicros, Consumer<Observation> sink, Consumer<String> narration) {
    for (long time = due(); time <= nowMicros; step++, time = due()) {
      if (step == -HISTORY) {
        narration.accept(
            Timeline.staged(nowMicros, NAME, "two weeks of history, with a daily rhythm"));
      } else if (step == 0) {
        narration.accept(
            Timeline.staged(time, NAME, "daytime traffic, though it is night at the shop"));
      } else if (step == INCIDENT) {
        narration.accept(Timeline.staged(time, NAME, "back to normal"));
      }
      double activity =
          step >= 0 && step < INCIDENT
              ? INCIDENT_ACTIVITY
              : Rhythm.HUMPS.at(NIGHT.plusSeconds(step * PACE.toSeconds()));
      sink.accept(
          new Observation(
              NAME, time, NoiseKind.COUNTS.apply(LEVEL, activity, noise.getAsDouble())));
    }
  }

  private long due() {
    return incidentMicros + step * Micros.of(PACE);
  }
}
