package dev.tailwatch.monitor;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.SilenceDetector;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.monitor.alert.SilenceAlerts;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The {@code no_data} alert of one series. Its first tail raises it. Another may still hold one
 * from before a change of settings, so all are asked whether one fires.
 */
public final class SeriesSilence {
  private final SilenceAlerts[] tails;

  SeriesSilence(TailMonitor[] monitors) {
    tails = Arrays.stream(monitors).map(TailMonitor::silence).toArray(SilenceAlerts[]::new);
  }

  void arrived(long timeMicros) {
    for (SilenceAlerts tail : tails) {
      if (tail.isFiring()) {
        tail.end(timeMicros);
        tails[0].skipGap();
      }
    }
    if (tails.length > 0) {
      tails[0].arrived(timeMicros);
    }
    for (int i = 1; i < tails.length; i++) {
      tails[i].forget();
    }
  }

  /**
   * For a stored series: how long it may be quiet before it must be loaded, to fire or to close an
   * alert.
   */
  public static long leastLimitMicros(SeriesSettings settings, List<SeriesSummary> stored) {
    AlertSettings.NoData noData = settings.alerts().noData();
    boolean firing =
        stored.stream()
            .flatMap(tail -> tail.firing().stream())
            .anyMatch(alert -> alert.kind() == Alert.Kind.NO_DATA);
    if (firing) {
      return noData.enabled() ? Long.MAX_VALUE : 0;
    }
    return noData.enabled() && settings.isWatched()
        ? Micros.of(Objects.requireNonNullElse(noData.after(), SilenceDetector.SHORTEST))
        : Long.MAX_VALUE;
  }

  /** How long a silence may now last; {@link Long#MAX_VALUE} if none would raise an alert. */
  public long limitMicros() {
    for (SilenceAlerts tail : tails) {
      if (tail.isFiring()) {
        return Long.MAX_VALUE;
      }
    }
    return tails.length == 0 ? Long.MAX_VALUE : tails[0].limitMicros();
  }

  /** The series has ended, so the time until it may come back is no silence. */
  void excuse() {
    if (tails.length > 0) {
      tails[0].skipGap();
    }
  }

  /** Resolves a stored alert that is switched off now. */
  public void closeIfUnwanted() {
    Arrays.stream(tails).forEach(SilenceAlerts::closeIfUnwanted);
  }

  /** Fires at the given time, because nothing has arrived for longer than {@link #limitMicros}. */
  public void fire(long nowMicros) {
    long limit = limitMicros();
    tails[0].settle(nowMicros);
    tails[0].fire(nowMicros, limit);
  }

  /** Ends a backtest in which some series went on until the given time. */
  public void endAt(long endMicros) {
    if (tails.length == 0) {
      return;
    }
    tails[0].settle(Long.MAX_VALUE);
    long limit = limitMicros();
    if (limit != Long.MAX_VALUE && endMicros - tails[0].latestMicros() > limit) {
      tails[0].fire(tails[0].latestMicros() + limit, limit);
    }
  }
}
