package dev.tailwatch.detect.shape;

import dev.tailwatch.detect.AlertSettings;
import dev.tailwatch.detect.Pane;
import dev.tailwatch.detect.Recurrence;
import dev.tailwatch.detect.Shift;
import dev.tailwatch.detect.Shift.Novelty;
import dev.tailwatch.detect.Shift.Phase;
import dev.tailwatch.detect.shape.Reference.Rank;
import dev.tailwatch.detect.shape.ShapeDetector.Judge;
import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The life of one index's shifts. While one lasts the reference is frozen and no other is sought,
 * so one change gives one alert.
 */
final class IndexTracker {
  /** The share of the budget that goes to changes for the better. */
  @Tuned(low = 0.02, high = 0.2)
  private static final double BETTER = 0.05;

  /**
   * The wealth that raises an alert at the shortest period. Fair bets would need only the period
   * itself, but the reference leaves out what raised an alert. Chosen for GARCH series to use up
   * that budget.
   */
  @Tuned(low = 3000, high = 5000)
  private static final double LEAST_THRESHOLD = 4000;

  /** The dispersion is only an estimate, so it is taken to be so many times larger. */
  @Tuned(low = 1, high = 1.1)
  private static final double MARGIN = 1.05;

  /**
   * The median wealth of a steady series is about this. A return takes as much as a rise from it.
   */
  private static final double USUAL_WEALTH = 100;

  /** The age of a shift is checked once in so many observations, since that takes the pace. */
  private static final int EXPIRY_EVERY = 50;

  /**
   * The few scores that raise an alert overstate the change, so ordinary ones of this weight are
   * added. Chosen so that Student and Fréchet series read about their true change of γ.
   */
  private static final double SHRINKAGE = 15;

  /** A shift in progress. */
  private static final class Episode {
    private @Stored(1) boolean up;
    private @Stored(2) long since;
    private @Stored(3) long alerted;

    /** The mean effects before the shift, and from its beginning to its alert. */
    private @Stored(4) double before;

    private @Stored(5) double after;

    /** The scores since the alert. Those that raised it were picked for being odd. */
    private final @Stored(6) Reference later = new Reference();

    /** The bet that raised it, reversed. */
    private final @Stored(7) Evidence back = new Evidence();
  }

  private final Index index;
  private @Stored(1) Reference reference = new Reference();
  private final @Stored(2) Evidence worse = new Evidence();
  private final @Stored(3) Evidence better = new Evidence();
  private @Stored(4) @Nullable Episode episode;
  final @Stored(5) Recurrence recurrence = new Recurrence();

  IndexTracker(Index index) {
    this.index = index;
  }

  /** Takes over a shift whose alert fires. The scores around it are yet to be added. */
  void adopt(boolean up, long since, long alerted) {
    begin(up, since, alerted, Double.NaN, Double.NaN);
  }

  /** Takes the shift in progress as the baseline. */
  void accept() {
    reference = episode == null ? reference : episode.later;
    episode = null;
  }

  /** Forgets the reference and the evidence, but not the shift in progress. */
  void forget() {
    reference = new Reference();
    dropEvidence();
  }

  void dropEvidence() {
    worse.clear();
    better.clear();
  }

  /** Takes a score, and leaves it out of the reference if it is enough for an alert. */
  void add(Score score, DoubleSupplier period) {
    Rank rank = reference.rank(score.bin());
    if (episode == null) {
      double payoff = index.worse.payoff(rank);
      if (suffices(USUAL_WEALTH * payoff, worse, period)) {
        // A crash that is enough by itself is the beginning, whatever small wins came before it.
        worse.won = 1;
      }
      worse.add(score, payoff, reference);
      better.add(score, index.better.payoff(rank), reference);
      // One crisis must not hide the next.
      if (!isEnough(true, period)) {
        reference.add(score, rank);
      }
    } else if (score.start() < episode.since) {
      reference.add(score, rank);
      episode.before = reference.effect();
    } else {
      Bet bet = episode.up ? index.worse : index.better;
      episode.back.add(score, 1 / bet.payoff(rank), reference);
      episode.later.add(score, episode.later.rank(score.bin()));
    }
  }

  /** Begins or ends a shift if the scores so far call for it. */
  void decide(long now, Judge judge) {
    if (episode == null) {
      seek(true, now, judge);
      seek(false, now, judge);
    } else if (suffices(USUAL_WEALTH * episode.back.won, episode.back, judge::period)) {
      end(episode, Phase.RETURNED, episode.back.effect.value(), now, judge);
    }
  }

  /** Ends a shift that has lasted long enough. It has returned if under a quarter of it is left. */
  void expire(long now, Judge judge) {
    if (episode != null
        && (now - episode.alerted) % EXPIRY_EVERY == 0
        && now - episode.alerted >= judge.acceptAfter()) {
      double later = episode.later.effect();
      boolean faded = (later - episode.before) / (episode.after - episode.before) < 0.25;
      // A year of daily closes is a poor reference. It replaces a longer one only if it differs.
      double z = (episode.up ? 1 : -1) * reference.excessOf(episode.later);
      if (!faded && (z > 2 || episode.later.size() > reference.size())) {
        reference = episode.later;
      }
      end(episode, faded ? Phase.RETURNED : Phase.ACCEPTED, later, now, judge);
    }
  }

  private static int lasted(long since, long now) {
    return (int) Math.min(Integer.MAX_VALUE, now - since + 1);
  }

  /**
   * Whether a wealth reaches the threshold. At the shortest period a burst or two decide. What a
   * longer period asks for beyond that takes many scores, which count for less if they depend on
   * one another.
   */
  private static boolean suffices(double wealth, Evidence evidence, DoubleSupplier period) {
    if (wealth < LEAST_THRESHOLD) {
      return false;
    }
    double longer = period.getAsDouble() / AlertSettings.LEAST_SHIFT_PERIOD;
    return wealth >= LEAST_THRESHOLD * Math.pow(longer, MARGIN * evidence.dispersion);
  }

  /** Whether the bet on one direction has won enough for its share of the budget. */
  private boolean isEnough(boolean up, DoubleSupplier period) {
    Evidence evidence = up ? worse : better;
    return suffices(evidence.wealth * (up ? 1 - BETTER : BETTER), evidence, period);
  }

  private void seek(boolean up, long now, Judge judge) {
    Evidence evidence = up ? worse : better;
    if (evidence.won == 1 || !isEnough(up, judge::period)) {
      return;
    }
    double before = index.of(evidence.usual);
    double effect = evidence.effect.shrunkTo(evidence.usual, SHRINKAGE);
    double after = index.of(effect);
    int lasted = lasted(evidence.since, now);
    double size = Math.abs(after - before);
    double z = Math.sqrt(2 * Math.log(evidence.won) / evidence.dispersion);
    Function<Novelty, Shift> shift =
        novelty ->
            new Shift(index.measure, Phase.BEGAN, up, lasted, before, after, size, z, novelty);
    if (judge.matters(shift.apply(Novelty.NEW))) {
      begin(up, evidence.since, now, evidence.usual, effect);
      boolean routine = up && recurrence.add(lasted / Pane.SIZE, size, judge.period());
      judge.report(shift.apply(routine ? Novelty.RECURRING : Novelty.NEW));
    }
    evidence.clear();
  }

  private void begin(boolean up, long since, long alerted, double before, double after) {
    episode = new Episode();
    episode.up = up;
    episode.since = since;
    episode.alerted = alerted;
    episode.before = before;
    episode.after = after;
    dropEvidence();
  }

  private void end(Episode ended, Phase phase, double effect, long now, Judge judge) {
    double before = index.of(ended.before);
    double after = index.of(effect);
    int lasted = lasted(ended.since, now);
    episode = null;
    judge.report(
        new Shift(
            index.measure,
            phase,
            ended.up,
            lasted,
            before,
            after,
            Math.abs(after - before),
            0,
            Novelty.NEW));
  }
}
