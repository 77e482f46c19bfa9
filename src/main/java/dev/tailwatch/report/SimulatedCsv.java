package dev.tailwatch.report;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A simulated series as CSV. */
public final class SimulatedCsv {
  private static final int BATCH_CHARS = 1 << 16;

  /** When each value comes, and what the season makes of it. */
  public record Clock(
      ZonedDateTime start, Duration pace, Rhythm season, NoiseKind noise, double level) {
    ZonedDateTime time(long position) {
      return start.plus(Duration.ofMillis(Math.multiplyExact(pace.toMillis(), position)));
    }

    double value(ZonedDateTime time, double modelled) {
      return noise.apply(level, season.at(time), modelled);
    }
  }

  private SimulatedCsv() {}

  /** Writes n values, with times if there is a clock. Returns false if nobody reads on. */
  public static boolean write(
      DoubleSupplier values, long n, @Nullable Clock clock, PrintWriter out) {
    StringBuilder batch = new StringBuilder(clock == null ? "value\n" : "time,value\n");
    for (long i = 0; i < n; i++) {
      double value = values.getAsDouble();
      if (clock != null) {
        ZonedDateTime time = clock.time(i);
        value = clock.value(time, value);
        DateTimeFormatter.ISO_OFFSET_DATE_TIME.formatTo(time, batch);
        batch.append(',');
      }
      if (!Double.isFinite(value)) {
        throw new BadInputException("value " + (i + 1) + " overflows; use a smaller scale");
      }
      if (value == Math.rint(value) && Math.abs(value) < 1e15) {
        batch.append((long) value).append('\n');
      } else {
        batch.append(NumberOutput.toString(value, true)).append('\n');
      }
      if (batch.length() >= BATCH_CHARS || i == n - 1) {
        out.append(batch);
        batch.setLength(0);
        if (out.checkError()) {
          return false;
        }
      }
    }
    return true;
  }
}
