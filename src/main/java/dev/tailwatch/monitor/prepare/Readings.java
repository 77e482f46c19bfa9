package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Skip;
import dev.tailwatch.state.Stored;
import java.util.function.Consumer;

/**
 * Acts on what a source says of its values: drops a sample that came before, and turns a running
 * total into what it gained since the last reading. Events have no need of it.
 */
public final class Readings {
  private final @Stored(1) SeenTimes seen;
  private final boolean rateFollows;
  private final Consumer<Skip> skipped;
  private @Stored(2) Reading last = Reading.SAMPLE;
  private @Stored(3) long lastMicros;
  private @Stored(4) double lastTotal;

  /**
   * Begins one series.
   *
   * @param windowSize once it has had so many samples, it takes none from before them
   */
  public Readings(int windowSize, Transform transform, Consumer<Skip> skipped) {
    this.seen = new SeenTimes(windowSize);
    this.rateFollows = transform == Transform.RATE;
    this.skipped = skipped;
  }

  /** Whether nothing has come for this time yet. A repeat has been reported. */
  public boolean isNew(long timeMicros) {
    if (seen.add(timeMicros)) {
      return true;
    }
    skipped.accept(Skip.REPEATED);
    return false;
  }

  /** What to watch of a new reading; NaN for a total's first, and for one that was reported. */
  public double value(long timeMicros, double raw, Reading reading) {
    boolean counter = reading.kind() == Reading.Kind.COUNTER;
    if (!reading.isTotal() || (counter && rateFollows)) {
      return raw;
    }
    Reading before = last;
    long beforeMicros = lastMicros;
    double beforeTotal = lastTotal;
    last = reading;
    lastMicros = timeMicros;
    lastTotal = raw;
    if (before.kind() != reading.kind()) {
      return Double.NaN;
    }
    if (timeMicros <= beforeMicros) {
      return skip(Skip.NO_TIME_ELAPSED);
    }
    long start = reading.startMicros();
    boolean fell = counter ? raw < beforeTotal : reading.count() < before.count();
    if (start == before.startMicros() && !fell) {
      return counter
          ? rate(raw - beforeTotal, timeMicros - beforeMicros)
          : mean(raw - beforeTotal, reading.count() - before.count());
    }
    // Only a total that began after the reading before is known to hold nothing that was counted.
    if (start < beforeMicros || start >= timeMicros) {
      return skip(Skip.UNKNOWN_START);
    }
    return counter ? rate(raw, timeMicros - start) : mean(raw, reading.count());
  }

  private static double rate(double increase, long micros) {
    return increase / ((double) micros / 1e6);
  }

  private double mean(double sum, long count) {
    return count == 0 ? skip(Skip.EMPTY_INTERVAL) : sum / (double) count;
  }

  private double skip(Skip reason) {
    skipped.accept(reason);
    return Double.NaN;
  }
}
