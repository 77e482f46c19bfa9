package dev.tailwatch.monitor.estimate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.Given;
import dev.tailwatch.bench.SortingBaseline;
import dev.tailwatch.evt.EstimatorSettings;
import dev.tailwatch.evt.IntervalKind;
import dev.tailwatch.evt.KRule;
import dev.tailwatch.evt.Origin;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Estimate.Status;
import dev.tailwatch.model.Estimate.Trigger;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.state.Kept;
import dev.tailwatch.process.Model;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TailEstimatorTest {
  private static final EstimatorSettings DEFAULTS = EstimatorSettings.DEFAULTS;

  private static TailEstimator estimator(EstimatorSettings settings) {
    return new TailEstimator("s", Tail.UPPER, Origin.AUTO, settings);
  }

  /** Adds values, and estimates by count after every 250. */
  private static List<Estimate> feed(
      Window window, TailEstimator estimator, DoubleSupplier values, int count) {
    List<Estimate> estimates = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      window.add(window.count(), values.getAsDouble());
      if (window.count() % 250 == 0) {
        estimates.add(estimator.estimate(Given.unadjusted(window), Trigger.COUNT));
      }
    }
    return estimates;
  }

  private static TailEstimator restart(TailEstimator old, EstimatorSettings settings) {
    return new Kept().save(old).load(estimator(settings));
  }

  private static double gamma(Estimate estimate) {
    return requireNonNull(estimate.tailIndex()).value();
  }

  @ParameterizedTest
  @ValueSource(strings = {"garch", "negative-binomial", "pareto:shift=100"})
  void restartsAndOtherTriggersChangeNoEstimateByCount(String name) {
    Model next = Model.parse("max-ar:shift=500");
    List<Estimate> calm =
        feed(
            new Window(2000),
            estimator(DEFAULTS),
            Model.parse(name).streamUntil(5000, next, 1),
            10_010);
    DoubleSupplier values = Model.parse(name).streamUntil(5000, next, 1);
    Window window = new Window(2000);
    TailEstimator estimator = estimator(DEFAULTS);
    List<Estimate> disturbed = new ArrayList<>();
    for (int step = 0; step < 130; step++) {
      disturbed.addAll(feed(window, estimator, values, 77));
      estimator.estimate(Given.unadjusted(window), step % 2 == 0 ? Trigger.TIME : Trigger.END);
      estimator = restart(estimator, DEFAULTS);
    }
    assertThat(disturbed).isEqualTo(calm);
  }

  @Test
  void stateMadeUnderOtherSettingsIsDropped() {
    Window window = new Window(5000);
    TailEstimator old = estimator(DEFAULTS);
    feed(window, old, Model.parse("student").stream(1), 6000);
    EstimatorSettings changed = DEFAULTS.withLevels(KRule.parse("plug_in"), KRule.AUTO, null);
    assertThat(restart(old, changed).estimate(Given.unadjusted(window), Trigger.COUNT))
        .isEqualTo(estimator(changed).estimate(Given.unadjusted(window), Trigger.COUNT));
  }

  @Test
  void warmingUpSaysHowManyAreNeeded() {
    Window window = new Window(5000);
    window.add(0, 1);
    Estimate estimate = estimator(DEFAULTS).estimate(Given.unadjusted(window), Trigger.TIME);
    assertThat(estimate.status()).isEqualTo(Status.WARMING_UP);
    assertThat(estimate.needed()).isEqualTo(99);
    assertThat(estimate.reason()).contains("1 of the 100");
  }

  @ParameterizedTest
  @ValueSource(strings = {"student:3", "frechet:0.25", "pareto:0.5", "pareto:0.5,shift=100"})
  void headlineIsSteadyOnAStationarySeries(String name) {
    List<Estimate> estimates =
        feed(new Window(5000), estimator(DEFAULTS), Model.parse(name).stream(1), 60_000);
    for (int i = 25; i < estimates.size(); i++) {
      assertThat(estimates.get(i).k()).isEqualTo(estimates.get(i - 1).k());
      assertThat(gamma(estimates.get(i))).isCloseTo(gamma(estimates.get(i - 1)), within(0.07));
      assertThat(estimates.get(i).estimators())
          .containsKeys("hill", "corrected_hill", "moment", "runs", "runs_jackknife", "intervals");
    }
  }

  @Test
  void lightTailNeedsItsIntervalAndSomeRoomToComeBack() {
    List<Estimate> estimates =
        feed(new Window(5000), estimator(DEFAULTS), Model.parse("student:15").stream(1), 200_000);
    int flips = 0;
    int crossings = 0;
    for (int i = 20; i < estimates.size(); i++) {
      Estimate now = estimates.get(i);
      Estimate before = estimates.get(i - 1);
      assertThat(now.status() == Status.OK || excludesHeavy(now)).isTrue();
      flips += now.status() != before.status() ? 1 : 0;
      crossings += excludesHeavy(now) != excludesHeavy(before) ? 1 : 0;
    }
    assertThat(flips).isBetween(1, crossings * 3 / 4);
  }

  private static boolean excludesHeavy(Estimate estimate) {
    return requireNonNull(estimate.tailIndex()).high() < 0.15;
  }

  @ParameterizedTest
  @ValueSource(ints = {-50, 50})
  void originFollowsALevelShiftAsSoonAsTheWindowHas(int shift) {
    DoubleSupplier values =
        Model.parse("student:3").streamUntil(11_000, Model.parse("student:3,shift=" + shift), 1);
    Estimate last = feed(new Window(5000), estimator(DEFAULTS), values, 16_500).get(65);
    assertThat(last.origin()).isCloseTo(shift, within(0.2));
    assertThat(gamma(last)).isCloseTo(1 / 3.0, within(0.1));
  }

  @Test
  void lowerTailRiskIsInTheSignOfTheSeries() {
    double[] losses = Model.parse("student:3").sample(5000, 1);
    Estimate estimate =
        new SampleAnalysis("s", Tail.LOWER, Given.sample(losses, Tail.LOWER), Origin.AUTO, DEFAULTS)
            .estimate();
    Estimate.Risk risk = estimate.risk().get(0);
    assertThat(estimate.threshold()).isPositive();
    assertThat(risk.quantile()).isCloseTo(-4.54, within(0.5)).isBetween(risk.low(), risk.high());
    assertThat(risk.expectedShortfall()).isLessThan(risk.quantile());
    assertThat(requireNonNull(estimate.largest()).level())
        .isEqualTo(Arrays.stream(losses).min().orElseThrow());
  }

  @Test
  void infiniteShortfallIsAbsentWithItsReason() {
    Estimate estimate =
        feed(new Window(5000), estimator(DEFAULTS), Model.parse("frechet:1.5").stream(1), 5000)
            .get(19);
    assertThat(estimate.risk())
        .hasSize(3)
        .allMatch(risk -> risk.expectedShortfall() == null && risk.reason() != null);
  }

  @Test
  void sortingBaselineComputesTheSameEstimates() {
    double[] values = Model.parse("student:3").sample(5000, 1);
    SortingBaseline baseline = new SortingBaseline();
    Arrays.stream(values).forEach(baseline::observe);
    EstimatorSettings settings = DEFAULTS.withLevels(KRule.AUTO, KRule.AUTO, 3);
    Estimate ours =
        new SampleAnalysis("s", Tail.UPPER, Given.sample(values, Tail.UPPER), Origin.ZERO, settings)
            .estimate();
    List<String> names =
        List.of(
            "hill",
            "corrected_hill",
            "corrected_hill_jackknife",
            "moment",
            "runs",
            "runs_jackknife",
            "intervals");
    for (int i = 0; i < names.size(); i++) {
      assertThat(ours.estimators().get(names.get(i)))
          .as(names.get(i))
          .isCloseTo(baseline.latest()[i + 2], within(1e-9));
    }
  }

  /** Stretches of ties, zeros, trends and absurd scales, in a window that ageing shrinks. */
  @Property(seed = "1", tries = 60)
  void noSeriesGivesAnExceptionOrANumberThatIsNone(
      @ForAll long seed, @ForAll @IntRange(min = 100, max = 900) int size) {
    SplittableRandom random = new SplittableRandom(seed);
    String[] rules = {
      "auto", "auto", "auto", "1", "7", "0.9", "5000", "plug_in", "best_ratio", "largest_run"
    };
    EstimatorSettings settings =
        DEFAULTS
            .withLevels(
                KRule.parse(rules[random.nextInt(10)]), KRule.parse(rules[random.nextInt(7)]), null)
            .withInterval(
                random.nextInt(20) == 0 ? IntervalKind.BOOTSTRAP : IntervalKind.DEPENDENT);
    settings = random.nextInt(4) == 0 ? settings.withAll() : settings;
    Origin origin = Origin.values()[random.nextInt(3)];
    TailEstimator estimator = new TailEstimator("s", Tail.UPPER, origin, settings);
    Window window = new Window(size, size, 1000);
    long time = 0;
    for (int stretch = 0; stretch < 8; stretch++) {
      DoubleSupplier values = awkward(random);
      time += random.nextInt(900);
      for (int i = random.nextInt(900); i >= 0; i--) {
        window.add(time++, values.getAsDouble());
        if (window.count() % 50 == 0) {
          assertSound(estimator.estimate(Given.unadjusted(window), Trigger.COUNT));
        }
      }

      assertThat(
              estimator
                  .diagnose(
                      Given.unadjusted(window),
                      estimator.estimate(Given.unadjusted(window), Trigger.TIME))
                  .verdict())
          .endsWith(".");
    }
  }

  private static DoubleSupplier awkward(SplittableRandom random) {
    double scale = new double[] {1, 1, 1, -1, 1e-300, 1e290}[random.nextInt(6)];
    int kind = random.nextInt(7);
    double[] counter = {0};
    return () -> {
      double pareto = 1 / Math.sqrt(1 - random.nextDouble());
      return scale
          * switch (kind) {
            case 0 -> 0;
            case 1 -> Math.rint(3 * pareto);
            case 2 -> pareto > 4 ? pareto : 0;
            case 3 -> counter[0]++;
            case 4 -> Math.min(5, pareto);
            case 5 -> 1e9 + pareto * 1e-7;
            default -> pareto - 1.4;
          };
    };
  }

  private static void assertSound(Estimate estimate) {
    assertThat(new String(RecordJson.write(estimate), UTF_8)).doesNotContain("NaN", "Infinity");
    assertThat(estimate.reason() == null).isEqualTo(estimate.status() == Status.OK);
    Estimate.Index gamma = estimate.tailIndex();
    if (gamma != null) {
      assertThat(gamma.value()).isBetween(gamma.low(), gamma.high());
      assertThat(estimate.risk().stream().map(Estimate.Risk::quantile).toList()).isSorted();
    }
    Estimate.Index theta = estimate.extremalIndex();
    if (theta != null) {
      assertThat(List.of(Double.MIN_VALUE, theta.low(), theta.value(), theta.high(), 1.0))
          .isSorted();
    }
  }
}
