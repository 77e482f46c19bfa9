package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.CELLS;

import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How a series' level and spread follow the clock. For one thread.
 *
 * <p>A value is adjusted to what it would have been at an average time: the mean level, plus its
 * distance from the level of its own time, scaled to the mean spread. So noise that adds loses the
 * season by a subtraction, noise that multiplies by a division, and the unit stays. A lasting
 * change of level stays in the adjusted series too.
 */
public final class Season {
  /** Which rhythm was found. */
  public enum Kind {
    NONE(0),
    DAILY(1),
    WEEKLY(2),
    /** Of a period that the settings gave. */
    PERIODIC(3);

    private final int code;

    Kind(int code) {
      this.code = code;
    }

    /** Its number in stored state; 0 for none. */
    public int code() {
      return code;
    }
  }

  /** Where the profiles lie in the units of the series, and how far into a cell they were seen. */
  record Scale(@Stored(1) double centre, @Stored(2) double unit, @Stored(3) double phase) {}

  /**
   * All that was fitted.
   *
   * @param ofWeekday for each weekday, the index of its profile; empty if there is no season
   * @param learntFrom how many cycles it was fitted to
   * @param oddCycle the last that was unlike the others, while there are too few to tell weekdays
   * @param fast whether the series can tell one cell from the next
   * @param clockChange the day on which the rhythm moved by an hour; see {@link ClockChanges}
   */
  record Fit(
      @Stored(1) Kind kind,
      @Stored(2) List<Profile> profiles,
      @Stored(3) byte[] ofWeekday,
      @Stored(4) Scale scale,
      @Stored(5) int learntFrom,
      @Stored(6) long oddCycle,
      @Stored(7) boolean fast,
      @Stored(8) long clockChange) {}

  /** Until there are so many cycles, finding no season says little. */
  private static final int CYCLES_TO_TELL = 4;

  /**
   * From so many values a cell, a series is fast: it can tell one cell from the next. On a square
   * day, edges raised false shifts every other day at 100, and hardly any at 60.
   */
  private static final int FAST = 40;

  private static final long NO_CYCLE = Long.MIN_VALUE;

  private final SeasonSettings settings;
  private final Fit fit;
  private final Kind kind;
  private final List<Profile> byWeekday = new ArrayList<>(0);
  private final CycleClock clock;
  private final Scale scale;
  private final double meanLevel;
  private final double meanSpread;

  private final boolean fast;

  // Of the time that was last asked for.
  private double level;
  private double spread;
  private long sideNumber = Long.MIN_VALUE;
  private double cellLevel;
  private double levelSlope;
  private double cellSpread;
  private double spreadSlope;

  // Of the value that was last asked for: the median, which seldom moves.
  private double rangeOf = Double.NaN;
  private double[] range = {};

  Season(SeasonSettings settings, Fit fit) {
    this.settings = settings;
    this.fit = fit;
    kind = fit.kind;
    scale = fit.scale;
    fast = fit.fast;
    for (byte index : fit.ofWeekday) {
      byWeekday.add(fit.profiles.get(index));
    }
    clock = new CycleClock(settings);
    meanLevel =
        scale.centre + scale.unit * byWeekday.stream().mapToDouble(Profile::meanLevel).sum() / 7;
    meanSpread = byWeekday.stream().mapToDouble(Profile::meanSpread).sum() / 7;
  }

  /** No season was found in so many cycles. */
  static Season none(SeasonSettings settings, int learntFrom) {
    Scale scale = new Scale(0, 1, 0);
    return new Season(
        settings,
        new Fit(
            Kind.NONE,
            List.of(),
            new byte[0],
            scale,
            learntFrom,
            NO_CYCLE,
            false,
            ClockChanges.NONE));
  }

  /** Of profiles that were fitted to {@code cycles}, one for each weekday. */
  static Season of(SeasonSettings settings, Kind kind, List<Profile> byWeekday, Cycles cycles) {
    List<Profile> profiles = byWeekday.stream().distinct().toList();
    byte[] ofWeekday = new byte[byWeekday.size()];
    for (int weekday = 0; weekday < ofWeekday.length; weekday++) {
      ofWeekday[weekday] = (byte) profiles.indexOf(byWeekday.get(weekday));
    }
    Scale scale = new Scale(cycles.centre(), cycles.unit(), cycles.phase());
    return new Season(
        settings,
        new Fit(
            kind, profiles, ofWeekday, scale, cycles.size(), NO_CYCLE, false, ClockChanges.NONE));
  }

  /** This season, knowing that a day was unlike the others. */
  Season withOddDay(long cycle) {
    return with(cycle, fast, fit.clockChange);
  }

  /** This season for a series of that pace and past; the same object if they make no difference. */
  Season at(Pace pace, long clockChange) {
    boolean isFast = kind != Kind.NONE && pace.observationsIn(settings.period()) >= FAST * CELLS;
    return isFast == fast && clockChange == fit.clockChange
        ? this
        : with(fit.oddCycle, isFast, clockChange);
  }

  private Season with(long oddCycle, boolean isFast, long clockChange) {
    return new Season(
        settings,
        new Fit(
            kind,
            fit.profiles,
            fit.ofWeekday,
            scale,
            fit.learntFrom,
            oddCycle,
            isFast,
            clockChange));
  }

  Fit fit() {
    return fit;
  }

  /** Whether it is still so short of cycles that each new fit is clearly better than the last. */
  public boolean isImproving() {
    return kind != Kind.NONE && fit.learntFrom < SeasonLearner.CYCLES;
  }

  public Kind kind() {
    return kind;
  }

  /**
   * Whether a season may yet be found, and would show in so many observations: they must span two
   * hours of a day, and come at least hourly.
   */
  public boolean couldShowIn(Pace pace, int observations) {
    double perCycle = pace.observationsIn(settings.period());
    return fit.learntFrom < CYCLES_TO_TELL && perCycle >= 24 && 12.0 * observations >= perCycle;
  }

  /** The lowest and the highest that an adjusted value becomes over the season. */
  public double[] range(double adjusted) {
    if (adjusted != rangeOf) {
      rangeOf = adjusted;
      range = measureRange(adjusted);
    }
    return range.clone();
  }

  private double[] measureRange(double adjusted) {
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (Profile profile : fit.profiles) {
      for (int cell = 0; cell < CELLS; cell++) {
        double value =
            scale.centre
                + scale.unit * profile.level(cell)
                + (adjusted - meanLevel) * profile.spread(cell) / meanSpread;
        range[0] = value < range[0] ? value : range[0];
        range[1] = value > range[1] ? value : range[1];
      }
    }
    return range;
  }

  /** Whether a day since then was unlike the others, in too short a history to tell weekdays. */
  public boolean hasOddDaySince(long timeMicros) {
    if (kind == Kind.NONE) {
      return false;
    }
    clock.moveTo(timeMicros);
    return clock.cycle() <= fit.oddCycle;
  }

  /** The day on which the rhythm lately moved by an hour against the zone of the settings. */
  public Optional<LocalDate> clockChange() {
    return fit.clockChange == ClockChanges.NONE
        ? Optional.empty()
        : Optional.of(LocalDate.ofEpochDay(fit.clockChange));
  }

  /** The total distance of a cycle's levels from those expected so many cells earlier. */
  double distance(Cycle cycle, int lag) {
    Profile profile = byWeekday.get(cycle.weekday());
    double total = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      double expected = scale.centre + scale.unit * profile.level(Math.floorMod(cell - lag, CELLS));
      double distance = Math.abs(cycle.level()[cell] - expected);
      total += Double.isNaN(distance) ? 0 : distance;
    }
    return total;
  }

  /** A value as it would have been at an average time. */
  public double adjust(long timeMicros, double value) {
    if (kind == Kind.NONE) {
      return value;
    }
    moveTo(timeMicros);
    double adjusted = meanLevel + (value - level) / spread;
    // A profile overflows if the series spans hundreds of orders of magnitude.
    return Double.isNaN(adjusted)
        ? value
        : Robust.clamp(adjusted, -Double.MAX_VALUE, Double.MAX_VALUE);
  }

  /** The inverse of {@link #adjust}. */
  public double restore(long timeMicros, double adjusted) {
    if (kind == Kind.NONE) {
      return adjusted;
    }
    moveTo(timeMicros);
    return level + (adjusted - meanLevel) * spread;
  }

  /** The spread at a time, as a multiple of the mean spread. */
  public double spread(long timeMicros) {
    if (kind == Kind.NONE) {
      return 1;
    }
    moveTo(timeMicros);
    return spread;
  }

  /** Turns the cells of a cycle into spreads from the level. There must be a season. */
  void standardise(int weekday, double[] levels, double[] scatters) {
    byWeekday.get(weekday).standardise(levels, scatters, scale.centre, scale.unit);
  }

  /**
   * Whether a fast series is then beside an edge. An edge is known only to within a cell, so there
   * the adjusted values show the season's doubt more than the series.
   */
  boolean isAtEdge(long timeMicros) {
    if (!fast) {
      return false;
    }
    clock.moveTo(timeMicros);
    return profile().isAtEdge(clock.cell());
  }

  /** How far a fast series may then lie from its level by being across an edge; mostly 0. */
  public double edgeHeight(long timeMicros) {
    return isAtEdge(timeMicros) ? scale.unit * profile().largestRise(clock.cell()) : 0;
  }

  private void moveTo(long timeMicros) {
    double past = clock.moveTo(timeMicros) - scale.phase;
    boolean later = fast && past >= 0;
    long number = 2 * (clock.cycle() * CELLS + clock.cell()) + (later ? 1 : 0);
    if (number != sideNumber) {
      sideNumber = number;
      enter(profile(), clock.cell(), later);
    }
    level = scale.centre + scale.unit * (cellLevel + levelSlope * past);
    spread = cellSpread + spreadSlope * past;
  }

  private Profile profile() {
    return byWeekday.get(Math.floorMod(clock.cycle(), 7));
  }

  private void enter(Profile profile, int cell, boolean later) {
    cellLevel = profile.level(cell);
    levelSlope = fast ? profile.levelSlope(cell, later) : profile.slope(cell);
    cellSpread = profile.spread(cell) / meanSpread;
    spreadSlope = fast ? profile.spreadSlope(cell, later) / meanSpread : 0;
  }
}
