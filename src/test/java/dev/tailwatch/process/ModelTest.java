package dev.tailwatch.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelTest {
  /** The 90% quantiles are those of each law's formula. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          student:3            | 1.6377
          gaussian             | 1.2816
          ar:0.9               | 1.2816
          cauchy               | 3.0777
          ar-cauchy            | 3.0777
          frechet:0.5          | 3.0808
          pareto:0.5,shift=100 | 103.1623
          burr:0.5,-0.5        | 2.1623
          exponential:scale=2  | 4.6052
          lognormal            | 3.6022
          ar-uniform           | 0.9
          max-ar:0.2           | 9.4912
          max-ar:0.5,gamma=1/2 | 3.0808
          mm1                  | 9.4912
          mcbev                | 9.4912
          """)
  void hasTheMarginOfItsLaw(String model, double quantile) {
    double[] sample = Model.parse(model).sample(100_000, 1);
    assertThat(Arrays.stream(sample).filter(x -> x > quantile).count() / 1e5)
        .isCloseTo(0.1, within(0.008));
  }

  /** The share of blocks with an exceedance is 1 − exp(−θ × expected exceedances). */
  @ParameterizedTest
  @ValueSource(
      strings = {"student", "max-ar:0.2", "mm1", "mm2", "ar-cauchy", "ar-uniform", "mcbev"})
  void clustersAsItsExtremalIndexSays(String name) {
    Model model = Model.parse(name);
    double[] sample = model.sample(400_000, 2);
    double level = StatUtils.percentile(sample, 99.5);
    int quiet = 0;
    for (int from = 0; from < sample.length; from += 200) {
      quiet += StatUtils.max(sample, from, 200) <= level ? 1 : 0;
    }
    assertThat(-Math.log(quiet / 2000.0))
        .isCloseTo(model.extremalIndex().orElseThrow(), within(0.05));
  }

  @Test
  void garchTailIndexSolvesKestensEquation() {
    // For ARCH(1) with α = 1/√3, E(α ε²)² = 1, so the tail exponent is 4.
    assertThat(Model.parse("garch:0.57735027,0").tailIndex().orElseThrow())
        .isCloseTo(0.25, within(1e-6));
  }

  /** The log of a Cauchy value's size has variance π²/4, and h has σ²/(1 − φ²) = 1. */
  @Test
  void stochasticVolatilityAddsAnAutoregressionToTheLogSize() {
    double[] logs =
        Arrays.stream(Model.parse("sv:1,0.8,0.6").sample(200_000, 1))
            .map(x -> Math.log(Math.abs(x)))
            .toArray();
    double products = 0;
    for (int i = 1; i < logs.length; i++) {
      products += logs[i] * logs[i - 1];
    }
    assertThat(StatUtils.variance(logs)).isCloseTo(1 + Math.PI * Math.PI / 4, within(0.06));
    assertThat(products / logs.length).isCloseTo(0.8, within(0.05));
  }

  @Test
  void countsHaveTheirMeanAndVariance() {
    double[] counts = Model.parse("negative-binomial:20,4").sample(100_000, 3);
    assertThat(StatUtils.mean(counts)).isCloseTo(20, within(0.2));
    assertThat(StatUtils.variance(counts)).isCloseTo(120, within(3.0));
  }

  @Test
  void seedDecidesTheSeriesAndASwitchKeepsItsStart() {
    Model first = Model.parse("MM(II)");
    assertThat(first.sample(50, 1))
        .isEqualTo(Model.parse("mm2").sample(50, 1))
        .isNotEqualTo(first.sample(50, 2));
    DoubleSupplier switching = first.streamUntil(50, Model.parse("uniform:shift=-5"), 1);
    double[] values = DoubleStream.generate(switching).limit(51).toArray();
    assertThat(values).startsWith(first.sample(50, 1));
    assertThat(values[50]).isBetween(-5.0, -4.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          weibull       | choose from student
          student:x     | df must be a number
          student:3,4   | needs a name
          student:nu=3  | it takes df, scale
          max-ar:0      | theta must be above 0
          garch:0.5,0.6 | beta must be
          """)
  void refusalNamesTheCause(String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.parse(text))
        .withMessageContaining(cause);
  }
}
