package dev.tailwatch.notify;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Tail;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** Values for the alerts topic. */
final class AlertRecords {
  private AlertRecords() {}

  static byte[] alert(String id, Alert.State state, Duration age) {
    Instant time = Instant.now().minus(age);
    return RecordJson.write(
        new Alert(
            id,
            "a \"b\" & <c>",
            Tail.UPPER,
            time,
            1,
            Alert.Kind.CLUSTERING,
            state,
            Alert.Direction.UP,
            Alert.Severity.WARNING,
            time,
            1.0,
            0.5,
            "Bursts.",
            null,
            null,
            null,
            null,
            null,
            Map.of(
                "team", "pay,\"ments\"", "service.name", "shop", "severity", "own", "5xx", "é")));
  }

  static byte[] firing(String id) {
    return alert(id, Alert.State.FIRING, Duration.ZERO);
  }

  static byte[] resolved(String id) {
    return alert(id, Alert.State.RESOLVED, Duration.ZERO);
  }
}
