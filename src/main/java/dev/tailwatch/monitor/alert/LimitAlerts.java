package dev.tailwatch.monitor.alert;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.Measure;
import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.state.Stored;
import org.jspecify.annotations.Nullable;

/** A plain limit on the headline γ or θ, with hysteresis. */
final class LimitAlerts implements AlertSource {
  /** An index that has been absent for so many observations no longer holds its alert open. */
  private static final int PATIENCE = 1000;

  private final Kind kind;
  private final AlertContext context;
  private final double hysteresis;

  /** NaN if none is set. */
  private final double limit;

  private @Stored(1) long lastMeasured;

  private LimitAlerts(Kind kind, AlertContext context, boolean enabled, @Nullable Double given) {
    this.kind = kind;
    this.context = context;
    hysteresis = context.settings.hysteresis();
    limit = enabled && given != null ? given : Double.NaN;
  }

  static LimitAlerts onTailIndex(AlertContext context) {
    AlertSettings.TailHeaviness settings = context.settings.tailHeaviness();
    return new LimitAlerts(Kind.TAIL_HEAVINESS, context, settings.enabled(), settings.above());
  }

  static LimitAlerts onExtremalIndex(AlertContext context) {
    AlertSettings.Clustering settings = context.settings.clustering();
    return new LimitAlerts(Kind.CLUSTERING, context, settings.enabled(), settings.below());
  }

  @Override
  public boolean wants(OpenAlert alert) {
    return alert.kind() == kind && alert.limit() == limit;
  }

  @Override
  public void estimated(Estimate estimate) {
    if (Double.isNaN(limit)) {
      return;
    }
    boolean heaviness = kind == Kind.TAIL_HEAVINESS;
    Estimate.Index index = heaviness ? estimate.tailIndex() : estimate.extremalIndex();
    long now = context.window.count();
    double value = index == null ? Double.NaN : index.value();
    lastMeasured = index == null ? lastMeasured : now;
    OpenAlert open = context.open.find(kind, true);
    if (open == null) {
      if (heaviness ? value > limit : value < limit) {
        double previous = context.indices.now(heaviness ? Measure.HEAVINESS : Measure.CLUSTERING);
        double before = Math.rint(1000 * previous) / 1000;
        OpenAlert alert =
            OpenAlert.now(kind, context.window, Direction.UP, Severity.WARNING, before).past(limit);
        context.open.fire(
            alert, record -> record.after(value).summary(AlertWording.pastLimit(alert, value)));
      }
    } else if (now - lastMeasured >= PATIENCE
        || (heaviness ? value <= limit - hysteresis : value >= Math.min(1, limit + hysteresis))) {
      String summary = AlertWording.withinLimit(open, value);
      context.open.resolve(open, Resolution.RETURNED, value, summary);
    }
  }
}
