package dev.tailwatch.detect;

import dev.tailwatch.state.Stored;

/**
 * Tells shifts that are a series' routine, like a nightly job, from incidents that merely resemble
 * earlier ones. They are routine from the fourth on, if they come on schedule or in quick
 * succession.
 */
public final class Recurrence {
  private static final double ESTABLISHED = 3;
  private static final double MOST = 5;

  /** Over so many panes, a shift that kept no schedule fades by a factor of e. */
  private static final double MEMORY = 200;

  private @Stored(1) double count;
  private @Stored(2) double usualSize;
  private @Stored(3) long panesSince;
  private @Stored(4) long lastGap;

  public void addPane() {
    panesSince++;
    if (panesSince > Math.max(MEMORY, 3.5 * lastGap) && established()) {
      count = 0;
    }
  }

  boolean established() {
    return count > ESTABLISHED;
  }

  /**
   * Notes a shift for the worse that began so many panes ago, and tells whether it is routine.
   *
   * @param period the observations to a false alert. If they are few, chance alone gives a quick
   *     succession, and nothing is routine.
   */
  public boolean add(int panesAgo, double size, double period) {
    if (period < MEMORY * Pane.SIZE) {
      count = 0;
      return false;
    }
    long gap = Math.max(1, panesSince - panesAgo);
    double kept = onSchedule(gap) ? count : count * Math.exp(-gap / MEMORY);
    lastGap = count == 0 ? 0 : gap;
    count = Math.min(MOST, kept + 1);
    panesSince = panesAgo;
    boolean routine = established() && size <= 1.5 * usualSize;
    usualSize += (size - usualSize) / count;
    return routine;
  }

  /** Whether a gap equals the last, or one is two or three times the other, as over a weekend. */
  private boolean onSchedule(long gap) {
    double longer = (double) Math.max(gap, lastGap);
    double shorter = (double) Math.min(gap, lastGap);
    double times = Math.rint(longer / shorter);
    return times <= 3 && Math.abs(longer / times - shorter) <= 2 + 0.03 * shorter;
  }
}
