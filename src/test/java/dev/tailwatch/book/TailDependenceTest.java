package dev.tailwatch.book;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.evt.sample.Interval;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TailDependenceTest {
  private static double[][] losses(int days, long seed) {
    Market market = new Market(2, days + 1, seed);
    return IntStream.of(0, 1)
        .mapToObj(
            i ->
                IntStream.rangeClosed(1, days)
                    .mapToDouble(day -> -market.returnOf(i, day))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static TailDependence of(double[][] losses) {
    return TailDependence.of(losses[0], losses[1], 0.05);
  }

  @Test
  void itIsOneForTheSameLossesAndZeroForOppositeOnes() {
    double[] one = losses(1000, 1)[0];
    assertThat(of(new double[][] {one, one}).chi().value()).isEqualTo(1);
    Interval opposite = of(new double[][] {one, Arrays.stream(one).map(x -> -x).toArray()}).chi();
    assertThat(opposite.value()).isZero();
    assertThat(opposite.high()).isBetween(0.03, 0.1);
  }

  @Test
  void itsIntervalCoversTheTruthWhenCrashesComeInBursts() {
    double truth = of(losses(500_000, 0)).chi().value();
    long covered =
        LongStream.rangeClosed(1, 200)
            .filter(seed -> of(losses(2500, seed)).chi().contains(truth))
            .count();
    assertThat(covered).isBetween(182L, 198L);
  }

  @Test
  void onlyTheDaysOfBothCountAndTooFewGiveNothing() {
    double[][] losses = losses(1000, 1);
    Arrays.fill(losses[1], 0, 700, Double.NaN);
    assertThat(of(losses).days()).isEqualTo(300);
    Arrays.fill(losses[0], 850, 1000, Double.NaN);
    assertThat(of(losses)).isNull();
  }
}
