package dev.tailwatch.stage;

import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Observation;

/**
 * A group, an aggregate or a book. Its results depend on its ticks alone. Its state is its {@link
 * dev.tailwatch.state.Stored} fields, which are saved at each commit that follows a tick.
 */
public interface Whole {
  /** Takes the next tick, which is valid only during the call. */
  void tick(Tick tick);

  /** Receives results during the call that caused them. */
  interface Results {
    /** The next value of the series that an aggregate or a book makes. */
    void observation(Observation observation);

    void incident(Incident incident);

    /** Comes last in each of a group's ticks. */
    void group(GroupSummary summary);
  }
}
