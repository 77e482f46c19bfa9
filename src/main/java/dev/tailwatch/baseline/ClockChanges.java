package dev.tailwatch.baseline;

import static dev.tailwatch.baseline.CycleClock.HOUR;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;

/**
 * Notices when a daily rhythm moves by an hour, as it does when the clocks change in a zone other
 * than that of the settings.
 */
final class ClockChanges {
  /** Stands for no day. */
  static final long NONE = 0;

  /**
   * A day has moved if that leaves this share of its distance from the season. Two edges of three
   * standard deviations, about the least that raise an alert, come to it.
   */
  @Tuned(low = 0.7, high = 0.9)
  private static final double BETTER = 0.8;

  /** One late day is an incident. A second must follow within so many, as after a flat weekend. */
  private static final int CONFIRMED_WITHIN = 3;

  /** Days that move this soon after a change belong to it: the season has yet to follow. */
  private static final int SAME_CHANGE = SeasonLearner.CYCLES;

  /** A change is remembered for so many days, which is longer than any summer time. */
  private static final int REMEMBERED = 240;

  private @Stored(1) long movedDay = NONE;
  private @Stored(2) boolean movedLater;
  private @Stored(3) long changeDay = NONE;

  /** Takes a day that has just ended, and the season that was in force on it. */
  void add(Cycle day, Season season) {
    if (day.number() - changeDay > REMEMBERED) {
      changeDay = NONE;
    }
    int lag = season.kind() == Season.Kind.NONE ? 0 : lag(day, season);
    if (Math.abs(lag) != HOUR) {
      return;
    }
    boolean confirms = lag > 0 == movedLater && day.number() - movedDay <= CONFIRMED_WITHIN;
    if (confirms && day.number() - changeDay > SAME_CHANGE) {
      changeDay = movedDay;
    }
    movedDay = day.number();
    movedLater = lag > 0;
  }

  /** The number of the first day that showed the last change, or {@link #NONE}. */
  long day() {
    return changeDay;
  }

  /** By how many cells the day is late, to the half hour; 0 unless that clearly fits better. */
  private static int lag(Cycle day, Season season) {
    int best = 0;
    double least = BETTER * season.distance(day, 0);
    for (int lag = -3 * HOUR / 2; lag <= 3 * HOUR / 2; lag += HOUR / 2) {
      double distance = season.distance(day, lag);
      if (distance < least) {
        least = distance;
        best = lag;
      }
    }
    return best;
  }
}
