package dev.tailwatch.detect.event;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a series does outside incidents: its peaks and its pace, and the alert levels fitted to
 * them.
 */
final class Experience {
  /** The first fit takes so many observations: 32 blocks. */
  static final int FIRST_FIT = 128;

  /**
   * By the clock, blocks grow to this part of the period. So the memory holds one to three weeks,
   * and even an incident a day touches under a tenth of the blocks.
   */
  private static final double BLOCKS_PER_WEEK = 200;

  /** For a period that was set they grow longer, which keeps its rate more exactly. */
  private static final double BLOCKS_PER_PERIOD = 50;

  /**
   * They grow to their full length even so, unless the period would then be within the fitted
   * peaks.
   */
  private static final double LEAST_BLOCKS_PER_PERIOD = 20;

  private final AlertSettings settings;
  private final Watched series;
  private final @Stored(1) PeakMemory memory = new PeakMemory();
  private @Stored.In(Section.ALERT_LEVELS) AlertLevels.@Nullable Fit fitted;
  private transient @Nullable AlertLevels levels;
  private @Stored(2) Pace pace = new Pace(1e6, false);
  private transient boolean fixed;

  Experience(AlertSettings settings, Watched series) {
    this.settings = settings;
    this.series = series;
  }

  /** One that learns the usual level afresh, and keeps these alert levels. */
  Experience withLevelsFixed() {
    Experience copy = new Experience(settings, series);
    copy.levels = levels;
    copy.pace = pace;
    copy.fixed = true;
    return copy;
  }

  void learn(Scorer scorer) {
    if (memory.add(scorer.distances)) {
      close(scorer.levelOf(memory.blockLength()));
      if (levels == null ? armedIn() == 0 : memory.isDue()) {
        fit();
      }
    }
  }

  /** Takes an observation of an incident. However long it lasts, an incident is a single block. */
  void witness(Scorer scorer) {
    memory.reach(scorer.distances);
  }

  /** Ends that block. One changes no level, but a series that keeps doing the same goes quiet. */
  void endIncident(double levelBefore) {
    close(levelBefore);
    fit();
  }

  private void close(double level) {
    double period = settings.extremeEvent().period(pace);
    double full = Math.min(PeakMemory.FULL_LENGTH, period / LEAST_BLOCKS_PER_PERIOD);
    memory.close(
        level,
        Math.max(
            full,
            period
                / (settings.extremeEvent().followsClock(pace)
                    ? BLOCKS_PER_WEEK
                    : BLOCKS_PER_PERIOD)));
  }

  private void fit() {
    if (!fixed) {
      pace = series.values().pace();
      fitAtPace();
    }
  }

  private void fitAtPace() {
    AlertSettings.ExtremeEvent wanted = settings.extremeEvent();
    fitted = AlertLevels.fit(memory, wanted.period(pace), wanted.followsClock(pace));
    levels = new AlertLevels(fitted);
  }

  void recentre(double level) {
    memory.recentre(level);
  }

  /** NaN at first. */
  double usual() {
    return memory.usual();
  }

  /** Null until alerts are armed. */
  @Nullable AlertLevels levels() {
    return levels;
  }

  int armedIn() {
    return levels != null ? 0 : (int) Math.max(0, FIRST_FIT - memory.observations());
  }

  Pace pace() {
    return pace;
  }

  /** A number of observations, or more if they would take less than a span. */
  double atLeast(int observations, Duration span) {
    return pace.hasClock() ? Math.max(observations, pace.observationsIn(span)) : observations;
  }

  /** Levels that were fitted for another return period are fitted again. */
  @Stored.AfterLoad
  void fitSettings() {
    if (fitted != null) {
      levels = new AlertLevels(fitted);
      if (fitted.period() != settings.extremeEvent().period(pace)
          || fitted.withMargin() != settings.extremeEvent().followsClock(pace)) {
        fitAtPace();
      }
    }
  }
}
