package dev.tailwatch.baseline;

import dev.tailwatch.evt.sample.Ranks;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.window.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/**
 * Finds steps in the level or the spread of a series, by a control chart of batches.
 *
 * <p>The newest batch is compared with those since the last step. The limits come from how much
 * batches have differed between steps, and not from the noise within one. So a series whose level
 * or volatility always wanders, as market returns do, has wide limits, and its wandering is no
 * step.
 *
 * <p>It has no state of its own: what it keeps of past batches follows from the window.
 */
final class StepFinder {
  /** The values in a batch: as many as lie between two estimates by default. */
  static final int BATCH = 250;

  /** A change that lasts for fewer values is a burst, and stays in. */
  static final int SHORTEST = BATCH / 2;

  /** The limits rest on so many batches: a default window. */
  private static final int HISTORY = 20;

  /** A smaller step shows in a run of up to so many batches, each beyond narrower limits. */
  private static final int LONGEST_RUN = 3;

  /** A step is located among so many of the newest values, which any window can read. */
  private static final int REACH = (LONGEST_RUN + 1) * BATCH;

  /**
   * The limits for one batch, in mean absolute deviations of a batch; for a run, that over the root
   * of its length. It is the least whole number at which the returns of 19 markets have no step.
   */
  @Tuned(low = 9, high = 12)
  private static final double LIMIT = 10;

  /**
   * The deviation that is assumed of one more batch, so that a short history has wide limits: about
   * that of the log spread in a year of daily returns.
   */
  @Tuned(low = 0.15, high = 0.5)
  private static final double PRIOR_DEVIATION = 0.3;

  /** The least step, in spreads or in log spread: a factor of 1.5, as for an alert by default. */
  @Tuned(low = 0.3, high = 0.7)
  private static final double LEAST_STEP = 0.4;

  private static final Change LEAST = new Change(LEAST_STEP, LEAST_STEP, LEAST_STEP / 2);

  private final Window values;

  // A ring by the number of the batch, filled up to that of newestKnown.
  private final Summary[] batches = new Summary[HISTORY];
  private long newestKnown = -1;

  StepFinder(Window values) {
    this.values = values;
  }

  /**
   * The position of a step that the batch up to {@code end} shows, if any. Ends must be multiples
   * of {@link #BATCH}, and must not decrease.
   *
   * @param steps the positions of the earlier steps, in order
   */
  OptionalLong find(long end, long[] steps) {
    long newest = end / BATCH - 1;
    long oldest = Math.max(newest - HISTORY + 1, firstBatchFrom(values.firstReadable()));
    long lastStep = steps.length == 0 ? 0 : steps[steps.length - 1];
    long from = Math.max(Math.max(lastStep, end - REACH + 1), values.firstReadable());
    if (oldest >= newest || end - from < SHORTEST) {
      return OptionalLong.empty();
    }
    summarise(oldest, newest);

    long sinceStep = Math.max(oldest, firstBatchFrom(lastStep));
    boolean stepped = false;
    if (sinceStep >= newest) {
      // The last step is so recent that only the values right after it show its level.
      int length = (int) Math.min(SHORTEST, (end - from + 1) / 2);
      Summary before = Summary.of(values.upTo(from + length - 1, length));
      stepped =
          before
              .changeTo(Summary.of(values.upTo(end, length)))
              .exceeds(limits(oldest, newest, steps, 1));
    }
    for (int run = 1; !stepped && run <= LONGEST_RUN && newest - run >= sinceStep; run++) {
      long first = newest - run + 1;
      Summary before = centre(sinceStep, first);
      if (allExceed(LEAST, before, first, newest)) {
        Change limits = limits(oldest, first, steps, run);
        stepped =
            allExceed(limits, before, first, newest)
                && before.changeTo(Summary.of(values.upTo(end, SHORTEST))).exceeds(limits.halved());
      }
    }
    return stepped
        ? OptionalLong.of(from + Stretch.locateStep(values.upTo(end, (int) (end - from + 1))))
        : OptionalLong.empty();
  }

  private boolean allExceed(Change limits, Summary before, long first, long last) {
    return LongStream.rangeClosed(first, last)
        .allMatch(each -> before.changeTo(batch(each)).exceeds(limits));
  }

  /** Batch 0 holds the positions from 1. */
  private static long firstBatchFrom(long position) {
    return (position + BATCH - 2) / BATCH;
  }

  private void summarise(long oldest, long newest) {
    for (long batch = Math.max(oldest, newestKnown + 1); batch <= newest; batch++) {
      batches[(int) (batch % HISTORY)] = Summary.of(values.upTo((batch + 1) * BATCH, BATCH));
    }
    newestKnown = newest;
  }

  private Summary batch(long number) {
    return batches[(int) (number % HISTORY)];
  }

  /** The median level and spread of the batches {@code [from, to)}. */
  private Summary centre(long from, long to) {
    return new Summary(
        median(Summary::level, from, to),
        median(Summary::spread, from, to),
        median(Summary::lowerSpread, from, to));
  }

  private double median(ToDoubleFunction<Summary> figure, long from, long to) {
    double[] part = new double[(int) (to - from)];
    Arrays.setAll(part, i -> figure.applyAsDouble(batch(from + i)));
    return Robust.median(part);
  }

  /**
   * The limits for a run of batches, from how far the batches {@code [oldest, newest)} lie from the
   * centre of their own stretch between steps.
   */
  private Change limits(long oldest, long newest, long[] steps, int run) {
    List<Change> deviations = new ArrayList<>();
    int stretches = 0;
    long to = newest;
    for (int i = steps.length - 1; i >= -1 && to > oldest; i--) {
      long step = i < 0 ? 0 : steps[i];
      long from = Math.max(oldest, firstBatchFrom(step));
      if (from < to) {
        Summary centre = centre(from, to);
        LongStream.range(from, to).forEach(each -> deviations.add(centre.changeTo(batch(each))));
        stretches++;
      }
      to = Math.min(to, (step - 1) / BATCH);
    }
    // Each centre takes one degree of freedom, and the prior gives one.
    double multiple = LIMIT / Math.sqrt(run) / (deviations.size() - stretches + 1);
    return new Change(
        Math.max(LEAST.level, multiple * total(deviations, Change::level)),
        Math.max(LEAST.spread, multiple * total(deviations, Change::spread)),
        Math.max(LEAST.lowerSpread, multiple / 2 * total(deviations, Change::lowerSpread)));
  }

  private static double total(List<Change> deviations, ToDoubleFunction<Change> figure) {
    double[] sizes = deviations.stream().mapToDouble(figure).map(Math::abs).toArray();
    return PRIOR_DEVIATION + (sizes.length == 0 ? 0 : sizes.length * Robust.size(sizes));
  }

  /**
   * From one summary to another: that of the level in spreads, and the logs of the spreads' ratios.
   */
  private record Change(double level, double spread, double lowerSpread) {
    /**
     * A step in spread scales the whole distribution. If the lower side does not go along, there
     * are only more or fewer values in a second mode, such as timeouts.
     */
    boolean exceeds(Change limits) {
      return Math.abs(level) > limits.level
          || Math.abs(Robust.minmod(spread / limits.spread, lowerSpread / limits.lowerSpread)) > 1;
    }

    Change halved() {
      return new Change(level / 2, spread / 2, lowerSpread / 2);
    }
  }

  /**
   * Trimmed means, which unlike quantiles do not leap on values with many ties.
   *
   * @param level the mean of the ranks from 30% to 70%
   * @param spread from that to the mean of the ranks from 70% to 90%
   * @param lowerSpread from the rank of 30% down to the mean of those from 10% to it
   */
  private record Summary(double level, double spread, double lowerSpread) {
    /** Reorders the values. */
    static Summary of(double[] values) {
      int n = values.length;
      int[] ranks = {n / 10, 3 * n / 10, 7 * n / 10, 9 * n / 10};
      double pivot = Ranks.select(values, 0, n, ranks[2]);
      Ranks.select(values, ranks[2], n, ranks[3]);
      double low = Ranks.select(values, 0, ranks[2], ranks[1]);
      Ranks.select(values, 0, ranks[1], ranks[0]);
      double middle = meanExcess(values, ranks[1], ranks[2], pivot);
      return new Summary(
          pivot + middle,
          meanExcess(values, ranks[2], ranks[3], pivot) - middle,
          -meanExcess(values, ranks[0], ranks[1], low));
    }

    private static double meanExcess(double[] values, int from, int to, double over) {
      double total = 0;
      for (int i = from; i < to; i++) {
        total += values[i] - over;
      }
      return total / (to - from);
    }

    Change changeTo(Summary other) {
      double unit =
          Math.max(Math.max(spread, lowerSpread), Math.max(other.spread, other.lowerSpread));
      return new Change(
          level == other.level ? 0 : Robust.clamp((other.level - level) / unit, -1e9, 1e9),
          logRatio(spread, other.spread),
          logRatio(lowerSpread, other.lowerSpread));
    }

    /** 0 if either is no spread at all, since no factor would then match them. */
    private static double logRatio(double from, double to) {
      return from > 0 && to > 0 ? Math.log(to / from) : 0;
    }
  }
}
