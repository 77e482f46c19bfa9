package dev.tailwatch.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailwatch.baseline.Adjust;
import dev.tailwatch.baseline.SeasonSettings;
import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.evt.EstimatorSettings;
import dev.tailwatch.evt.Origin;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.prepare.BarSettings;
import dev.tailwatch.monitor.prepare.MetricName;
import dev.tailwatch.monitor.prepare.MetricType;
import dev.tailwatch.monitor.prepare.Repeats;
import dev.tailwatch.monitor.prepare.Transform;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one series is watched. A duration of zero switches its feature off.
 *
 * @param givenTransform null if none is set; a series for which one is has no type
 * @param givenTail null if none is set, so that a metric's type decides
 * @param horizon the forecasts are for the sum of so many observations
 * @param grace how long an observation is held back, in the series' own time, to be put in order
 * @param graceBuffer the most observations held back
 * @param maxGap the longest time across which a transform takes a step; null goes by the usual step
 * @param endAfter how long after its source marked its end the series' alerts resolve
 * @param expireAfter how long the series may go without data before it is forgotten
 */
public record SeriesSettings(
    @JsonProperty("transform") @Nullable Transform givenTransform,
    @JsonProperty("tail") @Nullable Tails givenTail,
    Types types,
    Origin origin,
    Adjust baseline,
    SeasonSettings season,
    WindowLimits window,
    Schedule estimate,
    EstimatorSettings estimators,
    int horizon,
    AlertSettings alerts,
    Duration grace,
    int graceBuffer,
    Repeats repeats,
    BarSettings bars,
    @Nullable Duration maxGap,
    Duration endAfter,
    Duration expireAfter) {

  public static final SeriesSettings DEFAULTS =
      new SeriesSettings(
          null,
          null,
          Types.AUTO,
          Origin.AUTO,
          Adjust.AUTO,
          SeasonSettings.DEFAULTS,
          new WindowLimits(5000, Duration.ZERO),
          new Schedule(250, Duration.ofSeconds(30)),
          EstimatorSettings.DEFAULTS,
          1,
          AlertSettings.DEFAULTS,
          Duration.ZERO,
          10_000,
          Repeats.KEEP,
          new BarSettings(Duration.ZERO, BarSettings.Aggregate.LAST),
          null,
          Duration.ofMinutes(2),
          Duration.ofDays(30));

  public SeriesSettings {
    requireBetween("horizon", horizon, 1, 250);
    // The buffer is stored as one record, which must stay under Kafka's usual 1 MB.
    requireBetween("grace_buffer", graceBuffer, 1, 50_000);
  }

  /** The transform of a series that has no type. */
  public Transform transform() {
    return transformFor(null);
  }

  /** The tails of a series that has no type. */
  public Tails tail() {
    return tailsFor(null, transform());
  }

  public boolean isWatched() {
    return givenTail != Tails.NONE;
  }

  /** What a series' name says of its type; null if that is not to be asked. */
  public @Nullable MetricType typeOf(String series) {
    return types == Types.ALWAYS || MetricName.isOfMetric(series) ? typeOfMetric(series) : null;
  }

  /** The same for a series whose source shows that it is a metric. */
  public @Nullable MetricType typeOfMetric(String series) {
    return allowsType() ? new MetricType(series) : null;
  }

  boolean allowsType() {
    return givenTransform == null && types != Types.NEVER;
  }

  public Transform transformFor(@Nullable MetricType type) {
    if (givenTransform != null) {
      return givenTransform;
    }
    // Nobody adds up running totals.
    return type != null && type.isCounter() && bars.aggregate() != BarSettings.Aggregate.SUM
        ? Transform.RATE
        : Transform.NONE;
  }

  public Tails tailsFor(@Nullable MetricType type, Transform transform) {
    if (givenTail != null) {
      return givenTail;
    }
    if (type == null || !type.fallsMatter(transform)) {
      return Tails.UPPER;
    }
    return type.risesMatter(transform) ? Tails.BOTH : Tails.LOWER;
  }

  /** These settings, for these tails of observations that are already in order and transformed. */
  public SeriesSettings forPrepared(Tails tails) {
    return untransformed(tails, Duration.ZERO, DEFAULTS.bars);
  }

  /** These settings for a series that only passes its raw values on. */
  public SeriesSettings unwatched() {
    return untransformed(Tails.NONE, grace, bars);
  }

  private SeriesSettings untransformed(Tails tails, Duration ownGrace, BarSettings ownBars) {
    return new SeriesSettings(
        Transform.NONE,
        tails,
        types,
        origin,
        baseline,
        season,
        window,
        estimate,
        estimators,
        horizon,
        alerts,
        ownGrace,
        graceBuffer,
        Repeats.KEEP,
        ownBars,
        maxGap,
        endAfter,
        expireAfter);
  }

  /** Which series have a type, which chooses their transform and, unless set, their tails. */
  public enum Types {
    /** Those from Prometheus or OpenTelemetry, and those that are named as metrics are. */
    AUTO,
    ALWAYS,
    NEVER
  }

  /** Which tails are watched. */
  public enum Tails {
    UPPER,
    LOWER,
    ABSOLUTE,
    BOTH,
    /** The series only gives its values to a book or an aggregate. */
    NONE;

    public List<Tail> tails() {
      return switch (this) {
        case BOTH -> List.of(Tail.UPPER, Tail.LOWER);
        case NONE -> List.of();
        default -> List.of(Tail.valueOf(name()));
      };
    }
  }

  /**
   * The window holds the last {@code size} observations that are within {@code maxAge} of the
   * newest.
   */
  public record WindowLimits(int size, Duration maxAge) {
    public WindowLimits {
      requireBetween("size", size, 100, 10_000_000);
    }
  }

  /**
   * An estimate comes {@code every} so many observations, or {@code after} new data waited so long.
   */
  public record Schedule(int every, Duration after) {
    public Schedule {
      requireBetween("every", every, 1, 10_000_000);
    }
  }

  private static void requireBetween(String key, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          key + " must be between " + least + " and " + most + ", not " + value);
    }
  }
}
