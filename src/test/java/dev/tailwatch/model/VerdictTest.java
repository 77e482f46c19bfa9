package dev.tailwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.5 | 0.4 | 0.6 | Extremes come in bursts, of 2.0 on average.",
        "0.5 | 0.35 | 1 | of 2.0 on average, though the rarest may come alone.",
        "0.8 | 0.6 | 1 | There is no clear sign that extremes come in bursts."
      })
  void burstsThatTheSampleShowsAreToldEvenIfTheIntervalReachesOne(
      double theta, double low, double high, String words) {
    Estimate estimate =
        new Estimate.Builder("s", Tail.UPPER, Instant.EPOCH, 5000, Estimate.Trigger.END, 5000)
            .tailIndex(new Estimate.Index(0.3, 0.2, 0.4, "hill"), 250, 0, 1)
            .extremalIndex(new Estimate.Index(theta, low, high, "runs"), 250, 1 / theta)
            .build();

    assertThat(Verdict.of(estimate)).contains(words);
  }
}
