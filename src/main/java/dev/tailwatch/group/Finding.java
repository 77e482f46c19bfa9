package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Contribution.Judged;
import java.util.List;

/** The alerts of members that are within each series' own budget, and so count only together. */
enum Finding {
  /** Of γ, θ or the level, above {@code info}. */
  SHIFT(Finding.SHIFT_RATE),
  /**
   * A critical extreme event. It covers what the measures miss, such as a leak or one huge value.
   */
  CRITICAL_EVENT(Finding.CRITICAL_RATE);

  /** About what healthy simulated series with heavy tails raise, for each value. */
  @Tuned(low = 1e-6, high = 4e-6)
  private static final double SHIFT_RATE = 2e-6;

  @Tuned(low = 5e-6, high = 4e-5)
  private static final double CRITICAL_RATE = 1e-5;

  static final List<Finding> ALL = List.of(values());

  static final List<Kind> SHIFTS = List.of(Kind.TAIL_HEAVINESS, Kind.CLUSTERING, Kind.TAIL_LEVEL);

  final double nominalRate;

  Finding(double nominalRate) {
    this.nominalRate = nominalRate;
  }

  /** Its place in arrays and in stored state. */
  @SuppressWarnings("EnumOrdinal")
  int index() {
    return ordinal();
  }

  /** The kinds of it among a series' alerts, as a bit for each. */
  int among(int firing) {
    if (this == CRITICAL_EVENT) {
      return Judged.severityOf(firing, Kind.EXTREME_EVENT) == Severity.CRITICAL ? 1 : 0;
    }
    int kinds = 0;
    for (Kind kind : SHIFTS) {
      kinds = kinds << 1 | (MemberAlerts.pages(firing, kind) ? 1 : 0);
    }
    return kinds;
  }
}
