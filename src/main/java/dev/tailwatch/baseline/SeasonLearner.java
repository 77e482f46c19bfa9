package dev.tailwatch.baseline;

import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * Learns a series' season as it streams. It keeps the last 21 cycles that had data, and fits the
 * season at the end of one, so the season in force has never seen the cycle in progress.
 */
public final class SeasonLearner {
  /** Three of each weekday, so that one incident is outvoted. */
  public static final int CYCLES = 21;

  /** Until the week can be told, each cycle brings a new fit. After that, one changes little. */
  private static final int FIT_EACH_UNTIL = 15;

  private static final int REFIT_EVERY = 3;
  private static final int RETEST_EVERY = 7;

  /**
   * Those fits are left out while the cycles agree with the season, but for no more than so many
   * cycles, in case of something that {@link SeasonCheck} cannot see.
   */
  private static final int LONGEST_KEPT = 365;

  /** A cycle with fewer cells, such as a day of daily closes, says nothing of a season. */
  private static final int LEAST_CELLS = 4;

  private static final long NONE = Long.MIN_VALUE;

  private final SeasonSettings settings;
  private final Supplier<Pace> pace;
  private final CycleClock clock;
  private final @Stored(6) OpenCycle open = new OpenCycle();
  private final @Stored.In(Section.CYCLES) PageRing closed = new PageRing(CYCLES);
  private final @Stored(7) ClockChanges clockChanges = new ClockChanges();
  private @Stored(1) int closedCount;
  private @Stored(2) int fitAnywayAt = LONGEST_KEPT;
  private @Stored(3) long openNumber = NONE;

  // One value outside the open cycle may carry a wrong time. It waits for a second to agree.
  private @Stored(4) long pendingMicros = NONE;
  private @Stored(5) double pending;
  private @Stored.In(Section.SEASON) Season.Fit fitted;
  private transient Season season;

  /** The pace is asked for at the end of a cycle. Days are not looked for in row numbers. */
  public SeasonLearner(SeasonSettings settings, Supplier<Pace> pace) {
    this.settings = settings;
    this.pace = pace;
    clock = new CycleClock(settings);
    season = Season.none(settings, 0);
    fitted = season.fit();
  }

  /** Takes the next observation. It may end a cycle, and so change {@link #season}. */
  public void add(long timeMicros, double value) {
    double into = clock.moveTo(timeMicros);
    long number = clock.cycle();
    if (number == openNumber || openNumber == NONE) {
      openNumber = number;
      pendingMicros = NONE;
      open.add(clock.cell(), into, value);
      return;
    }
    long waiting = pendingMicros;
    if (waiting != NONE) {
      clock.moveTo(waiting);
    }
    // Stragglers of the cycle before do not reopen it.
    if (waiting == NONE || clock.cycle() != number || number == openNumber - 1) {
      pendingMicros = timeMicros;
      pending = value;
      return;
    }
    keep(open.close(openNumber));
    openNumber = number;
    add(waiting, pending);
    add(timeMicros, value);
  }

  /** The same object until a cycle ends. */
  public Season season() {
    return season;
  }

  /** How many cycles it has taken in. */
  public int cycles() {
    return closedCount;
  }

  /**
   * The season of all that was seen, the cycle in progress included. Nothing can be added after.
   */
  public Season finish() {
    keep(open.close(openNumber));
    fit();
    return season;
  }

  private void keep(Cycle cycle) {
    if (cycle.filledCells() < LEAST_CELLS || (settings.isDaily() && !pace.get().hasClock())) {
      return;
    }
    closed.set(closedCount++, cycle.pack());
    if (settings.isDaily()) {
      clockChanges.add(cycle, season);
    }
    use(season);
    int every = season.kind() == Season.Kind.NONE ? RETEST_EVERY : REFIT_EVERY;
    if (closedCount > FIT_EACH_UNTIL && closedCount % every != 0) {
      return;
    }
    if (closedCount <= CYCLES || season.isImproving()) {
      fit();
    } else if (!SeasonCheck.holds(season, newestFirst())) {
      fit();
      // What changed may show in only some of the cycles so far.
      fitAnywayAt = closedCount + CYCLES;
    } else if (closedCount >= fitAnywayAt) {
      fit();
      fitAnywayAt = closedCount + LONGEST_KEPT;
    }
  }

  private List<byte[]> newestFirst() {
    List<byte[]> packed = new ArrayList<>();
    for (int age = 1; age <= Math.min(closedCount, CYCLES); age++) {
      packed.add(closed.get(closedCount - age));
    }
    return packed;
  }

  private void fit() {
    List<Cycle> cycles = new ArrayList<>();
    for (byte[] packed : newestFirst()) {
      if (cycles.stream().noneMatch(newer -> newer.number() == Cycle.numberOf(packed))) {
        cycles.add(Cycle.unpack(packed));
      }
    }
    cycles.sort(Comparator.comparingLong(Cycle::number));
    use(SeasonChoice.of(cycles, settings, season.kind()));
  }

  private void use(Season next) {
    season = next.at(pace.get(), clockChanges.day());
    fitted = season.fit();
  }

  @Stored.AfterLoad
  void useFitted() {
    season = new Season(settings, fitted);
  }
}
