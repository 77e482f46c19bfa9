package dev.tailwatch.streams;

import dev.tailwatch.ingest.record.RecordDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks at whether the broker answers, the threads poll, and how far they lag. */
final class Watchdog implements Runnable {
  /** Short, so that a backlog's end is seen in time. */
  static final Duration PERIOD = Duration.ofMillis(500);

  private static final int LOOKS_A_PROBE = 4;
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);
  private static final int PROBE_MILLIS = 4000;
  private static final int SLOW_SECONDS = 60;
  private static final int STUCK_SECONDS = 900;

  /** Fewer records are read in about a second. */
  private static final int LEAST_BACKLOG = 100_000;

  private final Instance instance;
  private final Admin admin;
  private final Supplier<Map<MetricName, ? extends Metric>> metrics;
  private final Consumer<RuntimeException> fatal;
  private volatile double lag;
  private volatile boolean slow;
  private boolean failing;
  private double readBefore;
  private long looks;

  Watchdog(
      Instance instance,
      Admin admin,
      Supplier<Map<MetricName, ? extends Metric>> metrics,
      Consumer<RuntimeException> fatal) {
    this.instance = instance;
    this.admin = admin;
    this.metrics = metrics;
    this.fatal = fatal;
  }

  /** Input records that are yet to be fetched. */
  double lag() {
    return lag;
  }

  /** Whether something outside, or a thread that has stopped polling, holds up the stream. */
  boolean heldUp() {
    return slow || !instance.brokerAnswers || awaitsRegistry();
  }

  /** Never throws, because an executor would silently stop calling it. */
  @Override
  public void run() {
    try {
      look();
      failing = false;
    } catch (RuntimeException e) {
      if (!failing && !instance.stopping) {
        LOG.warn("a health check failed, and will be repeated", e);
      }
      failing = true;
    } catch (Error e) {
      fatal.accept(KafkaFailure.explain(e, instance.job.kafka()));
    }
  }

  private void look() {
    boolean answers = looks++ % LOOKS_A_PROBE == 0 ? brokerAnswers() : instance.brokerAnswers;
    if (instance.stopping) {
      return;
    }
    if (answers != instance.brokerAnswers) {
      LOG.warn(
          answers ? "Kafka at {} answers again" : "no answer from Kafka at {}; waiting for it",
          instance.job.kafka().bootstrap());
      instance.brokerAnswers = answers;
    }
    lag = inputConsumers("records-lag").sum();
    double read =
        Math.max(instance.counters.records.count(), instance.counters.observations.count());
    // Twice what was read since the last look, so that the next one comes well before the end.
    instance.inBacklog = lag > Math.max(LEAST_BACKLOG, 2 * (read - readBefore));
    readBefore = read;
    double sincePoll = inputConsumers("last-poll-seconds-ago").max().orElse(0);
    slow = sincePoll > SLOW_SECONDS;
    if (sincePoll > STUCK_SECONDS && answers && !awaitsRegistry()) {
      fatal.accept(
          KafkaFailure.explain(
              new IllegalStateException("a stream thread is stuck"), instance.job.kafka()));
    }
  }

  private boolean awaitsRegistry() {
    return instance.decoders.stream().anyMatch(RecordDecoder::waiting);
  }

  private boolean brokerAnswers() {
    try {
      admin.describeCluster(new DescribeClusterOptions().timeoutMs(PROBE_MILLIS)).nodes().get();
      return true;
    } catch (ExecutionException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** The client reports a topic with a dot twice, once with an underscore in its place. */
  private DoubleStream inputConsumers(String metricName) {
    Map<Map<String, String>, Double> values = new HashMap<>();
    metrics
        .get()
        .forEach(
            (name, metric) -> {
              if (name.name().equals(metricName)
                  && !name.tags().getOrDefault("client-id", "").contains("restore-consumer")) {
                Map<String, String> tags = new HashMap<>(name.tags());
                tags.computeIfPresent("topic", (tag, topic) -> topic.replace('.', '_'));
                values.put(tags, ((Number) metric.metricValue()).doubleValue());
              }
            });
    return values.values().stream().mapToDouble(Double::doubleValue).filter(Double::isFinite);
  }
}
