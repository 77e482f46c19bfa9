package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Histogram;
import dev.tailwatch.state.Stored;
import org.jspecify.annotations.Nullable;

/**
 * A quantile or the mean of each interval's requests, such that few requests do not look extreme.
 *
 * <p>Alert levels are learnt from the usual interval, and one with far fewer requests is noisier.
 * So such an interval departs from the recent value only as far as its requests can show.
 */
final class Intervals {
  /** A quantile waits for so many requests, so that a run of bad luck cannot make the median. */
  private static final int LEAST_REQUESTS = 20;

  /**
   * And for so many beyond it, so that one or two slow requests cannot make a high quantile. On
   * simulated weeks of lognormal latencies, 5 and 10 raised about as many false alerts, and missed
   * more slowdowns at low traffic.
   */
  private static final int LEAST_BEYOND = 3;

  /** Chance moves a rank by four standard errors in one of 30,000 intervals: five days at 15 s. */
  private static final double STANDARD_ERRORS = 4;

  /** The usual count is known after so many intervals, and spans a default window of them. */
  private static final int LEARNT_AFTER = 16;

  private static final int MEMORY = 5000;

  /** The recent value is that of the requests of so many usual intervals. */
  private static final int RECENT = 10;

  private @Stored(1) @Nullable Histogram pool;
  private @Stored(2) int intervals;
  private @Stored(3) double usualCount;
  private @Stored(4) double recent;

  /** NaN while the requests are too few, and are kept for the next interval. */
  double quantile(Histogram interval, double share) {
    Histogram all = pool == null ? interval : pool.plus(interval);
    double count = all.count();
    if (count < Math.max(LEAST_REQUESTS, Math.rint(LEAST_BEYOND / (1 - share)))) {
      pool = all;
      return Double.NaN;
    }
    pool = null;
    double own = all.quantile(share);
    if (Double.isNaN(own)) {
      return own;
    }
    // The standard error of a quantile's rank is √(q(1 − q)/n). What it exceeds that of an ample
    // interval by is taken as the width of a confidence interval, whose point nearest to the recent
    // value is watched.
    double margin =
        STANDARD_ERRORS
            * Math.sqrt(share * (1 - share))
            * (1 / Math.sqrt(count) - 1 / Math.sqrt(Math.max(count, ample())));
    double low = all.quantile(share - margin);
    double high = all.quantile(share + margin);
    double shown = Math.max(low, Math.min(high, recent));
    learn(count, own);
    return shown;
  }

  /** An interval that is not ample is filled up with requests of the recent mean. */
  double mean(double own, double count) {
    double shown = count < ample() ? recent + (own - recent) * (count / ample()) : own;
    if (Double.isFinite(own) && count > 0) {
      learn(count, own);
    }
    return shown;
  }

  /** From this count on, an interval is taken as it is. */
  private double ample() {
    return intervals < LEARNT_AFTER ? 0 : usualCount / 2;
  }

  private void learn(double count, double own) {
    intervals = Math.min(intervals + 1, MEMORY);
    // The interval that spans an outage says little of the usual one.
    usualCount +=
        ((intervals == 1 ? count : Math.min(count, RECENT * usualCount)) - usualCount) / intervals;
    double weight = Math.min(1, count / (Math.min(intervals, RECENT) * usualCount));
    recent = (1 - weight) * recent + weight * own;
  }
}
