package dev.tailwatch.monitor;

import dev.tailwatch.baseline.Adjust;
import dev.tailwatch.baseline.Season;
import dev.tailwatch.baseline.SeasonLearner;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.state.SeriesPages;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import dev.tailwatch.window.Window;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The season of one series, which its tails share. */
final class SeriesSeason {
  private final boolean enabled;

  /** The absolute tail has the season of the magnitudes. */
  private final boolean ofMagnitudes;

  private final Supplier<SeasonLearner> learners;
  private SeasonLearner learner;

  /** Of the period and the zone; the same in every JVM. */
  private final int fingerprint;

  /** Its part of the root page: what it was learnt under, and the learner's message. */
  record Part(
      @Stored(1) boolean ofMagnitudes, @Stored(2) int fingerprint, @Stored(3) byte[] learner) {}

  SeriesSeason(SeriesSettings settings, Supplier<Pace> pace) {
    enabled = settings.baseline() == Adjust.AUTO && settings.isWatched();
    ofMagnitudes = settings.tail() == SeriesSettings.Tails.ABSOLUTE;
    learners = () -> new SeasonLearner(settings.season(), pace);
    learner = learners.get();
    fingerprint =
        (settings.season().period().toMillis() + " " + settings.season().timeZone()).hashCode();
  }

  /** Takes the next observation, and returns the season by which it is to be judged. */
  Season add(long timeMicros, double observation) {
    if (enabled) {
      learner.add(timeMicros, ofMagnitudes ? Math.abs(observation) : observation);
    }
    return learner.season();
  }

  Season current() {
    return learner.season();
  }

  /** Writes the pages that changed. Returns null if no season is learnt. */
  @Nullable Part save(SeriesPages.Writer pages) {
    return enabled ? new Part(ofMagnitudes, fingerprint, pages.write(null, learner)) : null;
  }

  /** Whether the stored part held a season that these settings can go on with. */
  boolean load(SeriesPages.Reader pages, Part part) {
    boolean usable =
        enabled && part.ofMagnitudes == ofMagnitudes && part.fingerprint == fingerprint;
    if (usable) {
      pages.read(null, part.learner, learner);
    }
    return usable;
  }

  /** Learns anew from a window, as in place of {@link #load}. */
  void learnFrom(Window window, Tail tail) {
    learner = learners.get();
    for (long seq = window.firstReadable(); seq <= window.count(); seq++) {
      add(window.time(seq), tail.signed(window.value(seq)));
    }
  }
}
