package dev.tailwatch.group;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.Contributions;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;

/** All that one series told its group, packed. */
record Said(String name, ByteBuffer bytes) {
  /** A Monday. */
  static final long START_SECONDS = 1_712_534_400;

  /** Runs values at an even pace through a series' monitor, which watches both tails. */
  static Said of(String name, long stepSeconds, double[] values) {
    return of(
        name, stepSeconds, values, SeriesSettings.DEFAULTS.forPrepared(SeriesSettings.Tails.BOTH));
  }

  static Said of(String name, long stepSeconds, double[] values, SeriesSettings settings) {
    SeriesMonitor monitor =
        new SeriesMonitor(
            name,
            settings,
            new SeriesMonitor.Listener() {
              @Override
              public void estimate(Estimate estimate) {}

              @Override
              public void alert(Alert alert) {}
            });
    Contributions told = monitor.contributeTo(Set.of(WholeKind.GROUP));
    for (int i = 0; i < values.length; i++) {
      monitor.observe(1_000_000 * (START_SECONDS + i * stepSeconds), values[i]);
    }
    monitor.finish();
    return of(name, told.to(WholeKind.GROUP));
  }

  static Said of(String name, List<Contribution> all) {
    ByteBuffer bytes = ByteBuffer.allocate(all.stream().mapToInt(Contribution::byteCount).sum());
    all.forEach(each -> each.write(bytes));
    return new Said(name, bytes.flip());
  }
}
