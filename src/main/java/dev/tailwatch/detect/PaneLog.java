package dev.tailwatch.detect;

import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The scores of the latest panes, newest first, so that an index is an age. NaN marks a pane that
 * gave no score or no longer belongs to the baseline.
 *
 * <p>They are held as their stored page, which is replaced and never altered: for each pane the log
 * of its spread, and its level.
 */
final class PaneLog {
  static final int CAPACITY = 96;

  private static final int LOG_SPREAD = 0;

  /** In full precision, since a series may vary by 1 around 10^12. */
  private static final int HIGH = Float.BYTES;

  private static final int ENTRY = HIGH + Double.BYTES;
  private static final VarHandle FLOAT =
      MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle DOUBLE =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

  private @Stored.In(Section.PANES) byte[] page = {};
  private transient int size;

  void add(Pane pane) {
    size = Math.min(CAPACITY, size + 1);
    byte[] before = page;
    page = new byte[at(size)];

    System.arraycopy(before, at(0), page, at(1), (size - 1) * ENTRY);
    put(0, LOG_SPREAD, Math.log(pane.spread));
    put(0, HIGH, pane.high);
  }

  /**
   * Whether the newest level is so near the usual one, and those just before it, that no shift by
   * that ratio can end there.
   */
  boolean calm(LevelScale scale, double leastRatio) {
    double near = 0.7 * (1 - 1 / leastRatio) * scale.unit;
    return size > 2
        && Math.abs(high(0) - scale.usual) < near
        && Math.abs(high(0) - high(2)) < 1.4 * near;
  }

  /** Replaces the scores of an earlier pane, unless they were forgotten. */
  void replace(int age, Pane pane) {
    if (age < size) {
      page = page.clone();
      put(age, LOG_SPREAD, Math.log(pane.spread));
      put(age, HIGH, Double.isNaN(high(age)) ? Double.NaN : pane.high);
    }
  }

  /** Forgets the panes from one age up to, but not including, another. */
  void erase(int fromAge, int toAge) {
    page = page.clone();
    for (int age = Math.max(0, fromAge); age < Math.min(size, toAge); age++) {
      put(age, HIGH, Double.NaN);
    }
  }

  void readLevels(LevelScale scale, Scores into) {
    into.clear();
    for (int age = 0; age < size; age++) {
      if (!Double.isNaN(high(age))) {
        into.append(age, scale.score(high(age)));
      }
    }
  }

  /**
   * Sets the scale from the baseline. Its unit is the usual spread within a pane, widened by how
   * much the level wanders between panes.
   */
  void fit(LevelScale scale, double[] work) {
    int panes = 0;
    int spreads = 0;
    for (int age = 0; age < size; age++) {
      if (!Double.isNaN(high(age)) && Float.isFinite(logSpread(age))) {
        work[spreads++] = logSpread(age);
      }
    }
    double spread = spreads == 0 ? 0 : Math.exp(Ranks.median(work, spreads));
    for (int age = 1; age < size; age++) {
      if (!Double.isNaN(high(age))) {
        work[panes++] = high(age);
      }
    }
    scale.usual = panes == 0 ? high(0) : Ranks.median(work, panes);
    for (int i = 0; i < panes; i++) {
      work[i] = Math.min(Double.MAX_VALUE, Math.abs(work[i] - scale.usual));
    }
    double unit = Math.hypot(spread, panes == 0 ? 0 : Ranks.median(work, panes));
    if (unit == 0) {
      unit = Math.abs(high(0) - scale.usual);
    }
    scale.unit = Math.max(Double.MIN_NORMAL, Math.min(unit, Double.MAX_VALUE));
    scale.flat = 2 * spreads <= panes;
  }

  @Stored.AfterLoad
  void count() {
    size = page.length / ENTRY;
  }

  private float logSpread(int age) {
    return (float) FLOAT.get(page, at(age) + LOG_SPREAD);
  }

  private double high(int age) {
    return (double) DOUBLE.get(page, at(age) + HIGH);
  }

  private void put(int age, int field, double value) {
    if (field == HIGH) {
      DOUBLE.set(page, at(age) + HIGH, value);
    } else {
      FLOAT.set(page, at(age) + field, (float) value);
    }
  }

  private static int at(int age) {
    return age * ENTRY;
  }
}
