package dev.tailwatch.monitor.migration;

import static dev.tailwatch.monitor.migration.OldPages.SOURCES;
import static dev.tailwatch.monitor.migration.OldPages.UNVERSIONED;

import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Section;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One tail's detectors and open alerts in formats 1 and 2. Each detector has two halves: its
 * <i>progress</i> in the root, and its <i>history</i> in the detector's page.
 *
 * @param count the position of the newest observation
 */
record OldAlerts(Tail tail, OldPages pages, long count) {
  // The numbers of the parts of both halves in format 2.
  private static final int EVENTS = 1;
  private static final int SHIFTS = 2;
  private static final int HEAVINESS_LIMIT = 3;
  private static final int CLUSTERING_LIMIT = 4;
  private static final int SILENCE = 5;

  private static final int VIEWS = 5;
  private static final int FIT_BYTES = (8 * VIEWS + 1) * Double.BYTES + 1;
  private static final int PEAK_PAGES = 16;
  private static final int LEVEL_PAGES = 2;
  private static final int PANE_BYTES = 20;

  /** A pane begins with its scores of heaviness and clustering, which are of no more use. */
  private static final int SHAPE_BYTES = 8;

  Fields tailAlerts(OldInput progress) throws IOException {
    OldInput history = OldInput.open(pages.get(tail, OldPages.DETECTOR, 0));
    pages.out().write(tail, Section.PANE_INDICES, paneIndices(progress, history));
    return history.version == 1 ? formatOne(progress, history) : formatTwo(progress, history);
  }

  /** Of extreme events only the burst in progress is kept. The rest is learnt from the window. */
  private Fields formatOne(OldInput progress, OldInput history) throws IOException {
    Fields incident = progress.fields().longs(9).doubles(8);
    progress.skipNBytes(Double.BYTES);
    history.skipNBytes(32);
    history.skipNBytes(history.readBoolean() ? 246 : 0);
    writePanes(history.bytes(PANE_BYTES * history.readUnsignedByte()));
    Fields alerts = progress.fields().with(3, shiftAlerts(history)).with(7, progress.fields());
    alerts.with(4, progress.fields().longs(1)).with(5, progress.fields().longs(1));
    List<Fields> open = openAlerts(history);
    if (open.stream().anyMatch(alert -> "EXTREME_EVENT".equals(alert.get(1)))) {
      alerts.with(2, progress.fields().with(1, progress.fields().with(2, incident)));
    }
    return alerts.with(1, Map.of(1, Map.of(1, open)));
  }

  private Fields formatTwo(OldInput progress, OldInput history) throws IOException {
    Fields alerts = history.fields().with(1, Map.of(1, Map.of(1, openAlerts(history))));
    Map<Integer, OldInput> recent = parts(progress);
    Map<Integer, OldInput> older = parts(history);

    // Switching extreme events off could leave one half behind. They are then learnt anew.
    boolean hasEvents = recent.containsKey(EVENTS) && older.containsKey(EVENTS);
    OldPages.Conversion peaks = hasEvents ? UNVERSIONED : (page, index) -> null;
    pages.ring(tail, SOURCES, EVENTS << 8, PEAK_PAGES, Section.PEAKS, peaks);
    pages.ring(tail, SOURCES, (EVENTS << 8) + PEAK_PAGES, LEVEL_PAGES, Section.BLOCK_LEVELS, peaks);
    if (hasEvents) {
      Fields detector = eventDetector(part(recent, EVENTS), part(older, EVENTS));
      alerts.with(2, progress.fields().with(1, detector).with(2, count));
    }

    byte[] panes = pages.whole() ? pages.get(tail, SOURCES, SHIFTS << 8) : null;
    if (panes != null) {
      writePanes(OldInput.open(panes).readAllBytes());
    }
    alerts.with(3, shiftAlerts(part(older, SHIFTS))).with(7, history.fields());
    if (recent.containsKey(HEAVINESS_LIMIT)) {
      alerts.with(4, part(recent, HEAVINESS_LIMIT).fields().longs(1));
    }
    if (recent.containsKey(CLUSTERING_LIMIT)) {
      alerts.with(5, part(recent, CLUSTERING_LIMIT).fields().longs(1));
    }
    return recent.containsKey(SILENCE)
        ? alerts.with(6, silenceAlerts(part(recent, SILENCE)))
        : alerts;
  }

  /** Each part is its number (1 byte), its length (2) and its content. An empty one is left out. */
  private static Map<Integer, OldInput> parts(OldInput in) throws IOException {
    Map<Integer, OldInput> parts = new HashMap<>();
    while (in.available() > 0) {
      parts.put(in.readUnsignedByte(), new OldInput(2, in.bytes(in.readUnsignedShort())));
    }
    return parts;
  }

  private static OldInput part(Map<Integer, OldInput> parts, int number) {
    return parts.getOrDefault(number, new OldInput(2, new byte[0]));
  }

  private static Fields paneIndices(OldInput progress, OldInput history) throws IOException {
    OldInput.Table panes =
        history.table(history.readUnsignedByte(), () -> history.fields().longs(1).floats(2, 3));
    return progress
        .fields()
        .floats(1, 2)
        .with(3, panes.longs(1))
        .with(4, panes.floats(2))
        .with(5, panes.floats(3));
  }

  private static List<Fields> openAlerts(OldInput in) throws IOException {
    return OldInput.list(
        in.readUnsignedByte(),
        () -> in.fields().names(1).longs(2, 3, 4, 5).names(6, 7).doubles(8, 9));
  }

  private Fields eventDetector(OldInput progress, OldInput history) throws IOException {
    Fields memory = progress.fields().ints(1, 2).doubles(3).longs(4, 5);
    memory.with(6, progress.table(VIEWS, () -> progress.fields().doubles(1)).doubles(1));
    Fields learnt = progress.fields().with(1, memory);
    if (history.readBoolean()) {
      // The levels are fitted anew to the peaks.
      history.skipNBytes(FIT_BYTES);
      learnt.with(2, history.fields().doubles(1).booleans(2));
    }
    OldInput.Table incidents =
        history.table(history.readUnsignedByte(), () -> history.fields().longs(1).doubles(2));
    Fields schedule = history.fields().with(1, incidents.longs(1)).with(2, incidents.doubles(2));
    pages.out().write(tail, Section.PAST_INCIDENTS, schedule);
    Fields detector = history.fields().with(1, learnt).longs(3).doubles(4).longs(5);
    if (progress.readBoolean()) {
      Fields incident = progress.fields().longs(1, 2).doubles(3, 4).names(5).doubles(6, 7, 8);
      detector.with(2, incident.longs(9, 10).ints(11, 12)).with(3, progress.readLong());
    }
    return detector;
  }

  private void writePanes(byte[] old) {
    ByteBuffer panes = ByteBuffer.allocate(old.length / PANE_BYTES * (PANE_BYTES - SHAPE_BYTES));
    for (int at = 0; at + PANE_BYTES <= old.length; at += PANE_BYTES) {
      panes.put(old, at + SHAPE_BYTES, PANE_BYTES - SHAPE_BYTES);
    }
    pages.out().write(tail, Section.PANES, panes.array());
  }

  /**
   * The detector of γ and θ keeps which shifts are routine. It learns the rest from the window and
   * the open alerts.
   */
  private Fields shiftAlerts(OldInput in) throws IOException {
    Fields detector = in.fields().with(1, in.fields());
    detector.with(2, in.fields().doubles(1).bytes(2).doubles(3, 4));
    Fields level = shiftTracker(in).bytes(11);
    detector.with(4, level.with(12, in.fields().doubles(1, 2).booleans(3)));
    Fields shapes = in.fields().with(3, routineOf(shiftTracker(in)));
    shapes.with(2, routineOf(shiftTracker(in)));
    pages.out().write(tail, Section.SHIFTS, in.version >= 2 ? detector.booleans(3) : detector);
    pages.out().write(tail, Section.SHAPES, shapes);
    return in.fields();
  }

  private static Map<Integer, Object> routineOf(Fields tracker) {
    return Map.of(5, Objects.requireNonNull(tracker.get(1)));
  }

  private static Fields shiftTracker(OldInput in) throws IOException {
    Fields tracker = in.fields().with(1, in.fields().doubles(1, 2).longs(3, 4)).ints(2);
    return tracker.number(2).intValue() > 0 ? tracker.ints(3).booleans(4).doubles(5, 6) : tracker;
  }

  private static Fields silenceAlerts(OldInput in) throws IOException {
    Fields alerts = in.fields().longs(1, 2);
    Fields detector = in.fields().longs(1, 2, 3).booleans(4);
    Fields pauses = in.fields().with(1, in.table(28, () -> in.fields().floats(1)).floats(1));
    pauses.bytes(2).longs(3).shorts(4).doubles(5, 6).longs(7).booleans(8);
    return alerts.with(3, detector.with(5, pauses));
  }
}
