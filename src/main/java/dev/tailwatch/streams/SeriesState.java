package dev.tailwatch.streams;

/**
 * Where a series stands between its log, its monitor and the store. A value is first added to the
 * log, then given to the monitor, and then saved; in a batch, a commit may come between the first
 * two. Whether the monitor is in the heap is a matter of the {@link MonitorCache} alone.
 */
enum SeriesState {
  /** The store holds all that the series was given, and the monitor has had it all. */
  SAVED,

  /** The monitor has had calls since the last save. */
  CHANGED,

  /** The log ends in values that neither the monitor nor the journal has had. */
  DEFERRED,

  /** The log ends in values that the journal has, and the monitor has not had. */
  JOURNALLED,

  /** It was set aside or unreadable when the task began, and is yet to be tried again or reset. */
  SUSPECT,

  /** Its own code threw. What is stored of it stays, and it takes no values. */
  SET_ASIDE,

  /** It expired or was reset, and nothing is stored of it. A new value makes a new series. */
  REMOVED;

  /** Every transition. A new series begins as {@link #SAVED}. */
  boolean mayBecome(SeriesState next) {
    return switch (next) {
      case DEFERRED -> isWatched(); // A value comes in a batch.
      case CHANGED, SET_ASIDE -> isWatched() || this == SUSPECT; // The monitor runs, or fails to.
      case SAVED -> this == CHANGED;
      case JOURNALLED -> this == DEFERRED; // A commit comes before the batch's end.
      case REMOVED -> this == CHANGED || this == SUSPECT;
      case SUSPECT -> false;
    };
  }

  boolean isWatched() {
    return this == SAVED || this == CHANGED || this == DEFERRED || this == JOURNALLED;
  }

  /** Whether it must be saved before the commit. */
  boolean isUnsaved() {
    return this == CHANGED || this == DEFERRED;
  }

  /** Whether its monitor must run even if no further value comes. */
  boolean isLagging() {
    return this == DEFERRED || this == JOURNALLED || this == SUSPECT;
  }
}
