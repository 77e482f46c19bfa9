package dev.tailwatch.notify;

import dev.tailwatch.model.Secret;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Runs one sender for each configured receiver, on a thread and in a consumer group of its own. */
public final class Notifier implements AutoCloseable {
  private static final long STOP_MILLIS = 3000;

  private final Map<Sender, Thread> senders = new LinkedHashMap<>();

  /**
   * Starts delivering.
   *
   * @param kafka the properties of a consumer
   * @param topics that of alerts, and that of incidents if there can be any
   * @param failed told if a sender stops for good
   */
  public Notifier(
      NotifySettings settings,
      Map<String, Object> kafka,
      String applicationId,
      List<String> topics,
      MeterRegistry registry,
      Consumer<Throwable> failed) {
    List<Receiver> receivers = new ArrayList<>(AlertmanagerReceiver.all(settings));
    Secret webhook = settings.webhook().url();
    if (webhook != null) {
      receivers.add(
          new WebhookReceiver(new Endpoint(webhook.reveal(), settings.webhook().headers())));
    }
    for (Receiver receiver : receivers) {
      Map<String, Object> properties = new HashMap<>(kafka);
      properties.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
      properties.put(ConsumerConfig.GROUP_ID_CONFIG, applicationId + "-notify-" + receiver.id());
      properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
      properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
      properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
      Sender sender =
          new Sender(
              new KafkaConsumer<>(
                  properties, new ByteArrayDeserializer(), new ByteArrayDeserializer()),
              topics,
              receiver,
              applicationId,
              settings.maxAge(),
              registry);
      Thread thread = new Thread(sender, "notify-" + receiver.kind());
      thread.setDaemon(true);
      thread.setUncaughtExceptionHandler((dead, cause) -> failed.accept(cause));
      senders.put(sender, thread);
      thread.start();
    }
  }

  /** Whether every sender has joined its group. */
  public boolean isRunning() {
    return senders.keySet().stream().allMatch(Sender::hasJoined);
  }

  /** Lets a delivery under way finish, briefly. What is left waits on the topic. */
  @Override
  public void close() {
    senders.keySet().forEach(Sender::stop);
    try {
      for (Thread thread : senders.values()) {
        thread.join(STOP_MILLIS);
        thread.interrupt();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
