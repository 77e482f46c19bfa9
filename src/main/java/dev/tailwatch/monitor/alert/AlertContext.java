package dev.tailwatch.monitor.alert;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.event.EventDetector;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import org.jspecify.annotations.Nullable;

/** What the alert sources of one series and tail share. */
final class AlertContext {
  final Tail tail;
  final AlertSettings settings;

  /** As it was observed. */
  final Window window;

  final AdjustedWindow adjusted;

  final @Stored(1) OpenAlerts open;
  final @Stored.In(Section.PANE_INDICES) PaneIndices indices = new PaneIndices();

  /** That of the other tail, if both are watched. */
  transient @Nullable AlertContext opposite;

  /** Null if extreme events are switched off. */
  transient @Nullable EventDetector events;

  AlertContext(Tail tail, AlertSettings settings, AdjustedWindow adjusted, OpenAlerts open) {
    this.tail = tail;
    this.settings = settings;
    this.adjusted = adjusted;
    window = adjusted.observed();
    this.open = open;
  }

  /**
   * Whether an incident in either tail kept the series out for a run of values since a position.
   */
  boolean hadIncidentSince(long seq) {
    return isSustained(events, seq) || (opposite != null && isSustained(opposite.events, seq));
  }

  private static boolean isSustained(@Nullable EventDetector detector, long since) {
    return detector != null && detector.lastSustained() >= Math.max(1, since);
  }
}
