package dev.tailwatch.model;

import static java.util.Objects.requireNonNull;

/** One raw value of a series, before any transform, at microseconds since the epoch. */
public record Observation(String series, long timeMicros, double value, Reading reading) {
  /** An {@linkplain Reading#EVENT event}. */
  public Observation(String series, long timeMicros, double value) {
    this(series, timeMicros, value, Reading.EVENT);
  }

  /** Of a reading that has a histogram, whose count stands in for the value. */
  public static Observation of(String series, long timeMicros, Reading histogram) {
    return new Observation(
        series, timeMicros, requireNonNull(histogram.histogram()).count(), histogram);
  }
}
