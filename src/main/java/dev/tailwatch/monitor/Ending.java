package dev.tailwatch.monitor;

import dev.tailwatch.state.Stored;

/**
 * That a series' source has marked its end. One failed scrape does that too, so the series waits
 * before it is over.
 *
 * @param timeMicros the time of the mark
 * @param over whether the wait has passed, and its alerts have resolved
 */
record Ending(@Stored(1) long timeMicros, @Stored(2) boolean over) {}
