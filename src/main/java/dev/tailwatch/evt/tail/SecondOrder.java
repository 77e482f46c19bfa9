package dev.tailwatch.evt.tail;

import dev.tailwatch.evt.sample.Arguments;
import dev.tailwatch.evt.sample.Descending;
import dev.tailwatch.state.Stored;

/**
 * How a tail departs from an exact power law: Hill's relative bias is β (n/k)^ρ / (1 − ρ).
 *
 * <p>Equation numbers are those of Gomes, Pestana and Caeiro (2007). On an exact power law there is
 * no departure to measure, and the estimates are noise.
 */
public record SecondOrder(@Stored(1) double rho, @Stored(2) double beta) {
  /** What a sample too small or too tied gives. */
  public static final SecondOrder UNDEFINED = new SecondOrder(Double.NaN, Double.NaN);

  /** From here on the first term that {@link #powers} leaves out is at most 210/200⁶ ≈ 3e-12. */
  private static final int EXACT_POWERS = 200;

  /**
   * Takes the parameters, both NaN where they are undefined.
   *
   * @throws IllegalArgumentException if ρ is positive
   */
  public SecondOrder {
    Arguments.require(Double.isNaN(rho) || rho <= 0, "rho must not be positive", rho);
  }

  /**
   * Estimates both at k₁ from a whole sample. τ is 0 or 1, whichever gives the steadier ρ̂ over
   * ⌊n^0.995⌋…k₁. Gives {@link #UNDEFINED} if the sample is too small, too tied, or not held down
   * to k₁.
   */
  public static SecondOrder of(TailSample sample) {
    int last = level(sample.size());
    int first = (int) Math.pow(sample.size(), 0.995);
    if (first < 3 || last > sample.largestK()) {
      return UNDEFINED;
    }
    double[] cubes = sample.meanCubes(first, last);
    double[] byLogs = new double[cubes.length];
    double[] byRoots = new double[cubes.length];
    for (int k = first; k <= last; k++) {
      double second = Math.sqrt(sample.meanSquare(k) / 2);
      double above = sample.hill(k) / second;
      double below = Math.cbrt(cubes[k - first] / 6) / second;
      byLogs[k - first] = rho(above, below, 0);
      byRoots[k - first] = rho(above, below, 1);
    }
    double rho = (scatter(byRoots) < scatter(byLogs) ? byRoots : byLogs)[last - first];
    double beta = beta(sample, last, rho);
    return rho < 0 && Double.isFinite(beta) ? new SecondOrder(rho, beta) : UNDEFINED;
  }

  /**
   * k₁ = ⌊n^0.999⌋.
   *
   * @throws IllegalArgumentException if n is negative
   */
  public static int level(int n) {
    Arguments.requireAtLeast("n", n, 0);
    return (int) Math.pow(n, 0.999);
  }

  /** ρ̂ at k for any real τ: equation 16. NaN for k outside 1…{@link TailSample#largestK}. */
  public static double rho(TailSample sample, int k, double tau) {
    double first = sample.hill(k);
    if (Double.isNaN(first)) {
      return Double.NaN;
    }
    double second = Math.sqrt(sample.meanSquare(k) / 2);
    return rho(first / second, Math.cbrt(sample.meanCubes(k, k)[0] / 6) / second, tau);
  }

  /** From M₁ and ∛(M₃/6), each as a multiple of √(M₂/2). */
  private static double rho(double first, double third, double tau) {
    double t = boxCox(first, tau) / -boxCox(third, tau);
    return -Math.abs(3 * (t - 1) / (t - 3));
  }

  /**
   * β̂ at k, from the scaled log-spacings: equation 20. NaN for k outside 1…{@link
   * TailSample#largestK}, or an undefined ρ.
   */
  public static double beta(TailSample sample, int k, double rho) {
    if (k < 1 || k > sample.largestK()) {
      return Double.NaN;
    }
    double[] powers = powers(k, -rho);
    double weights = 0;
    double once = 0;
    double twice = 0;
    for (int i = 1; i <= k; i++) {
      double weighted = powers[i] * sample.scaledSpacing(i);
      weights += powers[i];
      once += weighted;
      twice += powers[i] * weighted;
    }
    double mean = weights / k;
    return Math.pow((double) k / sample.size(), rho)
        * (mean * k * sample.hill(k) - once)
        / (mean * once - twice);
  }

  /**
   * σ²(q)/γ²: the corrected Hill's variance at k = q k₁, relative to Hill's. Equation 24. NaN
   * unless q is positive and ρ is defined.
   */
  public static double varianceFactor(double q, double rho) {
    double distance = (Math.log(q) + 1 / (1 - rho)) * (1 - rho) * (1 - rho) / rho;
    return 1 + Math.pow(q, 1 - 2 * rho) * distance * distance * (2 * rho * rho - 2 * rho + 1);
  }

  /**
   * The q = k/k₁ that minimises σ²(q)/q, to three decimals. It is 1 for an undefined ρ.
   *
   * @throws IllegalArgumentException if ρ is positive
   */
  public static double bestRatio(double rho) {
    Arguments.require(Double.isNaN(rho) || rho <= 0, "rho must not be positive", rho);
    double best = 1;
    for (int step = 1; step < 1000; step++) {
      double q = step / 1000.0;
      if (varianceFactor(q, rho) / q < varianceFactor(best, rho) / best) {
        best = q;
      }
    }
    return best;
  }

  /** Whether there are estimates. If not, each formula of this record gives NaN. */
  public boolean isDefined() {
    return !Double.isNaN(rho);
  }

  /** Hill's bias at k, as a share of γ. It has a meaning for k from 1 to n. */
  public double relativeBias(int n, int k) {
    return beta * Math.pow((double) n / k, rho) / (1 - rho);
  }

  /**
   * The k at which Hill's mean squared error is least: ((1−ρ)² n^−2ρ / (−2ρβ²))^(1/(1−2ρ)).
   *
   * @throws IllegalArgumentException if n is negative
   */
  public double optimalK(int n) {
    Arguments.requireAtLeast("n", n, 0);
    double constant = (1 - rho) * (1 - rho) / (-2 * rho * beta * beta);
    return Math.exp((Math.log(constant) - 2 * rho * Math.log(n)) / (1 - 2 * rho));
  }

  /**
   * The most efficient p for the mean of order p: (1 − ρ/2 − √(ρ² − 4ρ + 2)/2) / γ. It has a
   * meaning for positive γ.
   */
  public double bestOrder(double gamma) {
    return (1 - rho / 2 - Math.sqrt(rho * rho - 4 * rho + 2) / 2) / gamma;
  }

  /** (i/k)^a. Far from 0, each follows from the last by the binomial series of (1 + 1/i)^a. */
  private static double[] powers(int k, double a) {
    double[] powers = new double[k + 1];
    int exact = a > 10 ? k : Math.min(k, EXACT_POWERS);
    for (int i = 1; i <= exact; i++) {
      powers[i] = Math.pow((double) i / k, a);
    }
    double c2 = a * (a - 1) / 2;
    double c3 = c2 * (a - 2) / 3;
    double c4 = c3 * (a - 3) / 4;
    double c5 = c4 * (a - 4) / 5;
    double power = powers[exact];
    double index = exact;
    for (int i = exact + 1; i <= k; i++) {
      double x = 1 / index++;
      power *= 1 + x * (a + x * (c2 + x * (c3 + x * (c4 + x * c5))));
      powers[i] = power;
    }
    return powers;
  }

  private static double boxCox(double x, double tau) {
    return tau == 0 ? Math.log(x) : tau == 1 ? x - 1 : Math.pow(x, tau) - 1;
  }

  /** The sum of squares of ρ̂ about its median. */
  private static double scatter(double[] path) {
    for (double rho : path) {
      if (!Double.isFinite(rho)) {
        return Double.POSITIVE_INFINITY;
      }
    }
    double[] sorted = Descending.sort(path);
    double median = (sorted[(path.length - 1) / 2] + sorted[path.length / 2]) / 2;
    double sum = 0;
    for (double rho : path) {
      sum += (rho - median) * (rho - median);
    }
    return sum;
  }
}
