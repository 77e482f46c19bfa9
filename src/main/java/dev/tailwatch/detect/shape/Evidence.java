package dev.tailwatch.detect.shape;

import dev.tailwatch.state.Stored;

/**
 * What a repeated bet has won.
 *
 * <p>The wealth is the statistic of Shiryaev (1963) and Roberts (1966): a stake of 1 is added with
 * each observation, and all of it is bet. A fair bet keeps its mean, so on average it takes at
 * least A observations to reach A. The CUSUM of Page (1954) over the same bets tells when the
 * winning began.
 */
final class Evidence {
  @Stored(1)
  double wealth;

  /** The factor that has been won since {@link #since}: the exponential of the CUSUM. */
  @Stored(2)
  double won = 1;

  @Stored(3)
  long since;

  /** The reference's mean effect at that position. */
  @Stored(4)
  double usual;

  /** Its dispersion there. A change looks like dependence, and must not discount itself. */
  @Stored(5)
  double dispersion = 1;

  /** Of the scores since then. */
  final @Stored(6) Mean effect = new Mean();

  void add(Score score, double payoff, Reference reference) {
    if (won == 1) {
      since = score.start();
      usual = reference.effect();
      dispersion = reference.dispersion();
      effect.fade(0);
    }

    wealth = Math.min(Double.MAX_VALUE, (wealth + score.span()) * payoff);
    won = Math.max(1, Math.min(Double.MAX_VALUE, won * payoff));
    effect.add(score);
  }

  void clear() {
    wealth = 0;
    won = 1;
  }
}
