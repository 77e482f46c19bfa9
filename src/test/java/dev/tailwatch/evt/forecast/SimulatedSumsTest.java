package dev.tailwatch.evt.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.process.Model;
import java.util.Arrays;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatedSumsTest {
  private static final double[] TEN = DoubleStream.generate(() -> 1).limit(10).toArray();
  private static final double NORMAL_99 = 2.3263;

  private static RiskForecaster after(double[] past) {
    RiskForecaster forecaster = new RiskForecaster(0.01);
    Arrays.stream(past).forEach(forecaster::add);
    return forecaster;
  }

  /** One sample's level is uncertain by about a tenth, so twelve are averaged. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.6, -0.4})
  void theSumOfAGaussianAutoregressionHasItsNormalLaw(double phi) {
    double ofLast = 0;
    double variance = 0;
    for (int step = 1; step <= 10; step++) {
      ofLast += Math.pow(phi, step);
      variance += Math.pow((1 - Math.pow(phi, step)) / (1 - phi), 2);
    }
    double quantile = 0;
    double shortfall = 0;
    for (int seed = 1; seed <= 12; seed++) {
      Random random = new Random(seed);
      double[] past = new double[5000];
      for (int i = 1; i < past.length; i++) {
        past[i] = phi * past[i - 1] + random.nextGaussian();
      }
      RiskForecaster forecaster = after(past);
      SimulatedSums sums = SimulatedSums.filtered(forecaster, past, 10, seed);
      quantile += (forecaster.sum(TEN).at(sums.quantile(0.01)) - ofLast * past[4999]) / 12;
      shortfall +=
          (forecaster.sum(TEN).at(sums.expectedShortfall(0.025)) - ofLast * past[4999]) / 12;
    }
    assertThat(quantile).isCloseTo(NORMAL_99 * Math.sqrt(variance), withinPercentage(10));
    assertThat(shortfall).isCloseTo(2.3378 * Math.sqrt(variance), withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.01, 0.001})
  void plainSumsOfExponentialValuesHaveTheGammaLaw(double p) {
    double scales = 0;
    for (int seed = 1; seed <= 12; seed++) {
      double[] past = new Random(seed).doubles(5000).map(u -> -Math.log(u)).toArray();
      scales += SimulatedSums.plain(past, 0.7, 10, seed).quantile(p) / 12;
    }
    assertThat(SumScale.ofIndependent(0.7, TEN).at(scales))
        .isCloseTo(
            new GammaDistribution(10, 1).inverseCumulativeProbability(1 - p), withinPercentage(7));
  }

  @Test
  void movesThatAreGivenBackDaysLaterNarrowTheSum() {
    double[] noise =
        new Random(1)
            .doubles(5002)
            .map(new NormalDistribution()::inverseCumulativeProbability)
            .toArray();
    double[] past =
        IntStream.range(0, 5000).mapToDouble(i -> noise[i + 2] - 0.8 * noise[i]).toArray();
    RiskForecaster forecaster = after(past);
    double ifIndependent = NORMAL_99 * Math.sqrt(10 * 1.64);

    assertThat(
            forecaster.sum(TEN).at(SimulatedSums.filtered(forecaster, past, 10, 1).quantile(0.01)))
        .isBetween(NORMAL_99 * Math.sqrt(10 * 1.64 - 16 * 0.8), 0.8 * ifIndependent);
  }

  @Test
  void aStormIsExpectedToCalmDownAndACalmToEnd() {
    RiskForecaster forecaster = new RiskForecaster(0.01);
    TreeMap<Double, Double> growth = new TreeMap<>();
    double[] values = Model.parse("garch:0.15,0.75,df=6").sample(6000, 1);
    for (int i = 0; i < values.length; i++) {
      forecaster.add(values[i]);
      if (i > 2000) {
        growth.put(forecaster.volatility(), forecaster.sum(TEN).scale() / forecaster.volatility());
      }
    }
    assertThat(growth.firstEntry().getValue()).isGreaterThan(1.1 * Math.sqrt(10));
    assertThat(growth.lastEntry().getValue()).isLessThan(0.9 * Math.sqrt(10));
  }

  @Test
  void aBadTickIsNotDrawnAndTheForecasterStaysAsItWas() {
    double[] clean = Model.parse("garch:0.08,0.9,df=6").sample(3000, 1);
    double[] spoilt = clean.clone();
    spoilt[1500] = 1e6;
    spoilt[1501] = -1e6;
    RiskForecaster forecaster = after(clean);
    double level = forecaster.valueAtRisk(0.01);

    assertThat(SimulatedSums.filtered(forecaster, spoilt, 10, 1).expectedShortfall(0.01))
        .isCloseTo(
            SimulatedSums.filtered(forecaster, clean, 10, 1).expectedShortfall(0.01),
            withinPercentage(20));
    assertThat(forecaster.valueAtRisk(0.01)).isEqualTo(level);
  }

  @Test
  void valuesThatDoNotVaryOrOverflowGiveNoLevel() {
    double[] huge = new Random(1).doubles(600, 1e307, 1.7e308).toArray();
    assertThat(SimulatedSums.plain(new double[600], 0, 10, 1).quantile(0.01)).isNaN();
    assertThat(SimulatedSums.plain(huge, 0, 10, 1).quantile(0.01)).isNaN();
    assertThat(SimulatedSums.filtered(after(huge), huge, 10, 1).quantile(0.01)).isNaN();
  }
}
