package dev.tailwatch.detect;

import dev.tailwatch.detect.Shift.Novelty;
import dev.tailwatch.detect.Shift.Phase;
import dev.tailwatch.state.Stored;
import java.util.List;

/**
 * The life of the level's shifts. While one lasts, the baseline stays frozen and no other is
 * sought, so one change gives one alert.
 */
final class LevelTracker {
  private static final double RETURN_EVIDENCE = 3.9;

  /** A calm series is scanned and rescaled once in so many panes, to save time. */
  private static final int RESCALE_EVERY = 16;

  /** The log of the factor by which a shifted level must jump again to count as a second change. */
  private static final double SECOND_JUMP = Math.log(2.5);

  private static final ThreadLocal<ChangeScan> SCAN = ThreadLocal.withInitial(ChangeScan::new);

  private final PaneLog log;

  /** The log of the least ratio that is worth an alert. */
  private final double leastSize;

  private final @Stored(1) Recurrence recurrence = new Recurrence();

  /** The panes since the shift began, or 0 if there is none. */
  private @Stored(2) int shifted;

  private @Stored(3) int sinceAlert;

  private @Stored(4) boolean up;
  private @Stored(5) double baseline;
  private @Stored(6) double deviation;
  private final @Stored(12) LevelScale scale = new LevelScale();
  private @Stored(11) int sinceScaled = RESCALE_EVERY;

  LevelTracker(PaneLog log, double leastSize) {
    this.log = log;
    this.leastSize = leastSize;
  }

  boolean active() {
    return shifted > 0;
  }

  /** Drops the shift in progress and takes the panes since it began as the baseline. */
  void accept() {
    if (active()) {
      log.erase(shifted - 1, PaneLog.CAPACITY);
      shifted = 0;
    }
  }

  void addPane() {
    recurrence.addPane();
  }

  /** Looks for the beginning of a shift, at one false alert in so many observations. */
  List<Shift> seek(Pane pane, Dependence dependence, double period) {
    if (++sinceScaled < RESCALE_EVERY && log.calm(scale, Math.exp(leastSize))) {
      return List.of();
    }
    ChangeScan scan = SCAN.get();
    log.fit(scale, scan.scores.values);
    sinceScaled = 0;
    log.readLevels(scale, scan.scores);
    double critical = ChangeScan.criticalEvidence(period);
    boolean found = scan.find(dependence, critical, leastSize, true);
    if (found && scan.length == 1 && !confirmed(scan, pane)) {
      found = scan.find(dependence, critical, leastSize, false);
    }
    if (!found || !confirmed(scan, pane)) {
      return List.of();
    }
    sinceScaled = RESCALE_EVERY;
    shifted = scan.scores.ages[scan.length - 1] + 1;
    sinceAlert = 0;
    up = scan.after > scan.before;
    baseline = scan.before;
    deviation = scan.deviation;
    // The first shifted pane is a mixture, and the level needs no averaging.
    double after = scan.scores.mean(0, Math.max(1, scan.length - 1));
    return List.of(began(shifted, baseline, after, scan.evidence, period));
  }

  /**
   * Where a distribution has a gap, as between ordinary requests and timeouts, a few more values
   * beyond it make the quantile leap. So the counts must agree that the level moved.
   */
  private boolean confirmed(ChangeScan scan, Pane pane) {
    return pane.refutes(scale.level(scan.before), scan.after > scan.before, scan.length == 1);
  }

  /** Follows the shift in progress for one more pane. Returns its end, and any that takes over. */
  List<Shift> follow(double acceptAfterPanes, double period) {
    shifted++;
    sinceAlert++;
    Scores scores = SCAN.get().scores;
    log.readLevels(scale, scores);
    int count = scores.youngerThan(shifted);
    int later = scores.youngerThan(sinceAlert);
    for (int back = 2; back <= later && back < count; back++) {
      if (returned(scores, back, count)) {
        return List.of(returnedFor(scores, back));
      }
    }
    if (up && later >= 3 && jumpedAgain(scores, count)) {
      return List.of(ended(Phase.SUPERSEDED, scores.values[0]), successor(scores, count, period));
    }
    if (sinceAlert < acceptAfterPanes) {
      return List.of();
    }
    double since = later == 0 ? Double.NaN : scores.mean(0, later);
    // The panes that raised the alert were picked for being odd. Only the later ones are fair.
    if (later > 0 && sign() * (since - baseline) < 2.5 * error(later)) {
      return List.of(returnedFor(scores, later));
    }
    Shift accepted = ended(Phase.ACCEPTED, since);
    accept();
    return List.of(accepted);
  }

  /** Whether the newest score is a second change for the worse, on top of the first. */
  private boolean jumpedAgain(Scores scores, int count) {
    double highest = baseline;
    for (int i = 2; i < count; i++) {
      highest = Math.max(highest, scores.values[i]);
    }
    return scores.values[0] - highest > Math.max(SECOND_JUMP, 6 * deviation);
  }

  private Shift successor(Scores scores, int count, double period) {
    double before = scores.mean(2, Math.max(3, count - 1));
    double noise = Math.max(deviation, Math.sqrt(scores.squares(2, count) / (count - 2)));
    sinceAlert = 0;
    return began(2, before, scores.values[0], (scores.values[0] - before) / noise, period);
  }

  private boolean returned(Scores scores, int back, int count) {
    double moved = sign() * (scores.mean(back, count) - baseline);
    double left = sign() * (scores.mean(0, back) - baseline);
    double near = Math.max(2 * error(back), leastSize / 2);
    return left < Math.min(moved / 3, near)
        && moved - left
            > RETURN_EVIDENCE * deviation * Math.sqrt(1.0 / back + 1.0 / (count - back));
  }

  private Shift returnedFor(Scores scores, int back) {
    double after = scores.mean(0, back);
    if (sign() * (baseline - after) > Math.max(4 * error(back), 0.25)) {
      up = !up;
    }
    Shift returned = ended(Phase.RETURNED, after);
    // A routine shift stays in the baseline, whose variance then grows to cover it.
    if (!recurrence.established()) {
      log.erase(scores.ages[back - 1], shifted + 1);
    }
    shifted = 0;
    return returned;
  }

  private Shift began(int panes, double before, double after, double evidence, double period) {
    double size = Math.abs(after - before);
    Novelty novelty = Novelty.NEW;
    if (up && recurrence.add(panes, size, period)) {
      novelty = Novelty.RECURRING;
    } else if (scale.flat) {
      novelty = Novelty.FIRST_MOVEMENT;
    }
    return new Shift(
        Measure.LEVEL,
        Phase.BEGAN,
        up,
        panes * Pane.SIZE,
        scale.level(before),
        scale.level(after),
        size,
        evidence,
        novelty);
  }

  private Shift ended(Phase phase, double after) {
    double size = Math.abs(after - baseline);
    return new Shift(
        Measure.LEVEL,
        phase,
        up,
        shifted * Pane.SIZE,
        scale.level(baseline),
        scale.level(after),
        size,
        0,
        Novelty.NEW);
  }

  private double error(int panes) {
    return deviation / Math.sqrt(panes);
  }

  private int sign() {
    return up ? 1 : -1;
  }
}
