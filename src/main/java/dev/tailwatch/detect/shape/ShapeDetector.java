package dev.tailwatch.detect.shape;

import dev.tailwatch.detect.Measure;
import dev.tailwatch.detect.Pane;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.detect.shape.Bursts.Burst;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Finds the shifts of γ and θ of one series and tail, a value at a time. */
public final class ShapeDetector {
  /** What the detector asks of its series, and tells it. */
  public interface Judge {
    /** The observations in which each index may shift once for nothing. */
    double period();

    /** The observations after which a shift is the baseline. */
    int acceptAfter();

    /** Whether the value at a position says more of a season's edge than of the series. */
    boolean isAtEdge(long seq);

    /** Whether a shift is worth an alert. If not, its evidence is dropped. */
    boolean matters(Shift shift);

    void report(Shift shift);
  }

  private @Stored(1) Bursts bursts = new Bursts();
  private final @Stored(2) IndexTracker gamma = new IndexTracker(Index.GAMMA);
  private final @Stored(3) IndexTracker theta = new IndexTracker(Index.THETA);

  /** Takes the value that was just added to a window. */
  public void add(Window values, double value, Judge judge) {
    long now = values.count();
    Burst burst = cut(values, now, value, judge);
    if (burst != null) {
      score(burst, judge::period);
      theta.decide(now, judge);
      gamma.decide(now, judge);
    }
    theta.expire(now, judge);
    gamma.expire(now, judge);
    if (now % Pane.SIZE == 0) {
      theta.recurrence.addPane();
      gamma.recurrence.addPane();
    }
  }

  /** Whether it has seen no value. */
  public boolean isNew() {
    return bursts.isNew();
  }

  /** Learns both references anew from all that a window can give, whose shifts are history. */
  public void learn(Window values, Judge judge) {
    relearn(values, judge);
    gamma.dropEvidence();
    theta.dropEvidence();
  }

  /** The same, but a change that has begun within the window can still be reported. */
  public void relearn(Window values, Judge judge) {
    bursts = new Bursts();
    gamma.forget();
    theta.forget();
    for (long seq = Math.max(1, values.firstReadable()); seq <= values.count(); seq++) {
      Burst burst = cut(values, seq, values.value(seq), judge);
      if (burst != null) {
        score(burst, () -> Double.POSITIVE_INFINITY);
      }
    }
  }

  /**
   * Takes over a shift that began and was reported at two positions. {@link #learn} must follow.
   */
  public void adopt(Measure measure, boolean up, long since, long alerted) {
    tracker(measure).adopt(up, since, alerted);
  }

  /** Takes a measure's shift in progress as its baseline. */
  public void accept(Measure measure) {
    tracker(measure).accept();
  }

  private @Nullable Burst cut(Window values, long seq, double value, Judge judge) {
    if (judge.isAtEdge(seq)) {
      bursts.skip(seq);
      return null;
    }
    return bursts.add(values, seq, value);
  }

  private void score(Burst burst, DoubleSupplier period) {
    for (float peak : burst.peaks()) {
      gamma.add(Score.ofPeak(burst, peak), period);
    }
    theta.add(Score.ofProducts(burst), period);
  }

  private IndexTracker tracker(Measure measure) {
    return measure == Measure.HEAVINESS ? gamma : theta;
  }
}
