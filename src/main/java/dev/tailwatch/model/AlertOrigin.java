package dev.tailwatch.model;

/**
 * What the headers of an alert or an incident tell those who deliver it. Release 0.1.0 wrote none.
 */
public final class AlertOrigin {
  /** The Kafka header that holds {@code kafka.application_id}. */
  public static final String HEADER = "tailwatch.application";

  /** A header, without a value, on the alerts for which a group's incidents are delivered. */
  public static final String GROUPED = "tailwatch.grouped";

  private AlertOrigin() {}
}
