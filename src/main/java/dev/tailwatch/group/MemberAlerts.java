package dev.tailwatch.group;

import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Contribution.Scored;
import dev.tailwatch.state.Stored;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a member's series says of itself: its alerts, its silence and its end. */
final class MemberAlerts {
  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final List<Kind> SHIFTS =
      List.of(Kind.TAIL_HEAVINESS, Kind.CLUSTERING, Kind.TAIL_LEVEL);

  private enum Presence {
    SILENT,
    ENDED
  }

  private @Stored(1) int firing;
  private @Stored(2) int limits;

  /** Null while it sends. */
  private @Stored(3) @Nullable Presence presence;

  // What the present tick brought.
  private transient @Nullable Severity demand;
  private transient boolean hasNewShift;

  void beginTick() {
    demand = null;
    hasNewShift = false;
  }

  void add(Contribution next) {
    if (next instanceof Scored scored) {
      presence = null;
      for (int i = 0; scored.limits() != limits && i < KINDS.size(); i++) {
        Severity severity = Scored.severityOf(scored.limits(), KINDS.get(i));
        if (Scored.severityOf(limits, KINDS.get(i)) == null
            && demand != Severity.CRITICAL
            && severity != null) {
          demand = severity;
        }
      }
      for (int i = 0; scored.firing() != firing && i < SHIFTS.size(); i++) {
        hasNewShift |= pages(scored.firing(), SHIFTS.get(i)) && !pages(firing, SHIFTS.get(i));
      }
      firing = scored.firing();
      limits = scored.limits();
    } else if (next instanceof Contribution.Silence) {
      presence = Presence.SILENT;
      demand = demand == null ? Severity.WARNING : demand;
    } else if (next instanceof Contribution.End) {
      presence = Presence.ENDED;
      firing = 0;
      limits = 0;
    }
  }

  /** The severity of an alert that the user asked for, if one was raised in this tick. */
  @Nullable Severity demand() {
    return demand;
  }

  /** Whether such an alert fires: a silence, or one on a limit. */
  boolean isDemanding() {
    return limits != 0 || isSilent();
  }

  boolean isSilent() {
    return presence == Presence.SILENT;
  }

  boolean hasEnded() {
    return presence == Presence.ENDED;
  }

  boolean hasNewShift() {
    return hasNewShift;
  }

  boolean hasShift() {
    return firing != 0 && SHIFTS.stream().anyMatch(kind -> pages(firing, kind));
  }

  boolean hasEvent() {
    return pages(firing, Kind.EXTREME_EVENT);
  }

  /** The kinds that fire above {@code info}, as a bit for each. */
  int kinds(boolean withShifts) {
    int kinds = 0;
    for (int i = 0; i < KINDS.size(); i++) {
      Kind kind = KINDS.get(i);
      boolean fires =
          kind == Kind.NO_DATA
              ? isSilent()
              : pages(limits, kind)
                  || (pages(firing, kind) && (withShifts || !SHIFTS.contains(kind)));
      kinds |= fires ? 1 << i : 0;
    }
    return kinds;
  }

  static List<Kind> listOf(int kinds) {
    return IntStream.range(0, KINDS.size())
        .filter(i -> (kinds >> i & 1) != 0)
        .mapToObj(KINDS::get)
        .toList();
  }

  private static boolean pages(int alerts, Kind kind) {
    Severity severity = Scored.severityOf(alerts, kind);
    return severity != null && severity != Severity.INFO;
  }
}
