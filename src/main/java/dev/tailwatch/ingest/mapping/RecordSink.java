package dev.tailwatch.ingest.mapping;

import dev.tailwatch.ingest.Reason;
import dev.tailwatch.model.Reading;

/** Receives what a record held. */
public interface RecordSink {
  /** A finite value. */
  void observation(String series, long timeMicros, double value, Reading reading);

  /** The record, or a part of it, is unreadable. Called at most once a record. */
  void rejected(Reason reason, String detail);

  /** A further part of a record that has been rejected is unreadable too. */
  default void rejectedAgain(Reason reason, String detail) {}

  /** What follows is of the next span or data point. */
  default void item() {}

  /** The record, or a value in it, is readable but is no observation. */
  void skipped(Reason reason);

  /** The topic of the record at hand. Asked for only by inputs that use {@code $topic} or Avro. */
  default String topic() {
    return "";
  }
}
