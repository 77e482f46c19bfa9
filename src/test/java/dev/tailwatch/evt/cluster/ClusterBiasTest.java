package dev.tailwatch.evt.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.sample.Peaks;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterBiasTest {
  private static final int N = 6400;
  private static final Interval HALF = new Interval(0.5, 0.4, 0.6);

  /** The highest level is passed by values of 2, and the middle one by those of 1 as well. */
  private static Interval widen(int runLength, IntUnaryOperator valueAt) {
    Peaks peaks = Peaks.of(IntStream.range(0, N).map(valueAt).asDoubleStream().toArray());
    return ClusterBias.widen(HALF, above(peaks, 0), above(peaks, 1), runLength, N);
  }

  private static Exceedances above(Peaks peaks, int level) {
    return new Exceedances(
        peaks, (int) IntStream.range(0, N).filter(i -> peaks.threshold(i) > level).count());
  }

  @Test
  void evenlySpreadPairsShowNoBias() {
    Interval interval = widen(2, i -> i % 50 > 1 ? 0 : i % 200 < 2 ? 2 : 1);
    assertThat(interval.low()).isEqualTo(HALF.low());
    assertThat(interval.high()).isBetween(HALF.high(), HALF.high() + 0.01);
  }

  @Test
  void pairsWithOneHighValueEachRaiseTheUpperEndAlone() {
    Interval interval = widen(2, i -> i % 200 == 0 ? 2 : i % 50 < 2 ? 1 : 0);
    assertThat(interval.low()).isEqualTo(HALF.low());
    assertThat(interval.high()).isGreaterThan(1);
  }

  /** The second pair of each group lies in the same word of the marks, or in the next. */
  @ParameterizedTest
  @ValueSource(ints = {0, 57, 62})
  void pairsThatFollowEachOtherLowerTheLowerEndAlone(int offset) {
    IntUnaryOperator groups = i -> i == 0 || i == 1 || i == 6 || i == 7 ? 2 : 0;
    Interval interval = widen(2, i -> groups.applyAsInt(i % 128 - offset));
    assertThat(interval.low()).isLessThan(0.1);
    assertThat(interval.high()).isBetween(HALF.high(), HALF.high() + 0.03);
    assertThat(widen(8, i -> groups.applyAsInt(i % 128 - offset)).low()).isEqualTo(HALF.low());
  }

  @Test
  void runsBeyondTheSeriesAndEmptyLevelsChangeNothing() {
    assertThat(widen(Integer.MAX_VALUE, i -> i % 50 == 49 ? 2 : 0)).isEqualTo(HALF);
    assertThat(widen(2, i -> 0)).isEqualTo(HALF);
  }
}
