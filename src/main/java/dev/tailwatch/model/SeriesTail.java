package dev.tailwatch.model;

/** One watched tail of a series. It prints as the name, with the tail unless that is the upper. */
public record SeriesTail(String series, Tail tail) {
  @Override
  public String toString() {
    return series + (tail == Tail.UPPER ? "" : " (" + tail + ")");
  }
}
