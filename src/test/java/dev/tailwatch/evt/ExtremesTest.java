package dev.tailwatch.evt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.evt.cluster.ExtremalIndexEstimator;
import dev.tailwatch.evt.sample.Interval;
import dev.tailwatch.evt.tail.TailIndexEstimator;
import dev.tailwatch.process.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExtremesTest {
  private static final EstimatorSettings DEFAULTS = EstimatorSettings.DEFAULTS;

  private static double[] sample(String model) {
    return Model.parse(model).sample(5000, 1);
  }

  private static double[] sample(String model, DoubleUnaryOperator map) {
    return Arrays.stream(sample(model)).map(map).toArray();
  }

  private static Extremes.Fit fit(double[] values) {
    return fit(values, DEFAULTS);
  }

  private static Extremes.Fit fit(double[] values, EstimatorSettings settings) {
    Extremes extremes = Extremes.of(values, Origin.AUTO, settings);
    assertThat(extremes).isInstanceOf(Extremes.Fit.class);
    return (Extremes.Fit) extremes;
  }

  private static double gamma(Extremes.Fit fit) {
    return fit.tailIndex().interval().value();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "corrected_hill", "corrected_hill_jackknife"})
  void correctedHillFallsBackOnExactPareto(String estimator) {
    Extremes.Fit fit =
        fit(
            sample("pareto:0.5"),
            DEFAULTS.withEstimators(estimator, DEFAULTS.extremalIndex(), List.of()));
    assertThat(fit.tailIndex().estimator()).isEqualTo("hill");
    assertThat(gamma(fit)).isCloseTo(0.5, within(0.06));
  }

  @Test
  void autoOriginLeavesZeroOnlyForAFloor() {
    assertThat(fit(sample("frechet:0.25")).origin()).isZero();
    Extremes.Fit floored = fit(sample("pareto:0.5,shift=100"));
    assertThat(floored.origin()).isBetween(101.0, 102.0);
    assertThat(gamma(floored)).isCloseTo(0.5, within(0.12));
  }

  @Test
  void lightTailStillGivesQuantiles() {
    Extremes.Fit fit = fit(sample("gaussian"));
    assertThat(fit.light()).isTrue();
    assertThat(fit.risk().quantile(0.001)).isCloseTo(3.09, within(0.25));
  }

  @ParameterizedTest
  @EnumSource
  void tailIsCalledLightOnlyWhereItsIntervalBearsThatOut(IntervalKind kind) {
    List<Extremes.Fit> fits =
        IntStream.range(0, 40)
            .mapToObj(seed -> Model.parse("student:20").sample(1000, seed))
            .map(values -> fit(values, DEFAULTS.withInterval(kind)))
            .filter(fit -> fit.tailIndex().estimator().equals("moment"))
            .toList();
    assertThat(fits).anyMatch(Extremes.Fit::light).anyMatch(fit -> !fit.light());
    for (Extremes.Fit fit : fits) {
      Interval gamma = fit.tailIndex().interval();
      assertThat(fit.light()).isEqualTo(gamma.low() <= 0 && gamma.high() < 0.15);
    }
  }

  @ParameterizedTest
  @EnumSource
  void onlyTheDefaultIntervalOfThetaAllowsForBias(IntervalKind kind) {
    Extremes.Fit fit = fit(sample("sv"), DEFAULTS.withInterval(kind));
    Interval theta = Objects.requireNonNull(fit.extremalIndex()).interval();
    assertThat(theta.value()).isEqualTo(fit(sample("sv")).theta());
    boolean symmetric = Math.abs(theta.high() + theta.low() - 2 * theta.value()) < 1e-12;
    assertThat(symmetric).isEqualTo(kind != IntervalKind.DEPENDENT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "student:3",
        "pareto:0.5,shift=100",
        "max-ar",
        "garch",
        "negative-binomial",
        "gaussian"
      })
  void changeOfUnitChangesNoIndex(String model) {
    Extremes.Fit plain = fit(sample(model), DEFAULTS.withAll());
    for (double unit : new double[] {1e-9, 1e9}) {
      Extremes.Fit scaled = fit(sample(model, x -> x * unit), DEFAULTS.withAll());
      assertThat(gamma(scaled)).isCloseTo(gamma(plain), within(1e-9));
      assertThat(scaled.extremalIndex()).isEqualTo(plain.extremalIndex());
      plain
          .estimators()
          .forEach(
              (name, value) ->
                  assertThat(scaled.estimators().get(name))
                      .as(name)
                      .isCloseTo(value, within(1e-7)));
      assertThat(scaled.risk().quantile(1e-4) / unit / plain.risk().quantile(1e-4))
          .isCloseTo(1, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"student:3,scale=2", "frechet:0.5,scale=4", "pareto:0.5,shift=100,scale=3"})
  void roundingHardlyMovesTheTailIndex(String model) {
    assertThat(gamma(fit(sample(model, Math::rint))))
        .isCloseTo(gamma(fit(sample(model))), within(0.05));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 100})
  void mostlyZerosHaveTheTailOfTheRest(double floor) {
    Extremes.Fit fit = fit(sample("pareto:0.5", x -> x > 2.5 ? floor + x : 0));
    assertThat(gamma(fit)).isCloseTo(0.5, within(0.2));
    assertThat(fit.risk().quantile(0.01)).isCloseTo(floor + 10, within(2.0));
    assertThat(fit.theta()).isGreaterThan(0.9);
  }

  @Test
  void valuesWithoutATailAreDegenerateForAReason() {
    assertThat(Extremes.of(sample("uniform", x -> 7)).toString())
        .contains("Degenerate", "constant");
    assertThat(Extremes.of(sample("uniform", x -> Math.rint(3 * x))).toString())
        .contains("Degenerate");
    assertThat(Extremes.of(sample("uniform", x -> x > 0.998 ? x : 0)).toString())
        .contains("lie above");
    assertThat(Extremes.of(sample("pareto", x -> -x), Origin.ZERO, DEFAULTS).toString())
        .contains("no positive values");
    assertThat(Extremes.of(new double[40])).isEqualTo(new Extremes.TooFew(60));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Extremes.of(sample("uniform", x -> Double.NaN)));
  }

  @Test
  void noQuantilePassesACap() {
    Extremes.Fit fit = fit(sample("pareto:0.5", x -> Math.min(x, 8)));
    assertThat(fit.risk().quantile(1e-4)).isEqualTo(8);
    assertThat(fit.risk().expectedShortfall(1e-4)).hasValue(8);
    assertThat(fit.note()).contains("pile up");
  }

  @Test
  void gapBetweenTwoModesIsNotTakenForATail() {
    Extremes.Fit fit = fit(sample("exponential", x -> x > 3.5 ? 1e6 * (10 + x) : 60 + x));
    assertThat(fit.risk().quantile(0.001)).isBetween(16e6, 18e6);
    assertThat(fit.note()).contains("group of their own");
  }

  @Test
  void clusteringWidensTheInterval() {
    double[] values = sample("max-ar:0.2");
    Interval dependent = fit(values).tailIndex().interval();
    Interval textbook =
        fit(values, DEFAULTS.withInterval(IntervalKind.ASYMPTOTIC)).tailIndex().interval();
    assertThat(dependent.high() - dependent.low())
        .isGreaterThan(2.5 * (textbook.high() - textbook.low()));
  }

  @Test
  void sortedClaimsHaveATailIndexButNoExtremalIndex() {
    Extremes.Fit fit = fit(SharedData.secura());
    assertThat(gamma(fit)).isCloseTo(0.24, within(0.02));
    assertThat(fit.extremalIndex()).isNull();
    assertThat(fit.note()).contains("sorted");
  }

  @ParameterizedTest
  @EnumSource
  void eachTailEstimatorCanHead(TailIndexEstimator estimator) {
    Extremes.Fit fit =
        fit(
            sample("frechet:0.5"),
            DEFAULTS.withEstimators(estimator.toString(), DEFAULTS.extremalIndex(), List.of()));
    assertThat(fit.tailIndex().estimator()).isEqualTo(estimator.toString());
    assertThat(fit.estimators()).containsEntry(estimator.toString(), gamma(fit));
  }

  @ParameterizedTest
  @EnumSource
  void eachClusterEstimatorCanHead(ExtremalIndexEstimator estimator) {
    Extremes.Fit fit =
        fit(sample("max-ar:0.5"), DEFAULTS.withEstimators("auto", estimator, List.of()));
    assertThat(Objects.requireNonNull(fit.extremalIndex()).estimator())
        .isEqualTo(estimator.toString());
    assertThat(fit.estimators()).containsEntry(estimator.toString(), fit.theta());
  }

  @ParameterizedTest
  @CsvSource({
    "300,300,300",
    "5%,250,250",
    "plug-in,100,900",
    "best_ratio,2500,3600",
    "largest_run,500,4999",
    "double_bootstrap,300,4999"
  })
  void eachRuleChoosesK(String rule, int least, int most) {
    Extremes.Fit fit =
        fit(
            sample("frechet:0.5"),
            DEFAULTS.withLevels(KRule.parse(rule), KRule.parse("largest_run"), null));
    assertThat(fit.tailIndex().k()).isBetween(least, most);
    assertThat(gamma(fit)).isCloseTo(0.5, within(0.08));
  }

  @Test
  void bootstrapIntervalsAreRepeatableAndCoverTheTruth() {
    EstimatorSettings settings = DEFAULTS.withInterval(IntervalKind.BOOTSTRAP);
    Extremes.Fit fit = fit(sample("mm2"), settings);
    assertThat(fit.tailIndex()).isEqualTo(fit(sample("mm2"), settings).tailIndex());
    Interval theta = Objects.requireNonNull(fit.extremalIndex()).interval();
    assertThat(theta.low()).isBetween(0.3, 0.5);
    assertThat(theta.high()).isBetween(0.5, 0.7);
  }

  @Test
  void smallSamplesGiveAFit() {
    assertThat(
            IntStream.range(0, 200)
                .mapToObj(seed -> Extremes.of(Model.parse("student").sample(100, seed))))
        .allMatch(Extremes.Fit.class::isInstance);
  }

  @Test
  void impossibleSettingsNameTheirKey() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DEFAULTS.withEstimators("hil", DEFAULTS.extremalIndex(), List.of()))
        .withMessageStartingWith("tail_index must be");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DEFAULTS.withLevels(KRule.AUTO, KRule.parse("plug_in"), null))
        .withMessageStartingWith("extremal_k must be");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> KRule.parse("2.5"))
        .withMessageContaining("a count from 1");
  }
}
