package dev.tailwatch.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.RecordJson;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An alert or an incident, as far as delivery cares. The rest of this package calls both alerts.
 *
 * @param kind an alert's, or {@code incident}
 * @param subject Tailwatch's own labels for what it is about
 * @param labels those of the series or the group
 * @param members an incident's leading series, a line each; empty for an alert
 * @param pageQuery what the page takes to show it
 */
record Notice(
    String id,
    String kind,
    Alert.State state,
    Alert.Severity severity,
    Instant time,
    Instant since,
    String summary,
    Map<String, String> subject,
    Map<String, String> labels,
    String members,
    String pageQuery) {

  private static final String INCIDENT = "incident";
  private static final int MOST_MEMBERS = 5;

  private record Typed(@Nullable String type) {}

  /** Null if it is no whole record of either type. */
  static @Nullable Notice parse(byte @Nullable [] json) {
    try {
      Typed typed = json == null ? null : RecordJson.read(json, Typed.class);
      if (json == null || typed == null) {
        return null;
      }
      return INCIDENT.equals(typed.type)
          ? of(RecordJson.read(json, Incident.class))
          : of(RecordJson.read(json, Alert.class));
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static @Nullable Notice of(Alert it) {
    if (lacksAny(it.series(), it.tail(), it.kind(), it.direction())
        || lacksAny(it.id(), it.state(), it.severity(), it.time(), it.since(), it.summary())) {
      return null;
    }
    return new Notice(
        it.id(),
        it.kind().toString(),
        it.state(),
        it.severity(),
        it.time(),
        it.since(),
        it.summary(),
        Map.of("series", it.series(), "tail", word(it.tail()), "direction", word(it.direction())),
        it.labels(),
        "",
        "series=" + URLEncoder.encode(it.series(), UTF_8) + "&tail=" + it.tail());
  }

  private static @Nullable Notice of(Incident it) {
    if (lacksAny(
        it.id(), it.group(), it.state(), it.severity(), it.time(), it.since(), it.summary())) {
      return null;
    }
    return new Notice(
        it.id(),
        INCIDENT,
        it.state(),
        it.severity(),
        it.time(),
        it.since(),
        it.summary(),
        Map.of("group", it.group()),
        it.labels(),
        it.members().stream()
            .limit(MOST_MEMBERS)
            .map(Incident.Member::series)
            .collect(Collectors.joining("\n")),
        "group=" + URLEncoder.encode(it.group(), UTF_8));
  }

  /** A record that was read from JSON may lack any field. */
  private static boolean lacksAny(Object... fields) {
    return Stream.of(fields).anyMatch(Objects::isNull);
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  boolean isResolved() {
    return state == Alert.State.RESOLVED;
  }
}
