package dev.tailwatch.group;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.model.Contribution;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A member's judged values in the present tick, as one. Nothing of it is stored. */
final class Sample {
  /** Residuals are held to this, so that they and their sums fit a float. */
  private static final double LARGEST = 1e36;

  /**
   * The season's spread is held between this and its inverse. Beside a daily job it is fitted to a
   * few values, and can be off by far more.
   */
  @Tuned(low = 1.5, high = 4)
  private static final double MOST_SPREAD = 2;

  private Contribution.@Nullable Judged farthest;
  private int count;
  private double sum;
  private double spread;

  void clear() {
    farthest = null;
    count = 0;
    sum = 0;
  }

  /** Passes over a value that its series has not judged. */
  void add(Contribution.Judged next) {
    if (!Double.isFinite(next.expected())) {
      return;
    }
    double distance = next.value() - next.expected();
    if (farthest == null || Math.abs(distance) > Math.abs(farthest.value() - farthest.expected())) {
      farthest = next;
    }
    spread =
        next.spread() > 1 / MOST_SPREAD ? Math.min(MOST_SPREAD, next.spread()) : 1 / MOST_SPREAD;
    sum += Math.max(-LARGEST, Math.min(LARGEST, distance / spread));
    count++;
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** The value that lay farthest from what was expected. */
  Contribution.Judged farthest() {
    return Objects.requireNonNull(farthest);
  }

  /** The mean distance from the expected values, without the season's spread. */
  float residual() {
    return (float) (sum / count);
  }

  /** The least residual that matters in one member. */
  double leastAlone() {
    return farthest().leastAlone() / spread;
  }

  /** The least that matters in many. */
  double leastTogether() {
    return farthest().leastTogether() / spread;
  }

  /** Whether the member watches the tail that a distance lies in. */
  boolean watches(double distance) {
    return distance > 0 ? farthest().watchesRises() : farthest().watchesFalls();
  }
}
