package dev.tailwatch.detect.shape;

/**
 * What a burst says of one index. A higher bin is worse.
 *
 * @param start the position at which the burst began
 * @param span the observations that the score stands for
 * @param effect summed over scores and divided by their weights, it tells the {@link Index}
 */
record Score(long start, double span, int bin, double effect, double weight) {
  /** The bins widen with the height, and a Student 4 tail fills about 15 of them. */
  static Score ofPeak(Bursts.Burst burst, double height) {
    double log = Math.log(Math.min(1e9, height));
    double span = (double) burst.length() / burst.peaks().length;
    return new Score(burst.start(), span, bin(16 * Math.log(1 + log / 1.4)), log, 1);
  }

  /** The bins are even near 0, and grow by a fifth each further out. */
  static Score ofProducts(Bursts.Burst burst) {
    double scaled = burst.products() / 4;
    double asinh = Math.log(scaled + Math.sqrt(1 + scaled * scaled));
    return new Score(
        burst.start(), burst.length(), bin(12 + 5 * asinh), burst.products(), burst.squares());
  }

  private static int bin(double place) {
    return Math.max(0, Math.min(Reference.BINS - 1, (int) place));
  }
}
