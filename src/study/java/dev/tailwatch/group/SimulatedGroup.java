package dev.tailwatch.group;

import java.util.SplittableRandom;

/**
 * Healthy members at 100 · season · exp(0.1 · (loading · common + own)). The common part is an
 * AR(0.9) of unit variance, and loadings are from 0.6 to 1.4. The own part is normal, or Student's
 * t with 3 degrees of freedom. One unit of it is a <i>spread</i>.
 */
record SimulatedGroup(boolean isHeavy, boolean isSeasonal, int stepSeconds, int ticks, long seed) {
  static final double SPREAD = 0.1;

  /** The values of the member with that number. */
  double[] values(int member) {
    SplittableRandom shared = new SplittableRandom(seed);
    SplittableRandom own = new SplittableRandom(1_000_003 * seed + member + 1);
    double loading = own.nextDouble(0.6, 1.4);
    double swing = isSeasonal ? own.nextDouble(0.2, 0.5) : 0;
    double common = 0;
    double[] values = new double[ticks];
    for (int tick = 0; tick < ticks; tick++) {
      common = 0.9 * common + Math.sqrt(1 - 0.9 * 0.9) * shared.nextGaussian();
      double season = 1 + swing * Math.sin(2 * Math.PI * tick * stepSeconds / 86_400);
      values[tick] = 100 * season * Math.exp(SPREAD * (loading * common + noise(own)));
    }
    return values;
  }

  Said said(int member, double[] values) {
    return Said.of("m" + member, stepSeconds, values);
  }

  private double noise(SplittableRandom random) {
    double squares = 0;
    for (int i = 0; isHeavy && i < 3; i++) {
      squares += Math.pow(random.nextGaussian(), 2);
    }
    return random.nextGaussian() / (isHeavy ? Math.sqrt(squares / 3) : 1);
  }

  @Override
  public String toString() {
    return (isHeavy ? "heavy" : "light")
        + (isSeasonal ? ", season, " : ", flat, ")
        + stepSeconds / 60
        + " min";
  }
}
