package dev.tailwatch.streams;

import dev.tailwatch.model.Alert;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.SeriesSilence;
import dev.tailwatch.monitor.StoredSeries;
import dev.tailwatch.streams.journal.InputLog;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a task's thread keeps in memory of one series, whether or not its monitor is loaded. */
final class SeriesEntry {
  final String name;
  final SeriesSettings settings;
  SeriesState state;

  /** What the series was given since its checkpoint. */
  InputLog log;

  /** Set by the {@link MonitorCache}. */
  @Nullable LiveMonitor monitor;

  /** Its number in the task's {@link Inbox}, or −1. */
  int inboxNumber = -1;

  /** The alerts that it has published and not resolved. These outlast a monitor that fails. */
  List<Alert> firing = List.of();

  /** The wall-clock time at which its last record was read. */
  long arrivedMillis;

  /** That record's Kafka timestamp. */
  long recordMillis;

  /** Whether values wait in its order buffer or open bar, as of the last save. */
  boolean holding;

  /** The wall-clock time since which data has waited for an estimate, or 0. */
  long behindSinceMillis;

  /** How long it may be quiet before its monitor must hear of that, as of the last save. */
  long silenceMicros = Long.MAX_VALUE;

  /** The same for the monitor's {@link SeriesMonitor#quietFor}. */
  long dueMicros = Long.MAX_VALUE;

  SeriesEntry(String name, SeriesSettings settings, InputLog log, SeriesState state) {
    this.name = name;
    this.settings = settings;
    this.log = log;
    this.state = state;
    arrivedMillis = log.arrivedMillis();
    recordMillis = arrivedMillis;
  }

  void restored(StoredSeries checkpoint) {
    firing = checkpoint.summaries().stream().flatMap(tail -> tail.firing().stream()).toList();
    silenceMicros = SeriesSilence.leastLimitMicros(settings, checkpoint.summaries());
    dueMicros = checkpoint.dueMicros();
    if (log.isEmpty()) {
      arrivedMillis = checkpoint.savedAtMillis();
      recordMillis = arrivedMillis;
      waitsFor(checkpoint.holding(), checkpoint.behind());
    }
  }

  void saved(SeriesMonitor live) {
    silenceMicros = live.silenceLimitMicros();
    dueMicros = live.dueMicros();
    waitsFor(live.holding(), live.behind());
  }

  private void waitsFor(boolean drain, boolean estimate) {
    holding = drain;
    if (!estimate) {
      behindSinceMillis = 0;
    } else if (behindSinceMillis == 0) {
      behindSinceMillis = arrivedMillis;
    }
  }

  /** Whether it holds values back or owes an estimate. */
  boolean isWaiting() {
    return holding || behindSinceMillis != 0;
  }

  void published(Alert alert) {
    firing =
        Stream.concat(
                firing.stream().filter(open -> !open.id().equals(alert.id())), Stream.of(alert))
            .filter(each -> each.state() == Alert.State.FIRING)
            .toList();
  }

  /** The records that end its firing alerts, when its monitor cannot. */
  List<Alert> resolutions() {
    return firing.stream()
        .map(
            open ->
                new Alert.Builder(
                        open.id(), name, open.tail(), open.time(), open.seq(), open.kind())
                    .direction(open.direction())
                    .severity(open.severity())
                    .since(open.since())
                    .summary(name + " was reset, and starts afresh.")
                    .resolution(Alert.Resolution.EXPIRED)
                    .build())
        .toList();
  }
}
