package dev.tailwatch.notify;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries committed alerts and incidents from their topics to one receiver, in order and at least
 * once. Its offset moves only past what the receiver has taken, so an outage delays alerts and
 * loses none.
 */
final class Sender implements Runnable, ConsumerRebalanceListener {
  private static final Logger LOG = LoggerFactory.getLogger(Sender.class);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final long REMINDER_MILLIS = 60_000;
  private static final long FIRST_RETRY_MILLIS = 250;
  private static final long LONGEST_RETRY_MILLIS = 10_000;

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<String> topics;
  private final Receiver receiver;
  private final String applicationId;
  private final Duration maxAge;
  private final Map<Outcome, Counter> counters = new EnumMap<>(Outcome.class);
  private final Map<TopicPartition, PartitionProgress> progressByPartition = new HashMap<>();
  private final Deque<ConsumerRecord<byte[], byte[]>> backlog = new ArrayDeque<>();

  private volatile boolean stopping;
  private volatile boolean joined;
  private long retryAtMillis;
  private long retryMillis = FIRST_RETRY_MILLIS;
  private long remindAtMillis;
  private long endAtMillis = Long.MAX_VALUE;
  private boolean toldOfStale;

  Sender(
      KafkaConsumer<byte[], byte[]> consumer,
      List<String> topics,
      Receiver receiver,
      String applicationId,
      Duration maxAge,
      MeterRegistry registry) {
    this.consumer = consumer;
    this.topics = List.copyOf(topics);
    this.receiver = receiver;
    this.applicationId = applicationId;
    this.maxAge = maxAge;
    for (Outcome outcome : Outcome.values()) {
      counters.put(
          outcome,
          Counter.builder("tailwatch.notifications")
              .description("Attempts to deliver an alert or incident record")
              .tags("receiver", receiver.kind(), "outcome", outcome.name().toLowerCase(Locale.ROOT))
              .register(registry));
    }
  }

  boolean hasJoined() {
    return joined;
  }

  void stop() {
    stopping = true;
  }

  @Override
  public void run() {
    try {
      consumer.subscribe(topics, this);
      while (!stopping) {
        try {
          step();
        } catch (RetriableException | CommitFailedException | RebalanceInProgressException e) {
          LOG.debug("the topics are out of reach for now", e);
        }
      }
    } catch (InterruptedException | InterruptException e) {
      Thread.interrupted();
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
    }
  }

  private void step() throws InterruptedException {
    consumer.pause(consumer.assignment());
    openProgress();
    if (backlog.isEmpty()) {
      consumer.resume(progressByPartition.keySet());
    }
    boolean due = !backlog.isEmpty() && System.currentTimeMillis() >= retryAtMillis;
    consumer.poll(due ? Duration.ZERO : POLL).forEach(backlog::add);
    if (System.currentTimeMillis() >= retryAtMillis) {
      deliver();
    }
    remind();
  }

  /** Renews all active alerts when that is due, and in between ends those whose hold is over. */
  private void remind() throws InterruptedException {
    Instant now = Instant.now();
    boolean all = now.toEpochMilli() >= remindAtMillis;
    if (!all && now.toEpochMilli() < endAtMillis) {
      return;
    }
    List<Episode> due =
        progressByPartition.values().stream()
            .flatMap(progress -> progress.active().stream())
            .filter(episode -> all || episode.isOver(now))
            .toList();
    if (!receiver.remind(due, now)) {
      remindAtMillis = System.currentTimeMillis() + LONGEST_RETRY_MILLIS;
      endAtMillis = remindAtMillis;
      return;
    }
    if (all) {
      remindAtMillis = now.toEpochMilli() + REMINDER_MILLIS;
    }
    Set<TopicPartition> moved = new HashSet<>();
    progressByPartition.forEach(
        (partition, progress) -> {
          if (progress.reminded(now)) {
            moved.add(partition);
          }
        });
    planEnds();
    commit(moved);
  }

  private void planEnds() {
    endAtMillis =
        progressByPartition.values().stream()
            .flatMap(progress -> progress.nextEnd().stream())
            .mapToLong(end -> end.toEpochMilli() + 1)
            .min()
            .orElse(Long.MAX_VALUE);
  }

  /** Works for a second at most, so that the consumer keeps polling. */
  private void deliver() throws InterruptedException {
    Set<TopicPartition> moved = new HashSet<>();
    long until = System.currentTimeMillis() + 1000;
    while (!backlog.isEmpty() && !stopping && System.currentTimeMillis() < until) {
      TopicPartition partition = partitionOf(backlog.element());
      PartitionProgress progress = requireNonNull(progressByPartition.get(partition));
      boolean rereading = progress.isRereading();
      Optional<Outcome> outcome = progress.settle(backlog.element());
      outcome.ifPresent(this::count);
      if (outcome.equals(Optional.of(Outcome.RETRIED))) {
        retryAtMillis = System.currentTimeMillis() + retryMillis;
        retryMillis = Math.min(LONGEST_RETRY_MILLIS, 2 * retryMillis);
        break;
      }
      if (rereading) {
        // Alerts left open by an earlier owner may be close to lapsing.
        remindAtMillis = 0;
      }
      retryMillis = FIRST_RETRY_MILLIS;
      backlog.remove();
      moved.add(partition);
    }
    if (!moved.isEmpty()) {
      planEnds();
    }
    commit(moved);
  }

  private void count(Outcome outcome) {
    requireNonNull(counters.get(outcome)).increment();
    if (outcome == Outcome.STALE && !toldOfStale) {
      toldOfStale = true;
      LOG.warn(
          "alerts about data older than notify.max_age are not sent to the {}; raise it if this"
              + " feed is merely delayed",
          receiver.kind());
    }
  }

  /**
   * A receiver without a position starts {@code maxAge} back, so that an old topic pages nobody.
   */
  private void openProgress() {
    Set<TopicPartition> added = new HashSet<>(consumer.assignment());
    added.removeAll(progressByPartition.keySet());
    if (added.isEmpty()) {
      return;
    }
    Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(added);
    long since = maxAge.isZero() ? 0 : Math.max(0, System.currentTimeMillis() - maxAge.toMillis());
    for (TopicPartition partition : added) {
      OffsetAndMetadata position = committed.get(partition);
      if (position == null) {
        long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
        OffsetAndTimestamp first =
            consumer.offsetsForTimes(Map.of(partition, since)).get(partition);
        position = PartitionProgress.startingAt(first == null ? end : first.offset(), end);
      }
      PartitionProgress progress = new PartitionProgress(position, receiver, applicationId, maxAge);
      consumer.seek(partition, progress.rereadFrom());
      progressByPartition.put(partition, progress);
    }
    commit(added);
  }

  private void commit(Set<TopicPartition> partitions) {
    if (!partitions.isEmpty()) {
      consumer.commitSync(
          partitions.stream()
              .collect(
                  Collectors.toMap(
                      partition -> partition,
                      partition -> requireNonNull(progressByPartition.get(partition)).position())));
    }
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
    consumer.pause(partitions);
    joined = true;
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
    partitions.forEach(progressByPartition::remove);
    backlog.removeIf(record -> partitions.contains(partitionOf(record)));
  }

  private static TopicPartition partitionOf(ConsumerRecord<byte[], byte[]> record) {
    return new TopicPartition(record.topic(), record.partition());
  }
}
