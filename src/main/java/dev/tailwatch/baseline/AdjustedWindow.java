package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.StepFinder.BATCH;

import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One tail's window with its baseline taken out, in two stages. {@link #values} lacks the season,
 * and still shows changes of level. {@link #levelled} also lacks the drift and the steps.
 *
 * <p>Both are derived from the window as it was observed, so they are never stored.
 */
public final class AdjustedWindow {
  /** The drift is tested after each of so many batches, then after every eighth, and at a step. */
  private static final int TESTS_AT_FIRST = 20;

  /** The newest stretch needs so many values for a median and a spread. */
  private static final int LEAST_NEWEST = 16;

  private static final long WAS_NEGATIVE = -1;

  private final Window observed;
  private final double sign;
  private final boolean enabled;
  private transient Season season;
  private @Stored(1) Season.Kind kindInUse = Season.Kind.NONE;
  private transient Window values;
  private transient StepFinder finder;
  private @Stored(4) long[] steps = {};
  private @Stored(2) boolean drifting;
  private @Stored(3) boolean looksSeasonal;

  /** No value up to this position was negative; {@link #WAS_NEGATIVE} once one has been. */
  private @Stored(5) long nonNegativeUpTo;

  /**
   * Follows a window.
   *
   * @param negated whether it holds the series negated, as for a lower tail
   * @param enabled whether to look for a drift and to take steps out
   */
  public AdjustedWindow(
      Window observed, boolean negated, boolean enabled, SeasonSettings settings) {
    season = Season.none(settings, 0);
    this.observed = observed;
    this.enabled = enabled;
    sign = negated ? -1 : 1;
    values = observed;
    finder = new StepFinder(values);
  }

  /** Call after each value was added to the observed window. Returns it without its season. */
  public double add(long timeMicros, double value) {
    double adjusted = adjust(timeMicros, value);
    if (isSeasonal()) {
      values.add(timeMicros, adjusted);
    }
    long count = observed.count();
    if (nonNegativeUpTo == count - 1) {
      nonNegativeUpTo = sign * value < 0 ? WAS_NEGATIVE : count;
    }
    if (enabled && count % BATCH == 0) {
      long batches = count / BATCH;
      if (findStep(count) || batches <= TESTS_AT_FIRST || batches % 8 == 0) {
        testDrift();
      }
    }
    return adjusted;
  }

  /** Adjusts the whole window anew. */
  public void use(Season next) {
    checkSigns();
    season = next;
    values = isSeasonal() ? observed.mapped(this::adjust) : observed;
    finder = new StepFinder(values);
  }

  /**
   * Adjusts each value by the first season whose key, a time, is not before its own. Then finds the
   * steps and the drift of the whole window.
   */
  public void useInTurn(NavigableMap<Long, Season> seasons) {
    checkSigns();
    season =
        seasons.values().stream()
            .filter(each -> each.kind() != Season.Kind.NONE)
            .reduce((earlier, later) -> later)
            .orElse(seasons.lastEntry().getValue());
    if (isSeasonal()) {
      values =
          observed.mapped(
              (time, value) ->
                  sign * seasons.ceilingEntry(time).getValue().adjust(time, sign * value));
    }
    findStepsAndDrift();
  }

  /**
   * If the season is of another kind than at the last call, finds the steps and the drift anew, and
   * returns true: whatever else was learnt from the adjusted values is outdated too.
   */
  public boolean startOverIfChanged() {
    if (season.kind() == kindInUse) {
      return false;
    }
    kindInUse = season.kind();
    findStepsAndDrift();
    return true;
  }

  /** Learns all anew from a window whose values were replaced, with the season that they have. */
  public void startOver(Season next) {
    nonNegativeUpTo = 0;
    use(next);
    kindInUse = next.kind();
    findStepsAndDrift();
  }

  private void findStepsAndDrift() {
    steps = new long[0];
    drifting = false;
    finder = new StepFinder(values);
    long first = (values.firstReadable() / BATCH + 1) * BATCH;
    for (long end = first; enabled && end <= values.count(); end += BATCH) {
      findStep(end);
    }
    testDrift();
  }

  public Season season() {
    return season;
  }

  public boolean isEnabled() {
    return enabled;
  }

  public boolean isSeasonal() {
    return season.kind() != Season.Kind.NONE;
  }

  public boolean isDrifting() {
    return drifting;
  }

  /** Whether the level swings as a season would, and there are too few cycles to learn one. */
  public boolean isUnlearnt() {
    return !isSeasonal()
        && (looksSeasonal || drifting)
        && season.couldShowIn(observed.pace(), observed.size());
  }

  /** The window as it was observed. */
  public Window observed() {
    return observed;
  }

  /** The window without its season. It is another object after {@link #use}. */
  public Window values() {
    return values;
  }

  /** An adjusted value as it would be at a time. */
  public double restore(long timeMicros, double adjusted) {
    return sign * possible(season.restore(timeMicros, sign * adjusted));
  }

  /** A level in the sign of the series, but not below zero if the series never was. */
  public double possible(double level) {
    return level < 0 && enabled && nonNegativeUpTo != WAS_NEGATIVE ? 0 : level;
  }

  /** Of the values that did not come through {@link #add}, as in a whole file or older state. */
  private void checkSigns() {
    while (nonNegativeUpTo != WAS_NEGATIVE && nonNegativeUpTo < observed.count()) {
      long seq = Math.max(nonNegativeUpTo + 1, observed.firstReadable());
      nonNegativeUpTo = sign * observed.value(seq) < 0 ? WAS_NEGATIVE : seq;
    }
  }

  /** Whether the value at a position lies beside an edge of the season, on a fast series. */
  public boolean isAtEdge(long seq) {
    return isSeasonal() && season.isAtEdge(observed.time(seq));
  }

  /** Whether the middle half of the n values up to a position begins or ends beside an edge. */
  public boolean isAtEdge(long end, int n) {
    return isAtEdge(end - 3 * n / 4) || isAtEdge(end - n / 4);
  }

  /** The n adjusted values up to a position; null if they show an edge more than the series. */
  public double @Nullable [] unlessAtEdge(long end, int n) {
    return isAtEdge(end, n) ? null : values.upTo(end, n);
  }

  /** Whether the batch up to a position changed the steps. */
  private boolean findStep(long end) {
    OptionalLong found = finder.find(end, steps);
    if (found.isEmpty()) {
      return false;
    }
    long at = found.getAsLong();
    // Two steps that are close together enclose a burst, and cancel.
    boolean endsBurst = steps.length > 0 && at - steps[steps.length - 1] < StepFinder.SHORTEST;
    long oldest = values.firstReadable();
    LongStream kept =
        Arrays.stream(steps, 0, steps.length - (endsBurst ? 1 : 0)).filter(step -> step > oldest);
    steps = (endsBurst ? kept : LongStream.concat(kept, LongStream.of(at))).toArray();
    return true;
  }

  /** How many steps lie within the window. */
  public int steps() {
    return steps.length == 0 ? 0 : bounds(values.size()).length - 2;
  }

  /** Whether {@link #levelled} differs from {@link #values}. */
  public boolean needsLevelling() {
    return drifting || steps() > 0;
  }

  /** The newest n values, all brought to the present level. */
  public double[] levelled(int n) {
    return levelled(n, drifting);
  }

  /** The newest n values without their drift, but with any step. */
  public double[] lessDrift(int n) {
    double[] levelled = values.last(n);
    Drift.remove(levelled, 0, n, sign);
    return finite(levelled);
  }

  private double[] levelled(int n, boolean lessDrift) {
    double[] levelled = values.last(n);
    int[] bounds = bounds(n);
    int newest = bounds.length - 2;
    for (int i = 0; lessDrift && i <= newest; i++) {
      Drift.remove(levelled, bounds[i], bounds[i + 1], sign);
    }
    if (newest > 0) {
      Stretch target = Stretch.of(levelled, bounds[newest], n);
      for (int i = 0; i < newest; i++) {

        Stretch.of(levelled, bounds[i], bounds[i + 1])
            .match(target, levelled, bounds[i], bounds[i + 1]);
      }
    }
    return lessDrift || newest > 0 ? finite(levelled) : levelled;
  }

  /** A value that overflowed stays as it was. */
  private double[] finite(double[] newest) {
    for (int i = 0; i < newest.length; i++) {
      if (!Double.isFinite(newest[i])) {
        newest[i] = values.value(values.count() - newest.length + 1 + i);
      }
    }
    return newest;
  }

  /** Where the stretches between steps begin among the newest n values, and then n. */
  private int[] bounds(int n) {
    long first = values.count() - n + 1;
    int[] bounds = new int[steps.length + 2];
    int count = 1;
    for (long step : steps) {
      if (step > first && step <= first + n - LEAST_NEWEST) {
        bounds[count++] = (int) (step - first);
      }
    }
    bounds[count++] = n;
    return Arrays.copyOf(bounds, count);
  }

  /** Decides anew whether the level drifts between its steps. */
  private void testDrift() {
    int n = values.size();
    Drift.Variogram variogram = Drift.Variogram.NONE;
    if (enabled && n >= Drift.LEAST_VALUES && observed.pace().hasClock()) {
      double[] stepless = steps() > 0 ? levelled(n, false) : null;
      long first = values.first();
      variogram =
          Drift.of(
              stepless != null
                  ? (from, length) -> Arrays.copyOfRange(stepless, from, from + length)
                  : (from, length) -> values.upTo(first + from + length - 1, length),
              n);
    }
    boolean drifts =
        variogram.ofBlocks()
            < (drifting ? Drift.steadyAbove() : Drift.driftsBelow(Math.max(n, Drift.LEAST_VALUES)));

    drifting = drifts;
    looksSeasonal = variogram.looksSeasonal();
  }

  private double adjust(long timeMicros, double value) {
    return isSeasonal() ? sign * season.adjust(timeMicros, sign * value) : value;
  }

  @Stored.AfterLoad
  void fitSettings() {
    if (!enabled) {
      steps = new long[0];
      drifting = false;
      looksSeasonal = false;
    }
  }
}
