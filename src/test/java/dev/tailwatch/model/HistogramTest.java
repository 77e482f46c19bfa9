package dev.tailwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistogramTest {
  private static final Histogram CLASSIC =
      Histogram.explicit(new double[] {1, 2, 4}, new double[] {10, 0, 80, 10});

  private static Histogram positive(int scale, Map<Long, Double> counts) {
    return Histogram.exponential(scale, Map.of(), 0, 0, counts);
  }

  @ParameterizedTest
  @CsvSource({"0.05, 0.5", "0.1, 1", "0.5, 3", "0.99, 4"})
  void aQuantileIsInterpolatedInItsBucketAndStopsAtTheLastBound(double share, double expected) {
    assertThat(CLASSIC.quantile(share)).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"0.125, -3", "0.75, 16", "0.875, 24"})
  void exponentialBucketsHaveBothSignsAndGaps(double share, double expected) {
    Histogram histogram =
        Histogram.exponential(0, Map.of(2L, 1.0), 1e-9, 1, Map.of(4L, 1.0, 5L, 1.0));

    assertThat(histogram.quantile(share)).isCloseTo(expected, within(1e-12));
  }

  @Test
  void aCoarserScaleIsNoRestartButACountThatFellIs() {
    Histogram earlier = positive(1, Map.of(3L, 5.0, 4L, 5.0));

    assertThat(positive(0, Map.of(2L, 10.0, 7L, 1.0)).since(earlier).quantile(0.5)).isEqualTo(96);
    assertThat(positive(1, Map.of(3L, 4.0, 4L, 50.0)).since(earlier)).isNull();
  }

  @Test
  void histogramsOfOtherBoundsAddUp() {
    Histogram sum = CLASSIC.plus(positive(0, Map.of(1L, 100.0)));

    assertThat(sum.count()).isEqualTo(200);
    assertThat(sum.quantile(0.3)).isCloseTo(1.5, within(1e-12));
  }

  @Test
  void aVeryFineHistogramIsCoarsenedAndSurvivesTheWayThroughKafka() {
    Map<Long, Double> fine =
        LongStream.rangeClosed(1, 4096).boxed().collect(Collectors.toMap(i -> i, i -> 1.0));
    Reading reading =
        Reading.of(Reading.Kind.HISTOGRAM, 7, positive(8, fine)).forQuantile(Quantile.P50);
    byte[] bytes = reading.bytes();

    assertThat(reading.histogram().quantile(0.5)).isCloseTo(256, within(1e-9));
    assertThat(Reading.read(ByteBuffer.wrap(bytes))).isEqualTo(reading);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Reading.read(ByteBuffer.wrap(Arrays.copyOf(bytes, bytes.length - 1))));
  }
}
