package dev.tailwatch.monitor.alert;

import dev.tailwatch.detect.Measure;
import dev.tailwatch.detect.Pane;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.state.Stored;
import java.util.Arrays;

/**
 * The headline γ and θ, now and at the start of each recent pane, with that pane's time. An alert
 * quotes them, so that its numbers agree with what the dashboards showed.
 */
final class PaneIndices {
  private static final long[] NO_TIMES = {};
  private static final float[] NO_INDICES = {};

  private @Stored(1) float tailIndex = Float.NaN;
  private @Stored(2) float extremalIndex = Float.NaN;

  // Newest pane first.
  private @Stored(3) long[] times = NO_TIMES;
  private @Stored(4) float[] tailIndices = NO_INDICES;
  private @Stored(5) float[] extremalIndices = NO_INDICES;

  void update(Estimate estimate) {
    Estimate.Index gamma = estimate.tailIndex();
    Estimate.Index theta = estimate.extremalIndex();
    tailIndex = gamma == null ? Float.NaN : (float) gamma.value();
    extremalIndex = theta == null ? Float.NaN : (float) theta.value();
  }

  /** Call at the end of a pane, before the estimate that is due there. */
  void addPane(long startMicros) {
    if (times.length < Shift.REACH) {
      times = Arrays.copyOf(times, times.length + 1);
      tailIndices = Arrays.copyOf(tailIndices, times.length);
      extremalIndices = Arrays.copyOf(extremalIndices, times.length);
    }
    System.arraycopy(times, 0, times, 1, times.length - 1);
    System.arraycopy(tailIndices, 0, tailIndices, 1, times.length - 1);
    System.arraycopy(extremalIndices, 0, extremalIndices, 1, times.length - 1);
    times[0] = startMicros;
    tailIndices[0] = tailIndex;
    extremalIndices[0] = extremalIndex;
  }

  /** The latest γ or θ; NaN if there is none. */
  double now(Measure measure) {
    return measure == Measure.HEAVINESS ? tailIndex : extremalIndex;
  }

  /** γ or θ before the pane that holds a position, or the oldest known; NaN if there was none. */
  double at(Measure measure, long seq, long now) {
    int age = ageOf(seq, now);
    return age < 0
        ? now(measure)
        : (measure == Measure.HEAVINESS ? tailIndices : extremalIndices)[age];
  }

  /** How many panes it knows. */
  int size() {
    return times.length;
  }

  /** When the closed pane that holds a position began, or the oldest known. */
  long startMicros(long seq, long now) {
    return times[ageOf(seq, now)];
  }

  /** The newest closed pane has age 0, and the open one −1. */
  private int ageOf(long seq, long now) {
    return (int) Math.min(times.length, now / Pane.SIZE - (seq - 1) / Pane.SIZE) - 1;
  }
}
