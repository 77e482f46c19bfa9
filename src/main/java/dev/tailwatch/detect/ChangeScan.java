package dev.tailwatch.detect;

import org.apache.commons.math3.special.Erf;

/**
 * Looks for the point at which the panes' levels changed their mean.
 *
 * <p>The newest m scores are set against all earlier ones by a t statistic. Its variance comes from
 * those earlier scores and allows for their autocorrelation. The statistic is carried to a normal z
 * by the formula of Wallace (1959), and corrected for skewness by the first Cornish–Fisher term. An
 * instance is scratch space, and holds the result of its last search.
 */
final class ChangeScan {
  private static final int[] LENGTHS = {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20, Shift.REACH};
  private static final int LEAST_BASELINE = 3;
  private static final int NEIGHBOURS = 3;

  /** Both directions and all lengths count as so many tests, which is above the measured number. */
  static final int TESTS = 5;

  /**
   * At a low critical value the lengths mostly pass together, so a period of daily closes counts as
   * one test. {@code bin/study shifts} measures the false alerts that this gives.
   */
  private static final double PERIOD_A_TEST = 2500;

  /** Tied series can repeat a score exactly. This is under half that of independent values. */
  private static final double LEAST_DEVIATION = 0.05;

  /** The skewness to allow for on independent values. */
  private static final double SKEWNESS = 0.15;

  /** What full dependence adds to it: for a rise, about what GARCH series show. */
  private static final double SKEWNESS_OF_RISE = 1.8;

  private static final double SKEWNESS_OF_FALL = 1;

  // The rest were chosen, not fitted. The study level-constants measures their joint effect, as
  // the effective number of tests.

  /** Deviations at which the baseline is clamped. One normal score in 2000 lies beyond. */
  private static final double BASELINE_REACH = 3.5;

  /** The variance of an AR(1) mean has no bound as its coefficient nears 1. */
  private static final double MOST_CORRELATION = 0.95;

  /** The lags from 2 to this tell the share of the variance that does not average out. */
  private static final int LAST_LAG = 5;

  /** How far above the least that two panes need, for a change, each is clamped. */
  private static final double HEADROOM = 1.1;

  /** The first pass drops a length whose squared statistic is under this share of the critical. */
  private static final double WORTH_TESTING = 0.5;

  /** The lag-one correlation of a baseline that wanders: four standard errors in a full log. */
  private static final double WANDERING = 0.4;

  /** A jump counts for at most so many times its smaller pane, so that both must show it. */
  private static final double MOST_UNEVEN = 1.5;

  /** Contrasts overlap, so they have at most this share of the baseline's degrees of freedom. */
  private static final double CONTRAST_FREEDOM = 0.6;

  private static final int LEAST_CONTRASTS = 5;

  final Scores scores = new Scores();
  private final Scores baseline = new Scores();

  /** How many of the newest scores have shifted. */
  int length;

  double before;
  double after;

  /** The standard deviation of one score of the baseline. */
  double deviation;

  double evidence;

  private int leastPanes;
  private double dependence;
  private double inflation;

  /** The evidence that chance alone passes once in so many observations. */
  static double criticalEvidence(double period) {
    double chance = Pane.SIZE / period / Math.min(TESTS, period / PERIOD_A_TEST);
    return -Math.sqrt(2) * Erf.erfInv(2 * chance - 1);
  }

  /**
   * Whether {@link #scores} end in a change with that much evidence and at least that size.
   *
   * @param alone whether the newest pane may carry a change by itself; else two must agree
   */
  boolean find(Dependence within, double critical, double leastSize, boolean alone) {
    leastPanes = alone ? 1 : 2;
    if (scores.size < LEAST_BASELINE + leastPanes || scores.ages[0] > 0) {
      return false;
    }
    dependence = within.degree();
    inflation = within.inflation();
    double jitter = Math.max(LEAST_DEVIATION, scores.jitter());
    int likeliest = likeliestLength(jitter, critical, leastSize);
    if (likeliest > 0) {
      testAgainstBaseline(likeliest, critical);
      if (evidence >= critical && size() >= leastSize) {
        return true;
      }
    }
    return findJump(jitter, critical, leastSize);
  }

  double size() {
    return Math.abs(after - before);
  }

  /** A cheap first pass. It gives 0 for the many panes at which no length comes close. */
  private int likeliestLength(double jitter, double critical, double leastSize) {
    int likeliest = 0;
    double best = Double.NEGATIVE_INFINITY;
    for (int m : LENGTHS) {
      int n = scores.size - m;
      if (n < LEAST_BASELINE || scores.ages[m - 1] >= Shift.REACH) {
        break;
      }
      before = scores.mean(m, scores.size);
      after = scores.mean(0, m);
      double weighed = (after - before) * (after - before) * m * n;
      double noise = jitter * jitter * scores.size;
      if (m >= leastPanes
          && weighed >= WORTH_TESTING * critical * critical * noise
          && size() >= leastSize) {
        double z = evidence(Math.sqrt(weighed / noise), n - 1, m);
        if (z > best) {
          best = z;
          likeliest = m;
        }
      }
    }
    return likeliest;
  }

  private void testAgainstBaseline(int m, double critical) {
    int n = scores.size - m;
    double centre = scores.mean(m, scores.size);
    double reach = BASELINE_REACH * Math.sqrt(scores.squares(m, scores.size) / (n - 1));
    baseline.clear();
    for (int i = m; i < scores.size; i++) {
      baseline.append(i, clamp(scores.values[i], centre, reach));
    }
    length = m;
    before = baseline.mean(0, n);
    after = scores.mean(0, m);
    double squares = Math.max(baseline.squares(0, n), Double.MIN_NORMAL);
    deviation = Math.max(LEAST_DEVIATION, Math.sqrt(squares / (n - 1)));

    // The baseline is taken as an AR(1) sequence, plus a share that does not average out at all.
    double lagOne = baseline.products(0, n, 1) / squares;
    // A sample's lag-one correlation is low by about (1 + 3φ) / n. Its standard error is 1 / √n,
    // and that of the mean of the four later ones is half as much.
    double phi =
        Math.min(MOST_CORRELATION, discounted(lagOne + (1 + 3 * lagOne) / n, 1 / Math.sqrt(n)));
    double later = 0;
    for (int lag = 2; lag <= LAST_LAG; lag++) {
      later += (baseline.products(0, n, lag) / squares + 1.0 / n) / (LAST_LAG - 1);
    }
    double lasting = Math.min(1, discounted(later, 0.5 / Math.sqrt(n)));
    double variance = (1 - lasting) * (ofMean(m, phi) + ofMean(n, phi)) + 2 * lasting;
    double freedom = Math.max(2, (n - 1) * (1 - phi * phi) / (1 + phi * phi));

    // Winsorised so that two panes can just carry a change, and one odd pane among several never
    // can.
    double limit =
        m == 1
            ? Double.POSITIVE_INFINITY
            : HEADROOM
                * studentFor(critical, freedom)
                * Math.sqrt(ofMean(2, phi) + 1.0 / n + lasting);
    double total = 0;
    for (int i = 0; i < m; i++) {
      total += clamp((scores.values[i] - before) / (deviation * inflation), 0, limit);
    }
    evidence = evidence(Math.abs(total) / m / Math.sqrt(variance), freedom, m);
  }

  /**
   * A baseline that wanders, as a slow season makes it, hides even a large step from the main test.
   * So there the newest scores are also set against their neighbours alone, and judged by how large
   * that contrast has been before.
   */
  private boolean findJump(double jitter, double critical, double leastSize) {
    for (int m = leastPanes;
        m <= 2 && scores.size >= 2 * m + NEIGHBOURS + LEAST_CONTRASTS - 1;
        m++) {
      before = scores.mean(m, m + NEIGHBOURS);
      after = scores.mean(0, m);
      double nearest = Math.abs(scores.values[0] - before);
      if (nearest < critical * jitter / 2 || size() < leastSize) {
        continue;
      }
      int n = scores.size - m;
      boolean wandering =
          scores.products(m, scores.size, 1) > WANDERING * scores.squares(m, scores.size);
      if (!wandering || scores.ages[m - 1] >= Shift.REACH) {
        continue;
      }
      double squares = 0;
      int contrasts = 0;
      for (int i = m; i + m + NEIGHBOURS <= scores.size; i++, contrasts++) {
        double contrast = scores.mean(i, i + m) - scores.mean(i + m, i + m + NEIGHBOURS);
        squares += contrast * contrast;
      }
      length = m;
      deviation = Math.max(LEAST_DEVIATION, Math.sqrt(squares / contrasts));
      double least = Math.min(nearest, Math.abs(scores.values[m - 1] - before));
      double step = Math.min(Math.abs(after - before), MOST_UNEVEN * least);
      evidence =
          evidence(step / (deviation * inflation), Math.min(contrasts, CONTRAST_FREEDOM * n), m);
      if (evidence >= critical) {
        return true;
      }
    }
    return false;
  }

  private double evidence(double t, double freedom, int m) {
    double z = wallace(freedom) * Math.sqrt(freedom * Math.log1p(t * t / freedom));
    double bend = bend(m);
    return (Math.sqrt(1 + 4 * bend * (bend + z)) - 1) / (2 * bend);
  }

  /** The t at which two panes reach the given evidence. */
  private double studentFor(double wanted, double freedom) {
    double z = (wanted + bend(2) * (wanted * wanted - 1)) / wallace(freedom);
    return Math.sqrt(freedom * Math.expm1(z * z / freedom));
  }

  private double bend(int m) {
    return skewness(after > before, dependence) / (6 * Math.sqrt(m));
  }

  /** The skewness to allow for in one direction, at a dependence from 0 to 1. */
  static double skewness(boolean up, double dependence) {
    return SKEWNESS + (up ? SKEWNESS_OF_RISE : SKEWNESS_OF_FALL) * dependence;
  }

  private static double wallace(double freedom) {
    return (8 * freedom + 1) / (8 * freedom + 3);
  }

  /** The variance of the mean of m terms of an AR(1) sequence of unit variance. */
  private static double ofMean(int m, double phi) {
    double rest = 1 - phi;
    return ((1 + phi) / rest - 2 * phi * (1 - Math.pow(phi, m)) / (m * rest * rest)) / m;
  }

  /** A correlation counts not at all within one standard error of zero, and fully beyond two. */
  private static double discounted(double correlation, double error) {
    return correlation * Math.max(0, Math.min(1, correlation / error - 1));
  }

  private static double clamp(double value, double centre, double reach) {
    return Math.max(centre - reach, Math.min(centre + reach, value));
  }
}
