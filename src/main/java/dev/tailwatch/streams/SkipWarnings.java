package dev.tailwatch.streams;

import dev.tailwatch.model.Skip;
import dev.tailwatch.text.Excerpt;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs a series' first skipped value of each reason, and doubts about a price. One outage can cause
 * one in every series.
 */
final class SkipWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(SkipWarnings.class);
  private static final int MOST_A_MINUTE = 20;

  private long minute;
  private int logged;

  void warn(String series, Skip reason, long nowMillis) {
    // A minute without requests is no fault.
    if (reason != Skip.EMPTY_INTERVAL && hasRoom(nowMillis)) {
      LOG.warn(
          "Series {} skipped a value: {}. Further ones are only counted, as {}",
          Excerpt.of(series, 200),
          reason.explanation(),
          reason);
    }
  }

  void doubt(String series, String doubt, long nowMillis) {
    if (hasRoom(nowMillis)) {
      LOG.warn("Series {}: {}", Excerpt.of(series, 200), doubt);
    }
  }

  private synchronized boolean hasRoom(long nowMillis) {
    if (nowMillis / 60_000 != minute) {
      minute = nowMillis / 60_000;
      logged = 0;
    }
    if (++logged == MOST_A_MINUTE + 1) {
      LOG.warn("More series skip values this minute; /api/series has the counts of each");
    }
    return logged <= MOST_A_MINUTE;
  }
}
