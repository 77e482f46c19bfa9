package dev.tailwatch.state;

/**
 * The kinds of page that a series has beside its root. A packed layout that changes gets a new
 * section, and a released number is never given to another.
 */
public enum Section {
  /** The observations, 32 a page. Only a tail has it, since page 0 of the series is the root. */
  WINDOW(0),
  /** The latest estimate, as its record. */
  ESTIMATE(1),
  /** The origin, ρ̂, β̂ and k that the next estimate builds on. */
  CALIBRATION(2),
  /** Past values of γ and θ, for plotting. */
  HISTORY(3),
  /** The records of the alerts that fire. */
  FIRING(4),
  /** The latest alert records. */
  RECENT_ALERTS(5),
  /** The levels beyond which there is an incident. */
  ALERT_LEVELS(6),
  /** The peaks of past blocks, to which those levels are fitted. */
  PEAKS(7),
  /** The series' level in past blocks. */
  BLOCK_LEVELS(8),
  /** The times and sizes of past incidents. */
  PAST_INCIDENTS(9),
  /** The shift of the level that is in progress. */
  SHIFTS(10),
  // 11 held panes with three scores each.
  /** The headline γ and θ of past panes. */
  PANE_INDICES(12),
  /** The largest residuals of the forecasts. */
  RESIDUALS(13),
  /** How near each of the last observations came to its forecast level. */
  MARGINS(14),
  /** The fitted season. */
  SEASON(15),
  /** The cycle in progress, an hour a page. */
  OPEN_CYCLE(16),
  /** The pages as they were before the last value, while a correction may replace that. */
  UNDO(40),
  /** Past cycles, one a page. */
  CYCLES(17),
  /** The references and the evidence of shifts in γ and θ. */
  SHAPES(24),
  /** The spreads and levels of past panes. */
  PANES(25),
  /** The peaks of a group's past blocks. */
  GROUP_PEAKS(26),
  /** The record of a group's incident that fires. */
  GROUP_INCIDENT(27),
  /** A book's prices, a tick a page. */
  CLOSES(30),
  /** The residuals and volatilities of a book's past losses. */
  FILTERED_LOSSES(31),
  /** The positions that the estimates of a book's series show, as their record. */
  POSITIONS(34);

  private final int number;

  Section(int number) {
    this.number = number;
  }

  /** From 0 to 255, but for 32, under which a task keeps its journal. */
  public int number() {
    return number;
  }
}
