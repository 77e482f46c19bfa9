package dev.tailwatch.window;

import dev.tailwatch.state.Stored;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * How fast a series comes.
 *
 * @param spacingMicros the usual time from one observation to the next; above 0
 * @param hasClock false if the times are only row numbers, which a file without times gets
 */
public record Pace(@Stored(1) double spacingMicros, @Stored(2) boolean hasClock) {
  private static final int STRETCHES = 5;
  private static final double SECOND = 1e6;

  /** That of a series without observations. */
  public static final Pace UNKNOWN = new Pace(SECOND, false);

  /** Row N is given the time N seconds after the epoch. This is the year 1973. */
  private static final double LAST_ROW = 1e8 * SECOND;

  /** A series has one row in so many at least. Further apart, early times are taken as real. */
  private static final int MOST_INTERLEAVED = 10;

  /** For observations that all carry one time. */
  private static final double BATCH_SPACING = 1000;

  /**
   * From the times of n observations, at least one, oldest first. It is the median over five
   * stretches, so a gap or a wrong time does not move it.
   */
  public static Pace of(IntToLongFunction timeMicros, int n) {
    int stride = Math.max(1, (n - 1) / STRETCHES);
    double[] spacings = new double[Math.min(STRETCHES, n - 1)];
    for (int i = 0; i < spacings.length; i++) {
      int end = n - 1 - i * stride;
      spacings[i] =
          ((double) timeMicros.applyAsLong(end) - (double) timeMicros.applyAsLong(end - stride))
              / stride;
    }
    Arrays.sort(spacings);
    double spacing = n == 1 ? SECOND : spacings[spacings.length / 2];
    if (spacing <= 0) {
      spacing = Math.max(0, Arrays.stream(spacings).sum() / spacings.length);
    }
    long newest = timeMicros.applyAsLong(n - 1);
    boolean numbered =
        newest >= 0
            && newest < LAST_ROW
            && spacing >= SECOND
            && spacing < MOST_INTERLEAVED * SECOND;
    return new Pace(spacing > 0 ? spacing : BATCH_SPACING, !numbered);
  }

  /** How many observations come in a span. */
  public double observationsIn(Duration span) {
    return span.toMillis() * 1000.0 / spacingMicros;
  }
}
