package dev.tailwatch.metrics;

/** The gauges that are read from the fleet. Each is exported as {@code tailwatch_<name>}. */
enum GaugeFamily {
  READY("1 while this instance processes its partitions, else 0."),
  SERIES("Series and tails on this instance, by status."),
  UNEXPORTED_SERIES("Series and tails without gauges of their own, because of the cap."),
  FIRING_ALERTS("Alerts that fire now, over all series of this instance, exported or not."),
  TAIL_INDEX("Tail index gamma: the guarded headline, and each formula's own value."),
  TAIL_INDEX_LOW("Lower end of the 95% interval of the headline tail index."),
  TAIL_INDEX_HIGH("Upper end of the 95% interval of the headline tail index."),
  EXTREMAL_INDEX("Extremal index theta: the guarded headline, and each formula's own value."),
  EXTREMAL_INDEX_LOW("Lower end of the 95% interval of the headline extremal index."),
  EXTREMAL_INDEX_HIGH("Upper end of the 95% interval of the headline extremal index."),
  MEAN_CLUSTER_SIZE("Mean number of extremes in a burst."),
  THRESHOLD("Level beyond which a value counts as extreme, in the unit and sign of the series."),
  RISK_QUANTILE("Level passed with the given probability, in the unit and sign of the series."),
  EXPECTED_SHORTFALL("Mean of the values beyond the risk quantile of the given probability."),
  RETURN_LEVEL("Level that a burst passes once in the given number of observations."),
  LARGEST_RETURN_PERIOD_OBSERVATIONS("Return period of the most extreme value in the window."),
  BASELINE("1 for the kind of baseline that is taken out before gamma and theta are measured."),
  BASELINE_EXPECTED(
      "Value expected at the time of the newest estimate, in the unit of the series."),
  BASELINE_RARE_LEVEL(
      "Level passed with the given probability at the time of the newest estimate."),
  FORECAST_QUANTILE(
      "Value at risk: the level that the next observation, or the sum over the horizon, passes with"
          + " the given probability."),
  FORECAST_EXPECTED_SHORTFALL(
      "Mean of that observation or sum if it passes the forecast quantile."),
  FORECAST_VOLATILITY("Scale of the next observation about its mean; absent for a plain forecast."),
  FORECAST_BREACHES("Observations that passed their forecast 1% level, among the last 250."),
  FORECAST_ZONE("Basel zone of those breaches: 0 is green, 1 yellow and 2 red."),
  WINDOW_OBSERVATIONS("Observations behind the newest estimate."),
  SERIES_STATUS("1 for the status of the newest estimate."),
  LAST_OBSERVATION_AGE_SECONDS(
      "Wall-clock time since the timestamp of the newest observation, or since its arrival if it is"
          + " stamped ahead."),
  ALERT_FIRING("1 for each alert that fires now."),
  SERIES_GROUPED("1 for a series whose group's incidents are delivered in place of its alerts."),
  GROUPS("Groups on this instance."),
  FIRING_INCIDENTS("Incidents that fire now, over all groups of this instance, exported or not."),
  GROUP_SCORE("Score of the group at its latest tick; an incident opens at 1."),
  GROUP_MEMBERS("Series in the group."),
  INCIDENT_FIRING("1 for each incident that fires now.");

  final String help;

  GaugeFamily(String help) {
    this.help = help;
  }
}
