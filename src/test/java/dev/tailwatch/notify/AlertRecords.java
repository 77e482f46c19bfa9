package dev.tailwatch.notify;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Tail;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Values for the alerts and incidents topics. */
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

  static Incident incident(String id, Alert.Severity severity, Duration age) {
    Instant time = Instant.now().minus(age);
    return new Incident(
        id,
        "{group=g,team=a&b}",
        Map.of("group", "g", "team", "a&b"),
        Alert.State.FIRING,
        time,
        time,
        severity,
        "Two moved.",
        Stream.of("cpu", "disk")
            .map(name -> new Incident.Member(name, Tail.UPPER, 0.5, 9.0, 1.0, time, List.of()))
            .toList(),
        2,
        7,
        1.5,
        null);
  }

  static byte[] firing(String id) {
    return alert(id, Alert.State.FIRING, Duration.ZERO);
  }

  static byte[] resolved(String id) {
    return alert(id, Alert.State.RESOLVED, Duration.ZERO);
  }
}
