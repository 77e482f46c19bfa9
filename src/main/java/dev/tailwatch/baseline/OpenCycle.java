package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.CELLS;
import static dev.tailwatch.baseline.CycleClock.HOUR;

import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Objects;

/**
 * The cycle in progress. A cell takes the first value of each of its 15 parts, so its cost and its
 * size are the same at any pace.
 *
 * <p>Closed cells are kept as the pages in which they are stored, one an hour: each cell's level
 * and its scatter.
 */
final class OpenCycle {
  private static final int PAGES = CELLS / HOUR;

  private static final int PARTS = 15;
  private static final int ENTRY = 2 * Double.BYTES;
  private static final VarHandle DOUBLE =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
  private static final byte[] EMPTY_HOUR = emptyHour();

  /** A value up to so many cells behind is out of order. Further back, the clock was reset. */
  private static final int LATE = 2;

  private final @Stored.In(Section.OPEN_CYCLE) PageRing hours = new PageRing(PAGES);
  private final @Stored(7) double[] samples = new double[PARTS];
  private @Stored(1) int cell = -1;
  private @Stored(2) int part;
  private @Stored(6) int count;
  private @Stored(3) int taken;
  private @Stored(4) float phase;
  private @Stored(8) double previous = Double.NaN;
  private @Stored(5) double resolution = Double.POSITIVE_INFINITY;

  /** Takes a value that came {@code into} of the way through a cell. */
  void add(int at, double into, double value) {
    int itsPart = (int) (into * PARTS);
    if (at == cell ? itsPart <= part : at < cell && at >= cell - LATE) {
      return;
    }
    if (at != cell) {
      closeCell();
      cell = at;
    }
    part = itsPart;
    samples[count++] = value;
    phase += (float) ((into - phase) / ++taken);
    double step = Math.abs(value - previous);
    resolution = step > 0 && step < resolution ? step : resolution;
    previous = value;
  }

  /** Ends the cycle, and begins the next. */
  Cycle close(long number) {
    closeCell();
    Cycle cycle = new Cycle(number, new double[CELLS], new double[CELLS], phase, resolution);
    for (int hour = 0; hour < PAGES; hour++) {
      byte[] page = Objects.requireNonNullElse(hours.find(hour), EMPTY_HOUR);
      for (int i = 0; i < HOUR; i++) {
        cycle.level()[hour * HOUR + i] = (double) DOUBLE.get(page, i * ENTRY);
        cycle.scatter()[hour * HOUR + i] = (double) DOUBLE.get(page, i * ENTRY + Double.BYTES);
      }
    }
    hours.clear();
    cell = -1;
    taken = 0;
    phase = 0;
    resolution = Double.POSITIVE_INFINITY;
    return cycle;
  }

  private void closeCell() {
    if (count == 0) {
      return;
    }
    byte[] page = hours.edit(cell / HOUR, EMPTY_HOUR);
    double level = count == 1 ? samples[0] : Robust.medianOfFew(samples, count);
    int at = cell % HOUR * ENTRY;
    DOUBLE.set(page, at, level);
    DOUBLE.set(page, at + Double.BYTES, count == 1 ? 0 : scatter(level));

    count = 0;
  }

  private double scatter(double level) {
    double plain = 0;
    for (int i = 0; i < count; i++) {
      plain += (samples[i] - level) * (samples[i] - level);
    }
    return plain > 1e-290 && plain < 1e290 ? Math.sqrt(plain / count) : scaledScatter(level);
  }

  /** For distances whose squares leave the range of a double. */
  private double scaledScatter(double level) {
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, Math.abs(samples[i] - level));
    }
    double squares = 0;
    for (int i = 0; i < count; i++) {
      double share = (samples[i] - level) / largest;
      squares += share * share;
    }
    return largest * Math.sqrt(squares / count);
  }

  private static byte[] emptyHour() {
    byte[] page = new byte[HOUR * ENTRY];
    for (int at = 0; at < page.length; at += Double.BYTES) {
      DOUBLE.set(page, at, Double.NaN);
    }
    return page;
  }
}
