package dev.tailwatch.detect;

import dev.tailwatch.state.Stored;

/** Follows the level, whose scores depend on a scale, and which can step within one pane. */
final class LevelTracker extends ShiftTracker {
  /** A calm series is scanned and rescaled once in so many panes, to save time. */
  private static final int RESCALE_EVERY = 16;

  /** The log of the factor by which a shifted level must jump again to count as a second change. */
  private static final double SECOND_JUMP = Math.log(2.5);

  private final @Stored(12) LevelScale scale = new LevelScale();
  private @Stored(11) int sinceScaled = RESCALE_EVERY;

  LevelTracker(PaneLog log) {
    super(Measure.LEVEL, log);
  }

  @Override
  void read(Scores into) {
    log.readLevels(scale, into);
  }

  @Override
  boolean find(
      ChangeScan scan, Pane pane, Dependence dependence, double critical, double leastSize) {
    if (++sinceScaled < RESCALE_EVERY && log.calm(scale, Math.exp(leastSize))) {
      return false;
    }
    log.fit(scale, scan.scores.values);
    sinceScaled = 0;
    read(scan.scores);
    boolean found = scan.find(Measure.LEVEL, dependence, critical, leastSize, true);
    if (found && scan.length == 1 && !confirmed(scan, pane)) {
      found = scan.find(Measure.LEVEL, dependence, critical, leastSize, false);
    }
    if (!found || !confirmed(scan, pane)) {
      return false;
    }
    sinceScaled = RESCALE_EVERY;
    return true;
  }

  /**
   * Where a distribution has a gap, as between ordinary requests and timeouts, a few more values
   * beyond it make the quantile leap. So the counts must agree that the level moved.
   */
  private boolean confirmed(ChangeScan scan, Pane pane) {
    return pane.refutes(scale.level(scan.before), scan.after > scan.before, scan.length == 1);
  }

  /** The first shifted pane is a mixture, and the level needs no averaging. */
  @Override
  double after(ChangeScan scan) {
    return scan.scores.mean(0, Math.max(1, scan.length - 1));
  }

  @Override
  double noise(Scores scores, int back, int count) {
    return deviation();
  }

  @Override
  double slack(double leastSize) {
    return leastSize / 2;
  }

  @Override
  boolean jumpedAgain(Scores scores, int count, double baseline) {
    double highest = baseline;
    for (int i = 2; i < count; i++) {
      highest = Math.max(highest, scores.values[i]);
    }
    return scores.values[0] - highest - Math.max(SECOND_JUMP, 6 * deviation()) > 0;
  }

  @Override
  boolean wasFlat() {
    return scale.flat;
  }

  @Override
  double shown(double score) {
    return scale.level(score);
  }
}
