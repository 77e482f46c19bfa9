package dev.tailwatch.evt;

import dev.tailwatch.evt.sample.Peaks;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Successive estimates on a sliding window, mostly from its largest fifth.
 *
 * <p>What takes the whole window (origin, ρ̂, β̂, a k chosen from the data) is refreshed once a
 * window, and sooner when the window grows, shrinks or moves to another level. The result depends
 * only on the values and on the positions at which the state was advanced. Not thread-safe.
 */
public final class SlidingExtremes {
  /** How many values are probed for a move of the level, */
  @Tuned(low = 24, high = 96)
  private static final int PROBES = 48;

  /** in the newest part of the window, of this many parts. */
  @Tuned(low = 4, high = 16)
  private static final int PROBED_PARTS = 8;

  /** The level has moved if more than this share of them lie on one side of the old median. */
  @Tuned(low = 0.75, high = 0.95)
  private static final double MOVED_SHARE = 0.85;

  /** A move is looked for once one of this many parts of the window is new. */
  @Tuned(low = 5, high = 20)
  private static final int SETTLING_PARTS = 10;

  /** After a move, the next refresh comes this many times sooner. */
  @Tuned(low = 1, high = 6)
  private static final int UNSETTLED_SPEEDUP = 3;

  /** A window is refreshed when it has grown or shrunk by one of this many parts, */
  @Tuned(low = 3, high = 10)
  private static final int RESIZE_PARTS = 5;

  /** or when its count above the origin has fallen by this factor. */
  @Tuned(low = 1, high = 4)
  private static final int UNUSABLE_FALL = 2;

  /** Hysteresis applies if the last calibration saw at least this share of the window. */
  @Tuned(low = 0.5, high = 1)
  private static final double COMPARABLE_SHARE = 0.9;

  private final Origin origin;
  private final EstimatorSettings settings;
  private final int fingerprint;
  private final long seed;
  private @Stored(5) @Nullable Calibration calibration;
  private @Stored(2) long calibratedAt;
  private @Stored(6) boolean unsettled;
  private @Stored(1) int calibratedFor;

  /** This and the next two are the last estimate's {@link Choices}. */
  private @Stored(3) int wasLight;

  private @Stored(4) int runLength;

  private @Stored(7) boolean unproven;

  /** The window, as an estimate reads it. */
  public interface Source {
    /** The position of the newest value in the whole series. */
    long position();

    int size();

    /** The value at an index from 0, the oldest. */
    double value(int index);

    Peaks largest(int count);

    Peaks all();
  }

  /** Starts without state. The seed, with the position, drives any bootstrap. */
  public SlidingExtremes(Origin origin, EstimatorSettings settings, long seed) {
    this(origin, settings, seed, fingerprint(origin, settings));
  }

  private SlidingExtremes(Origin origin, EstimatorSettings settings, long seed, int fingerprint) {
    this.origin = origin;
    this.settings = settings;
    this.seed = seed;
    this.fingerprint = fingerprint;
    calibratedFor = fingerprint;
  }

  /** Estimates, and remembers what the next estimate builds on. */
  public Extremes advance(Source window) {
    int n = window.size();
    if (n < Extremes.LEAST_SIZE) {
      return new Extremes.TooFew(Extremes.LEAST_SIZE - n);
    }
    long age = window.position() - calibratedAt;
    Calibration known = calibration;
    if (known == null
        || age < 0
        || age >= known.size() / (unsettled ? UNSETTLED_SPEEDUP : 1)
        || Math.abs(n - known.size()) > n / RESIZE_PARTS) {
      unsettled = false;
      return refresh(window);
    }
    int calibratedK = Math.max(known.k(), known.extremalK());
    Peaks peaks = window.largest(GuardedFit.peaksNeeded(n, settings, calibratedK));
    boolean unusable = known.above(peaks) < known.above() / UNUSABLE_FALL;
    if (unusable
        || (age >= n / SETTLING_PARTS
            && (!known.fits(peaks) || hasMoved(window, known.median())))) {
      // The window may be only part of the way into the change, so look again soon.
      unsettled = true;
      return refresh(window);
    }
    return estimate(peaks, known, window.position());
  }

  /** As {@link #advance}, but from the whole window. Only the earlier choices carry over. */
  public Extremes renew(Source window) {
    return window.size() < Extremes.LEAST_SIZE ? advance(window) : refresh(window);
  }

  /** The median when the whole window was last read; NaN if it never was. */
  public double median() {
    return calibration == null ? Double.NaN : calibration.median();
  }

  /** State that was made under other settings is dropped. */
  @Stored.AfterLoad
  void fitSettings() {
    if (calibratedFor != fingerprint) {
      calibratedFor = fingerprint;
      calibration = null;
      keep(Choices.NONE);
    }
  }

  private Extremes refresh(Source window) {
    Peaks all = window.all();
    calibratedAt = window.position();
    // A much smaller window chose on less evidence than there is now.
    Calibration previous =
        calibration != null && calibration.size() >= COMPARABLE_SHARE * all.length()
            ? calibration
            : null;
    calibration = Calibration.of(all, origin, settings, seed + calibratedAt, previous);
    return estimate(all, calibration, calibratedAt);
  }

  private Extremes estimate(Peaks peaks, Calibration known, long position) {
    GuardedFit fit = GuardedFit.of(peaks, known, settings, seed + position, choices());
    keep(fit.choices());
    return fit.extremes();
  }

  private Choices choices() {
    return new Choices(wasLight, unproven, runLength);
  }

  private void keep(Choices choices) {
    wasLight = choices.lookedLight();
    unproven = choices.unproven();
    runLength = choices.runLength();
  }

  /** Whether the newest part of the window lies nearly all on one side of the old median. */
  private static boolean hasMoved(Source window, double median) {
    int n = window.size();
    int step = Math.max(1, n / PROBED_PARTS / PROBES);
    int above = 0;
    int below = 0;
    for (int i = 0; i < PROBES; i++) {
      double value = window.value(n - 1 - i * step);
      above += value > median ? 1 : 0;
      below += value < median ? 1 : 0;
    }
    return Math.max(above, below) > MOVED_SHARE * PROBES;
  }

  /** One in the same state, which goes its own way. */
  public SlidingExtremes copy() {
    SlidingExtremes copy = new SlidingExtremes(origin, settings, seed, fingerprint);
    copy.calibration = calibration;
    copy.calibratedAt = calibratedAt;
    copy.unsettled = unsettled;
    copy.keep(choices());
    return copy;
  }

  /** Of the settings that a calibration depends on; the same in every JVM. */
  private static int fingerprint(Origin origin, EstimatorSettings settings) {
    return Arrays.asList(
            origin,
            settings.tailIndex(),
            settings.extremalIndex(),
            settings.also(),
            settings.k(),
            settings.extremalK(),
            settings.runLength(),
            settings.delta(),
            settings.order(),
            settings.portQuantile(),
            settings.interval())
        .toString()
        .hashCode();
  }
}
