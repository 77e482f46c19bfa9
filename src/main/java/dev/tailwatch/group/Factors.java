package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.state.Stored;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * What the members have in common in one tick, by a factor model: a member's standardised value is
 * z = w·f + e, with a few factors f and noise e of variance ψ. Each member keeps its own w and ψ,
 * and learns them by a stochastic EM step (Rubin and Thayer, 1982). So the cost is linear in the
 * group's size, and any member may be absent.
 */
final class Factors {
  /** More did no better on the servers, and let a few members explain each other's incident. */
  @Tuned(low = 1, high = 8)
  private static final int RANK = 3;

  /** Added to each ψ, so that two members that are copies do not own a factor. */
  @Tuned(low = 0.01, high = 0.1)
  private static final double LEAST_NOISE = 0.02;

  /** The loadings are those of so many values. */
  @Tuned(low = 250, high = 2000)
  private static final double MEMORY = 500;

  /** A member's place in the model. */
  static final class Loadings {
    private final @Stored(1) float[] weights = new float[RANK];
    private @Stored(2) float noise = 1;

    /** Loadings of zero would stay there, so they start small and apart. */
    void seed(int slot) {
      SplittableRandom random = new SplittableRandom(slot);
      for (int k = 0; k < RANK; k++) {
        weights[k] = (float) random.nextDouble(-0.1, 0.1);
      }
    }
  }

  /** The precision of the factors given the members' values, and once solved, their covariance. */
  private final double[][] matrix = new double[RANK][RANK];

  private final double[] evidence = new double[RANK];
  private final double[] factors = new double[RANK];
  private final double[] pull = new double[RANK];

  /** Begins a tick. */
  void clear() {
    for (int k = 0; k < RANK; k++) {
      Arrays.fill(matrix[k], 0);
      matrix[k][k] = 1;
      evidence[k] = 0;
    }
  }

  void add(Loadings member, double z) {
    double precision = 1 / (member.noise + LEAST_NOISE);
    for (int k = 0; k < RANK; k++) {
      double weight = member.weights[k] * precision;
      evidence[k] += weight * z;
      for (int l = 0; l < RANK; l++) {
        matrix[k][l] += weight * member.weights[l];
      }
    }
  }

  /** Finds the factors. The matrix is positive definite, so it is inverted without pivoting. */
  void solve() {
    for (int k = 0; k < RANK; k++) {
      double pivot = matrix[k][k];
      matrix[k][k] = 1;
      for (int l = 0; l < RANK; l++) {
        matrix[k][l] /= pivot;
      }
      for (int row = 0; row < RANK; row++) {
        if (row != k) {
          double multiple = matrix[row][k];
          matrix[row][k] = 0;
          for (int l = 0; l < RANK; l++) {
            matrix[row][l] -= multiple * matrix[k][l];
          }
        }
      }
    }
    for (int k = 0; k < RANK; k++) {
      factors[k] = dot(matrix[k], evidence);
    }
  }

  /** The value of a member that was not added, as the others predict it. */
  double predict(Loadings member) {
    return dot(member.weights, factors);
  }

  /** The same for one that was, with its own value left out. It learns from this, its n-th. */
  double predictAndLearn(Loadings member, double z, long n) {
    double error = z - predict(member);
    for (int k = 0; k < RANK; k++) {
      pull[k] = dot(member.weights, matrix[k]);
    }
    double variance = dot(member.weights, pull);
    double leverage = variance / (member.noise + LEAST_NOISE);
    double rate = 1 / Math.min(MEMORY, 20 + n / 4.0);
    double step = rate / (1 + rate * dot(factors, factors));
    for (int k = 0; k < RANK; k++) {
      member.weights[k] += (float) (step * (error * factors[k] - pull[k]));
    }
    member.noise += (float) (rate * (error * error + variance - member.noise));
    return z - error / (1 - leverage);
  }

  private static double dot(float[] one, double[] other) {
    double sum = 0;
    for (int k = 0; k < RANK; k++) {
      sum += one[k] * other[k];
    }
    return sum;
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int k = 0; k < RANK; k++) {
      sum += one[k] * other[k];
    }
    return sum;
  }
}
