package dev.tailwatch.study;

import dev.tailwatch.detect.Measure;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.detect.shape.ShapeDetector;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** The detector of γ and θ alone, which is several times as fast as a monitor. */
final class ShapeRun implements ShapeDetector.Judge {
  private final Window window = new Window(1000);
  private final double period;
  private final List<Alarm> alarms = new ArrayList<>();

  record Alarm(Measure measure, long seq) {}

  private ShapeRun(double period) {
    this.period = period;
  }

  /** The shifts that begin in n values, at one false alert in a period and with no least size. */
  static List<Alarm> of(DoubleSupplier values, long n, double period) {
    ShapeRun run = new ShapeRun(period);
    ShapeDetector detector = new ShapeDetector();
    for (long seq = 1; seq <= n; seq++) {
      double value = values.getAsDouble();
      run.window.add(seq, value);
      detector.add(run.window, value, run);
    }
    return run.alarms;
  }

  static long count(List<Alarm> alarms, Measure measure) {
    return alarms.stream().filter(alarm -> alarm.measure() == measure).count();
  }

  @Override
  public double period() {
    return period;
  }

  /** As by default, where the shortest period is that of daily closes. */
  @Override
  public int acceptAfter() {
    return (int) Math.min(5000, period / 10);
  }

  @Override
  public boolean isAtEdge(long seq) {
    return false;
  }

  @Override
  public boolean matters(Shift shift) {
    return true;
  }

  @Override
  public void report(Shift shift) {
    if (shift.phase() == Shift.Phase.BEGAN) {
      alarms.add(new Alarm(shift.measure(), window.count()));
    }
  }
}
