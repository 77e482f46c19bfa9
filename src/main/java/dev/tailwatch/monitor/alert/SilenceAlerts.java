package dev.tailwatch.monitor.alert;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.SilenceDetector;
import dev.tailwatch.model.Alert.Direction;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Alert.Severity;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Spans;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * The {@code no_data} alerts of a series. They follow its raw values, not its observations, and so
 * have calls of their own, which the series makes on one of its tails.
 *
 * <p>A silence is told of while it lasts if a caller with a clock says so. Otherwise it is told of
 * when the times show it, by both records at once. The id is the same either way.
 */
public final class SilenceAlerts implements AlertSource {
  private static final long NONE = Long.MIN_VALUE;

  private final AlertContext context;
  private final AlertSettings.NoData settings;
  private @Stored(3) @Nullable SilenceDetector detector;

  /** The start of the last silence that was told of while it lasted. */
  private @Stored(1) long toldFrom = NONE;

  /** The position before the last value came, which is that of a gap that it ended. */
  private @Stored(2) long seqBefore;

  SilenceAlerts(AlertContext context) {
    this.context = context;
    settings = context.settings.noData();
  }

  public boolean isFiring() {
    return firing() != null;
  }

  /** Call with each raw value, before it reaches the window. */
  public void arrived(long timeMicros) {
    if (settings.enabled()) {
      tell(detector().add(timeMicros));
      seqBefore = context.window.count();
    }
  }

  /** Resolves the alert, if it fires, because a value with the given time came. */
  public void end(long timeMicros) {
    OpenAlert alert = firing();
    if (alert != null) {
      resolve(alert, timeMicros);
    }
  }

  /** Notes that the silence after the newest value has had its alert. */
  public void skipGap() {
    if (settings.enabled()) {
      toldFrom = latestMicros();
    }
  }

  /** Drops what was learnt, which would grow stale while another tail gets the values. */
  public void forget() {
    detector = null;
    seqBefore = 0;
  }

  /** How long a silence may now last; {@link Long#MAX_VALUE} if none would raise an alert. */
  public long limitMicros() {
    return settings.enabled() && context.window.count() > 0
        ? detector().limitMicros()
        : Long.MAX_VALUE;
  }

  /** Tells of a gap before the last value, which no other is going to confirm. */
  public void settle(long nowMicros) {
    if (settings.enabled()) {
      tell(detector().settle(nowMicros));
    }
  }

  /** The time of the newest value that is trusted. */
  public long latestMicros() {
    return detector().latestMicros();
  }

  /** Fires at the given time, because nothing has come for longer than the limit. */
  public void fire(long nowMicros, long limitMicros) {
    open(context.window.count(), latestMicros(), nowMicros, limitMicros);
  }

  /** Resolves a stored alert that is switched off now. No value may ever come to do so. */
  public void closeIfUnwanted() {
    OpenAlert alert = firing();
    if (alert != null && !wants(alert)) {
      context.open.resolve(
          alert, Resolution.DISABLED, Double.NaN, AlertWording.closed(Resolution.DISABLED));
    }
  }

  private void tell(SilenceDetector.@Nullable Gap gap) {
    if (gap != null
        && gap.fromMicros() != toldFrom
        && seqBefore > 0
        && context.window.pace().hasClock()) {
      long noticed = gap.fromMicros() + gap.limitMicros();
      resolve(open(seqBefore, gap.fromMicros(), noticed, gap.limitMicros()), gap.toMicros());
    }
  }

  private OpenAlert open(long seq, long fromMicros, long timeMicros, long limitMicros) {
    OpenAlert alert =
        new OpenAlert(
            Kind.NO_DATA,
            seq,
            timeMicros,
            seq,
            fromMicros,
            Direction.UP,
            Severity.WARNING,
            limitMicros / 1e6,
            Double.NaN);
    String summary =
        "No data for over "
            + Spans.of(limitMicros)
            + ". The last value is from "
            + Micros.toInstant(fromMicros).truncatedTo(ChronoUnit.SECONDS)
            + ".";
    context.open.fire(alert, record -> record.summary(summary));
    return alert;
  }

  private void resolve(OpenAlert alert, long timeMicros) {
    long missing = timeMicros - alert.sinceMicros();
    boolean gap = missing / 1e6 > alert.before();
    context.open.resolve(
        alert,
        timeMicros,
        alert.seq(),
        Resolution.RETURNED,
        gap ? missing / 1e6 : Double.NaN,
        gap
            ? "Data is back, after a gap of " + Spans.of(missing) + "."
            : "Data is back, and goes on from where it stopped.");
  }

  private @Nullable OpenAlert firing() {
    return context.open.find(Kind.NO_DATA, false);
  }

  /** One that was not stored learns from the window, so switching on needs no warming up. */
  private SilenceDetector detector() {
    if (detector == null) {
      detector = new SilenceDetector(settings.after());
      Window window = context.window;
      for (long seq = Math.max(1, window.firstReadable()); seq <= window.count(); seq++) {
        detector.add(window.time(seq));
      }
      detector.settle(Long.MAX_VALUE);
    }
    return detector;
  }

  @Override
  public boolean wants(OpenAlert alert) {
    return alert.kind() == Kind.NO_DATA && settings.enabled();
  }

  @Stored.AfterLoad
  void fitSettings() {
    if (detector != null && settings.enabled()) {
      detector.limitTo(settings.after());
    } else {
      forget();
    }
  }
}
