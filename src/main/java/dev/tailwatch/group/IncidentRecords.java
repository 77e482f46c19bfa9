package dev.tailwatch.group;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.text.LabelledName;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes a group's records, and keeps the one that fires. */
final class IncidentRecords {
  /** A record names at most so many members. */
  static final int MOST_NAMED = 20;

  private final String group;
  private final Map<String, String> labels;
  private final int maxMembers;
  private final Whole.Results out;

  /** How many have fired. It tells apart two at the same time, should the clocks go back. */
  private @Stored(1) long fired;

  private @Stored.In(Section.GROUP_INCIDENT) byte @Nullable [] firingRecord;
  private transient @Nullable Incident firing;

  IncidentRecords(String group, int maxMembers, Whole.Results out) {
    this.group = group;
    this.labels = LabelledName.parse(group).labels();
    this.maxMembers = maxMembers;
    this.out = out;
  }

  GroupSummary summary(Moment now, @Nullable Double score) {
    return new GroupSummary(group, labels, now.time(), now.members().size(), score, firing);
  }

  boolean isCritical() {
    return requireNonNull(firing).severity() == Severity.CRITICAL;
  }

  void open(Severity severity, double score, Moment now) {
    List<Incident.Member> parts = partsOf(now);
    Instant since =
        IncidentWording.leaders(parts).stream()
            .map(Incident.Member::since)
            .min(Comparator.naturalOrder())
            .orElse(now.time());
    fire(severity, since, score, parts, now, "");
  }

  /** Hands the incident to a critical one, because it has grown or else because it lasts. */
  void escalate(boolean hasGrown, double peak, Moment now) {
    Instant since = requireNonNull(firing).since();
    resolve(Resolution.SUPERSEDED, peak, now);
    fire(Severity.CRITICAL, since, peak, partsOf(now), now, IncidentWording.escalated(hasGrown));
  }

  void resolve(Resolution why, double peak, Moment now) {
    Incident open = requireNonNull(firing);
    List<Incident.Member> parts = partsOf(now);
    // Its members may all have left the group.
    int moved = parts.isEmpty() ? open.moved() : parts.size();
    parts = parts.isEmpty() ? open.members() : parts;
    String summary = IncidentWording.resolved(why, parts);
    firing = null;
    firingRecord = null;
    out.incident(
        new Incident(
            open.id(),
            group,
            labels,
            Alert.State.RESOLVED,
            now.time(),
            open.since(),
            open.severity(),
            summary,
            named(parts),
            moved,
            now.members().size(),
            peak,
            why));
  }

  private void fire(
      Severity severity,
      Instant since,
      double score,
      List<Incident.Member> parts,
      Moment now,
      String why) {
    String name = "incident " + ++fired + " " + now.micros() + " " + group;
    String id = UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
    String summary = IncidentWording.firing(parts, now, maxMembers) + why;
    firing =
        new Incident(
            id,
            group,
            labels,
            Alert.State.FIRING,
            now.time(),
            since,
            severity,
            summary,
            named(parts),
            parts.size(),
            now.members().size(),
            score,
            null);
    firingRecord = RecordJson.write(firing);
    out.incident(firing);
  }

  /** By falling share. */
  private static List<Incident.Member> partsOf(Moment now) {
    double all = now.weight();
    List<Incident.Member> parts = new ArrayList<>();
    for (MemberState member : now.members()) {
      if (member.part != null) {
        parts.add(member.part.describe(member.name(), all));
      }
    }
    parts.sort(Comparator.comparingDouble(Incident.Member::share).reversed());
    return parts;
  }

  private static List<Incident.Member> named(List<Incident.Member> parts) {
    return parts.subList(0, Math.min(MOST_NAMED, parts.size()));
  }

  @Stored.AfterLoad
  void readFiring() {
    firing = firingRecord == null ? null : RecordJson.read(firingRecord, Incident.class);
  }
}
