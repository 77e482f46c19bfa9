package dev.tailwatch.streams;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.Contributions;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.stage.WholeId;
import dev.tailwatch.streams.whole.ByWhole;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A series' monitor in the heap. Its failures become {@link SeriesFailure}s, and its results wait
 * for {@link #publish}, so that a call which fails says nothing.
 *
 * <p>An alert or a count-driven estimate calls for a checkpoint, so the journal holds only inputs
 * that gave neither. If their replay gives one, because they had been deferred, or under other
 * settings or a later release, it is new and is passed on. All else that a replay gives was passed
 * on the first time. What goes to wholes comes with each value, so the log notes how far it was
 * sent.
 */
final class LiveMonitor implements SeriesMonitor.Listener {
  private final SeriesEntry entry;
  private final SeriesMonitor.Listener out;
  private final Consumer<ByWhole> parcels;
  private final SeriesMonitor monitor;
  private final List<Runnable> results = new ArrayList<>(0);
  private final List<WholeId> wholes;
  private final @Nullable Contributions contributions;
  private boolean replaying;

  LiveMonitor(SeriesEntry entry, Plan plan, SeriesMonitor.Listener out, Consumer<ByWhole> parcels)
      throws SeriesFailure {
    this.parcels = parcels;
    this.entry = entry;
    this.out = out;
    this.monitor = SeriesFailure.guard(() -> new SeriesMonitor(entry.name, entry.settings, this));
    this.wholes = plan.wholesOf(entry.name);
    this.contributions = wholes.isEmpty() ? null : monitor.contributeTo(WholeId.kindsOf(wholes));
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
    if (contributions != null && !contributions.isEmpty()) {
      for (WholeId whole : wholes) {
        ByWhole.Parcel.of(whole, entry.name, contributions.to(whole.kind())).forEach(parcels);
      }
      contributions.clear();
      entry.log.contributed();
    }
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
  public void doubted(String doubt) {
    if (!replaying) {
      out.doubted(doubt);
    }
  }

  @Override
  public void late() {
    if (!replaying) {
      out.late();
    }
  }
}
