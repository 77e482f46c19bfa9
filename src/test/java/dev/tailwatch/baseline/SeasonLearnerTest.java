package dev.tailwatch.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.monitor.state.Kept;
import dev.tailwatch.window.Pace;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Fits are left out only while they would find nothing new. One value a cell. */
class SeasonLearnerTest {
  private static final int DAY = CycleClock.CELLS;
  private static final long CELL_MICROS = 300_000_000;
  private static final Pace PACE = new Pace(CELL_MICROS, true);
  private static final int CHANGE_DAY = 45;
  private static final IntToDoubleFunction FLAT = cell -> 100;
  private static final IntToDoubleFunction SINE = cell -> 100 + 10 * wave(cell);

  private final SeasonLearner learner = new SeasonLearner(SeasonSettings.DEFAULTS, () -> PACE);
  private final Random random = new Random(1);
  private int day;

  private static double wave(int cell) {
    return Math.sin(2 * Math.PI * cell / DAY);
  }

  private static IntToDoubleFunction job(IntToDoubleFunction level, int every) {
    return cell -> level.applyAsDouble(cell) + (cell % every == 100 ? 20 : 0);
  }

  private static Arguments change(
      String name, IntToDoubleFunction before, IntToDoubleFunction after, int days, double error) {
    return Arguments.of(Named.of(name, before), after, days, error);
  }

  static Stream<Arguments> changes() {
    IntToDoubleFunction weekends = cell -> SINE.applyAsDouble(cell) - (cell / DAY % 7 < 2 ? 3 : 0);
    return Stream.of(
        change("a faint season begins", FLAT, cell -> 100 + 0.6 * wave(cell), 14, 0.45),
        change("a daily job begins", FLAT, job(FLAT, DAY), 18, 1),
        change("a weekly job begins", FLAT, job(FLAT, 7 * DAY), 27, 4),
        change("a daily job joins a season", SINE, job(SINE, DAY), 15, 1),
        change("a daily job ends", job(SINE, DAY), SINE, 21, 1),
        change("weekends begin to differ", SINE, weekends, 24, 1),
        change("the swing grows by a tenth", SINE, cell -> 100 + 11 * wave(cell), 24, 0.6),
        change("the season ends", SINE, FLAT, 24, 0.3));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void aChangeIsLearntWithinWeeks(
      IntToDoubleFunction before, IntToDoubleFunction after, int days, double error) {
    live(before, CHANGE_DAY, cell -> 1);
    assertThat(largestError(after)).isGreaterThan(error);

    live(after, days, cell -> 1);

    assertThat(largestError(after)).isLessThan(error);
  }

  @Test
  void aSpreadThatBeginsToFollowTheDayIsLearnt() {
    live(FLAT, CHANGE_DAY, cell -> 1);
    live(FLAT, 25, cell -> 1 + 0.4 * wave(cell));

    Season season = learner.season();
    assertThat(season.spread(DAY / 4 * CELL_MICROS) / season.spread(3 * DAY / 4 * CELL_MICROS))
        .isBetween(1.8, 3.0);
  }

  @Test
  void aSteadySeasonIsSeldomFittedAgain() {
    live(SINE, SeasonLearner.CYCLES + 1, cell -> 1);

    assertThat(live(SINE, 120, cell -> 1)).isLessThan(4);
    assertThat(learner.season().kind()).isEqualTo(Season.Kind.DAILY);
  }

  @Test
  void aRestoredLearnerFitsAtTheSameCycles() {
    Kept kept = new Kept();
    SeasonLearner restarted = new SeasonLearner(SeasonSettings.DEFAULTS, () -> PACE);
    for (int cell = 0; cell < 90 * DAY; cell++) {
      long time = cell * CELL_MICROS;
      double value = 100 + (cell < CHANGE_DAY * DAY ? 0 : wave(cell)) + random.nextGaussian();
      learner.add(time, value);
      restarted.add(time, value);
      assertThat(restarted.season().adjust(time, value))
          .isEqualTo(learner.season().adjust(time, value));
      if (cell % 101 == 0) {
        restarted =
            kept.save(restarted).load(new SeasonLearner(SeasonSettings.DEFAULTS, () -> PACE));
      }
    }
    assertThat(restarted.season().kind()).isEqualTo(Season.Kind.DAILY);
  }

  /** Returns how many fits were made. */
  @SuppressWarnings("ReferenceEquality") // Each fit is a new object.
  private int live(IntToDoubleFunction level, int days, IntToDoubleFunction spread) {
    int fits = 0;
    for (int cell = day * DAY; cell < (day + days) * DAY; cell++) {
      Season before = learner.season();
      learner.add(
          cell * CELL_MICROS,
          level.applyAsDouble(cell) + spread.applyAsDouble(cell) * random.nextGaussian());
      fits += learner.season() == before ? 0 : 1;
    }
    day += days;
    return fits;
  }

  /** How far the season's level is from the true one over a week, apart from their means. */
  private double largestError(IntToDoubleFunction level) {
    double[] errors = new double[7 * DAY];
    double mean = IntStream.range(0, errors.length).mapToDouble(level).average().orElseThrow();
    for (int cell = 0; cell < errors.length; cell++) {
      errors[cell] = level.applyAsDouble(cell) - learner.season().restore(cell * CELL_MICROS, mean);
    }
    return Arrays.stream(errors).map(Math::abs).max().orElseThrow();
  }
}
