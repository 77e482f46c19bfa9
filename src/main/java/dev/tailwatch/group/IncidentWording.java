package dev.tailwatch.group;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Verdict;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * The sentences of an incident. They say what moved most and first, which need not be the cause.
 */
final class IncidentWording {
  /** A sentence names so many series. */
  private static final int NAMED = 3;

  private IncidentWording() {}

  /** Of the parts by falling share, those with at least a quarter of the largest. */
  static List<Incident.Member> leaders(List<Incident.Member> parts) {
    return parts.stream().filter(part -> part.share() >= parts.get(0).share() / 4).toList();
  }

  static String firing(List<Incident.Member> parts, Moment now, int maxMembers) {
    StringJoiner words = new StringJoiner(" ");
    if (now.isOverfull()) {
      words.add(
          "The group has more than "
              + maxMembers
              + " series, and judges only that many; split it by a further label, narrow its match,"
              + " or raise its max_members.");
    }
    if (!parts.isEmpty()) {
      words.add(
          parts.size()
              + " of "
              + now.members().size()
              + " series "
              + (parts.size() == 1 ? "is" : "are")
              + " affected.");
      words.add(what(parts));
      first(parts, now).ifPresent(words::add);
    }
    return words.toString();
  }

  static String escalated(boolean hasGrown) {
    return hasGrown ? " It is critical because it has grown." : " It is critical because it lasts.";
  }

  static String resolved(Resolution why, List<Incident.Member> parts) {
    String how =
        switch (why) {
          case RETURNED -> "Returned: the group is back to normal.";
          case ACCEPTED -> "Accepted as the new baseline: the group stays there.";
          case SUPERSEDED -> "Replaced by a new incident: this one goes on in it.";
          default -> "Expired: its series have ended.";
        };
    return parts.isEmpty() ? how : how + " " + what(parts);
  }

  private static String what(List<Incident.Member> parts) {
    StringJoiner words = new StringJoiner(" ");
    List<Incident.Member> moved = parts.stream().filter(IncidentWording::hasMoved).toList();
    if (!moved.isEmpty()) {
      words.add(
          "Moved most: "
              + moved.stream().limit(NAMED).map(IncidentWording::move).collect(joining(", "))
              + ".");
    }
    for (Kind kind : Kind.values()) {
      List<String> names =
          parts.stream()
              .filter(part -> part.alerts().contains(kind))
              .map(Incident.Member::series)
              .toList();
      if (kind != Kind.EXTREME_EVENT && !names.isEmpty()) {
        String more = names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "";
        words.add(
            heading(kind) + ": " + names.stream().limit(NAMED).collect(joining(", ")) + more + ".");
      }
    }
    return words.toString();
  }

  private static boolean hasMoved(Incident.Member part) {
    return part.value() != null && part.expected() != null;
  }

  private static String move(Incident.Member part) {
    double value = requireNonNull(part.value());
    double expected = requireNonNull(part.expected());
    return part.series()
        + " at "
        + Verdict.beside(value, expected)
        + " ("
        + Verdict.beside(expected, value)
        + " expected)";
  }

  /** Nothing if several began together. */
  private static Optional<String> first(List<Incident.Member> parts, Moment now) {
    List<Incident.Member> byTime =
        leaders(parts).stream()
            .filter(IncidentWording::hasMoved)
            .sorted(Comparator.comparing(Incident.Member::since))
            .toList();
    if (byTime.isEmpty()) {
      return Optional.empty();
    }
    Instant since = byTime.get(0).since();
    String at =
        now.length().hasClock()
            ? since.truncatedTo(ChronoUnit.SECONDS).toString()
            : "row " + since.getEpochSecond();
    boolean isAlone = byTime.size() > 1 && byTime.get(1).since().isAfter(since);
    return Optional.of(
        isAlone
            ? byTime.get(0).series() + " moved first, at " + at + "."
            : "It began at " + at + ".");
  }

  private static String heading(Kind kind) {
    return switch (kind) {
      case TAIL_HEAVINESS -> "A heavier tail";
      case CLUSTERING -> "Extremes in longer bursts";
      case TAIL_LEVEL -> "A shifted level";
      case NO_DATA -> "Silent";
      default -> "Past its limit on " + kind.toString().replace('_', ' ');
    };
  }
}
