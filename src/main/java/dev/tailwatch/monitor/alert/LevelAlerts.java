package dev.tailwatch.monitor.alert;

import dev.tailwatch.baseline.AdjustedWindow;
import dev.tailwatch.detect.LevelDetector;
import dev.tailwatch.detect.Measure;
import dev.tailwatch.detect.Pane;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Raises {@code tail_level}. */
final class LevelAlerts implements AlertSource.OfValues {
  private final AlertContext context;
  private final ShiftRecords records;
  private final Window window;
  private final PaneIndices indices;
  private final AdjustedWindow adjusted;
  private @Stored.In(Section.SHIFTS) LevelDetector detector;

  LevelAlerts(AlertContext context) {
    this.context = context;
    records = new ShiftRecords(context, Measure.LEVEL);
    window = context.window;
    adjusted = context.adjusted;
    indices = context.indices;
    detector = new LevelDetector(context.settings);
  }

  @Override
  public void observe(double value) {
    if (window.count() % Pane.SIZE != 0) {
      return;
    }

    indices.addPane(window.time(window.count() - Pane.SIZE + 1));

    double[] levelled = adjusted.isDrifting() ? adjusted.lessDrift(Pane.SIZE) : null;
    for (Shift shift : detector.add(pane(window.count()), levelled, window.pace())) {

      if (shift.phase() == Shift.Phase.BEGAN) {
        fire(shift);
      } else {
        long alerted = Objects.requireNonNull(records.firing()).timeMicros();
        records.resolve(shift, levelAt(alerted, shift.after()));
      }
    }
  }

  /**
   * The panes of the window are measured again. Shifts among them are history, and raise nothing.
   */
  @Override
  public void startOver() {
    records.acceptForNewSeason();
    detector = new LevelDetector(context.settings);
    long last = lastPaneEnd();
    for (long end = last - (readablePanes() - 1L) * Pane.SIZE; end <= last; end += Pane.SIZE) {
      detector.add(pane(end), null, window.pace());
    }
    detector.accept();
  }

  @Override
  public void readjusted() {
    detector.remeasure(readablePanes(), age -> pane(lastPaneEnd() - (long) age * Pane.SIZE));
  }

  private double @Nullable [] pane(long end) {
    return adjusted.unlessAtEdge(end, Pane.SIZE);
  }

  private long lastPaneEnd() {
    return window.count() - window.count() % Pane.SIZE;
  }

  private int readablePanes() {
    return (int) Math.min(indices.size(), (lastPaneEnd() - window.firstReadable() + 1) / Pane.SIZE);
  }

  @Override
  public boolean wants(OpenAlert alert) {
    return records.wants(alert);
  }

  @Override
  public void dropUnwanted() {
    if (!records.isWatched()) {
      detector.accept();
    }
  }

  private void fire(Shift shift) {
    long now = window.count();
    long since = now - shift.lasted() + 1;
    if (now - since + Pane.SIZE < TailAlerts.LOOKBACK) {
      since = onset(shift, adjusted.values(), Math.max(1, since - Pane.SIZE));
    }
    long time = window.time(now);
    records.fire(shift, since, levelAt(time, shift.before()), levelAt(time, shift.after()));
  }

  /** An adjusted level as it would be observed at a time. */
  private double levelAt(long timeMicros, double level) {
    return context.tail.signed(adjusted.restore(timeMicros, level));
  }

  /**
   * The likeliest first observation of a new level: where the share of values above the lower of
   * the two 95% quantiles changes, by the binomial likelihood.
   */
  private static long onset(Shift shift, Window window, long from) {
    double mark = Math.min(shift.before(), shift.after());
    long now = window.count();
    int total = 0;
    for (long seq = from; seq <= now; seq++) {
      total += window.value(seq) > mark ? 1 : 0;
    }
    long likeliest = Math.min(now, from + Pane.SIZE);
    double best = fit(total, now - from + 1) + 1e-9;
    int earlier = 0;
    for (long seq = from + 1; seq < now; seq++) {
      earlier += window.value(seq - 1) > mark ? 1 : 0;
      double rise = (total - earlier) / (now - seq + 1.0) - earlier / (double) (seq - from);
      double likelihood = fit(earlier, seq - from) + fit(total - earlier, now - seq + 1);
      if (rise > 0 == shift.up() && likelihood > best) {
        best = likelihood;
        likeliest = seq;
      }
    }
    return likeliest;
  }

  private static double fit(int hits, long trials) {
    double share = (double) hits / trials;
    return hits == 0 || hits == trials
        ? 0
        : hits * Math.log(share) + (trials - hits) * Math.log(1 - share);
  }
}
