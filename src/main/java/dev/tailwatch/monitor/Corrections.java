package dev.tailwatch.monitor;

import dev.tailwatch.model.Alert;
import dev.tailwatch.monitor.prepare.Stage;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.monitor.state.UndoablePages;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets a value take the place of the one before, if it has the same time.
 *
 * <p>The newest value is held until one of another time comes, so in a replay nothing is ever taken
 * back. A live series that goes quiet must let it go, though. The monitor is then saved first, and
 * a later correction loads it again and repeats the step.
 */
final class Corrections {
  /** The part of a monitor that comes after this stage. */
  interface Monitor extends Stage {
    /** Ends the step of a value after which no other is coming for now. */
    void settle();

    void save(PageStore pages);

    /** Goes back to what was saved. */
    void load(PageStore pages);

    List<Alert> firing();
  }

  /** Every save of the monitor passes through these. */
  final UndoablePages pages = new UndoablePages();

  private final boolean replaces;
  private final Monitor monitor;
  private final Consumer<Alert> out;

  private @Stored(1) long lastMicros;

  /** NaN if none is held. */
  private @Stored(2) double held = Double.NaN;

  /** The alerts of a step that is being repeated; null at other times. */
  private transient @Nullable List<Alert> repeated;

  /** One that does not replace only lets go of what earlier settings left. */
  Corrections(boolean replaces, Monitor monitor, Consumer<Alert> out) {
    this.replaces = replaces;
    this.monitor = monitor;
    this.out = out;
  }

  void add(long timeMicros, double value) {
    boolean corrects = replaces && timeMicros == lastMicros;
    if (corrects && pages.hasMark()) {
      repeatStep(value);
      return;
    }
    pages.dropMark();
    if (!corrects) {
      release();
    }
    lastMicros = timeMicros;
    held = value;
    if (!replaces) {
      release();
    }
  }

  boolean isHolding() {
    return !Double.isNaN(held);
  }

  /** Lets go of the held value in a way that can be undone. */
  void drain() {
    if (isHolding()) {
      monitor.save(pages);
      pages.mark();
      release();
    }
  }

  private void release() {
    if (isHolding()) {
      monitor.accept(lastMicros, held);
      held = Double.NaN;
    }
  }

  /** Takes each alert of the monitor. */
  void alert(Alert alert) {
    if (repeated == null) {
      out.accept(alert);
    } else {
      repeated.add(alert);
    }
  }

  /** Receivers have heard of the wrong step, so they get only the difference from it. */
  private void repeatStep(double value) {
    List<Alert> before = monitor.firing();
    List<Alert> raised = new ArrayList<>();
    repeated = raised;
    pages.undo();
    monitor.load(pages);
    monitor.accept(lastMicros, value);
    monitor.settle();
    repeated = null;
    List<Alert> after = monitor.firing();
    for (Alert alert : before) {
      if (find(alert, after).isEmpty()) {
        out.accept(find(alert, raised).orElseGet(() -> withdrawn(alert)));
      }
    }
    after.stream().filter(alert -> find(alert, before).isEmpty()).forEach(out);
  }

  private static Optional<Alert> find(Alert alert, List<Alert> among) {
    return among.stream().filter(each -> each.id().equals(alert.id())).findAny();
  }

  private static Alert withdrawn(Alert alert) {
    return alert.resolved(
        alert.time(),
        alert.seq(),
        Alert.Resolution.CORRECTED,
        "Withdrawn: the value that raised it was corrected.");
  }
}
