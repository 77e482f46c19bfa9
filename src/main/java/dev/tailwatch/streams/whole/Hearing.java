package dev.tailwatch.streams.whole;

import java.time.Duration;
import org.slf4j.LoggerFactory;

/**
 * What one task has heard of how far all tasks have come. It is not stored: new marks keep coming.
 */
public final class Hearing {
  /**
   * Longer than a failover and a restore take. After that, stalling every group is the greater
   * harm.
   */
  static final Duration PATIENCE = Duration.ofMinutes(5);

  /** A longer gap between marks is a stall of all tasks, which counts against none. */
  private static final long LONGEST_GAP_MILLIS = 5000;

  private final long[] doneMillis;
  private final long[] madeMillis;
  private final long[] heardAtMillis;

  /** Goes by the marks' own times, so that it does not matter how late they are read. */
  private long listenedMillis;

  private long sentMillis;
  private boolean toldOfSilence;

  public Hearing(int tasks) {
    doneMillis = new long[tasks];
    madeMillis = new long[tasks];
    heardAtMillis = new long[tasks];
  }

  public void hear(ByWhole.Mark mark) {
    listenedMillis += Math.max(0, Math.min(LONGEST_GAP_MILLIS, mark.sentMillis() - sentMillis));
    sentMillis = Math.max(sentMillis, mark.sentMillis());
    doneMillis[mark.task()] = Math.max(doneMillis[mark.task()], mark.doneMillis());
    madeMillis[mark.task()] = Math.max(madeMillis[mark.task()], mark.madeMillis());
    heardAtMillis[mark.task()] = listenedMillis;
  }

  /** All that the inputs held at this time of the wall clock has reached this task's wholes. */
  public long heardMillis() {
    return least(doneMillis);
  }

  /** The same, with all that came of it through aggregates and books. */
  public long madeMillis() {
    return least(madeMillis);
  }

  private long least(long[] byTask) {
    long heard = Long.MAX_VALUE;
    boolean silence = false;
    for (int task = 0; task < doneMillis.length; task++) {
      if (listenedMillis - heardAtMillis[task] < PATIENCE.toMillis()) {
        heard = Math.min(heard, byTask[task]);
      } else {
        silence = true;
      }
    }
    if (silence && !toldOfSilence) {
      LoggerFactory.getLogger(Hearing.class)
          .warn(
              "a partition has not been processed for {} minutes; groups, aggregates and books go"
                  + " on without its series",
              PATIENCE.toMinutes());
    }
    toldOfSilence = silence;
    return heard;
  }
}
