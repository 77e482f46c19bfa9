package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Reading;
import dev.tailwatch.state.Stored;
import java.util.Arrays;

/**
 * Whether a metric is a counter, and on which side its incidents lie: by what its source declares,
 * or else by its name and by how its values behave. The verdict can change, since Prometheus sends
 * types a minute after the samples.
 */
public final class MetricType {
  /**
   * So many rises with no fall make a counter, and each fall counts against so many. Independent
   * values do that once in 17! series, and a random walk once in some 30,000.
   */
  private static final int RISES = 16;

  /**
   * The evidence that a counter's name gives, and the most there can be: three falls outweigh it.
   */
  private static final int SURE = 3 * RISES - 1;

  /** The least: a gauge that has often fallen may climb for a long time. */
  private static final int REFUTED = -256 * RISES;

  /** A fall to less than this share may be a counter's restart, and counts for nothing. */
  private static final double RESTART = 0.5;

  /** A share whose first so many values lie within a tenth of 1, or of 100, is one of successes. */
  private static final int FULL_VALUES = 8;

  /** So many first values are kept, so that a verdict that is soon corrected loses none. */
  private static final int FIRST_VALUES = 64;

  /** What the source says. */
  private enum Declared {
    NOTHING,
    GAUGE,
    COUNTER,
    /** A counter that reaches the transform as a rate already. */
    RATE,
    /** A quantile or a mean. */
    STATISTIC
  }

  private final MetricName name;
  private @Stored(1) Declared declared = Declared.NOTHING;
  private @Stored(2) int evidence;
  private @Stored(3) boolean rising;
  private @Stored(4) double previous = Double.NaN;

  /** Counts up to one more than {@link #FIRST_VALUES}. */
  private @Stored(5) int values;

  private @Stored(6) int fullValues;
  private @Stored(7) long[] firstTimes = {};
  private @Stored(8) double[] firstValues = {};

  public MetricType(String series) {
    name = MetricName.of(series);
    if (name.counter()) {
      presumeCounter();
    }
  }

  /** For a series that has been watched as a rate. */
  public void presumeCounter() {
    evidence = SURE;
    rising = true;
  }

  public void declare(Reading.Kind kind) {
    declared =
        switch (kind) {
          case EVENT, SAMPLE, TOP_BUCKET, END -> declared;
          case GAUGE_SAMPLE, LEVEL -> Declared.GAUGE;
          case COUNTER_SAMPLE -> Declared.COUNTER;
          case COUNTER, DELTA -> Declared.RATE;
          case SUM, MEAN, BUCKET, HISTOGRAM, DELTA_HISTOGRAM -> Declared.STATISTIC;
        };
  }

  /** Takes the next value, before any transform. */
  public void add(long timeMicros, double raw) {
    if (raw < 0) {
      evidence = REFUTED;
    } else if (raw > previous) {
      evidence = Math.min(SURE, evidence + 1);
    } else if (raw < RESTART * previous) {
      evidence = rising ? evidence : Math.min(0, evidence);
    } else if (raw < previous) {
      evidence = Math.max(REFUTED, evidence - RISES);
    }
    rising = evidence >= (rising ? 0 : RISES);
    previous = raw;
    if (values > FIRST_VALUES) {
      return;
    }
    if (values < FULL_VALUES && ((raw >= 0.9 && raw <= 1) || (raw >= 90 && raw <= 100))) {
      fullValues++;
    }
    int kept = ++values > FIRST_VALUES ? 0 : values;
    firstTimes = Arrays.copyOf(firstTimes, kept);
    firstValues = Arrays.copyOf(firstValues, kept);
    if (kept > 0) {
      firstTimes[kept - 1] = timeMicros;
      firstValues[kept - 1] = raw;
    }
  }

  /** Gives again all values before the newest, if they are still kept. */
  public void repeatEarlier(Stage to) {
    for (int i = 0; i < firstTimes.length - 1; i++) {
      to.accept(firstTimes[i], firstValues[i]);
    }
  }

  /** Whether its values are running totals. */
  public boolean isCounter() {
    return declared == Declared.NOTHING ? rising : declared == Declared.COUNTER;
  }

  /** Whether high values can be an incident, after a transform. */
  public boolean risesMatter(Transform transform) {
    return !name.health() || transform != Transform.NONE || !isLevel();
  }

  /** The same for low values. */
  public boolean fallsMatter(Transform transform) {
    if (transform == Transform.RATE || declared == Declared.RATE) {
      return !name.bad();
    }
    return isLevel()
        && (name.health() || name.traffic() || (fullValues == FULL_VALUES && !name.constant()));
  }

  private boolean isLevel() {
    return declared != Declared.RATE && declared != Declared.STATISTIC;
  }
}
