package dev.tailwatch.monitor.prepare;

import dev.tailwatch.state.Stored;
import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks in a series of changes for what spoils the forecasts of prices, and says it in words. */
public final class PriceChecks {
  private static final long DAY_MICROS = 86_400_000_000L;

  /**
   * Where two days in three are unchanged, one weekday shows so many by chance once in 500 series.
   */
  private static final int LEAST_FILLED = 20;

  private final @Stored(1) Standstill standstill = new Standstill();
  private @Stored(2) long lastMicros = Front.NONE;
  private @Stored(3) long repeated;

  /** For each day of the week, its rows if all were zero, and −1 once one was not. */
  private final @Stored(4) long[] unmoved = new long[DayOfWeek.values().length];

  /** Takes the next change. Returns a doubt that is new with it, or null. */
  @Nullable String add(long timeMicros, double change) {
    boolean repeats = timeMicros == lastMicros;
    boolean daily = lastMicros != Front.NONE && timeMicros - lastMicros > DAY_MICROS / 2;
    lastMicros = timeMicros;
    // The epoch began on a Thursday.
    int day = Math.floorMod(Math.floorDiv(timeMicros, DAY_MICROS) + 3, unmoved.length);
    boolean filled = false;
    if (change != 0) {
      unmoved[day] = -1;
    } else if (daily && unmoved[day] >= 0) {
      filled = ++unmoved[day] == LEAST_FILLED;
    }
    boolean stale = standstill.add(timeMicros, change);
    if (repeats && ++repeated == 1) {
      return ofRepeats();
    }
    return stale ? standstill.describe() : filled ? ofFilledDays() : null;
  }

  /** All that is in doubt so far, each without a full stop. */
  List<String> doubts() {
    return Stream.of(
            ofRepeats(), standstill.length() == 0 ? null : standstill.describe(), ofFilledDays())
        .filter(Objects::nonNull)
        .toList();
  }

  private @Nullable String ofRepeats() {
    return repeated == 0
        ? null
        : String.format(
            Locale.ROOT,
            "%,d %s the time of the one before, and counted as a further observation. To take such"
                + " a value as a correction, set repeats: replace",
            repeated,
            repeated == 1 ? "value had" : "values had");
  }

  private @Nullable String ofFilledDays() {
    List<String> days =
        IntStream.range(0, unmoved.length)
            .filter(day -> unmoved[day] >= LEAST_FILLED)
            .mapToObj(
                day -> DayOfWeek.of(day + 1).getDisplayName(TextStyle.FULL, Locale.ENGLISH) + "s")
            .toList();
    return days.isEmpty() || Arrays.stream(unmoved).allMatch(rows -> rows >= 0)
        ? null
        : "it never moves on "
            + String.join(" and ", days)
            + ", so its weekends look filled in. They count as days without risk, which makes the"
            + " levels too low for trading days; leave those rows out";
  }
}
