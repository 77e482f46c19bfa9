package dev.tailwatch.detect.shape;

import dev.tailwatch.state.Stored;

/** The mean effect of some scores. */
final class Mean {
  private @Stored(1) double sum;
  private @Stored(2) double weight;

  void add(Score score) {
    sum += score.effect();
    weight += score.weight();
  }

  /** Keeps a share of each score's weight. */
  void fade(double share) {
    sum *= share;
    weight *= share;
  }

  /** As if scores of a further weight had had another effect. */
  double shrunkTo(double other, double more) {
    return (sum + more * other) / (weight + more);
  }

  /** NaN without scores. */
  double value() {
    return sum / weight;
  }
}
