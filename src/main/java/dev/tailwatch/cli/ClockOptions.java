package dev.tailwatch.cli;

import dev.tailwatch.config.Scalars;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import dev.tailwatch.report.SimulatedCsv.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a simulated series a clock and a season. */
final class ClockOptions {
  private static final int LAST_YEAR = 9999;

  @Option(
      names = "--pace",
      paramLabel = "SPAN",
      description = "The time between values, such as 2ms, 10s or 1h (default: 1m).")
  private @Nullable String pace;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description =
          "The first time, such as 2024-03-05 or 2024-03-05T19:55 (default: 2024-01-01, a Monday).")
  private @Nullable String start;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Whose clock the season follows, such as Europe/Berlin (default: UTC).")
  private @Nullable String timeZone;

  @Option(
      names = "--season",
      paramLabel = "SHAPE",
      description = "The shape of the day: ${COMPLETION-CANDIDATES} (default: none).")
  private @Nullable Rhythm season;

  @Option(
      names = "--noise",
      paramLabel = "KIND",
      description =
          "How the model's values meet the season: ${COMPLETION-CANDIDATES} (default: multiplies).")
  private @Nullable NoiseKind noise;

  @Option(
      names = "--level",
      paramLabel = "L",
      description = "The level that the season moves, and the values lie around (default: 0).")
  private @Nullable Double level;

  /** The clock for so many values; null if no flag asks for one. */
  @Nullable Clock clock(long n) {
    if (Stream.of(pace, start, timeZone, season, noise, level).allMatch(Objects::isNull)) {
      return null;
    }
    Clock clock =
        new Clock(
            start(),
            span("--pace", Objects.requireNonNullElse(pace, "1m"), ""),
            Objects.requireNonNullElse(season, Rhythm.NONE),
            Objects.requireNonNullElse(noise, NoiseKind.MULTIPLIES),
            Objects.requireNonNullElse(level, 0.0));
    if (clock.pace().isZero()) {
      throw new BadInputException("--pace must be at least 1ms, not " + pace);
    }
    if (!Double.isFinite(clock.level())) {
      throw new BadInputException("--level must be a finite number, not " + level);
    }
    if (level == null && clock.season() != Rhythm.NONE && clock.noise() != NoiseKind.MULTIPLIES) {
      throw new BadInputException(
          "--noise " + noise + " needs a --level for the season to move, such as --level 1000");
    }
    ZonedDateTime end = LocalDate.of(LAST_YEAR + 1, 1, 1).atStartOfDay(clock.start().getZone());
    if (clock.start().getYear() < 1
        || !clock.start().isBefore(end)
        || n - 1 > Duration.between(clock.start(), end).minusMillis(1).dividedBy(clock.pace())) {
      throw new BadInputException(
          "times must lie in the years 1 to " + LAST_YEAR + "; change --start, --pace or --n");
    }
    return clock;
  }

  /** The span that an option gives; {@code otherwise} ends the message if it is none. */
  static Duration span(String option, String text, String otherwise) {
    try {
      return Scalars.duration(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(option + " " + e.getMessage() + otherwise, e);
    }
  }

  private ZonedDateTime start() {
    ZoneId zone = zone();
    String text = Objects.requireNonNullElse(start, "2024-01-01").strip().replace(' ', 'T');
    try {
      if (!text.contains("T")) {
        return LocalDate.parse(text).atStartOfDay(zone);
      }
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(text, ZonedDateTime::from, LocalDateTime::from);
      return time instanceof ZonedDateTime zoned
          ? zoned.withZoneSameInstant(zone)
          : LocalDateTime.from(time).atZone(zone);
    } catch (DateTimeException e) {
      throw new BadInputException(
          "--start must be a time such as 2024-03-05 or 2024-03-05T19:55, not \"" + start + "\"",
          e);
    }
  }

  private ZoneId zone() {
    try {
      return ZoneId.of(Objects.requireNonNullElse(timeZone, "UTC"));
    } catch (DateTimeException e) {
      throw new BadInputException(
          "--time-zone must be a zone such as UTC, Europe/Berlin or +05:30, not \""
              + timeZone
              + "\"",
          e);
    }
  }
}
