package dev.tailwatch.streams;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.SeriesMonitor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A series' monitor in the heap. Its failures become {@link SeriesFailure}s, and its results wait
 * for {@link #publish}, so that a call which fails says nothing.
 *
 * <p>An alert or a count-driven estimate calls for a checkpoint, so the journal holds only inputs
 * that gave neither. If their replay gives one, because they had been deferred, or under other
 * settings or a later release, it is new and is passed on. All else that a replay gives was passed
 * on the first time.
 */
final class LiveMonitor implements SeriesMonitor.Listener {
  private final SeriesEntry entry;
  private final SeriesMonitor.Listener out;
  private final SeriesMonitor monitor;
  private final List<Runnable> results = new ArrayList<>(0);
  private boolean replaying;

  LiveMonitor(SeriesEntry entry, SeriesMonitor.Listener out) throws SeriesFailure {
    this.entry = entry;
    this.out = out;
    this.monitor = SeriesFailure.guard(() -> new SeriesMonitor(entry.name, entry.settings, this));
  }

  <T> T get(Function<SeriesMonitor, T> call) throws SeriesFailure {
    return SeriesFailure.guard(() -> call.apply(monitor));
  }

  void run(Consumer<SeriesMonitor> call) throws SeriesFailure {
    SeriesFailure.guard(
        () -> {
          call.accept(monitor);
          return monitor;
        });
  }

  /** Brings a monitor that was just loaded to the end of the log. */
  void replay() throws SeriesFailure {
    replaying = true;
    run(entry.log.calls()::replay);
    replaying = false;
    run(entry.log::applyDeferred);
  }

  void publish() {
    results.forEach(Runnable::run);
    results.clear();
  }

  @Override
  public void estimate(Estimate estimate) {
    if (estimate.trigger() != Estimate.Trigger.TIME) {
      entry.log.requireCheckpoint();
    } else if (replaying) {
      return;
    }
    results.add(() -> out.estimate(estimate));
  }

  @Override
  public void alert(Alert alert) {
    entry.log.requireCheckpoint();
    results.add(
        () -> {
          entry.published(alert);
          out.alert(alert);
        });
  }

  @Override
  public void skipped(Skip reason) {
    if (!replaying) {
      out.skipped(reason);
    }
  }

  @Override
  public void firstSkipped(Skip reason) {
    if (!replaying) {
      out.firstSkipped(reason);
    }
  }

  @Override
  public void late() {
    if (!replaying) {
      out.late();
    }
  }
}
