package dev.tailwatch.detect.event;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.List;

/**
 * What was fitted to a series' {@link PeakMemory}.
 *
 * @param tails one for each {@link View}
 * @param wander how far the level of 16 values ordinarily lies from the usual one; infinite until
 *     that is known
 * @param period in how many observations a healthy series may alert once
 * @param isDefault whether that is the default budget by the clock, and not a rate that was asked
 *     for
 */
record Fit(
    @Stored(4) List<PeakTail> tails,
    @Stored(5) double wander,
    @Stored(6) double period,
    @Stored(7) boolean isDefault) {

  /** A rough fit takes so many blocks. It lets a young series learn its durations. */
  @Tuned(low = 4, high = 16)
  static final int LEAST_BLOCKS = 8;

  /** So long a duration is ordinary in any series. */
  @Tuned(low = 4, high = 6)
  static final double LEAST_DURATION = 5;

  /** Most blocks have no duration to speak of, so its ordinary peak is that of this share. */
  @Tuned(low = 0.02, high = 0.1)
  private static final double LONG_SHARE = 0.04;

  /** A jump has the whole budget. A value or a run mostly comes with one, and is so much rarer. */
  @Tuned(low = 2, high = 4)
  private static final double RARER = 3;

  static Fit of(PeakMemory memory, double period, boolean isDefault) {
    int length = memory.blockLength();
    PeakTail jump = PeakTail.of(memory.peaks(View.JUMP), length, period);
    // A wandering level makes the values' tail look heavy. Only their jumps show that it is.
    PeakTail value =
        PeakTail.of(memory.peaks(View.VALUE), length, period)
            .noHeavierThan(Math.max(jump.gamma(), PeakTail.TYPICAL_GAMMA));
    PeakTail run = PeakTail.of(memory.peaks(View.RUN), length, period);
    PeakMemory.Sizes durations = memory.peaks(View.DURATION);
    double duration =
        durations.afterLargest((int) Math.max(PeakTail.HABIT, LONG_SHARE * durations.count()));
    PeakMemory.Sizes wanders = memory.wanders();
    return new Fit(
        List.of(value, jump, run, PeakTail.typical(Math.max(LEAST_DURATION, duration), length)),
        wanders.count() < LEAST_BLOCKS
            ? Double.POSITIVE_INFINITY
            : wanders.quantile(PeakTail.ORDINARY),
        period,
        isDefault);
  }

  PeakTail tail(View view) {
    return tails.get(view.index);
  }

  /** The return period of one view's alert level. */
  double period(View view) {
    return view == View.VALUE || view == View.RUN ? RARER * period : period;
  }
}
