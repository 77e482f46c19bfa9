package dev.tailwatch.service;

import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.process.Model;
import dev.tailwatch.report.Timeline;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * The demo's group: the series of a payments service, which rise and fall with its load. Soon after
 * the start its database slows down, and takes other series with it.
 */
public final class DemoGroup {
  /**
   * The value of the setting {@code groups}. A first tick waits twice the wait, so that is short.
   */
  public static final String SETTING = "[{by: [service], wait: 2s}]";

  static final String NAME = "{service=payments}";

  private static final Duration PACE = Duration.ofSeconds(5);
  private static final long HISTORY = Duration.ofHours(12).dividedBy(PACE);
  private static final long INCIDENT = Duration.ofMinutes(3).dividedBy(PACE);
  private static final Duration BEGINS_AFTER = Duration.ofSeconds(10);

  /** In the incident it is {@code factor} times its usual. */
  private record Member(String metric, double level, double factor) {}

  private static final List<Member> MEMBERS =
      List.of(
          new Member("db_wait_ms", 12, 6),
          new Member("queue_length", 40, 3),
          new Member("latency_ms", 150, 2.5),
          new Member("timeouts", 8, 4),
          new Member("cpu_percent", 35, 1),
          new Member("requests", 900, 1));

  private final DoubleSupplier noise = Model.parse("student:df=8,scale=0.04").stream(11);
  private final long incidentMicros;

  /** Counted from the start of the incident. */
  private long step = -HISTORY;

  DemoGroup(long nowMicros) {
    incidentMicros = nowMicros + Micros.of(BEGINS_AFTER);
  }

  /** Makes every value that is due by the given time, and tells of what is staged. */
  void upTo(long nowMicros, Consumer<Observation> sink, Consumer<String> narration) {
    for (long time = due(); time <= nowMicros; step++, time = due()) {
      if (step == 0 || step == INCIDENT) {
        String story =
            step == 0 ? "its database slows down, and requests pile up" : "back to normal";
        narration.accept(Timeline.staged(time, NAME, story));
      }
      double load = noise.getAsDouble();
      for (Member member : MEMBERS) {
        double factor = step >= 0 && step < INCIDENT ? member.factor : 1;
        double value = factor * member.level * Math.exp(load + noise.getAsDouble());
        sink.accept(new Observation(member.metric + NAME, time, value));
      }
    }
  }

  private long due() {
    return incidentMicros + step * Micros.of(PACE);
  }
}
