package dev.tailwatch.evt.forecast;

import dev.tailwatch.state.Stored;
import java.util.Arrays;

/**
 * Sixteen fixed recursions for a variance, weighted by how well each has predicted. That takes the
 * place of fitting one. The first is a constant variance; the others are GJR-GARCH (Glosten,
 * Jagannathan and Runkle 1993), driven by the bounded score of Student's law in place of the
 * squared error (Harvey and Chakravarty 2008), so that no single value can carry them.
 *
 * <p>The constants were chosen on the daily markets that docs/risk-backtests.md names. The ranges
 * beside them gave the same pinball loss there to within 1%.
 */
final class GarchMixture {
  /** Of Student's law; 8 to 20. Even, and the score is at most one more. */
  private static final int DEGREES = 10;

  /**
   * A quick, a usual and an integrated recursion, which follows a lasting change of scale. As the
   * score is bounded, only the quick one keeps up with a volatility that doubles from day to day,
   * and it must also hold the height that it reached. Persistences of 0.97 to 0.99 and reactions of
   * 0.25 to 0.3 did alike for it; with 0.93 and 0.18 bitcoin's pinball loss was a quarter higher.
   */
  private static final double[] PERSISTENCES = {0.98, 0.98, 1};

  private static final double[] REACTIONS = {0.25, 0.1, 0.05};

  /**
   * How much more a rise counts than a fall: from twice this down to twice less, in five steps.
   * Stock losses are near 0.9, gold's below 0.
   */
  private static final double LEAN = 0.45;

  private static final int LEANS = 5;

  private static final int SIZE = 1 + PERSISTENCES.length * LEANS;

  /** The values over which the long-run variance and the likelihoods forget; 500 to 2000. */
  static final int MEMORY = 1000;

  /** The power of the likelihood in a weight; 0.1 to 1. Below 1, near rivals share the weight. */
  private static final double TEMPER = 0.3;

  /** Likelihoods are kept as products, whose logarithms are taken once in so many values. */
  private static final int ROUND = 32;

  /** No recursion falls further behind in log-likelihood, so each can return within a year. */
  private static final double FURTHEST_BEHIND = 50;

  /** A squared residual counts up to this, which keeps a round's product finite. */
  private static final double LARGEST_SQUARE = 1e6;

  private static final int ROWS = PERSISTENCES.length;

  // The recursions are linear, so those of one memory are a base plus their lean times a tilt.
  final @Stored(5) double[] bases = new double[ROWS];
  final @Stored(6) double[] tilts = new double[ROWS];

  // Student's likelihood is v^(ν/2) / (v + e²/(ν − 2))^((ν+1)/2). These gather its two bases.
  final @Stored(7) double[] numerators = new double[SIZE];
  final @Stored(8) double[] denominators = new double[SIZE];

  /** Each log-likelihood less the best. */
  final @Stored(9) float[] standings = new float[SIZE];

  // The weights of the long-run variance, the bases and the tilts. They follow from the standings.
  private transient double ofLongRun;
  private final double[] ofBases = new double[ROWS];
  private final double[] ofTilts = new double[ROWS];

  /** The first recursion: the long-run variance before the last value. */
  @Stored(4)
  double constant;

  @Stored(2)
  double longRun;

  @Stored(3)
  double variance;

  @Stored(1)
  long count;

  /** One that is to be loaded. */
  GarchMixture() {}

  /** Starts from a variance that rests on so many values. */
  GarchMixture(double start, int values) {
    longRun = start;
    variance = start;
    count = values;
    constant = start;
    Arrays.fill(bases, start);
    Arrays.fill(numerators, 1);
    Arrays.fill(denominators, 1);
    weigh();
  }

  GarchMixture copy() {
    GarchMixture copy = new GarchMixture();
    System.arraycopy(bases, 0, copy.bases, 0, ROWS);
    System.arraycopy(tilts, 0, copy.tilts, 0, ROWS);
    System.arraycopy(ofBases, 0, copy.ofBases, 0, ROWS);
    System.arraycopy(ofTilts, 0, copy.ofTilts, 0, ROWS);
    System.arraycopy(numerators, 0, copy.numerators, 0, SIZE);
    System.arraycopy(denominators, 0, copy.denominators, 0, SIZE);
    System.arraycopy(standings, 0, copy.standings, 0, SIZE);
    copy.ofLongRun = ofLongRun;
    copy.constant = constant;
    copy.longRun = longRun;
    copy.variance = variance;
    copy.count = count;
    return copy;
  }

  /** What the variances of the next n errors are expected to be, if each score is its mean. */
  double[] termStructure(int n) {
    double[] variances = new double[n];
    double[] base = bases.clone();
    double[] tilt = tilts.clone();
    variances[0] = variance;
    for (int i = 1; i < n; i++) {
      variances[i] = ofLongRun * longRun;
      for (int row = 0; row < ROWS; row++) {
        double ofLast = PERSISTENCES[row] - REACTIONS[row];
        base[row] =
            (1 - PERSISTENCES[row]) * longRun
                + ofLast * base[row]
                + REACTIONS[row] * variances[i - 1];
        tilt[row] *= ofLast;
        variances[i] += ofBases[row] * base[row] + ofTilts[row] * tilt[row];
      }
    }
    return variances;
  }

  /** Of the next error. */
  double variance() {
    return variance;
  }

  long count() {
    return count;
  }

  /** By how much the best recursion's log-likelihood leads that of a constant variance. */
  double lead() {
    return -standings[0];
  }

  /** Takes the next error. Returns its score, which averages 1. */
  double add(double error) {
    double perVariance = 1 / variance;
    double square = error * error;
    square = square < LARGEST_SQUARE * variance ? square : LARGEST_SQUARE * variance;
    double excess = square * perVariance * (1.0 / (DEGREES - 2));
    // One division stands between this variance and the next.
    double share = square / ((DEGREES - 2) * variance + square);
    double news = (DEGREES + 1) * variance * share;
    double signedNews = Math.copySign(news, error);
    judge(0, constant * perVariance, excess);
    constant = longRun;
    // Spelt out, so that the compiler knows each row's constants.
    variance =
        (ofLongRun * constant + step(0, perVariance, excess, news, signedNews))
            + (step(1, perVariance, excess, news, signedNews)
                + step(2, perVariance, excess, news, signedNews));
    longRun += (news - longRun) * (++count < MEMORY ? 1.0 / (double) count : 1.0 / MEMORY);
    if (count % ROUND == 0) {
      endRound();
    }
    return (DEGREES + 1) * share;
  }

  /** Judges the recursions of one memory and moves them on. Returns their part of the variance. */
  private double step(int row, double perVariance, double excess, double news, double signedNews) {
    double base = bases[row];
    double tilt = tilts[row];
    double middle = base * perVariance;
    double lean = LEAN * tilt * perVariance;
    int first = 1 + row * LEANS;
    judge(first, middle - 2 * lean, excess);
    judge(first + 1, middle - lean, excess);
    judge(first + 2, middle, excess);
    judge(first + 3, middle + lean, excess);
    judge(first + 4, middle + 2 * lean, excess);

    double reaction = REACTIONS[row];
    double ofLast = PERSISTENCES[row] - reaction;
    base = (1 - PERSISTENCES[row]) * longRun + ofLast * base + reaction * news;
    tilt = ofLast * tilt + reaction * signedNews;
    bases[row] = base;
    tilts[row] = tilt;
    return ofBases[row] * base + ofTilts[row] * tilt;
  }

  private void judge(int recursion, double relative, double excess) {
    numerators[recursion] *= relative;
    denominators[recursion] *= relative + excess;
  }

  private void endRound() {
    double best = Double.NEGATIVE_INFINITY;
    double[] likelihoods = numerators;
    for (int i = 0; i < SIZE; i++) {
      double gain = gain(numerators[i], denominators[i]);
      // A product leaves the range of a double only if its variance was absurd.
      likelihoods[i] =
          Double.isFinite(gain)
              ? standings[i] * (1 - (double) ROUND / MEMORY) + gain
              : -Double.MAX_VALUE;
      best = Math.max(best, likelihoods[i]);
    }
    for (int i = 0; i < SIZE; i++) {
      standings[i] = (float) Math.max(-FURTHEST_BEHIND, likelihoods[i] - best);
    }
    Arrays.fill(numerators, 1);
    Arrays.fill(denominators, 1);
    weigh();
    variance = ofLongRun * constant;
    for (int row = 0; row < ROWS; row++) {
      variance += ofBases[row] * bases[row] + ofTilts[row] * tilts[row];
    }
  }

  /** The log-likelihood of a round, by one logarithm where the range of a double allows. */
  private static double gain(double numerator, double denominator) {
    double ratio = numerator / denominator;
    double square = 1 / denominator;
    for (int i = 0; i < DEGREES; i++) {
      square *= ratio;
    }
    return square > Double.MIN_NORMAL && square < Double.MAX_VALUE
        ? Math.log(square) / 2
        : DEGREES / 2.0 * Math.log(numerator) - (DEGREES + 1) / 2.0 * Math.log(denominator);
  }

  /** One that is far behind gets no weight at all: its variance may be off by any factor. */
  @Stored.AfterLoad
  void weigh() {
    ofLongRun = weight(0);
    double sum = ofLongRun;
    for (int row = 0; row < ROWS; row++) {
      ofBases[row] = 0;
      ofTilts[row] = 0;
      for (int lean = 0; lean < LEANS; lean++) {
        double weight = weight(1 + row * LEANS + lean);
        ofBases[row] += weight;
        ofTilts[row] += weight * LEAN * (lean - (LEANS - 1) / 2.0);
      }
      sum += ofBases[row];
    }
    ofLongRun /= sum;
    for (int row = 0; row < ROWS; row++) {
      ofBases[row] /= sum;
      ofTilts[row] /= sum;
    }
  }

  private double weight(int recursion) {
    float standing = standings[recursion];
    return standing > -FURTHEST_BEHIND / 2 ? Math.exp(TEMPER * standing) : 0;
  }
}
