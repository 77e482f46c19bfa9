package dev.tailwatch.evt;

/**
 * What one estimate chose. The next keeps each choice unless the evidence against it is clear.
 *
 * @param lookedLight 1 if γ came from the estimator for light tails, −1 if not, 0 without an
 *     estimate
 * @param unproven whether the tail looked light, but its interval did not bear that out
 * @param runLength 0 without an estimate
 */
record Choices(int lookedLight, boolean unproven, int runLength) {
  static final Choices NONE = new Choices(0, false, 0);

  /** Whether there was an estimate, and it did not call the tail light. */
  boolean deniedLight() {
    return lookedLight < 0 || unproven;
  }
}
