package dev.tailwatch.monitor.prepare;

/** What becomes of a value that has the time of the one before. */
public enum Repeats {
  /** It is a further value. */
  KEEP,
  /** It takes the place of the one before. */
  REPLACE
}
