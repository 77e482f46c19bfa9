package dev.tailwatch.monitor.alert;

import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;

/**
 * What is kept of a firing alert, so that its resolution can repeat it. Numbers are as the record
 * shows them, with NaN for one that is absent.
 *
 * @param seq the position at which it fired
 * @param sinceSeq the position at which the change most likely began
 */
record OpenAlert(
    @Stored(1) Kind kind,
    @Stored(2) long seq,
    @Stored(3) long timeMicros,
    @Stored(4) long sinceSeq,
    @Stored(5) long sinceMicros,
    @Stored(6) Direction direction,
    @Stored(7) Severity severity,
    @Stored(8) double before,
    @Stored(9) double limit) {

  /** An alert that fires at the window's newest observation, and began there. */
  static OpenAlert now(
      Kind kind, Window window, Direction direction, Severity severity, double before) {
    long seq = window.count();
    long time = window.time(seq);
    return new OpenAlert(kind, seq, time, seq, time, direction, severity, before, Double.NaN);
  }

  OpenAlert since(long beganSeq, long beganMicros) {
    return new OpenAlert(
        kind, seq, timeMicros, beganSeq, beganMicros, direction, severity, before, limit);
  }

  OpenAlert past(double crossed) {
    return new OpenAlert(
        kind, seq, timeMicros, sinceSeq, sinceMicros, direction, severity, before, crossed);
  }

  boolean isLimit() {
    return !Double.isNaN(limit);
  }
}
