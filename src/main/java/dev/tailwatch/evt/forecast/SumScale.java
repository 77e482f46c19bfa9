package dev.tailwatch.evt.forecast;

/** Where a sum of coming values is expected, and the scale of its distance from there. */
public record SumScale(double mean, double scale) {
  /** That of a weighted sum of independent values about a centre, each with a scale of 1. */
  public static SumScale ofIndependent(double centre, double[] weights) {
    double total = 0;
    double squares = 0;
    for (double weight : weights) {
      total += weight;
      squares += weight * weight;
    }
    return new SumScale(total * centre, Math.sqrt(squares));
  }

  /** The sum that lies so many scales above the mean. */
  public double at(double scales) {
    return mean + scale * scales;
  }
}
