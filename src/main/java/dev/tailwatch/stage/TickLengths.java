package dev.tailwatch.stage;

import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** The lengths that a tick may be given by its members' pace. Each divides a day. */
final class TickLengths {
  static final long DAY = TimeUnit.DAYS.toMicros(1);

  private static final long[] ROUND =
      LongStream.concat(
              LongStream.iterate(1, micros -> micros < 1_000_000, micros -> 10 * micros)
                  .flatMap(micros -> LongStream.of(micros, 2 * micros, 5 * micros)),
              LongStream.of(
                      1, 2, 3, 5, 10, 15, 20, 30, 60, 120, 180, 300, 600, 900, 1200, 1800, 3600,
                      7200, 10_800, 14_400, 21_600, 43_200, 86_400)
                  .map(TimeUnit.SECONDS::toMicros))
          .toArray();

  private TickLengths() {}

  /** The shortest that is not much shorter than the pace, so that most members are in each tick. */
  static long of(long paceMicros) {
    return LongStream.of(ROUND)
        .filter(step -> step >= paceMicros - paceMicros / 10)
        .findFirst()
        .orElse(DAY);
  }

  /** The same, but it keeps a step that still suits the pace, so that it does not flap. */
  static long after(long stepMicros, long paceMicros) {
    return paceMicros > stepMicros / 2 && paceMicros < stepMicros + stepMicros / 4
        ? stepMicros
        : of(paceMicros);
  }
}
