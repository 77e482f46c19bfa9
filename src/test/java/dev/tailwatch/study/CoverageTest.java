package dev.tailwatch.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.study.Coverage.Result;
import dev.tailwatch.study.Coverage.Truth;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** A slice of the coverage study. */
class CoverageTest {
  static final List<String> HEAVY = Coverage.HEAVY;

  @ParameterizedTest
  @FieldSource("HEAVY")
  void intervalsOfAWholeSampleMostlyHoldTheTruth(String model) {
    assertCovers(Coverage.ofSamples(Truth.parse(model), 200, 5000, 1), 0.85);
    assertCovers(Coverage.ofSamples(Truth.parse(model), 300, 1000, 1000), 0.75);
  }

  @ParameterizedTest
  @FieldSource("HEAVY")
  void soDoThoseOfAMonitor(String model) {
    assertCovers(Coverage.ofMonitors(Truth.parse(model), 150, 1000, 2000), 0.75);
  }

  @Test
  void intervalsStayNarrowOnIndependentValues() {
    Result large = Coverage.ofSamples(Truth.parse("student:3"), 100, 5000, 1);
    Result small = Coverage.ofSamples(Truth.parse("student:3"), 1000, 1000, 1);
    assertThat(2 * large.gamma().halfWidth()).isLessThan(0.3);
    assertThat(2 * small.gamma().halfWidth()).isLessThan(0.55);
    assertThat(2 * large.theta().halfWidth()).isLessThan(0.1);
    assertThat(2 * small.theta().halfWidth()).isLessThan(0.15);
  }

  @Test
  void shortClustersKeepANarrowInterval() {
    Result result = Coverage.ofSamples(Truth.parse("max-ar:0.5"), 100, 5000, 1);
    assertThat(2 * result.theta().halfWidth()).isLessThan(0.3);
  }

  private static void assertCovers(Result result, double least) {
    assertThat(result.gamma().coverage()).as("γ").isGreaterThanOrEqualTo(least);
    assertThat(result.theta().coverage()).as("θ").isGreaterThanOrEqualTo(least);
    assertThat(result.light()).as("called light").isLessThan(0.15);
  }
}
