package dev.tailwatch.model;

import java.util.Locale;

/** What series can make up together. The positions are stored, so a new kind goes last. */
public enum WholeKind {
  /** Judges its members' scores. */
  GROUP,
  /** Combines its members' observations, after their transforms, into a new series. */
  AGGREGATE,
  /** Values positions by its members' prices, before their transforms. */
  BOOK;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
