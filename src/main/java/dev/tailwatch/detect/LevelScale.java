package dev.tailwatch.detect;

import dev.tailwatch.state.Stored;

/**
 * Turns a high quantile into the log of its distance from the usual median, relative to the usual
 * distance. So a tripled scale scores ln 3 whatever the unit and the offset of the series.
 */
final class LevelScale {
  /** Below this ratio the log is continued by its mirror image, so any fall has a score. */
  private static final double KNEE = 0.25;

  @Stored(1)
  double usual;

  @Stored(2)
  double unit = 1;

  /** Whether most panes had nothing above their median. */
  @Stored(3)
  boolean flat;

  double score(double high) {
    double ratio = Math.max(-1e100, Math.min(1e100, 1 + (high - usual) / unit));
    return ratio >= KNEE ? Math.log(ratio) : Math.log(KNEE / (2 - ratio / KNEE));
  }

  double level(double score) {
    double power = Math.exp(score);
    double ratio = power >= KNEE ? power : KNEE * (2 - KNEE / power);
    return usual + unit * (ratio - 1);
  }
}
