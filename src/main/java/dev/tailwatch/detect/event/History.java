package dev.tailwatch.detect.event;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Pace;
import org.jspecify.annotations.Nullable;

/** What a series has done: its peaks and its pace, and the {@link Fit} to them. */
final class History {

  /** Blocks grow to this part of the period, so that an incident a day touches under a tenth. */
  @Tuned(low = 128, high = 512)
  private static final double BLOCKS_BY_DEFAULT = 256;

  /** Longer blocks keep a rate that was asked for more exactly. */
  @Tuned(low = 25, high = 100)
  private static final double BLOCKS_IF_SET = 50;

  private final AlertSettings.ExtremeEvent settings;
  private final Watched series;
  private final @Stored(1) PeakMemory memory = new PeakMemory();
  private @Stored(2) Pace pace = Pace.UNKNOWN;
  private @Stored.In(Section.ALERT_LEVELS) @Nullable Fit fit;
  private @Stored(3) double lastSize;
  private @Stored(4) long lastOut;
  private transient boolean frozen;

  History(AlertSettings.ExtremeEvent settings, Watched series) {
    this.settings = settings;
    this.series = series;
  }

  /** One that learns the usual level afresh, and keeps this fit. */
  History withFitFrozen() {
    History copy = new History(settings, series);
    copy.fit = armedIn() == 0 ? fit : null;
    copy.pace = pace;
    copy.frozen = true;
    return copy;
  }

  void learn(Scorer scorer) {
    if (memory.add(scorer.distances)) {
      memory.close(scorer.recent.ofSixteen(), longestBlock());
      if (memory.isDue()) {
        refit();
      }
    }
  }

  /** However long it lasts, an incident is a single block. */
  void learnInIncident(Scorer scorer) {
    memory.reach(scorer.distances);
  }

  /** Ends that block. One changes no level, but a series that keeps doing the same goes quiet. */
  void endIncident(long outUntil, double size) {
    lastOut = outUntil;
    lastSize = size;
    if (!Double.isNaN(usual())) {
      memory.close(usual(), longestBlock());
      refit();
    }
  }

  /** The size of an incident that was out in the last {@link Incident#QUIET} values; mostly 0. */
  double recentIncident(long seq) {
    return seq - lastOut <= Incident.QUIET ? lastSize : 0;
  }

  /**
   * Blocks reach their full length, unless the ordinary peak would then be as rare as asked for.
   */
  private double longestBlock() {
    double period = settings.period(pace);
    return Math.max(
        period / (settings.followsClock(pace) ? BLOCKS_BY_DEFAULT : BLOCKS_IF_SET),
        Math.min(PeakMemory.FULL_LENGTH, period * (1 - PeakTail.ORDINARY) / 2));
  }

  private void refit() {
    if (!frozen && memory.blocks() >= Fit.LEAST_BLOCKS) {
      pace = series.values().pace();
      fit = Fit.of(memory, settings.period(pace), settings.followsClock(pace));
    }
  }

  boolean isRelapse(long seq) {
    return lastSize > 0 && seq - lastOut <= 2 * Incident.QUIET;
  }

  void recentre(double level) {
    memory.recentre(level);
  }

  /** NaN at first. */
  double usual() {
    return memory.usual();
  }

  @Nullable Fit fit() {
    return fit;
  }

  int armedIn() {
    return frozen && fit != null
        ? 0
        : (int) Math.max(fit == null ? 1 : 0, EventDetector.ARMED_AFTER - memory.observations());
  }

  Pace pace() {
    return pace;
  }

  /** A fit for another return period is made again, and so is a release's, which has none. */
  @Stored.AfterLoad
  void fitSettings() {
    double period = settings.period(pace);
    boolean isDefault = settings.followsClock(pace);
    if (fit == null
        ? memory.observations() >= EventDetector.ARMED_AFTER
        : fit.period() != period || fit.isDefault() != isDefault) {
      fit = Fit.of(memory, period, isDefault);
    }
  }
}
