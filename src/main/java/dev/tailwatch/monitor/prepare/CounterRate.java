package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.prepare.Steps.Step;
import dev.tailwatch.state.Stored;
import java.util.function.Consumer;

/**
 * A counter's increase per second.
 *
 * <p>When two readings do not fit together, by their times or their counts, only the next can show
 * which was wrong. So the one that is not built on is kept as a spare.
 */
final class CounterRate {
  /** A fall to this share of the count is a restart, whatever rate that makes. */
  private static final double SURELY_RESTARTED = 0.01;

  /**
   * A fall that leaves this share of the count is one only if the rate stays within its recent
   * peak.
   */
  private static final double SLIGHT = 0.9;

  /**
   * In between, it is one if the rate stays under so many times the recent peak. The three are
   * round numbers, and lean towards skipping, which costs one value where a false restart raises an
   * alert.
   */
  private static final double BELIEVABLE = 10;

  /** The peak halves in about 700 readings. */
  private static final double PEAK_DECAY = 0.999;

  /** What the spare reading is. */
  private enum Spare {
    NONE,
    /** Behind in time: a late one, or the one before a gap. */
    EARLIER,
    /** One that fell without a restart. */
    FALLEN,
    /** The one before a restart. */
    BEFORE_RESTART
  }

  private final Consumer<Skip> skipped;
  private @Stored(1) double count = Double.NaN;
  private @Stored(2) long micros;
  private @Stored(3) Spare spare = Spare.NONE;
  private @Stored(4) double spareCount;
  private @Stored(5) long spareMicros;
  private @Stored(6) double lastRate;
  private @Stored(7) double peak = Double.NaN;

  CounterRate(Consumer<Skip> skipped) {
    this.skipped = skipped;
  }

  /** NaN for the first reading, and for one that was reported as skipped. */
  double next(Step step, long timeMicros, double reading) {
    if (Double.isNaN(count)) {
      buildOn(timeMicros, reading);
      return Double.NaN;
    }
    if (step == Step.LATE) {
      keep(Spare.EARLIER, timeMicros, reading);
      return skip(Skip.NO_TIME_ELAPSED);
    }
    if (step == Step.GAP || step == Step.RESUMED) {
      keep(Spare.EARLIER, micros, count);
      buildOn(timeMicros, reading);
      return skip(Skip.GAP);
    }
    if (step != Step.EQUAL && spareFits(step, timeMicros, reading)) {
      buildOn(spareMicros, spareCount);
    }
    if (step == Step.EQUAL || timeMicros <= micros) {
      return skip(Skip.NO_TIME_ELAPSED);
    }
    double rate = rate(micros, reading < count ? 0 : count, timeMicros, reading);
    if (reading < count && !restarted(reading, rate)) {
      // Of two falls in a row the first is built on, so that a lasting one cannot hold the rate up.
      if (spare == Spare.FALLEN) {
        buildOn(spareMicros, spareCount);
      }
      keep(Spare.FALLEN, timeMicros, reading);
      return skip(Skip.COUNTER_FELL);
    }
    keep(reading < count ? Spare.BEFORE_RESTART : Spare.NONE, micros, count);
    buildOn(timeMicros, reading);
    if (!Double.isFinite(rate)) {
      return skip(Skip.NOT_FINITE);
    }
    lastRate = rate;
    peak = Double.isNaN(peak) ? rate : Math.max(rate, peak * PEAK_DECAY);
    return rate;
  }

  /** Whether a reading goes on from the spare rather than from the one that was built on. */
  private boolean spareFits(Step step, long timeMicros, double reading) {
    double direct = rate(micros, count, timeMicros, reading);
    double fromSpare = rate(spareMicros, spareCount, timeMicros, reading);
    return switch (spare) {
      case NONE -> false;
      case EARLIER -> step == Step.SET_BACK;
      case FALLEN ->
          fromSpare >= 0
              && (direct < 0 || Math.abs(fromSpare - lastRate) < Math.abs(direct - lastRate));
      // A failed read often gives a zero, after which the whole count would seem to be new.
      case BEFORE_RESTART -> fromSpare >= 0 && direct > BELIEVABLE * peak;
    };
  }

  private boolean restarted(double reading, double rate) {
    return reading <= SURELY_RESTARTED * count
        || (reading < SLIGHT * count
            ? Double.isNaN(peak) || rate <= BELIEVABLE * peak
            : rate <= peak);
  }

  private static double rate(long fromMicros, double from, long toMicros, double to) {
    return (to - from) / ((double) (toMicros - fromMicros) / 1e6);
  }

  /** Makes a reading the one from which the next rate is measured. */
  private void buildOn(long timeMicros, double reading) {
    micros = timeMicros;
    count = reading;
  }

  private void keep(Spare kind, long timeMicros, double reading) {
    spare = kind;
    spareMicros = timeMicros;
    spareCount = reading;
  }

  private double skip(Skip reason) {
    skipped.accept(reason);
    return Double.NaN;
  }
}
