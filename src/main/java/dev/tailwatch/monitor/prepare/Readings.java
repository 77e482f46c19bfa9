package dev.tailwatch.monitor.prepare;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Skip;
import dev.tailwatch.state.Stored;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what a source says of its values: drops one that came before, and turns running totals
 * and histograms into what they tell of each interval. Events have no need of it.
 */
public final class Readings {
  /** A retry is known among so many points, where the order of times cannot show it. */
  private static final int RECENT_POINTS = 16;

  /** A histogram that comes both whole and in buckets is read whole, until that stops so long. */
  private static final long WHOLE_MICROS = 600_000_000;

  /** Hears what comes of the readings. */
  public interface Listener {
    /** Something new has come for this time, whether or not a value follows. */
    default void arrived(long timeMicros) {}

    /** A value to watch. */
    void value(long timeMicros, double value);

    /** The histogram of one interval, before its quantile is taken. */
    default void histogram(long timeMicros, Reading interval) {}

    /** An interval had too few requests for a value, which count towards the next. */
    default void pooled(long timeMicros) {}

    void skipped(Skip reason);
  }

  private final @Stored(1) SeenTimes seen;
  private final boolean rateFollows;
  private final Listener out;

  /** The last running total. */
  private @Stored(2) Reading last = Reading.SAMPLE;

  private @Stored(3) long lastMicros;
  private @Stored(4) double lastTotal;
  private @Stored(5) long arrivedMicros = Front.NONE;

  /** Hashes of the latest points' times and values, newest first. */
  private @Stored(6) long[] points = {};

  private @Stored(7) @Nullable Scrapes scrapes;
  private @Stored(8) @Nullable Intervals intervals;
  private @Stored(9) @Nullable Deltas deltas;

  /** Whether it is a histogram's count, whose repeats are to be expected. */
  private @Stored(10) boolean comesTwice;

  /**
   * Begins one series.
   *
   * @param windowSize once it has had so many samples, it takes none from before them
   * @param transform the one that the settings name
   */
  public Readings(int windowSize, Transform transform, Listener out) {
    this.seen = new SeenTimes(windowSize);
    this.rateFollows = transform == Transform.RATE;
    this.out = out;
  }

  public void add(long timeMicros, double raw, Reading reading) {
    switch (reading.kind()) {
      case EVENT, SAMPLE, GAUGE_SAMPLE, COUNTER_SAMPLE, TOP_BUCKET, COUNTER, SUM, HISTOGRAM -> {
        comesTwice |= reading.kind() == Reading.Kind.TOP_BUCKET;
        if ((reading.kind() == Reading.Kind.EVENT && !comesTwice) || seen.add(timeMicros)) {
          take(timeMicros, raw, reading);
        } else if (!comesTwice) {
          out.skipped(Skip.REPEATED);
        }
      }
      case LEVEL, DELTA, MEAN, DELTA_HISTOGRAM -> {
        if (isNewPoint(timeMicros, raw, reading)) {
          take(timeMicros, raw, reading);
        } else {
          out.skipped(Skip.REPEATED);
        }
      }
      case BUCKET -> bucket(timeMicros, reading);
      case END -> deltas = null;
    }
  }

  /** The time of the latest reading that was no repeat. */
  public long arrivedMicros() {
    return arrivedMicros;
  }

  /** After how long a silence {@link #quietFor} has a value; {@link Long#MAX_VALUE} for never. */
  public long dueMicros() {
    return deltas == null ? Long.MAX_VALUE : deltas.dueMicros();
  }

  /** Hears that nothing has come for so long, and tells whether the sender must now be gone. */
  public boolean quietFor(long micros) {
    return deltas != null && deltas.quietFor(micros, out::value);
  }

  private boolean isNewPoint(long timeMicros, double raw, Reading reading) {
    long content =
        reading.hasValue() ? Double.doubleToLongBits(raw) : histogram(reading).hashCode();
    long hash = (timeMicros * 0x9E37_79B9_7F4A_7C15L + reading.startMicros()) * 31 + content;
    for (long point : points) {
      if (point == hash) {
        return false;
      }
    }
    points = points.length < RECENT_POINTS ? Arrays.copyOf(points, points.length + 1) : points;
    System.arraycopy(points, 0, points, 1, points.length - 1);
    points[0] = hash;
    return true;
  }

  private void take(long timeMicros, double raw, Reading reading) {
    arrivedMicros = timeMicros;
    out.arrived(timeMicros);
    switch (reading.kind()) {
      case COUNTER -> {
        if (rateFollows) {
          out.value(timeMicros, raw);
        } else {
          total(timeMicros, raw, reading);
        }
      }
      case SUM -> total(timeMicros, raw, reading);
      case MEAN -> mean(timeMicros, raw, reading.count());
      case DELTA -> {
        deltas = deltas == null ? new Deltas() : deltas;
        deltas.add(reading.startMicros(), timeMicros, raw, out::value);
      }
      case BUCKET, HISTOGRAM -> totals(timeMicros, reading);
      case DELTA_HISTOGRAM -> quantile(timeMicros, histogram(reading), reading.quantile());
      default -> out.value(timeMicros, raw);
    }
  }

  private void total(long timeMicros, double raw, Reading reading) {
    Reading before = last;
    long beforeMicros = lastMicros;
    double beforeTotal = lastTotal;
    lastTotal = raw;
    if (!follows(timeMicros, reading)) {
      return;
    }
    boolean counter = reading.kind() == Reading.Kind.COUNTER;
    long start = reading.startMicros();
    boolean fell = counter ? raw < beforeTotal : reading.count() < before.count();
    boolean goesOn = start == before.startMicros() && !fell;
    // Only a total that began after the reading before is known to hold nothing that was counted.
    if (!goesOn && (start < beforeMicros || start >= timeMicros)) {
      out.skipped(Skip.UNKNOWN_START);
      return;
    }
    double gain = goesOn ? raw - beforeTotal : raw;
    long count = reading.count() - (goesOn ? before.count() : 0);
    if (counter) {
      out.value(timeMicros, gain / ((double) (timeMicros - (goesOn ? beforeMicros : start)) / 1e6));
    } else if (count == 0) {
      out.skipped(Skip.EMPTY_INTERVAL);
    } else {
      mean(timeMicros, gain / (double) count, count);
    }
  }

  /** Makes a running total the last, and tells whether it can be compared with the one before. */
  private boolean follows(long timeMicros, Reading reading) {
    boolean alike = last.kind() == reading.kind();
    boolean later = timeMicros > lastMicros;
    last = reading;
    lastMicros = timeMicros;
    if (alike && !later) {
      out.skipped(Skip.NO_TIME_ELAPSED);
    }
    return alike && later;
  }

  private void bucket(long timeMicros, Reading reading) {
    if (last.kind() == Reading.Kind.HISTOGRAM && Math.abs(timeMicros - lastMicros) < WHOLE_MICROS) {
      return;
    }
    if (!seen.lacks(timeMicros)) {
      out.skipped(Skip.REPEATED);
      return;
    }
    scrapes = scrapes == null ? new Scrapes() : scrapes;
    scrapes.add(
        timeMicros,
        histogram(reading).top(),
        histogram(reading).count(),
        (time, all, sameBounds) -> {
          if (seen.add(time)) {
            last = sameBounds ? last : Reading.SAMPLE;
            take(time, 0, new Reading(reading.kind(), 0, 0, reading.quantile(), all));
          }
        });
  }

  private void totals(long timeMicros, Reading reading) {
    Reading before = last;
    long beforeMicros = lastMicros;
    if (!follows(timeMicros, reading)) {
      return;
    }
    long start = reading.startMicros();
    Histogram gain =
        start == before.startMicros() ? histogram(reading).since(histogram(before)) : null;
    // Prometheus gives no start. Then a count that fell is a restart, as it is to Prometheus.
    boolean restarted = start == 0 ? before.startMicros() == 0 : start >= beforeMicros;
    if (gain == null && !restarted) {
      out.skipped(Skip.UNKNOWN_START);
    } else {
      quantile(timeMicros, gain == null ? histogram(reading) : gain, reading.quantile());
    }
  }

  private void quantile(long timeMicros, Histogram interval, double share) {
    out.histogram(timeMicros, new Reading(Reading.Kind.DELTA_HISTOGRAM, 0, 0, share, interval));
    double value = interval.count() == 0 ? Double.NaN : intervals().quantile(interval, share);
    if (Double.isNaN(value)) {
      out.pooled(timeMicros);
    } else {
      out.value(timeMicros, value);
    }
  }

  private void mean(long timeMicros, double mean, long count) {
    out.value(timeMicros, intervals().mean(mean, (double) count));
  }

  private Intervals intervals() {
    intervals = intervals == null ? new Intervals() : intervals;
    return intervals;
  }

  private static Histogram histogram(Reading reading) {
    return requireNonNull(reading.histogram());
  }
}
