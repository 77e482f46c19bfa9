package dev.tailwatch.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class RivalsTest {
  @Test
  void historicalSimulationReadsTheWindowAlone() {
    HistoricalSimulation historical = new HistoricalSimulation(200, 0, 0.025);
    for (int i = 1000; i >= 1; i--) {
      historical.add(0, i);
    }

    assertThat(historical.valueAtRisk(0.025)).isEqualTo(195);
    assertThat(historical.expectedShortfall(0.025)).isCloseTo(198, within(1e-9));
    assertThat(historical.valueAtRisk(0.001)).isEqualTo(200);
  }

  @Test
  void theEwmaNormalIsRiskMetrics() {
    EwmaNormal normal = new EwmaNormal(1_000_000, new double[] {0.01}, 1);
    for (int i = 0; i < 100_000; i++) {
      normal.add(i % 2 == 0 ? 1 : -1);
    }
    normal.add(5);

    double deviation = Math.sqrt(0.94 + 0.06 * 25);
    assertThat(normal.valueAtRisk(0)).isCloseTo(2.32635 * deviation, withinPercentage(0.01));
    assertThat(normal.expectedShortfall(0)).isCloseTo(2.66521 * deviation, withinPercentage(0.01));
  }
}
