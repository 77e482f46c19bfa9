package dev.tailwatch.detect.shape;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.process.Model;
import dev.tailwatch.window.Window;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StepTest {
  private static final int CALM = 600;
  private static final int BURST = 48;
  private static final String GARCH = "garch:0.1,0.88";

  /** In how many of 100 series the burst is a step, if it is the same noise scaled and moved. */
  private static long steps(String model, IntToDoubleFunction scale, double level) {
    return LongStream.rangeClosed(1, 100)
        .filter(
            seed -> {
              DoubleSupplier noise = Model.parse(model).stream(seed);
              Window values = new Window(1000);
              for (int i = -CALM; i < BURST; i++) {
                double value = noise.getAsDouble();
                values.add(CALM + i, i < 0 ? value : level + scale.applyAsDouble(i) * value);
              }
              Body before = Body.of(values.upTo(CALM, CALM));
              return Step.liesAt(values, CALM + 1, CALM + BURST, before);
            })
        .count();
  }

  @Test
  void aSteadySeriesThatWidensForGoodHasMadeAStep() {
    assertThat(steps("student:4", i -> 3, 0)).isGreaterThanOrEqualTo(95);
  }

  @Test
  void aCrashThatDiesDownIsNoStep() {
    assertThat(steps("student:4", i -> 1.5 + 15 * Math.exp(-i / 8.0), 0)).isLessThanOrEqualTo(30);
  }

  @Test
  void aWideSpellOfAVolatileSeriesIsNoStep() {
    assertThat(steps(GARCH, i -> 3, 0)).isLessThanOrEqualTo(30);
  }

  @Test
  void aNewLevelOrUnitIsAStepOnAnySeries() {
    assertThat(steps(GARCH, i -> 1, 100)).isEqualTo(100);
    assertThat(steps(GARCH, i -> 100, 0)).isEqualTo(100);
  }
}
