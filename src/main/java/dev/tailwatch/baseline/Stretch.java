package dev.tailwatch.baseline;

/**
 * The level and the upper spread of the values between two steps.
 *
 * @param spread from the median to the 85% quantile
 */
record Stretch(double median, double spread, int size) {
  /**
   * Three standard errors of the median, in spreads, and of the log spread, times the root of the
   * size. For normal values they are 3.6 and 4.3; the rest allows for some dependence.
   */
  private static final double THREE_ERRORS = 5;

  private static final int GRID = 24;

  static Stretch of(double[] values, int from, int to) {
    double median = Robust.quantile(values, from, to, 0.5);
    return new Stretch(median, Robust.quantile(values, from, to, 0.85) - median, to - from);
  }

  /**
   * Brings {@code values[from, to)}, which this describes, to the level and spread of another
   * stretch. A pure factor or a pure sum is used where it fits, since it is known more exactly and
   * leaves a natural origin in place.
   */
  void match(Stretch target, double[] values, int from, int to) {
    double margin = THREE_ERRORS * Math.sqrt(1.0 / size + 1.0 / target.size);
    double factor = spread > 0 && target.spread > 0 ? target.spread / spread : 1;
    double ofMedians = target.median / median;
    double bySum = Math.abs(Math.log(factor));
    double byFactor =
        ofMedians > 0 && Math.abs(median) > spread
            ? Math.abs(Math.log(factor / ofMedians))
            : Double.POSITIVE_INFINITY;
    if (Math.min(bySum, byFactor) < margin) {
      factor = byFactor < bySum ? ofMedians : 1;
    }
    boolean atZero = Math.abs(target.median - factor * median) < margin * target.spread;
    double offset = atZero && factor != 1 ? 0 : target.median - factor * median;
    for (int i = from; i < to; i++) {
      values[i] = offset + factor * values[i];
    }
  }

  /**
   * The likeliest index at which values stepped: the best of a grid, and then the best for that
   * one's two levels. Each side is taken as Student's t with two degrees of freedom, which a heavy
   * tail does not upset.
   */
  static int locateStep(double[] values) {
    int n = values.length;
    double least =
        Math.max(
            Double.MIN_NORMAL,
            (Robust.quantile(values, 0.99) - Robust.quantile(values, 0.01)) / 1000);
    int step = n / 2;
    double best = Double.NEGATIVE_INFINITY;
    for (int guess = n - GRID; guess > 0; guess -= Math.max(GRID, Math.min(guess, n - guess) / 3)) {
      Stretch before = of(values, 0, guess);
      Stretch after = of(values, guess, n);
      double all = 0;
      double gain = 0;
      double bestGain = Double.NEGATIVE_INFINITY;
      int likeliest = guess;
      for (int i = 0; i < n; i++) {
        double density = after.logDensity(values[i], least);
        all += density;
        gain += before.logDensity(values[i], least) - density;
        if (i < n - 1 && gain > bestGain) {
          bestGain = gain;
          likeliest = i + 1;
        }
      }
      if (all + bestGain > best) {
        best = all + bestGain;
        step = likeliest;
      }
    }
    return step;
  }

  private double logDensity(double value, double leastSpread) {
    double scale = Math.max(spread, leastSpread);
    double distance = Robust.clamp((value - median) / scale, -1e100, 1e100);
    return -Math.log(scale) - 1.5 * Math.log1p(distance * distance);
  }
}
