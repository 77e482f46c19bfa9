package dev.tailwatch.evt.forecast;

import dev.tailwatch.evt.sample.Arguments;

/**
 * Keeps the score of one-step forecasts at one probability, from any source, in constant memory. A
 * breach is a loss above its value at risk. For one thread.
 */
public final class Backtest {
  private final double p;
  private final boolean[] recent = new boolean[BaselZone.DAYS];

  /** How often each outcome followed each: held or breached, in the order 00, 01, 10, 11. */
  private final long[] transitions = new long[4];

  private long forecasts;
  private long breaches;
  private int recentBreaches;
  private int mostBreaches;
  private double pinball;
  private double shortfalls;
  private long shortfallForecasts;

  /**
   * Starts a score for forecasts that promise a breach with probability p.
   *
   * @throws IllegalArgumentException unless p is between 0 and 1
   */
  public Backtest(double p) {
    Arguments.require(p > 0 && p < 1, "p must be between 0 and 1", p);
    this.p = p;
  }

  /**
   * Takes a loss and what was forecast before it.
   *
   * @param expectedShortfall NaN if there is none
   * @return whether it is a breach
   * @throws IllegalArgumentException if the loss or the value at risk is NaN or infinite
   */
  public boolean add(double loss, double valueAtRisk, double expectedShortfall) {
    Arguments.require(Double.isFinite(loss), "the loss must be finite", loss);
    Arguments.require(
        Double.isFinite(valueAtRisk), "the value at risk must be finite", valueAtRisk);
    boolean breach = loss > valueAtRisk;
    int hit = breach ? 1 : 0;
    if (forecasts > 0) {
      transitions[(recent[(int) ((forecasts - 1) % recent.length)] ? 2 : 0) + hit]++;
    }
    int slot = (int) (forecasts++ % recent.length);
    recentBreaches += hit - (recent[slot] ? 1 : 0);
    recent[slot] = breach;
    mostBreaches = Math.max(mostBreaches, recentBreaches);
    breaches += hit;
    pinball += (loss - valueAtRisk) * (hit - p);
    if (expectedShortfall > 0) {
      shortfallForecasts++;
      shortfalls += breach ? loss / expectedShortfall : 0;
    }
    return breach;
  }

  /** How many forecasts were scored. */
  public long forecasts() {
    return forecasts;
  }

  /** How many of them were breached. */
  public long breaches() {
    return breaches;
  }

  /** How many breaches were promised. */
  public double expectedBreaches() {
    return p * forecasts;
  }

  /** The test of their number. */
  public LikelihoodRatio kupiec() {
    return LikelihoodRatio.kupiec(breaches, forecasts, p);
  }

  /** The test of their independence. */
  public LikelihoodRatio christoffersen() {
    return LikelihoodRatio.christoffersen(
        transitions[0], transitions[1], transitions[2], transitions[3]);
  }

  /**
   * Whether a breach was more frequent after a breach than after none. {@link #christoffersen} is
   * two-sided, and also rejects breaches that keep apart.
   */
  public boolean breachesFollowBreaches() {
    return (double) transitions[3] * transitions[0] > (double) transitions[1] * transitions[2];
  }

  /** The breaches in the last {@link BaselZone#DAYS} forecasts. */
  public int recentBreaches() {
    return recentBreaches;
  }

  /** The most that {@link #recentBreaches} has been. */
  public int mostBreaches() {
    return mostBreaches;
  }

  /** The zone of {@link #recentBreaches}. Forecasts that are still to come count as held. */
  public BaselZone zone() {
    return BaselZone.of(recentBreaches, BaselZone.DAYS, p);
  }

  /** The zone of {@link #mostBreaches}. */
  public BaselZone worstZone() {
    return BaselZone.of(mostBreaches, BaselZone.DAYS, p);
  }

  /**
   * 1 − Σ L·1{L &gt; VaR} / (T p ES), of Acerbi and Székely (2014): 0 for a correct shortfall, and
   * negative for one too small. At p = 0.025 over 250 days, below −0.70 rejects at 5%. It is over
   * the forecasts with a positive shortfall, and NaN if there are none.
   */
  public double z2() {
    return 1 - shortfalls / (p * shortfallForecasts);
  }

  /**
   * The mean of (L − VaR)(1{L &gt; VaR} − p), in the unit of the losses, which the true quantile
   * makes least. NaN before the first forecast.
   */
  public double pinballLoss() {
    return pinball / (double) forecasts;
  }
}
