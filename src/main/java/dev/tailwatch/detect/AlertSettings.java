package dev.tailwatch.detect;

import dev.tailwatch.window.Pace;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When a series alerts.
 *
 * @param falseAlarmsPerMillion the budget for each kind of shift, per million observations of a
 *     series in which nothing changes; null to go by the clock
 * @param acceptAfter how many observations a change must last to become the new baseline; null for
 *     5000, which for a shift is at most a year and for an incident by the clock 18 hours
 * @param hysteresis how far back inside a limit the index must come to resolve its alert; for a
 *     limit on risk, as a share of it
 */
public record AlertSettings(
    @Nullable Double falseAlarmsPerMillion,
    @Nullable Integer acceptAfter,
    double hysteresis,
    TailHeaviness tailHeaviness,
    Clustering clustering,
    TailLevel tailLevel,
    ExtremeEvent extremeEvent,
    NoData noData,
    RiskLimit valueAtRisk,
    RiskLimit expectedShortfall,
    Loss loss,
    Breach breach) {

  public static final AlertSettings DEFAULTS =
      new AlertSettings(
          null,
          null,
          0.05,
          TailHeaviness.DEFAULTS,
          Clustering.DEFAULTS,
          TailLevel.DEFAULTS,
          ExtremeEvent.DEFAULTS,
          NoData.DEFAULTS,
          new RiskLimit(null, 0.01),
          new RiskLimit(null, 0.025),
          new Loss(null),
          new Breach(false, 0.01));

  private static final int ACCEPT_AFTER = 5000;
  private static final Duration ACCEPT_TIME = Duration.ofHours(18);

  /** For series that are slower than one value in 20 minutes. */
  private static final int LEAST_EVENT_ACCEPT_AFTER = 50;

  private static final Duration LONGEST_SHIFT = Duration.ofDays(365);

  /** For series that are slower than daily closes. It is a year of those. */
  private static final int LEAST_ACCEPT_AFTER = 250;

  private static final double SHIFT_PERIOD = 1e6;

  /** So the three kinds of shift share one false alert a month. */
  private static final Duration QUARTER = Duration.ofDays(90);

  private static final Duration DECADE = Duration.ofDays(3652);

  /**
   * The shortest that can be set, and that of series slower than daily closes: ten years of those.
   */
  public static final double LEAST_SHIFT_PERIOD = 2500;

  public AlertSettings {
    if (falseAlarmsPerMillion != null) {
      requireWithin(
          "false_alarms_per_million", falseAlarmsPerMillion, 0.01, 1e6 / LEAST_SHIFT_PERIOD);
    }
    if (acceptAfter != null) {
      requireWithin("accept_after", acceptAfter, 1000, 15_000);
    }
    requireWithin("hysteresis", hysteresis, 0, 0.5);
  }

  /**
   * The observations in which each kind of shift may alert once for nothing. By default they are a
   * million, or by the clock at least a quarter and at most ten years.
   */
  public double shiftPeriod(Pace pace) {
    if (falseAlarmsPerMillion != null) {
      return 1e6 / falseAlarmsPerMillion;
    }
    if (!pace.hasClock()) {
      return SHIFT_PERIOD;
    }
    double longest = Math.max(LEAST_SHIFT_PERIOD, pace.observationsIn(DECADE));
    return Math.min(longest, Math.max(SHIFT_PERIOD, pace.observationsIn(QUARTER)));
  }

  /** In observations. */
  public int shiftAcceptAfter(Pace pace) {
    if (acceptAfter != null) {
      return acceptAfter;
    }
    double longest = Math.max(LEAST_ACCEPT_AFTER, pace.observationsIn(LONGEST_SHIFT));
    // In whole panes, so that a few holidays do not add one.
    return (int) Math.min(ACCEPT_AFTER, Pane.SIZE * Math.rint(longest / Pane.SIZE));
  }

  /** In observations. */
  public double eventAcceptAfter(Pace pace) {
    if (acceptAfter != null) {
      return acceptAfter;
    }
    return pace.hasClock()
        ? Math.max(LEAST_EVENT_ACCEPT_AFTER, pace.observationsIn(ACCEPT_TIME))
        : ACCEPT_AFTER;
  }

  /** Whether the kind of alert that follows a measure is switched on. */
  public boolean watches(Measure measure) {
    return switch (measure) {
      case HEAVINESS -> tailHeaviness.enabled();
      case CLUSTERING -> clustering.enabled();
      case LEVEL -> tailLevel.enabled();
    };
  }

  /**
   * Alerts on the tail index γ.
   *
   * @param minChange the least change of γ that is worth an alert
   * @param above a plain limit on the headline γ
   */
  public record TailHeaviness(boolean enabled, double minChange, @Nullable Double above) {
    public static final TailHeaviness DEFAULTS = new TailHeaviness(true, 0.05, null);

    public TailHeaviness {
      requireWithin("min_change", minChange, 0, 10);
      if (above != null) {
        requireWithin("above", above, 0, 10);
      }
    }
  }

  /**
   * Alerts on the extremal index θ.
   *
   * @param minChange the least change of θ that is worth an alert
   * @param below a plain limit on the headline θ
   */
  public record Clustering(boolean enabled, double minChange, @Nullable Double below) {
    public static final Clustering DEFAULTS = new Clustering(true, 0.05, null);

    public Clustering {
      requireWithin("min_change", minChange, 0, 1);
      if (below != null) {
        requireWithin("below", below, 0, 1);
      }
    }
  }

  /** The probabilities of the forecast levels that are watched. */
  public List<Double> watchedProbabilities() {
    return Stream.of(
            valueAtRisk.above() == null ? null : valueAtRisk.probability(),
            expectedShortfall.above() == null ? null : expectedShortfall.probability(),
            breach.enabled() ? breach.probability() : null)
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Alerts while a forecast figure is over a limit.
   *
   * @param above a size in the series' unit, which is positive for the lower tail too
   */
  public record RiskLimit(@Nullable Double above, double probability) {
    public RiskLimit {
      requireSize(above);
      requireChance(probability);
    }
  }

  /** Alerts on each observation that is over a limit, which is a size as in {@link RiskLimit}. */
  public record Loss(@Nullable Double above) {
    public Loss {
      requireSize(above);
    }
  }

  /** Alerts on each observation that passes the level forecast for it. */
  public record Breach(boolean enabled, double probability) {
    public Breach {
      requireChance(probability);
    }
  }

  private static void requireSize(@Nullable Double above) {
    if (above != null && !(above > 0 && Double.isFinite(above))) {
      throw new IllegalArgumentException(
          "above is a size, so it must be above 0 for losses too, not " + plain(above));
    }
  }

  private static void requireChance(double probability) {
    if (!(probability > 0 && probability <= 0.1)) {
      throw new IllegalArgumentException(
          "probability must be above 0 and at most 0.1, such as 0.01 for the 99% level, not "
              + plain(probability));
    }
  }

  /**
   * Alerts on silence.
   *
   * @param after the longest pause that is no silence; null learns it from the series
   */
  public record NoData(boolean enabled, @Nullable Duration after) {
    public static final NoData DEFAULTS = new NoData(false, null);

    public NoData {
      if (after != null && after.toSeconds() < 1) {
        throw new IllegalArgumentException("after must be at least 1s, or empty to learn it");
      }
    }
  }

  /**
   * Alerts on the high quantiles.
   *
   * @param minRatio the least factor by which their distance from the usual median must change
   */
  public record TailLevel(boolean enabled, double minRatio) {
    public static final TailLevel DEFAULTS = new TailLevel(true, 1.5);

    public TailLevel {
      requireWithin("min_ratio", minRatio, 1, 1000);
    }
  }

  /**
   * Alerts on incidents.
   *
   * @param returnPeriod how rare an incident must be; null to go by the clock
   * @param minChange the least distance from the expected value that matters, in the series' unit
   * @param minRelativeChange the same as a share of the expected value; null for a tenth, or less
   *     near the upper bound of a ratio
   */
  public record ExtremeEvent(
      boolean enabled,
      @Nullable ReturnPeriod returnPeriod,
      double minChange,
      @Nullable Double minRelativeChange) {
    public static final ExtremeEvent DEFAULTS = new ExtremeEvent(true, null, 0, null);

    /** With this period, even the heaviest tails keep the budget of about one alert a week. */
    private static final Duration PERIOD = Duration.ofDays(10);

    /** For slow series: six years of daily closes. */
    private static final double LEAST_PERIOD = 1500;

    private static final double RELATIVE_CHANGE = 0.1;
    private static final double PERIOD_WITHOUT_CLOCK = 10_000;

    public ExtremeEvent {
      requireWithin("min_change", minChange, 0, 1e300);
      if (minRelativeChange != null) {
        requireWithin("min_relative_change", minRelativeChange, 0, 1000);
      }
    }

    /**
     * The least distance that matters from an expected magnitude. A series whose {@code largest} is
     * at most 1 or 100 may be a ratio, in which what is left to that bound matters as much.
     */
    public double leastChange(double expected, double largest) {
      if (minRelativeChange != null) {
        return Math.max(minChange, minRelativeChange * expected);
      }
      double bound = largest <= 1 ? 1 : largest <= 100 ? 100 : Double.POSITIVE_INFINITY;
      double left = Math.max(Math.abs(bound - expected), RELATIVE_CHANGE * bound);
      return Math.max(minChange, RELATIVE_CHANGE * Math.min(expected, left));
    }

    /** Whether the default budget of one a week applies. */
    public boolean followsClock(Pace pace) {
      return returnPeriod == null && pace.hasClock();
    }

    /** The return period in observations. */
    public double period(Pace pace) {
      if (returnPeriod != null) {
        return returnPeriod.observations(pace.spacingMicros());
      }
      return pace.hasClock()
          ? Math.max(LEAST_PERIOD, pace.observationsIn(PERIOD))
          : PERIOD_WITHOUT_CLOCK;
    }
  }

  private static void requireWithin(String key, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          key + " must be from " + plain(least) + " to " + plain(most) + ", not " + plain(value));
    }
  }

  private static String plain(double number) {
    return number == (long) number ? Long.toString((long) number) : Double.toString(number);
  }
}
