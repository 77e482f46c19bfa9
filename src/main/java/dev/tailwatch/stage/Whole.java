package dev.tailwatch.stage;

import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Observation;
import dev.tailwatch.monitor.SeriesMonitor;
import java.util.function.Consumer;

/**
 * A group, an aggregate or a book. Its results depend on its ticks alone, unless values come late.
 * Its state is its {@link dev.tailwatch.state.Stored} fields, which are saved at each commit that
 * follows a tick.
 */
public interface Whole {
  /** Takes the next tick, which is valid only during the call. */
  void tick(Tick tick);

  /** Is offered a value whose tick is over. One that it does not take joins the next tick. */
  default boolean amend(String series, Contribution late) {
    return false;
  }

  /**
   * Draws the consequences of such values, or of settings that changed since it was stored. Tells
   * whether its state may have changed.
   */
  default boolean settle() {
    return false;
  }

  /** Receives results during the call that caused them. */
  interface Results {
    /** The next value of the series that an aggregate or a book makes. */
    void observation(Observation observation);

    /** Does something to that series' monitor, between two of its observations. */
    void change(String series, Consumer<SeriesMonitor> change);

    /** Tells the service's operator of a fault in the data, without a full stop. */
    void warning(String line);

    void incident(Incident incident);

    /** Comes last in each of a group's ticks. */
    void group(GroupSummary summary);
  }
}
