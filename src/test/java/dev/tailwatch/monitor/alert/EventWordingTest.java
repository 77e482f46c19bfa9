package dev.tailwatch.monitor.alert;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EventWordingTest {
  @Test
  void aLevelThatIsNotFiniteIsLeftOutWithItsClause() {
    assertThat(EventWording.over(false, 1.5e308, Double.NaN))
        .isEqualTo("Returned: the burst is over. Its worst value was 1.5e+308.");
    assertThat(EventWording.over(false, Double.POSITIVE_INFINITY, 1))
        .isEqualTo("Returned: the burst is over.");
  }

  @Test
  void aCountMayPassTheLargestLong() {
    assertThat(AlertWording.count(1.23e19)).isEqualTo("12,000,000,000,000,000,000");
  }
}
