package dev.tailwatch.monitor.alert;

import dev.tailwatch.model.Estimate;

/**
 * Raises and resolves some of the alerts of one series and tail. {@link TailAlerts} lists them all.
 */
interface AlertSource {
  /** A source that sees every observation. The others are spared a call for each. */
  interface OfValues extends AlertSource {
    /** Called after each value was added to the window, with the value less its season. */
    void observe(double value);
  }

  /** Called after {@link OfValues#observe} with each estimate that is made by count. */
  default void estimated(Estimate estimate) {}

  /** Called when another kind of season was found, so that the adjusted window is a new series. */
  default void startOver() {}

  /** Called when the window was adjusted anew, by a better fit of the same kind of season. */
  default void readjusted() {}

  /** Called when a book's past was valued again, once the forecast is for the new positions. */
  default void revalued() {}

  /** Whether this source, with the present settings, could have raised an alert that was stored. */
  boolean wants(OpenAlert alert);

  /** Ends a load, once the window is adjusted. */
  default void resume() {}

  /**
   * Called before the first value after a load, to drop the state of what is switched off. Until
   * then a setting can be changed back without loss.
   */
  default void dropUnwanted() {}
}
