package dev.tailwatch.streams;

import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Sends observations to the observations topic, in its default format and in order. */
public final class ObservationProducer implements Consumer<Observation>, AutoCloseable {
  /**
   * Marks a record whose value is a {@linkplain Reading#SAMPLE sample}, whatever the header holds.
   */
  static final String SAMPLE_HEADER = "tailwatch.sample";

  /** Holds the {@linkplain Reading#bytes bytes} of any other reading that is no event. */
  static final String READING_HEADER = "tailwatch.reading";

  /**
   * How many observations are delivered at once: the largest request of remote write, or a hundred
   * of Prometheus's usual ones. Large requests that shared the time would all run out of it, and so
   * would their retries.
   */
  static final int AT_ONCE = 200_000;

  private final Semaphore room = new Semaphore(AT_ONCE, true);
  private final AtomicLong taken = new AtomicLong();
  private final KafkaSettings kafka;
  private final Duration patience;
  private final String topic;
  private final Producer<String, String> producer;
  private volatile @Nullable Exception failure;

  /** Connects, and creates the topic if it is missing; throws {@link KafkaFailure}. */
  public ObservationProducer(KafkaSettings kafka, TopicSettings topics) {
    this(kafka, topics, Duration.ofMinutes(1));
  }

  /** The same, with a limit on how long a call waits for the broker. */
  public ObservationProducer(KafkaSettings kafka, TopicSettings topics, Duration patience) {
    this(kafka, topics.observations(), patience, connect(kafka, topics, patience));
  }

  ObservationProducer(
      KafkaSettings kafka, String topic, Duration patience, Producer<String, String> producer) {
    this.kafka = kafka;
    this.topic = topic;
    this.patience = patience;
    this.producer = producer;
  }

  private static Producer<String, String> connect(
      KafkaSettings kafka, TopicSettings topics, Duration patience) {
    Topics.ensureObservations(kafka, topics);
    Map<String, Object> properties = kafka.client("producer");
    properties.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
    // With more in flight, a topic too new to have a leader can take a later batch first.
    properties.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    properties.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, patience.toMillis());
    try {
      return new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
    } catch (KafkaException e) {
      throw KafkaFailure.explain(e, kafka);
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The callback reports.
  public void accept(Observation observation) {
    check();
    producer.send(
        record(topic, observation),
        (written, e) -> {
          if (e != null) {
            failure = e;
          }
        });
  }

  /**
   * Waits for a turn, and then until the broker has all of these; for each at most the patience.
   * Any thread may call it.
   *
   * @return false if time ran out though the broker was taking records; some may arrive all the
   *     same
   * @throws KafkaFailure if it took none in that time, or refused one
   */
  public boolean deliver(List<Observation> observations) {
    long before = taken.get();
    int share = Math.min(observations.size(), AT_ONCE);
    try {
      if (!room.tryAcquire(share, patience.toNanos(), TimeUnit.NANOSECONDS)) {
        throw new TimeoutException();
      }
      try {
        sendAndWait(observations);
        return true;
      } finally {
        room.release(share);
      }
    } catch (TimeoutException e) {
      return tooSlow(before, e);
    } catch (ExecutionException | KafkaException | IllegalStateException e) {
      if (e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException) {
        return tooSlow(before, e);
      }
      throw KafkaFailure.explain(e, kafka);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw KafkaFailure.explain(e, kafka);
    }
  }

  private boolean tooSlow(long takenBefore, Exception timeout) {
    if (taken.get() == takenBefore) {
      throw KafkaFailure.explain(
          new org.apache.kafka.common.errors.TimeoutException(timeout), kafka);
    }
    return false;
  }

  private void sendAndWait(List<Observation> observations)
      throws InterruptedException, ExecutionException, TimeoutException {
    long deadline = System.nanoTime() + patience.toNanos();
    List<Future<RecordMetadata>> sent = new ArrayList<>(observations.size());
    Callback count = (written, e) -> taken.addAndGet(e == null ? 1 : 0);
    for (Observation observation : observations) {
      Future<RecordMetadata> next = producer.send(record(topic, observation), count);
      sent.add(next);
      // No sample may overtake one that failed, or the retry of that would count as a repeat.
      if (next.isDone() || System.nanoTime() - deadline > 0) {
        next.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      }
    }
    for (Future<RecordMetadata> each : sent) {
      each.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }

  static ProducerRecord<String, String> record(String topic, Observation observation) {
    Reading reading = observation.reading();
    // Whoever does not know the header must not take a bucket or an end for a value.
    String json =
        "{\"time\":\""
            + Micros.toInstant(observation.timeMicros())
            + "\",\"value\":"
            + (reading.hasValue() ? String.valueOf(observation.value()) : "\"NaN\"")
            + "}";
    ProducerRecord<String, String> record = new ProducerRecord<>(topic, observation.series(), json);
    if (reading.kind() == Reading.Kind.SAMPLE) {
      record.headers().add(SAMPLE_HEADER, new byte[0]);
    } else if (reading.kind() != Reading.Kind.EVENT) {
      record.headers().add(READING_HEADER, reading.bytes());
    }
    return record;
  }

  /** Waits until the broker has everything; throws {@link KafkaFailure} if it refused any. */
  public void flush() {
    producer.flush();
    check();
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }

  private void check() {
    Exception e = failure;
    if (e != null) {
      throw KafkaFailure.explain(e, kafka);
    }
  }
}
