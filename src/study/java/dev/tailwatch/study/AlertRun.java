package dev.tailwatch.study;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.window.Pace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/** The alerts that one simulated series raises, one observation a second, by both methods. */
record AlertRun(List<Alert> firing, List<Alarm> tailwatch, List<Alarm> textbook) {

  record Alarm(Kind kind, long seq) {}

  static AlertRun of(DoubleSupplier values, long n, SeriesSettings settings) {
    AlertRun run = new AlertRun(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    SeriesMonitor monitor =
        monitor(
            settings,
            alert -> {
              run.firing().add(alert);
              run.tailwatch().add(new Alarm(alert.kind(), alert.seq()));
            });
    TextbookAlarms textbook =
        new TextbookAlarms(
            1e6 / settings.alerts().shiftPeriod(new Pace(1e6, false)),
            (kind, seq) -> run.textbook().add(new Alarm(kind, seq)));
    for (long seq = 1; seq <= n; seq++) {
      double value = values.getAsDouble();
      monitor.observe(seq * 1_000_000, value);
      textbook.observe(value);
    }
    return run;
  }

  /** A monitor that tells only of the alerts that fire. */
  static SeriesMonitor monitor(SeriesSettings settings, Consumer<Alert> firing) {
    return new SeriesMonitor(
        "study",
        settings,
        new SeriesMonitor.Listener() {
          @Override
          public void estimate(Estimate estimate) {}

          @Override
          public void alert(Alert alert) {
            if (alert.state() == Alert.State.FIRING) {
              firing.accept(alert);
            }
          }
        });
  }
}
