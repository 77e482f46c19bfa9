package dev.tailwatch.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.monitor.prepare.Standstill;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PeriodBacktestTest {
  /** Scores a fixed level for the sums of ten steps of a Gaussian walk. */
  private static BacktestResult.Scores walk(long seed, double level, IntToDoubleFunction scale) {
    Random random = new Random(seed);
    double[] steps =
        IntStream.range(0, 5010)
            .mapToDouble(i -> scale.applyAsDouble(i) * random.nextGaussian())
            .toArray();
    PeriodBacktest test = new PeriodBacktest(0.025, 10);
    for (int i = 0; i < 5000; i++) {
      test.add(i, i, Arrays.stream(steps, i, i + 10).sum(), level * Math.sqrt(10), Double.NaN);
    }
    return test.scores();
  }

  private static List<BacktestResult.Scores> walks(double level, IntToDoubleFunction scale) {
    return IntStream.range(0, 100).mapToObj(seed -> walk(seed, level, scale)).toList();
  }

  @Test
  void rightForecastsOfOverlappingPeriodsAreRejectedAtMostOnceInTwenty() {
    List<BacktestResult.Scores> all = walks(1.96, i -> 1);
    assertThat(all).filteredOn(each -> each.kupiec().rejects()).hasSizeLessThanOrEqualTo(5);
    assertThat(all).filteredOn(each -> each.christoffersen().rejects()).hasSizeLessThanOrEqualTo(5);
  }

  @Test
  void twiceTheBreachesAndStormsThatWereNotForeseenAreRejected() {
    assertThat(walks(1.645, i -> 1))
        .filteredOn(each -> each.kupiec().rejects())
        .hasSizeGreaterThan(70);
    assertThat(walks(1.96, i -> i / 100 == 20 || i / 100 == 21 ? 10 : 0.5))
        .filteredOn(each -> each.christoffersen().rejects())
        .hasSizeGreaterThan(90);
  }

  @Test
  void breachesThatKeepApartAreNotSaidToComeInRuns() {
    PeriodBacktest test = new PeriodBacktest(0.025, 1);
    for (int i = 0; i < 8000; i++) {
      test.add(i, i, i % 40 == 0 ? 2 : 0, 1, Double.NaN);
    }
    BacktestVerdict verdict =
        new BacktestVerdict(
            0.025, 8000, 1, Collections.nCopies(3, test.scores()), new Standstill());

    assertThat(test.scores().christoffersen().pValue()).isLessThan(0.01);
    assertThat(verdict.text()).startsWith("Passes");
  }
}
