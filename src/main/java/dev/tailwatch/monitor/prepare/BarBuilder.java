package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Skip;
import dev.tailwatch.state.Stored;
import java.util.function.Consumer;

/**
 * Turns ticks into one value for each interval, stamped with the interval's start. A tick of an
 * interval that is already closed counts towards the open one, so that no extreme is lost.
 *
 * <p>A tick that is behind the open bar, or leaps far ahead of it, is set aside until the next
 * shows whether the clock has moved. The rule is {@link Front}'s, in whole intervals, since ticks
 * that are slightly late are common at the turn of a bar.
 */
public final class BarBuilder {
  /** Steps of up to so many times the last one, as over a long weekend, close a bar at once. */
  private static final int LEAP = 4;

  private final long intervalMicros;
  private final BarSettings.Aggregate aggregate;
  private final Stage next;
  private final Consumer<Skip> skipped;
  private @Stored(1) long start = Long.MIN_VALUE;
  private @Stored(2) double value = Double.NaN;
  private @Stored(3) long lastStep;
  private @Stored(4) long asideStart;
  private @Stored(5) double aside = Double.NaN;

  public BarBuilder(BarSettings bars, Stage next, Consumer<Skip> skipped) {
    this.intervalMicros = Micros.of(bars.interval());
    this.aggregate = bars.aggregate();
    this.next = next;
    this.skipped = skipped;
  }

  public void add(long timeMicros, double tick) {
    if (intervalMicros == 0) {
      // A bar can be left over from before a change of settings.
      close();
      next.accept(timeMicros, tick);
      return;
    }
    long tickStart = timeMicros - Math.floorMod(timeMicros, intervalMicros);
    if (!Double.isNaN(aside)) {
      if (tickStart == asideStart && asideStart < start) {
        aside = combine(aside, tick);
        return;
      }
      settleAside(tickStart);
    }
    if (isEmpty() || (tickStart > start && !isLeap(start, tickStart))) {
      open(tickStart, tick);
    } else if (tickStart == start) {
      value = combine(value, tick);
    } else {
      asideStart = tickStart;
      aside = tick;
    }
  }

  private void settleAside(long tickStart) {
    if (asideStart < start && (tickStart < asideStart || tickStart >= start)) {
      value = combine(value, aside);
    } else if (asideStart > start && tickStart >= start && isLeap(tickStart, asideStart)) {
      skipped.accept(Skip.STRAY_TIME);
    } else {
      open(asideStart, aside);
    }
    aside = Double.NaN;
  }

  private boolean isLeap(long from, long to) {
    return to - from > LEAP * Math.max(intervalMicros, lastStep);
  }

  private void open(long tickStart, double tick) {
    emit();
    lastStep = start == Long.MIN_VALUE ? 0 : tickStart - start;
    start = tickStart;
    value = tick;
  }

  private double combine(double bar, double tick) {
    return switch (aggregate) {
      case LAST -> tick;
      case MAX -> Math.max(bar, tick);
      case SUM -> bar + tick;
    };
  }

  /** Lets go of the open bar and of what was set aside. */
  public void close() {
    if (!Double.isNaN(aside)) {
      settleAside(Math.max(start, asideStart));
    }
    emit();
  }

  private void emit() {
    if (!isEmpty()) {
      next.accept(start, value);
      value = Double.NaN;
    }
  }

  public boolean isEmpty() {
    return Double.isNaN(value);
  }
}
