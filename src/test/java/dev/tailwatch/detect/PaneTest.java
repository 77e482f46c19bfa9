package dev.tailwatch.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.process.Model;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class PaneTest {
  private Pane pane;

  @Test
  void dependenceIsBlindToLevelAndScale() {
    measure(Model.parse("garch").stream(1));
    double serial = pane.serial;
    double high = pane.high;

    measure(Model.parse("garch:scale=1000,shift=-70").stream(1));

    assertThat(pane.serial).isEqualTo(serial);
    assertThat(pane.high).isCloseTo(1000 * high - 70, within(1e-9));
  }

  @Test
  void aPaneOfMostlyZerosStillHasScores() {
    DoubleSupplier uniform = Model.parse("uniform").stream(4);
    measure(() -> uniform.getAsDouble() < 0.12 ? -Math.log(uniform.getAsDouble()) : 0);

    assertThat(pane.serial).isFinite();
    assertThat(pane.spread).isPositive();
  }

  @Test
  void aConstantPaneHasOnlyALevel() {
    measure(() -> 0.1);

    assertThat(pane.serial).isNaN();
    assertThat(pane.high).isEqualTo(0.1);
    assertThat(pane.spread).isZero();
  }

  private void measure(DoubleSupplier values) {
    pane = Pane.of(DoubleStream.generate(values).limit(Pane.SIZE).toArray());
  }
}
