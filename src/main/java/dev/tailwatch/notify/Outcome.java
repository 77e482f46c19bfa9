package dev.tailwatch.notify;

/** What became of an attempt to deliver an alert. */
enum Outcome {
  DELIVERED,
  /** The receiver is down, slow or misconfigured; the alert will be sent again. */
  RETRIED,
  /** The receiver will never take this alert. */
  REFUSED,
  /** The alert is history, and was not sent. */
  STALE,
  /** A group's incident stands for the alert, so it was not sent. */
  GROUPED
}
