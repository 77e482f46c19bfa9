package dev.tailwatch.evt.forecast;

import dev.tailwatch.evt.tail.SecondOrder;
import dev.tailwatch.evt.tail.TailSample;
import dev.tailwatch.evt.tail.WildValues;
import java.util.Arrays;

/**
 * The tail of the residuals: the sample itself down from the k-th largest, and beyond it the
 * bias-reduced Weissman quantile of Gomes and Pestana (2007), with the corrected Hill estimator.
 *
 * <p>Kaibuchi, Kawasaki and Stupfler (2022) likewise reduce the bias on a filter's residuals.
 */
final class ResidualTail {
  /**
   * That of Student's law with 4 degrees of freedom, which is near the residuals of markets. It is
   * fixed since ρ̂ needs all the residuals, and is noisy at these sizes. With −1, the 0.1% level of
   * Student samples with 5 and 8 degrees was passed 0.8 times as often as promised.
   */
  private static final double RHO = -0.5;

  /**
   * k as a share of the residuals. On those samples and on the markets of {@code bin/study
   * markets}, 4% and more put the 1% level too low.
   */
  static final double FITTED = 0.025;

  /** The share from which β is estimated, and the largest probability that has a level. */
  static final double DEEPEST = 0.1;

  /** With fewer, Hill's estimate is off by a third or more. */
  private static final int LEAST_K = 10;

  /** The sample's own part, down to the deepest level. */
  private final float[] sorted;

  private final int n;
  private final int k;
  private final double gamma;

  /** β (n/k)^ρ. */
  private final double bias;

  /** From the largest of n residuals, largest first. They are altered. */
  ResidualTail(double[] peaks, int n) {
    int deepest = (int) (DEEPEST * n);
    TailSample sample = new TailSample(peaks, 0, n, deepest);
    int wild = sample.largestK() < LEAST_K ? 0 : WildValues.count(sample);
    if (wild > 0) {
      Arrays.fill(peaks, 0, wild, peaks[wild]);
      sample = new TailSample(peaks, 0, n, deepest);
    }
    this.n = n;
    k = (int) (FITTED / DEEPEST * sample.largestK());
    sorted = new float[Math.min(peaks.length, deepest + 1)];
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = (float) peaks[i];
    }
    double estimate =
        SecondOrder.beta(sample, sample.largestK(), RHO) * Math.pow((double) n / k, RHO);
    // Residuals about a mean bend one way only, and a correction beyond two thirds of γ is noise.
    bias = estimate > 0 ? Math.min(1, estimate) : 0;
    gamma = k < LEAST_K ? Double.NaN : sample.hill(k) * (1 - bias / (1 - RHO));
  }

  /** How many of the largest residuals the fit stands for; 0 if there is none. */
  int fitted() {
    return Double.isNaN(gamma) ? 0 : k;
  }

  /** NaN if too few residuals are positive. */
  double quantile(double p) {
    if (Double.isNaN(gamma)) {
      return Double.NaN;
    }
    double ratio = k / (n * p);
    return ratio <= 1
        ? sorted[(int) (n * p)]
        : sorted[k] * Math.exp(gamma * (Math.log(ratio) + bias * (Math.pow(ratio, RHO) - 1) / RHO));
  }

  /** The mean of the quantiles below p, to first order in the bias. NaN also where γ ≥ 1. */
  double expectedShortfall(double p) {
    if (!(gamma < 1)) {
      return Double.NaN;
    }
    double count = n * p;
    double fitted = Math.min(count, k);
    double sum =
        fitted
            * quantile(fitted / n)
            * (1 + gamma * bias * Math.pow(k / fitted, RHO) / (1 - gamma - RHO))
            / (1 - gamma);
    for (int i = k; i < count; i++) {
      sum += Math.min(1, count - i) * sorted[i];
    }
    return sum / count;
  }
}
