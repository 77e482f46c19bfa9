package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Micros;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Skip;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What became of a series' values: how many were skipped, and how new the rest are. */
public final class Intake {
  private record Count(@Stored(1) Skip reason, @Stored(2) long values) {}

  private final @Stored(3) List<Count> skipped = new ArrayList<>(0);
  private @Stored(1) long lastMicros = Front.NONE;

  /**
   * The later of the last two times, so that one late value does not make the series look stale.
   */
  private @Stored(2) long newestMicros = Front.NONE;

  /** Counts a skipped value, and tells whether it is the first for that reason. */
  public boolean skip(Skip reason) {
    for (int i = 0; i < skipped.size(); i++) {
      if (skipped.get(i).reason == reason) {
        skipped.set(i, new Count(reason, skipped.get(i).values + 1));
        return false;
      }
    }
    return skipped.add(new Count(reason, 1));
  }

  public void observed(long timeMicros) {
    newestMicros = Math.max(lastMicros, timeMicros);
    lastMicros = timeMicros;
  }

  /** How many values were skipped for each reason that has come up. */
  public Map<Skip, Long> skipped() {
    if (skipped.isEmpty()) {
      return Map.of();
    }
    Map<Skip, Long> counts = new EnumMap<>(Skip.class);
    skipped.forEach(count -> counts.put(count.reason, count.values));
    return Collections.unmodifiableMap(counts);
  }

  /** A tail's summary, with what is known here. */
  public SeriesSummary complete(SeriesSummary summary) {
    return summary.with(
        skipped(),
        newestMicros == Front.NONE ? summary.lastObservation() : Micros.toInstant(newestMicros));
  }
}
