package dev.tailwatch.notify;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Something that alerts are delivered to. */
sealed interface Receiver permits AlertmanagerReceiver, WebhookReceiver {
  /** The label in metrics. */
  String kind();

  /** Names the consumer group, and so the position in the topics. */
  String id();

  /** The least time for which an alert is active there. */
  default Duration hold() {
    return Duration.ZERO;
  }

  /** Delivers the latest record of an episode, which is {@code json}. */
  Outcome deliver(Episode episode, byte[] json) throws InterruptedException;

  /**
   * Repeats how these alerts stand at {@code now}. Returns false if it should be tried again soon.
   */
  default boolean remind(List<Episode> episodes, Instant now) throws InterruptedException {
    return true;
  }
}
