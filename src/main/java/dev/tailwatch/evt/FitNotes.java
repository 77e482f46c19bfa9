package dev.tailwatch.evt;

/** Notes of a fit that a caller may need to tell apart. */
public final class FitNotes {
  /** It does not hold for values that were negated to watch a lower tail. */
  public static final String NONE_POSITIVE =
      "there are no positive values, so this is the tail nearest to zero; for the large negative"
          + " values watch the lower tail";

  private FitNotes() {}

  /** The same words for values that were negated, so that they are true of the series. */
  public static String ofNegated(String note) {
    return note.replace(NONE_POSITIVE + "; ", "")
        .replace(NONE_POSITIVE, "")
        .replace("no positive values", "no negative values")
        .replace("the lower tail", "the upper tail")
        .replace("lie above", "lie below")
        .replace("largest", "lowest");
  }
}
