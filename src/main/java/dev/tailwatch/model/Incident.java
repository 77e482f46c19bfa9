package dev.tailwatch.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A record of the incidents topic. As an alert does, an incident fires once and resolves once under
 * one id; one that escalates resolves as superseded, and a critical one takes over.
 *
 * @param labels those that the group's members share by its definition
 * @param since when it most likely began
 * @param members those that moved most, by falling share; on resolving, over the whole incident
 * @param moved how many members take part in it, named or not
 * @param size how many members the group has
 * @param score the group's score, which opens an incident at 1; on resolving, its peak
 * @param resolution why it resolved; null while it fires
 */
@JsonPropertyOrder({"type", "schema"})
public record Incident(
    String id,
    String group,
    Map<String, String> labels,
    Alert.State state,
    Instant time,
    Instant since,
    Alert.Severity severity,
    String summary,
    List<Member> members,
    int moved,
    int size,
    double score,
    Alert.@Nullable Resolution resolution) {

  public Incident {
    labels =
        Collections.unmodifiableMap(new TreeMap<>(Objects.requireNonNullElse(labels, Map.of())));
    members = List.copyOf(Objects.requireNonNullElse(members, List.of()));
  }

  /** The record that ends this one for a reason from outside its group. */
  public Incident resolved(Instant at, Alert.Resolution why, String words) {
    return new Incident(
        id,
        group,
        labels,
        Alert.State.RESOLVED,
        at,
        since,
        severity,
        words,
        members,
        moved,
        size,
        score,
        why);
  }

  @JsonProperty
  String type() {
    return "incident";
  }

  @JsonProperty
  int schema() {
    return 1;
  }

  /**
   * One series' part in an incident.
   *
   * @param tail the way that it moved
   * @param share its part of the group's score, from 0 to 1
   * @param value where it was farthest out; null if it takes part only by an alert, such as a
   *     silence
   * @param since when it began to move
   * @param alerts the kinds of its own alerts that fire, such as a shift or a silence
   */
  public record Member(
      String series,
      Tail tail,
      double share,
      @Nullable Double value,
      @Nullable Double expected,
      Instant since,
      List<Alert.Kind> alerts) {
    public Member {
      value = value != null && Double.isFinite(value) ? value : null;
      expected = expected != null && Double.isFinite(expected) ? expected : null;
      alerts = List.copyOf(Objects.requireNonNullElse(alerts, List.of()));
    }
  }
}
