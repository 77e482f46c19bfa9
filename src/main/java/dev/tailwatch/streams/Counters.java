package dev.tailwatch.streams;

import dev.tailwatch.ingest.Reason;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Skip;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the topology counts. Work that is redone after a crash or a rebalance counts again. */
final class Counters {
  static final String TOO_MANY_SERIES = "too_many_series";
  static final String SERIES_SET_ASIDE = "series_set_aside";

  final Counter records;
  final Counter observations;
  final Counter late;
  final Counter lateForTick;
  final Counter estimates;
  final Counter expired;

  private final MeterRegistry registry;
  private final Map<String, Counter> skipped = new ConcurrentHashMap<>();

  Counters(MeterRegistry registry) {
    this.registry = registry;
    records = counter("records", "Records read from the input topics");
    observations = counter("observations", "Values handed to a series");
    late =
        counter(
            "late.observations",
            "Values that came out of time order, and were used where they came");
    lateForTick =
        counter(
            "late.member.values",
            "Values that reached a group, aggregate or book after their tick, and joined the next");
    estimates = counter("estimates", "Estimate records written");
    expired = counter("expired.series", "Series forgotten after a long silence");

    // Prometheus cannot see the first increase of a counter that starts at one.
    rejected(TOO_MANY_SERIES);
    rejected(SERIES_SET_ASIDE);
    for (Reason reason : Reason.values()) {
      if (reason.handling() == Reason.Handling.REJECTED) {
        rejected(reason.toString());
      } else {
        skipped(reason.toString());
      }
    }
    Arrays.stream(Skip.values()).forEach(skip -> skipped(skip.toString()));
    Arrays.stream(Alert.State.values()).forEach(this::incidents);
    for (Alert.Kind kind : Alert.Kind.values()) {
      Arrays.stream(Alert.State.values()).forEach(state -> alerts(kind, state));
      ungroupedAlerts(kind);
    }
  }

  Counter rejected(String reason) {
    return counter("rejected.records", "Records sent to the rejected topic", "reason", reason);
  }

  Counter skipped(String reason) {
    return skipped.computeIfAbsent(
        reason,
        unused ->
            counter(
                "skipped.observations",
                "Values that were read but are no observation",
                "reason",
                reason));
  }

  Counter alerts(Alert.Kind kind, Alert.State state) {
    return counter(
        "alerts",
        "Alert records written",
        "kind",
        kind.toString(),
        "state",
        state.name().toLowerCase(Locale.ROOT));
  }

  Counter incidents(Alert.State state) {
    return counter(
        "incidents", "Incident records written", "state", state.name().toLowerCase(Locale.ROOT));
  }

  Counter ungroupedAlerts(Alert.Kind kind) {
    return counter(
        "ungrouped.alerts", "Alerts raised for which no group speaks", "kind", kind.toString());
  }

  private Counter counter(String name, String description, String... tags) {
    return Counter.builder("tailwatch." + name)
        .description(description)
        .tags(tags)
        .register(registry);
  }
}
