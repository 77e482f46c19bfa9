package dev.tailwatch.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.AlertOrigin;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * One receiver's progress through one partition of the alerts or incidents topic, and the alerts
 * open there.
 *
 * <p>The committed offset is the next record to deliver. Its metadata is a format version and the
 * offset of the oldest open alert, from which a new owner reads again, without delivering, to learn
 * what is open. Version 2 adds where the partition ended when the receiver was first seen.
 */
final class PartitionProgress {
  private static final Pattern METADATA = Pattern.compile("[12]:(\\d{1,18})(?::(\\d{1,18}))?");

  private final Map<String, Open> open = new LinkedHashMap<>();
  private final Receiver receiver;
  private final byte[] applicationId;
  private final Duration maxAge;
  private final long rereadFrom;
  private final long firstEnd;
  private long next;
  private long seen;

  /**
   * An alert that fires, or has resolved and is still held.
   *
   * @param withheld why the receiver hears nothing of it; null if it does
   * @param renewed false if it may be another application's, and then nothing would ever resolve it
   */
  private record Open(Episode episode, long offset, @Nullable Outcome withheld, boolean renewed) {}

  PartitionProgress(
      OffsetAndMetadata committed, Receiver receiver, String applicationId, Duration maxAge) {
    this.receiver = receiver;
    this.applicationId = applicationId.getBytes(UTF_8);
    this.maxAge = maxAge;
    this.next = committed.offset();
    Matcher metadata = METADATA.matcher(committed.metadata());
    boolean known = metadata.matches();
    this.rereadFrom = known ? Long.parseLong(metadata.group(1)) : next;
    this.firstEnd = known && metadata.group(2) != null ? Long.parseLong(metadata.group(2)) : 0;
    this.seen = rereadFrom;
  }

  /** The position of a new receiver, in a partition that now ends at {@code end}. */
  static OffsetAndMetadata startingAt(long offset, long end) {
    return position(offset, offset, end);
  }

  boolean isRereading() {
    return seen < next;
  }

  long rereadFrom() {
    return rereadFrom;
  }

  /**
   * Deals with the next record, unless the outcome is to retry. Empty if it was dealt with before,
   * or is another application's.
   */
  Optional<Outcome> settle(ConsumerRecord<byte[], byte[]> record) throws InterruptedException {
    boolean isNew = record.offset() >= next;
    Header origin = record.headers().lastHeader(AlertOrigin.HEADER);
    boolean foreign = origin != null && !Arrays.equals(origin.value(), applicationId);
    Notice alert = foreign ? null : Notice.parse(record.value());
    Outcome outcome =
        alert == null
            ? Outcome.REFUSED
            : settle(record, alert, isNew, origin != null || record.offset() >= firstEnd);
    if (outcome != Outcome.RETRIED) {
      seen = record.offset() + 1;
      next = Math.max(next, seen);
    }
    return isNew && !foreign ? Optional.of(outcome) : Optional.empty();
  }

  private Outcome settle(
      ConsumerRecord<byte[], byte[]> record, Notice alert, boolean isNew, boolean own)
      throws InterruptedException {
    Instant now = Instant.now();
    Instant raised = Instant.ofEpochMilli(record.timestamp());
    boolean firing = !alert.isResolved();
    Open before = firing ? null : open.get(alert.id());
    Open after;
    if (before != null) {
      Episode episode = new Episode(before.episode().opened(), alert, before.episode().heldUntil());
      after = new Open(episode, before.offset(), before.withheld(), true);
    } else {
      // When an earlier owner delivered it is not known, but was most likely when it was raised.
      Instant heldUntil = firing ? (isNew ? now : raised).plus(receiver.hold()) : Instant.EPOCH;
      // Age is judged when the alert was raised, so waiting for a receiver makes nothing stale.
      boolean stale = !maxAge.isZero() && alert.time().plus(maxAge).isBefore(raised);
      // Only the firing record decides, so an alert that was sent before its group began resolves.
      boolean grouped = firing && record.headers().lastHeader(AlertOrigin.GROUPED) != null;
      Outcome withheld = grouped ? Outcome.GROUPED : stale ? Outcome.STALE : null;
      after = new Open(new Episode(alert, alert, heldUntil), record.offset(), withheld, own);
    }
    Outcome outcome =
        isNew && after.withheld() == null
            ? receiver.deliver(after.episode(), record.value())
            : Objects.requireNonNullElse(after.withheld(), Outcome.STALE);
    if (outcome == Outcome.RETRIED) {
      return outcome;
    }
    // An earlier owner may have stopped during a hold, whose end is then owed until the alert
    // lapses.
    Instant told = isNew || receiver.hold().isZero() ? now : now.minus(AlertmanagerReceiver.LEASE);
    if (!firing && (after.withheld() != null || after.episode().isOver(told))) {
      open.remove(alert.id());
    } else {
      open.put(alert.id(), after);
    }
    return outcome;
  }

  /** The delivered alerts that the receiver has not been told are over; none during the reread. */
  List<Episode> active() {
    return isRereading()
        ? List.of()
        : open.values().stream()
            .filter(alert -> alert.withheld() == null && alert.renewed())
            .map(Open::episode)
            .toList();
  }

  /** When the first hold ends of an alert that has resolved. */
  Optional<Instant> nextEnd() {
    return active().stream()
        .filter(Episode::isResolved)
        .map(Episode::heldUntil)
        .min(Comparator.naturalOrder());
  }

  /**
   * Forgets the alerts whose end a reminder at this time has told; returns whether there were any.
   */
  boolean reminded(Instant now) {
    return !isRereading() && open.values().removeIf(alert -> alert.episode().isOver(now));
  }

  OffsetAndMetadata position() {
    long oldest =
        open.values().stream().filter(Open::renewed).mapToLong(Open::offset).min().orElse(seen);
    return position(next, oldest, firstEnd);
  }

  private static OffsetAndMetadata position(long next, long rereadFrom, long firstEnd) {
    return new OffsetAndMetadata(next, "2:" + rereadFrom + ":" + firstEnd);
  }
}
