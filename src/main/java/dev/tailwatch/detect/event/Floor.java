package dev.tailwatch.detect.event;

import dev.tailwatch.evt.sample.Tuned;
import java.util.List;

/** The floors on a view's alert level. An alert takes a distance beyond the highest of them. */
enum Floor {
  /** The distance that the fitted tail passes once in the return period. */
  RETURN_PERIOD,

  /**
   * The same for a typical tail, so that a light one does not alert on records that nobody would
   * notice. A period that was set is a rate to expect, and goes without it.
   */
  TYPICAL_TAIL,

  /**
   * In a quiet hour, a single value must be as far out as it would have to be in an average one.
   */
  AVERAGE_HOUR,

  /** More than the peaks that keep coming, such as timeouts. */
  COMMON_PEAKS,

  /** Clearly more than an incident that has only just ended. */
  RECENT_INCIDENT,

  /** The least change that matters, by the settings. */
  LEAST_CHANGE,

  /** Falling back to the usual level is no jump. */
  USUAL_LEVEL,

  /**
   * While a series swings with a season that is not learnt yet, only a jump and its duration count.
   */
  UNLEARNT_SEASON;

  /** One excursion is clearly larger than another from this ratio on. */
  @Tuned(low = 1.3, high = 2)
  static final double CLEARLY = 1.5;

  /** The same peak again, with some noise, stays under this multiple of itself. */
  @Tuned(low = 1.15, high = 1.5)
  private static final double ABOVE_COMMON = 1.3;

  private static final List<Floor> ALL = List.of(values());

  static double highest(View view, Scorer now) {
    double highest = 0;
    for (Floor floor : ALL) {
      highest = Math.max(highest, floor.of(view, now));
    }
    return highest;
  }

  /** As a distance in that view, at the newest observation. */
  double of(View view, Scorer now) {
    PeakTail tail = now.fit().tail(view);
    boolean isDuration = view == View.DURATION;
    return switch (this) {
      case RETURN_PERIOD -> now.fitted(view);
      case TYPICAL_TAIL -> now.fit().isDefault() ? tail.typicalDistance(now.fit().period(view)) : 0;
      case AVERAGE_HOUR ->
          view.isSingle()
              ? Math.max(now.fitted(view), TYPICAL_TAIL.of(view, now)) / now.spread()
              : 0;
      case COMMON_PEAKS -> ABOVE_COMMON * tail.common();
      case RECENT_INCIDENT -> isDuration ? 0 : CLEARLY * now.recentIncident() / now.spread();
      case LEAST_CHANGE -> isDuration ? 0 : now.leastChange(view);
      case USUAL_LEVEL -> view == View.JUMP ? now.expected(View.VALUE) - now.expected(view) : 0;
      case UNLEARNT_SEASON -> now.judges(view) ? 0 : Double.POSITIVE_INFINITY;
    };
  }
}
