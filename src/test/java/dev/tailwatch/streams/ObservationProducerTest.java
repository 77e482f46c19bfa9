package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.model.Observation;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.BufferExhaustedException;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;

class ObservationProducerTest {
  private static final Duration SHORT = Duration.ofMillis(50);

  /** Takes so many records, and then leaves every answer to {@code rest}. */
  private static final class Broker extends MockProducer<String, String> {
    final CompletableFuture<RecordMetadata> rest = new CompletableFuture<>();
    final AtomicInteger sent = new AtomicInteger();
    private final int takes;

    Broker(int takes) {
      this.takes = takes;
    }

    @Override
    public synchronized Future<RecordMetadata> send(
        ProducerRecord<String, String> record, Callback callback) {
      if (sent.incrementAndGet() > takes) {
        return rest;
      }
      callback.onCompletion(null, null);
      return CompletableFuture.completedFuture(null);
    }

    ObservationProducer producer(Duration patience) {
      return new ObservationProducer(KafkaSettings.DEFAULTS, "in", patience, this);
    }
  }

  private static List<Observation> samples(int count) {
    return Collections.nCopies(count, new Observation("s", 0, 1));
  }

  @Test
  void kafkaIsBlamedOnlyOnceItTakesNothing() {
    ObservationProducer producer = new Broker(3).producer(SHORT);

    assertThat(producer.deliver(samples(2))).isTrue();
    assertThat(producer.deliver(samples(2))).isFalse();
    assertThatThrownBy(() -> producer.deliver(samples(2)))
        .hasMessageStartingWith("no answer from Kafka");
  }

  @Test
  void aFullBufferIsNoFaultOfAKafkaThatAnswers() {
    Broker broker = new Broker(1);
    broker.rest.completeExceptionally(new BufferExhaustedException("full"));

    assertThat(broker.producer(SHORT).deliver(samples(5))).isFalse();
    assertThat(broker.sent).as("nothing overtakes the failed sample").hasValue(2);
  }

  @Test
  void aRefusalIsNotCalledBusy() {
    Broker broker = new Broker(1);
    broker.rest.completeExceptionally(new TopicAuthorizationException("in"));

    assertThatThrownBy(() -> broker.producer(SHORT).deliver(samples(2)))
        .hasMessageContaining("denied access");
  }

  @Test
  void largeRequestsTakeTurns() throws Exception {
    int large = ObservationProducer.AT_ONCE / 2 + 1;
    Broker broker = new Broker(0);
    ObservationProducer producer = broker.producer(Duration.ofMinutes(2));
    FutureTask<Boolean> first = new FutureTask<>(() -> producer.deliver(samples(large)));
    FutureTask<Boolean> second = new FutureTask<>(() -> producer.deliver(samples(large)));
    List<Thread> senders = List.of(new Thread(first), new Thread(second));

    senders.forEach(Thread::start);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> senders.stream().allMatch(each -> each.getState() == Thread.State.TIMED_WAITING));

    assertThat(broker.sent).hasValue(large);
    broker.rest.complete(null);
    assertThat(List.of(first.get(), second.get())).containsOnly(true);
    assertThat(broker.sent).hasValue(2 * large);
  }
}
