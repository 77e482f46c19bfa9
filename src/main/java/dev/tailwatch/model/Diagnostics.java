package dev.tailwatch.model;

import java.util.List;
import java.util.Map;

/**
 * The curves by which an estimate is judged. Each is empty where the sample does not support it.
 *
 * @param verdict what the estimate means, in a sentence or two of plain words
 * @param fitted the return-level curve, in the sign of the series
 * @param observed the peaks of the sample's bursts at their empirical return periods
 */
public record Diagnostics(
    String verdict,
    Paths tailIndex,
    Paths extremalIndex,
    List<Estimate.ReturnLevel> fitted,
    List<Estimate.ReturnLevel> observed) {

  public Diagnostics {
    fitted = Figures.orAbsent(fitted);
  }

  /**
   * Estimators against k.
   *
   * @param estimators by name, one value for each entry of {@code k}; NaN where undefined
   * @param chosenK the k of the headline, or 0 if there is none
   */
  public record Paths(int[] k, Map<String, double[]> estimators, int chosenK) {}
}
