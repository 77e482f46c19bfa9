package dev.tailwatch.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.evt.SharedData;
import dev.tailwatch.process.Model;
import dev.tailwatch.window.Window;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is a step, and what is not. */
class StepFinderTest {
  private static final int SEEDS = 5;

  /** The most steps that a window of all the values has at any time, and those at the end. */
  private record Steps(int most, int last) {
    static Steps of(double[] values) {
      Window window = new Window(values.length);
      AdjustedWindow adjusted = new AdjustedWindow(window, false, true, SeasonSettings.DEFAULTS);
      int most = 0;
      for (int i = 0; i < values.length; i++) {
        window.add(i, values[i]);
        adjusted.add(i, values[i]);
        most = Math.max(most, adjusted.steps());
      }
      return new Steps(most, adjusted.steps());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "student:4, 1, 10, 1000, 400",
    "student:4, 1, -3, 6000, 400",
    "student:4, 5, 0, 6000, 500",
    "student:4, 0.33, 0, 3000, 1000",
    "frechet:0.25, 1.5, 0, 6000, 1000",
    "'max-ar:0.5,0.25', 2, 0, 12000, 1000"
  })
  void aLastingChangeIsOneStep(String model, double factor, double sum, int after, int within) {
    for (int seed = 1; seed <= SEEDS; seed++) {
      int at = after + 47 * seed;
      double[] values = Model.parse(model).sample(at + 3000, seed);
      Arrays.setAll(values, i -> i < at ? values[i] : sum + factor * values[i]);

      assertThat(Steps.of(Arrays.copyOf(values, at + within)).last).as("seed %d", seed).isOne();
      assertThat(Steps.of(values)).as("seed %d", seed).isEqualTo(new Steps(1, 1));
    }
  }

  @ParameterizedTest
  @CsvSource({"20, 0", "100, 0", "300, 2", "2000, 2"})
  void aBurstStaysInAndALongerExcursionIsTwoSteps(int length, int steps) {
    for (int seed = 1; seed <= SEEDS; seed++) {
      int at = 4000 + 47 * seed;
      double[] values = Model.parse("student:4").sample(8000, seed);
      Arrays.setAll(values, i -> values[i] + (i >= at && i < at + length ? 20 : 0));

      assertThat(Steps.of(values).last).as("seed %d", seed).isEqualTo(steps);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"student:2", "frechet:1", "garch", "garch:0.08,0.9,df=6", "ar:0.9"})
  void aSteadyProcessHasNone(String model) {
    for (int seed = 1; seed <= SEEDS; seed++) {
      assertThat(Steps.of(Model.parse(model).sample(20_000, seed)).most).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 2})
  void aMedianThatFlipsBetweenTiedValuesIsNone(double scale) {
    double[] values = Model.parse("gaussian").sample(50_000, 1);
    Arrays.setAll(values, i -> Math.floor(scale * values[i]));

    assertThat(Steps.of(values).most).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.03, 0.05, 0.1})
  void moreOrFewerValuesInASecondModeAreNone(double chanceToLeap) {
    Random random = new Random(1);
    double[] load = new double[30_000];
    boolean busy = false;
    for (int i = 0; i < load.length; i++) {
      busy = random.nextDouble() < (busy ? 0.8 : chanceToLeap);
      load[i] = busy ? 100 * random.nextDouble() : 0.1 + 0.01 * random.nextDouble();
    }

    assertThat(Steps.of(load).most).isZero();
    assertThat(Steps.of(Arrays.stream(load).map(value -> -value).toArray()).most).isZero();
  }

  @ParameterizedTest
  @CsvSource({"bmw.csv, false", "more/sp500-1990-2018.csv, false", "sp500-1960-1993.csv, true"})
  void volatilityClustersOfMarketsAreNone(String file, boolean closes) {
    double[] column = SharedData.column(file);
    double[] returns =
        IntStream.range(1, column.length)
            .mapToDouble(i -> closes ? Math.log(column[i] / column[i - 1]) : column[i])
            .toArray();

    assertThat(Steps.of(returns).most).isZero();
    assertThat(Steps.of(Arrays.stream(returns).map(value -> -value).toArray()).most).isZero();
  }
}
