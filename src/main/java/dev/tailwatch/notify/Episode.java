package dev.tailwatch.notify;

import java.time.Instant;

/**
 * One alert or incident, as far as it has been read.
 *
 * @param opened its firing record; the same as {@code latest} if that is not known
 * @param heldUntil the time before which a receiver is not to let it end
 */
record Episode(Notice opened, Notice latest, Instant heldUntil) {
  boolean isResolved() {
    return latest.isResolved();
  }

  boolean isOver(Instant now) {
    return isResolved() && !now.isBefore(heldUntil);
  }
}
