package dev.tailwatch.group;

import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Contribution.Judged;
import dev.tailwatch.state.Stored;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a member's series says of itself: its alerts, its silence and its end. */
final class MemberAlerts {
  private static final List<Kind> KINDS = List.of(Kind.values());

  /** A finding is recent for so many ticks, which is how often a series' level is checked. */
  static final int RECENT = 250;

  private enum Presence {
    SILENT,
    ENDED
  }

  private @Stored(1) int firing;
  private @Stored(2) int limits;

  /** Null while it sends. */
  private @Stored(3) @Nullable Presence presence;

  /** For how many more ticks each {@link Finding} is recent. */
  private final @Stored(4) long[] recent = new long[Finding.ALL.size()];

  private transient @Nullable Severity demand;

  void beginTick() {
    demand = null;
    for (int i = 0; i < recent.length; i++) {
      recent[i] = Math.max(0, recent[i] - 1);
    }
  }

  void add(Contribution next) {
    if (next instanceof Judged judged) {
      presence = null;
      for (int i = 0; judged.limits() != limits && i < KINDS.size(); i++) {
        Severity severity = Judged.severityOf(judged.limits(), KINDS.get(i));
        if (Judged.severityOf(limits, KINDS.get(i)) == null
            && demand != Severity.CRITICAL
            && severity != null) {
          demand = severity;
        }
      }
      for (int i = 0; judged.firing() != firing && i < recent.length; i++) {
        Finding finding = Finding.ALL.get(i);
        if ((finding.among(judged.firing()) & ~finding.among(firing)) != 0) {
          recent[i] = RECENT;
        }
      }
      firing = judged.firing();
      limits = judged.limits();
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

  /** Whether it was raised in this tick. */
  boolean hasNew(Finding finding) {
    return recent[finding.index()] == RECENT;
  }

  /** Whether it was raised of late, and still fires. */
  boolean hasRecent(Finding finding) {
    return recent[finding.index()] > 0 && finding.among(firing) != 0;
  }

  /** They have been reported. */
  void forgetRecent() {
    Arrays.fill(recent, 0);
  }

  boolean hasShift() {
    return Finding.SHIFT.among(firing) != 0;
  }

  @Nullable Severity event() {
    return Judged.severityOf(firing, Kind.EXTREME_EVENT);
  }

  boolean hasEvent() {
    return pages(firing, Kind.EXTREME_EVENT);
  }

  /** The kinds that fire above {@code info}, as a bit for each, but for shifts that are old. */
  int kinds() {
    int kinds = 0;
    for (int i = 0; i < KINDS.size(); i++) {
      Kind kind = KINDS.get(i);
      boolean fires =
          kind == Kind.NO_DATA
              ? isSilent()
              : pages(limits, kind)
                  || (pages(firing, kind)
                      && (hasRecent(Finding.SHIFT) || !Finding.SHIFTS.contains(kind)));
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

  static boolean pages(int alerts, Kind kind) {
    Severity severity = Judged.severityOf(alerts, kind);
    return severity != null && severity != Severity.INFO;
  }
}
