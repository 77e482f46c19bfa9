package dev.tailwatch.detect;

import dev.tailwatch.state.Stored;

/**
 * How dependent the observations within the panes are. Bursts make the level of a pane noisier and
 * more skewed, and a short baseline does not show that reliably, whereas this does.
 *
 * <p>The limits are on {@link Pane#serial}. {@code bin/study level-constants} measures it as −0.01
 * ± 0.08 on independent values, and as 0.10 and 0.26 on the two GARCH series of the zoo.
 */
final class Dependence {
  /** Panes in the mean, whose standard error is then 0.08 / √63, or 0.01. */
  private static final int MEMORY = 32;

  /** Between two and three such errors above the mean of independent values. */
  private static final double INDEPENDENT_UP_TO = 0.015;

  /** The degree is full so much higher, which is as far below the milder GARCH series. */
  private static final double RAMP = 0.06;

  /** The milder GARCH series. */
  private static final double PRIOR = 0.1;

  /** One pane moves the mean by one standard error at most. */
  private static final double MOST_OF_A_PANE = 0.3;

  /**
   * Chosen well past the ramp, so that a series whose panes are often coarse counts as dependent.
   */
  private static final double COARSE = 0.2;

  /** Two panes in a row pass their mean by this in under 1% of independent panes. */
  private static final double ONSET = 0.1;

  /** The stronger GARCH series. Beyond it, bursts are in the baseline's own variance. */
  private static final double ALWAYS_BURSTY = 0.25;

  // Until panes say otherwise, a series is taken to be dependent.
  private @Stored(1) double usual = PRIOR;
  private @Stored(2) int panes = 1;
  private @Stored(3) double previous;
  private transient double recent;
  private @Stored(4) double latest = PRIOR;

  /** Takes in a pane. One pane alone changes nothing yet: it may just straddle a step in level. */
  void add(Pane pane) {
    usual += (Math.min(MOST_OF_A_PANE, latest) - usual) / panes;
    panes = Math.min(MEMORY, panes + 1);
    double serial = Double.isNaN(pane.serial) ? 0 : pane.serial;
    recent = Math.min(previous, serial);
    previous = serial;
    latest = pane.coarse ? Math.max(COARSE, serial) : serial;
  }

  /** From 0 for independent observations to 1 for those of a typical GARCH series, or beyond. */
  double degree() {
    return Math.max(0, Math.min(1, (usual - INDEPENDENT_UP_TO) / RAMP));
  }

  /**
   * The factor by which bursts that have just set in widen the noise of the level. The variance of
   * a mean grows by twice the sum of the autocorrelations, for which the serial score stands.
   */
  double inflation() {
    return usual > ALWAYS_BURSTY
        ? 1
        : Math.sqrt(1 + 2 * Math.max(0, recent - Math.max(0, usual) - ONSET));
  }
}
