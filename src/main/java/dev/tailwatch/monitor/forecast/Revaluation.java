package dev.tailwatch.monitor.forecast;

/** How far a book differs from the one that its past was valued with. Each calls for more work. */
public enum Revaluation {
  /** The same positions, whose values have moved a little with their prices. */
  DRIFT,
  /** Other positions, or other past prices. */
  CHANGE,
  /** Either has left it so much larger or smaller that nothing learnt of it holds. */
  NEW_SIZE
}
