package dev.tailwatch.monitor.alert;

import dev.tailwatch.model.Forecast;
import org.jspecify.annotations.Nullable;

/** The forecast for what follows the newest observation. */
@FunctionalInterface
public interface NextLevels {
  /**
   * The level of one of {@link AlertSettings#watchedProbabilities}; null if there is none.
   *
   * @param summed whether it is for the horizon, or else for one observation
   */
  Forecast.@Nullable Level at(double probability, boolean summed);
}
