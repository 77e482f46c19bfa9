package dev.tailwatch.streams;

import dev.tailwatch.model.Reading;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.SeriesSilence;
import java.time.Duration;
import java.util.List;
import java.util.function.LongPredicate;

/**
 * What happens to a task's series because time passes: buffers drain, slow series get an estimate,
 * and silent ones alert, end and expire. It goes by the wall clock, since stream time stops on a
 * quiet topic.
 */
final class Timers {
  /** A task that reads nothing for so long, beyond the wait for a commit, has no backlog. */
  private static final long IDLE_MILLIS = 4000;

  /**
   * After a restart, records can be held up behind a transaction until this long past its timeout.
   */
  private static final long HELD_UP_MILLIS = 15_000;

  private static final long SWEEP_MILLIS = 5000;

  /**
   * After an interruption, producers may have been cut off too, so a series gets its whole limit of
   * silence anew. But no more than this, or frequent restarts would hide a slow series' silence.
   */
  private static final long RECOVERY_MILLIS = 300_000;

  private final Instance instance;
  private final Inbox inbox;
  private final LongPredicate behindAt;
  private final long idleMillis;
  private final long heldUpMillis;
  private final long startedMillis;
  private boolean behind;
  private long arrivedMillis;
  private long recordMillis;
  private long sweptMillis;
  private long tickedMillis;

  /** Since when the task has run without a stall, and the broker has answered. */
  private long listeningMillis;

  /**
   * {@code behindAt} tells if scattered records that were written by some time may be yet to come.
   */
  Timers(Instance instance, Inbox inbox, LongPredicate behindAt, long nowMillis) {
    this.behindAt = behindAt;
    this.idleMillis = IDLE_MILLIS + instance.job.kafka().commitInterval().toMillis();
    this.heldUpMillis = HELD_UP_MILLIS + instance.job.kafka().transactionTimeout().toMillis();
    this.instance = instance;
    this.inbox = inbox;
    this.startedMillis = nowMillis;
    this.arrivedMillis = nowMillis;
    this.tickedMillis = nowMillis;
    this.listeningMillis = nowMillis;
  }

  /** Notes that the task read a record with the given Kafka timestamp. */
  void read(long nowMillis, long timestampMillis) {
    arrivedMillis = nowMillis;
    recordMillis = Math.min(nowMillis, timestampMillis);
  }

  /** Offers a value of the record at hand to the task's inbox, which notes its arrival. */
  boolean offer(String name, long timeMicros, double value, Reading reading) {
    return inbox.add(name, timeMicros, value, reading, arrivedMillis, recordMillis);
  }

  void arrived(SeriesEntry entry) {
    entry.arrivedMillis = arrivedMillis;
    entry.recordMillis = recordMillis;
  }

  /** Notes that a value which waited for other partitions has reached its series. */
  void released(SeriesEntry entry, long nowMillis) {
    arrivedMillis = nowMillis;
    arrived(entry);
  }

  void tick(long now, TimeBudget budget) {
    behind = behindAt.test(now - idleMillis);
    if (!instance.brokerAnswers || now - tickedMillis >= idleMillis) {
      listeningMillis = now;
    }
    tickedMillis = now;
    serveWaiting(now, budget);
    // With a minimum of its own, so that estimates which are always due cannot hold up alerts.
    if (now - sweptMillis >= SWEEP_MILLIS && sweep(now, budget.rest())) {
      sweptMillis = now;
    }
  }

  private void serveWaiting(long now, TimeBudget budget) {
    TaskSeries series = inbox.series();
    for (SeriesEntry entry : List.copyOf(series.waiting())) {
      SeriesSettings settings = entry.settings;
      long after = settings.estimate().after().toMillis();
      boolean drain =
          entry.holding && isQuiet(entry, settings.grace().plus(settings.bars().interval()), now);
      boolean estimate =
          entry.behindSinceMillis != 0 && after > 0 && now - entry.behindSinceMillis >= after;
      if ((drain || estimate) && !budget.take()) {
        return;
      }
      if (drain) {
        series.drain(entry);
        entry.holding = false;
      }
      if (estimate) {
        series.estimateNow(entry);
      }
      if (!entry.holding && (entry.behindSinceMillis == 0 || after == 0)) {
        series.waiting().remove(entry);
      }
    }
  }

  /** Tells of silent series and expires old ones; returns whether it got through them all. */
  private boolean sweep(long now, TimeBudget budget) {
    TaskSeries series = inbox.series();
    // A silence in a backlog is dated by the backlog, so that receivers can tell it is history.
    long readMillis = now - arrivedMillis >= idleMillis ? now : recordMillis;
    for (SeriesEntry entry : series.entries(each -> isSilent(each, now))) {
      if (!budget.take()) {
        return false;
      }
      series.change(entry, monitor -> tellOfSilence(entry, monitor, now, readMillis));
    }
    for (SeriesEntry entry : series.entries(each -> isQuietFor(each, each.dueMicros, now))) {
      if (!budget.take()) {
        return false;
      }
      long quietMillis = Math.min(now - entry.arrivedMillis, readMillis - entry.recordMillis);
      long quiet = Math.max(entry.dueMicros, 1000 * quietMillis);
      series.change(entry, monitor -> monitor.quietFor(quiet));
    }
    for (SeriesEntry entry : series.entries(each -> hasExpired(each, now))) {
      if (!budget.take()) {
        return false;
      }
      if (series.expire(entry)) {
        instance.counters.expired.increment();
      }
    }
    return true;
  }

  private void tellOfSilence(SeriesEntry entry, SeriesMonitor monitor, long now, long readMillis) {
    SeriesSilence silence = monitor.silence();
    silence.closeIfUnwanted();
    // Until a stored series is loaded, its limit is only known to be no shorter.
    entry.silenceMicros = monitor.silenceLimitMicros();
    if (isSilent(entry, now)) {
      silence.fire(1000 * readMillis);
      entry.silenceMicros = silence.limitMicros();
    }
  }

  private boolean isSilent(SeriesEntry entry, long now) {
    return isQuietFor(entry, entry.silenceMicros, now);
  }

  /** Whether the task has been listening, and yet the series has sent nothing for so long. */
  private boolean isQuietFor(SeriesEntry entry, long micros, long now) {
    long limit = micros / 1000;
    return micros != Long.MAX_VALUE
        && now - listeningMillis >= Math.min(limit, RECOVERY_MILLIS)
        && isQuiet(entry, Duration.ofMillis(limit), now);
  }

  private boolean hasExpired(SeriesEntry entry, long now) {
    Duration limit = entry.settings.expireAfter();
    return !limit.isZero() && isQuiet(entry, limit, now);
  }

  /**
   * Whether a series has had no data for a span. That it was not read is not enough: its next
   * record may be in a backlog, and acting then would make results depend on how fast the task
   * runs. So the task must also have read that far past it, or have nothing to read.
   */
  private boolean isQuiet(SeriesEntry entry, Duration span, long now) {
    long millis = span.toMillis();
    if (now - entry.arrivedMillis < millis || !instance.brokerAnswers || behind) {
      return false;
    }
    if (entry.arrivedMillis < startedMillis && now - startedMillis < heldUpMillis) {
      return false;
    }
    return recordMillis - entry.recordMillis > millis || now - arrivedMillis >= idleMillis;
  }
}
