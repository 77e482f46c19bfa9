package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.time.Duration;
import java.util.Arrays;

/**
 * The level of each {@link Measure}, from the group's own past. A Gumbel law is fitted to two
 * quantiles of the measure's peaks in blocks of ticks, so past incidents hardly enter the fit. The
 * constants were chosen on half of the servers and on the simulations of {@code bin/study groups}.
 */
final class Levels {
  private static final int MEASURES = Measure.ALL.size();

  /** Blocks start at so many ticks, and double whenever the memory is full, until they are long. */
  private static final int FIRST_BLOCK = 12;

  private static final Duration LONG_BLOCK = Duration.ofMinutes(90);

  private static final int MOST_BLOCKS = 192;

  /** A group is judged after so many blocks. */
  @Tuned(low = 16, high = 48)
  private static final int LEAST_BLOCKS = 24;

  /** The quantile of the peaks that is the ordinary one. From the trial on twenty servers. */
  @Tuned(low = 0.7, high = 0.9)
  private static final double ORDINARY = 0.8;

  /** Each measure is to pass its level once in so many return periods. */
  @Tuned(low = 8, high = 30)
  private static final double RARER = 15;

  /**
   * The peaks of past blocks.
   *
   * @param peaks one for each measure in each block, oldest first
   */
  private record Past(@Stored(1) float[] peaks, @Stored(2) int blockTicks) {}

  private @Stored.In(Section.GROUP_PEAKS) Past past = new Past(new float[0], FIRST_BLOCK);
  private final @Stored(1) float[] open = new float[MEASURES];
  private @Stored(2) int openTicks;

  private final double[] medians = new double[MEASURES];
  private final double[] ordinaries = new double[MEASURES];
  private final double[] levels = new double[MEASURES];

  boolean isYoung() {
    return blocks() < LEAST_BLOCKS;
  }

  /** Sets the levels for a tick in which the group has so many members. */
  void set(int members, TickLength tick) {
    double rarity = Math.log(RARER * tick.returnPeriod() / past.blockTicks) - gumbel(ORDINARY);
    // A fit to few blocks may be too low.
    rarity *= 1 + 1 / Math.sqrt(Math.max(LEAST_BLOCKS, blocks()));
    for (Measure measure : Measure.ALL) {
      int i = measure.index();
      double fitted = (ordinaries[i] - medians[i]) / (gumbel(ORDINARY) - gumbel(0.5));
      double scale =
          Math.max(
              measure.leastScale(Math.max(1, members)),
              Math.min(fitted, measure.mostScale() * ordinaries[i]));
      levels[i] = Math.max(ordinaries[i], measure.leastOrdinary()) + rarity * scale;
    }
  }

  double of(Measure measure) {
    return levels[measure.index()];
  }

  /** 1 at the level, and 0 up to the median peak. It is 0 while the group is young. */
  double score(Measure measure, Measures now) {
    int i = measure.index();
    return isYoung() ? 0 : Math.max(0, (now.get(measure) - medians[i]) / (levels[i] - medians[i]));
  }

  /** The highest of the measures' scores. */
  double score(Measures now) {
    double highest = 0;
    for (Measure measure : Measure.ALL) {
      highest = Math.max(highest, score(measure, now));
    }
    return highest;
  }

  void learn(Measures now, TickLength tick) {
    for (Measure measure : Measure.ALL) {
      open[measure.index()] = Math.max(open[measure.index()], (float) now.get(measure));
    }
    if (++openTicks < past.blockTicks) {
      return;
    }
    int dropped = blocks() < MOST_BLOCKS ? 0 : MEASURES;
    float[] peaks = Arrays.copyOfRange(past.peaks, dropped, past.peaks.length + MEASURES);
    System.arraycopy(open, 0, peaks, peaks.length - MEASURES, MEASURES);
    past = new Past(peaks, past.blockTicks);
    if (blocks() == MOST_BLOCKS && past.blockTicks < tick.ticksIn(LONG_BLOCK)) {
      mergePairs();
    }
    Arrays.fill(open, 0);
    openTicks = 0;
    fit();
  }

  private void mergePairs() {
    float[] merged = new float[past.peaks.length / 2];
    for (int at = 0; at < merged.length; at++) {
      int first = 2 * at - at % MEASURES;
      merged[at] = Math.max(past.peaks[first], past.peaks[first + MEASURES]);
    }
    past = new Past(merged, 2 * past.blockTicks);
  }

  @Stored.AfterLoad
  void fit() {
    float[] sorted = new float[blocks()];
    for (int i = 0; i < MEASURES && !isYoung(); i++) {
      for (int block = 0; block < sorted.length; block++) {
        sorted[block] = past.peaks[block * MEASURES + i];
      }
      Arrays.sort(sorted);
      medians[i] = sorted[sorted.length / 2];
      ordinaries[i] = sorted[(int) (ORDINARY * sorted.length)];
    }
  }

  private int blocks() {
    return past.peaks.length / MEASURES;
  }

  private static double gumbel(double probability) {
    return -Math.log(-Math.log(probability));
  }
}
