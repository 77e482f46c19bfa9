package dev.tailwatch.detect;

import dev.tailwatch.detect.Shift.Novelty;
import dev.tailwatch.detect.Shift.Phase;
import dev.tailwatch.state.Stored;
import org.jspecify.annotations.Nullable;

/**
 * The life of one measure's shifts. While one lasts, the baseline stays frozen and no other is
 * sought, so one change gives one alert.
 */
abstract sealed class ShiftTracker permits LevelTracker, ShapeTracker {
  private static final double RETURN_EVIDENCE = 3.9;

  final Measure measure;
  final PaneLog log;
  private final @Stored(1) Recurrence recurrence = new Recurrence();

  /** The panes since the shift began, or 0 if there is none. */
  private @Stored(2) int shifted;

  private @Stored(3) int sinceAlert;

  private @Stored(4) boolean up;
  private @Stored(5) double baseline;
  private @Stored(6) double deviation;

  ShiftTracker(Measure measure, PaneLog log) {
    this.measure = measure;
    this.log = log;
  }

  /** Reads this measure's scores from the log. */
  abstract void read(Scores into);

  /** Whether the scores end in a change, which the scan then describes. */
  abstract boolean find(
      ChangeScan scan, Pane pane, Dependence dependence, double critical, double leastSize);

  /** The score since the change that the scan found. */
  abstract double after(ChangeScan scan);

  /** The deviation of one score, if the newest {@code back} of {@code count} have returned. */
  abstract double noise(Scores scores, int back, int count);

  /** How far from the baseline a score may stay, beyond its noise, and still have returned. */
  abstract double slack(double leastSize);

  /** Whether the newest score is a second change for the worse, on top of the first. */
  abstract boolean jumpedAgain(Scores scores, int count, double baseline);

  /** Whether the series had hardly varied. */
  abstract boolean wasFlat();

  /** A score as γ, θ or a level. */
  abstract double shown(double score);

  /** The standard deviation of one score before the shift in progress. */
  double deviation() {
    return deviation;
  }

  boolean active() {
    return shifted > 0;
  }

  boolean isRoutine() {
    return recurrence.established();
  }

  /** Drops the shift in progress and takes the panes since it began as the baseline. */
  void accept() {
    if (active()) {
      log.erase(measure, shifted - 1, PaneLog.CAPACITY);
      shifted = 0;
    }
  }

  void addPane() {
    recurrence.addPane();
  }

  /** Looks for the beginning of a shift. */
  @Nullable Shift seek(
      ChangeScan scan, Pane pane, Dependence dependence, double critical, double leastSize) {
    if (!find(scan, pane, dependence, critical, leastSize)) {
      return null;
    }
    shifted = scan.scores.ages[scan.length - 1] + 1;
    sinceAlert = 0;

    up = scan.after > scan.before;
    baseline = scan.before;
    deviation = scan.deviation;
    return began(shifted, baseline, after(scan), scan.evidence);
  }

  /** Follows the shift in progress for one more pane, and tells if it ended. */
  @Nullable Shift follow(Scores scores, int acceptAfterPanes, double leastSize) {
    shifted++;
    sinceAlert++;
    read(scores);
    int count = scores.youngerThan(shifted);
    int later = scores.youngerThan(sinceAlert);
    for (int back = 2; back <= later && back < count; back++) {
      if (returned(scores, back, count, leastSize)) {
        return returnedFor(scores, back);
      }
    }
    if (up && later >= 3 && jumpedAgain(scores, count, baseline)) {
      return ended(Phase.SUPERSEDED, scores.values[0], 0);
    }
    if (sinceAlert < acceptAfterPanes) {
      return null;
    }
    double since = later == 0 ? Double.NaN : scores.mean(0, later);
    // The panes that raised the alert were picked for being odd. Only the later ones are fair.
    if (later > 0 && sign() * (since - baseline) < 2.5 * error(later)) {
      return returnedFor(scores, later);
    }
    Shift accepted = ended(Phase.ACCEPTED, since, 0);
    accept();
    return accepted;
  }

  /** The shift that takes over from one that {@link #follow} just found superseded. */
  Shift successor(Scores scores) {
    int count = scores.youngerThan(shifted);
    double before = scores.mean(2, Math.max(3, count - 1));
    double noise = Math.max(deviation, Math.sqrt(scores.squares(2, count) / (count - 2)));
    sinceAlert = 0;
    return began(2, before, scores.values[0], (scores.values[0] - before) / noise);
  }

  private boolean returned(Scores scores, int back, int count, double leastSize) {
    double moved = sign() * (scores.mean(back, count) - baseline);
    double left = sign() * (scores.mean(0, back) - baseline);
    double noise = noise(scores, back, count);
    double near = Math.max(2 * error(back), slack(leastSize));
    return left < Math.min(moved / 3, near)
        && moved - left > RETURN_EVIDENCE * noise * Math.sqrt(1.0 / back + 1.0 / (count - back));
  }

  private Shift returnedFor(Scores scores, int back) {
    double after = scores.mean(0, back);
    if (sign() * (baseline - after) > Math.max(4 * error(back), 0.25)) {
      up = !up;
    }
    Shift returned = ended(Phase.RETURNED, after, scores.ages[back - 1] + 1);
    // A routine shift stays in the baseline, whose variance then grows to cover it.
    if (!isRoutine()) {
      log.erase(measure, scores.ages[back - 1], shifted + 1);
    }
    shifted = 0;
    return returned;
  }

  private Shift began(int panes, double before, double after, double evidence) {
    double size = size(before, after);
    Novelty novelty = Novelty.NEW;
    if (up && recurrence.add(panes, size)) {
      novelty = Novelty.RECURRING;
    } else if (wasFlat()) {
      novelty = Novelty.FIRST_MOVEMENT;
    }
    return new Shift(
        measure,
        Phase.BEGAN,
        up,
        panes,
        panes,
        shown(before),
        shown(after),
        size,
        evidence,
        novelty);
  }

  private Shift ended(Phase phase, double after, int changedPanes) {
    double size = size(baseline, after);
    return new Shift(
        measure,
        phase,
        up,
        shifted,
        changedPanes,
        shown(baseline),
        shown(after),
        size,
        0,
        Novelty.NEW);
  }

  private double size(double before, double after) {
    return Math.abs(measure.natural(after) - measure.natural(before));
  }

  private double error(int panes) {
    return deviation / Math.sqrt(panes);
  }

  private int sign() {
    return up ? 1 : -1;
  }
}
