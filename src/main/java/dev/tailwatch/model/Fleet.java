package dev.tailwatch.model;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A read-only view of the series that one instance holds. Any thread may call it. */
public interface Fleet {
  /** Every series and tail on the partitions that this instance processes now, in no order. */
  List<SeriesSummary> summaries();

  /** Empty if this instance does not hold the series, or is rebalancing. */
  Optional<SeriesDetail> detail(String series, Tail tail);

  /** The labels of a series, whichever instance holds it. */
  Map<String, String> labels(String series);

  /** Every group on the partitions that this instance processes now, in no order. */
  List<GroupSummary> groups();

  /** What a group has done since this instance took it up; nothing if it does not hold it. */
  GroupLog.Past pastOf(String group);

  /** Whether a group's incidents are delivered in place of this series' alerts. */
  boolean isSpokenFor(String series);

  /** The HTTP addresses of the other instances of this application. */
  List<URI> peers();

  Health health();

  /** How an instance is doing. All but {@code FAILED} are live; only {@code READY} is ready. */
  enum Health {
    STARTING,
    RESTORING,
    WAITING,
    READY,
    FAILED
  }
}
