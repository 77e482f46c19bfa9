package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.Given;
import dev.tailwatch.Launched;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.Tail;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.core.ThrowingRunnable;

/** The service in this process, on a broker that others share: its id begins its topics' names. */
final class Served implements AutoCloseable {
  final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  final MonitorService service = new MonitorService();

  Served(Job job) {
    service.start(job, meters, null);
  }

  static Settings settings(String bootstrap, String id, String... more) {
    List<String> all =
        new ArrayList<>(List.of("kafka.bootstrap=" + bootstrap, "kafka.application_id=" + id));
    Stream.of("observations", "estimates", "alerts", "incidents", "rejected")
        .forEach(topic -> all.add("topics." + topic + "=" + id + "." + topic));
    all.addAll(List.of(more));
    return Given.settings(all.toArray(String[]::new));
  }

  static Producer<String, String> producer(Job job) {
    Map<String, Object> properties = job.kafka().client("producer");
    // With more in flight, a topic too new to have a leader can take a later batch first.
    properties.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    return new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
  }

  Served awaitReady() {
    eventually(() -> assertThat(service.health()).isEqualTo(Fleet.Health.READY));
    return this;
  }

  /** Waits for a series to have so many observations, and returns those in its window. */
  double[] awaitWindow(String series, long seq) {
    eventually(
        () ->
            assertThat(service.detail(series, Tail.UPPER).map(detail -> detail.summary().seq()))
                .hasValue(seq));
    return service.detail(series, Tail.UPPER).orElseThrow().values();
  }

  void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(Launched.PATIENCE)
        .pollInSameThread()
        .failFast(() -> assertThat(service.failure().getNow(null)).isNull())
        .untilAsserted(assertion);
  }

  @Override
  public void close() {
    service.close();
  }
}
