package dev.tailwatch.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;

class FiguresTest {
  /** Release 0.2.0 wrote such figures as strings, and they are in its stored state. */
  @Test
  void whatIsNotFiniteIsAbsentOnceARecordIsRead() {
    String stored =
        """
        {"series": "s", "tail": "upper", "time": "2024-03-05T19:55:00Z", "seq": 9, "status": "ok", "n": 9,
         "origin": "NaN", "threshold": "Infinity", "mean_cluster_size": "Infinity",
         "tail_index": {"value": 1, "low": 0, "high": "Infinity", "estimator": "hill"},
         "estimators": {"hill": "NaN", "moment": 0.5}, "second_order": {"rho": -1, "beta": "NaN"},
         "risk": [{"probability": 0.01, "quantile": 2, "expected_shortfall": "Infinity", "low": 1, "high": "Infinity"},
                  {"probability": 0.001, "quantile": "Infinity"}],
         "return_levels": [{"period": 10, "level": "-Infinity"}], "largest": {"period": "Infinity", "level": 1},
         "baseline": {"kind": "daily", "expected": "NaN", "swing": {"low": 1, "high": "Infinity"},
                      "risk": [{"probability": 0.01, "quantile": "Infinity"}]},
         "forecast": {"method": "filtered", "volatility": "Infinity",
                      "risk": [{"probability": 0.01, "quantile": 3, "expected_shortfall": "NaN"}]}}
        """;

    Estimate read = RecordJson.read(stored.getBytes(UTF_8), Estimate.class);

    assertThat(new String(RecordJson.write(read), UTF_8))
        .isEqualToIgnoringWhitespace(
            """
            {"type": "estimate", "schema": 1, "series": "s", "tail": "upper", "time": "2024-03-05T19:55:00Z",
             "seq": 9, "status": "ok", "n": 9, "estimators": {"moment": 0.5},
             "risk": [{"probability": 0.01, "quantile": 2.0}], "baseline": {"kind": "daily"},
             "forecast": {"method": "filtered", "risk": [{"probability": 0.01, "quantile": 3.0}]}}
            """);
  }

  @Test
  void aVerdictLeavesOutAFactorThatNoDoubleHolds() {
    Estimate estimate =
        new Estimate.Builder("s", Tail.UPPER, Instant.EPOCH, 500, Estimate.Trigger.END, 500)
            .tailIndex(new Estimate.Index(400, 300, 500, "hill"), 50, 0, 1e-300)
            .build();

    assertThat(Verdict.of(estimate))
        .isEqualTo("The tail is extremely heavy (even the mean is unstable).");
  }
}
