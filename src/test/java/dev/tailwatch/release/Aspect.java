package dev.tailwatch.release;

import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * The parts of a {@link Transcript}, by the paths of their values. A value belongs to the first
 * that matches. An algorithm that is changed on purpose retires the test of its aspect, and no
 * other.
 */
enum Aspect {
  /** Retired: incidents are judged by other levels than in 0.2.0 and before. */
  EVENT_LEVELS("\\.bands\\["),
  STORED_RECORDS("^listed|^opened...\\.(summary|history|alerts|forecasts)"),
  WINDOW(
      "^(opened|ended)(\\.length|...\\.(window|summary))|^late|^first_skips"
          + "|^(estimates|ended...\\.history)(\\.length|\\[\\d+]\\.(series|tail|time|seq|n)$)"),
  /** Retired: the volatility filter follows bursts faster than in 0.2.0. */
  FORECASTS("\\.forecasts?\\b"),
  SEASON("\\.baseline\\.(?!risk)|\\.bands"),
  /** Retired: they allow for more bias than those of 0.2.0 and before. */
  INDEX_INTERVALS("(tail|extremal)_index\\.(low|high)$"),
  RISK_INTERVALS("\\.(low|high)$"),
  POINT_ESTIMATES("^estimates|\\.history"),
  /** Retired with their levels. */
  EVENT_ALERTS("^alerts\\.event"),
  SHIFT_ALERTS("^alerts\\.shift"),
  LIMIT_ALERTS("^alerts\\.limit"),
  SILENCE_ALERTS("^alerts\\.silence");

  private final Pattern paths;

  Aspect(String paths) {
    this.paths = Pattern.compile(paths);
  }

  static Aspect of(String path) {
    return Arrays.stream(values())
        .filter(aspect -> aspect.paths.matcher(path).find())
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no aspect covers " + path));
  }
}
