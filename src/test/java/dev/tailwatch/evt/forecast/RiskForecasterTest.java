package dev.tailwatch.evt.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.process.Model;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RiskForecasterTest {
  private static final Model GARCH = Model.parse("garch:0.08,0.9,df=6");

  /** Entry i is the 1% level forecast for value i. */
  private static double[] levels(double[] values) {
    RiskForecaster forecaster = new RiskForecaster(0.01);
    double[] levels = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      levels[i] = forecaster.valueAtRisk(0.01);
      forecaster.add(values[i]);
    }
    return levels;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theLevelsFollowTheTrueOnesOfALeveragedGarch(long seed) {
    TDistribution law = new TDistribution(6);
    double quantile = law.inverseCumulativeProbability(0.99);
    double shortfall = law.density(quantile) * (6 + quantile * quantile) / 5 / 0.01;
    DoubleSupplier noise = Model.parse("student:6").stream(seed);
    RiskForecaster forecaster = new RiskForecaster(0.01);
    double[] errors = new double[20_000];
    double[] shortfallErrors = new double[errors.length];
    double variance = 1;
    for (int i = -2000; i < errors.length; i++) {
      double scale = Math.sqrt(variance / 1.5);
      if (i >= 0) {
        errors[i] = Math.log(forecaster.valueAtRisk(0.01) / (scale * quantile));
        shortfallErrors[i] = Math.log(forecaster.expectedShortfall(0.01) / (scale * shortfall));
      }
      double loss = scale * noise.getAsDouble();
      forecaster.add(loss);
      variance = 0.02 + (loss > 0 ? 0.14 : 0.02) * loss * loss + 0.9 * variance;
    }

    assertThat(Arrays.stream(errors).map(Math::abs).average().orElseThrow()).isLessThan(0.1);
    assertThat(Arrays.stream(shortfallErrors).average().orElseThrow()).isCloseTo(0, within(0.1));
    assertThat(forecaster.isInformative()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"student:2", "student:4", "pareto:1", "lognormal:shift=20"})
  void independentValuesShowNoClustering(String model) {
    VolatilityFilter filter = new VolatilityFilter();
    int informative = 0;
    for (double value : Model.parse(model).sample(30_000, 1)) {
      filter.add(value);
      informative += filter.isInformative() ? 1 : 0;
    }
    assertThat(informative).isLessThan(600);
  }

  @Test
  void forecastsBeginAfterTheWarmUp() {
    double[] levels = levels(GARCH.sample(600, 1));

    assertThat(levels[RiskForecaster.WARM_UP - 1]).isNaN();
    assertThat(levels[RiskForecaster.WARM_UP]).isPositive();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 600, 3000})
  void aBadTickAndItsReversalAreSoonForgotten(int at) {
    double[] clean = GARCH.sample(6000, 1);
    double[] spoilt = clean.clone();
    spoilt[at] = 1e300;
    spoilt[at + 1] = -1e300;
    double[] expected = levels(clean);
    double[] actual = levels(spoilt);

    for (int i = RiskForecaster.WARM_UP; i < clean.length; i++) {
      assertThat(actual[i] / expected[i]).isBetween(0.7, i > at && i < at + 60 ? 3.0 : 1.4);
    }
  }

  @Test
  void aCrashRaisesTheNextLevelAtOnceAndItReturns() {
    double[] values = GARCH.sample(4000, 2);
    double[] calm = levels(values);
    values[3000] = 8 * calm[3000];
    double[] crashed = levels(values);

    assertThat(crashed[3001]).isGreaterThan(1.4 * calm[3001]);
    assertThat(crashed[3150]).isCloseTo(calm[3150], withinPercentage(10));
  }

  @Test
  void aLongRunOfZerosLeavesTheLevelsAsTheyWere() {
    double[] values = GARCH.sample(6000, 3);
    double[] paused = new double[values.length + 8000];
    System.arraycopy(values, 0, paused, 0, 3000);
    System.arraycopy(values, 3000, paused, 11_000, 3000);
    double[] expected = levels(values);
    double[] actual = levels(paused);

    for (int i = 3000; i < values.length; i++) {
      assertThat(actual[i + 8000]).isCloseTo(expected[i], withinPercentage(15));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1000,1", "0,1000", "0,0.001", "-1e6,1"})
  void aLastingChangeOfLevelOrScaleIsFollowed(String change) {
    double[] values = GARCH.sample(6000, 4);
    double[] expected = levels(values);
    double shift = Double.parseDouble(change.split(",")[0]) * expected[3000];
    double scale = Double.parseDouble(change.split(",")[1]);
    IntStream.range(3000, 6000).forEach(i -> values[i] = shift + scale * values[i]);
    double[] actual = levels(values);

    double error =
        IntStream.range(4000, 6000)
            .mapToDouble(i -> Math.abs(Math.log((actual[i] - shift) / scale / expected[i])))
            .average()
            .orElseThrow();
    assertThat(error).isLessThan(0.2);
  }

  @Test
  void theUnitAndTheOriginDoNotMatter() {
    double[] values = GARCH.sample(3000, 5);
    double[] expected = levels(values);
    double[] actual = levels(Arrays.stream(values).map(value -> 7 + 1e6 * value).toArray());

    for (int i = RiskForecaster.WARM_UP; i < values.length; i++) {
      assertThat((actual[i] - 7) / 1e6).isCloseTo(expected[i], withinPercentage(0.001));
    }
  }

  @Test
  void aRarerLevelLiesFurtherOutAndItsShortfallBeyondIt() {
    double[] chances = {0.1, 0.05, 0.026, 0.025, 0.024, 0.01, 1e-3, 1e-6};
    RiskForecaster forecaster = new RiskForecaster(chances);
    Arrays.stream(GARCH.sample(7000, 6)).forEach(forecaster::add);

    assertThat(Arrays.stream(chances).map(forecaster::valueAtRisk).toArray()).isSorted();
    assertThat(Arrays.stream(chances).map(forecaster::expectedShortfall).toArray()).isSorted();
    for (double p : chances) {
      assertThat(forecaster.expectedShortfall(p)).isGreaterThan(forecaster.valueAtRisk(p));
    }
  }

  @Test
  void aForecasterThatIsSavedAtEveryStepGoesOnExactly() throws IOException {
    double[] values = GARCH.sample(5600, 7);
    Arrays.fill(values, 700, 730, 0);
    double[] expected = levels(values);
    RiskForecaster forecaster = new RiskForecaster(0.01);
    double[] actual = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      forecaster.save(new DataOutputStream(bytes));
      byte[] history = forecaster.history();
      forecaster = new RiskForecaster(0.01);
      forecaster.load(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())), history);
      actual[i] = forecaster.valueAtRisk(0.01);
      forecaster.add(values[i]);
    }
    assertThat(actual).isEqualTo(expected);
  }

  @Test
  void impossibleArgumentsAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> new RiskForecaster(0.99));
    assertThatIllegalArgumentException().isThrownBy(() -> new RiskForecaster(0.01).add(Double.NaN));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new RiskForecaster(0.01).valueAtRisk(0.02))
        .withMessageContaining("one of [0.01]");
  }

  @Test
  void theLevelDoesNotFallWhileAPriceStandsStill() {
    double[] values = GARCH.sample(3000, 8);
    Arrays.fill(values, 2000, 2012, 0);

    assertThat(Arrays.copyOfRange(levels(values), 2001, 2013)).containsOnly(levels(values)[2001]);
  }

  @Test
  void aVolatilityThatComesInSuddenLastingBurstsIsFollowed() {
    DoubleSupplier noise = Model.parse("student:4").stream(1);
    RiskForecaster forecaster = new RiskForecaster(0.01);
    Backtest forecast = new Backtest(0.01);
    Backtest ideal = new Backtest(0.01);
    double variance = 1;
    for (int i = 0; i < 50_000; i++) {
      double scale = Math.sqrt(variance / 2);
      double loss = scale * noise.getAsDouble();
      if (i > 1000) {
        forecast.add(loss, forecaster.valueAtRisk(0.01), Double.NaN);
        ideal.add(loss, 3.747 * scale, Double.NaN);
      }
      forecaster.add(loss);
      variance = 0.02 + 0.25 * loss * loss + 0.74 * variance;
    }
    assertThat(forecast.pinballLoss() / ideal.pinballLoss()).isLessThan(1.05);
  }
}
