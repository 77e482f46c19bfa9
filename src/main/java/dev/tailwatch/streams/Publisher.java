package dev.tailwatch.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.AlertOrigin;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.streams.record.Output;
import dev.tailwatch.streams.whole.ByWhole;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Forwards a task's results to their topics, and counts them. */
final class Publisher {
  private final Instance instance;
  private final ProcessorContext<byte[], Output> context;
  private final String byWhole;

  Publisher(Instance instance, ProcessorContext<byte[], Output> context) {
    this.instance = instance;
    this.context = context;
    this.byWhole = Topics.byWhole(instance.job);
  }

  long nowMillis() {
    return context.currentSystemTimeMs();
  }

  void toWhole(ByWhole record) {
    context.forward(stamped(byWhole, record.key(), record.bytes()));
  }

  void incident(Incident incident) {
    context.forward(notice(instance.job.topics().incidents(), incident.group(), incident));
    instance.counters.incidents(incident.state()).increment();
  }

  /** A record that is delivered, by the application that its header names. */
  private Record<byte[], Output> notice(String topic, String key, Object content) {
    Record<byte[], Output> record = stamped(topic, key.getBytes(UTF_8), RecordJson.write(content));
    record.headers().add(AlertOrigin.HEADER, instance.job.kafka().applicationId().getBytes(UTF_8));
    return record;
  }

  /** With the time of the wall clock, so that old data is not at once past retention. */
  private Record<byte[], Output> stamped(String topic, byte[] key, byte[] value) {
    return new Record<>(key, new Output(topic, value), nowMillis());
  }

  SeriesMonitor.Listener of(SeriesEntry entry) {
    return new OfSeries(entry);
  }

  private final class OfSeries implements SeriesMonitor.Listener {
    private final SeriesEntry entry;

    private OfSeries(SeriesEntry entry) {
      this.entry = entry;
    }

    @Override
    public void estimate(Estimate estimate) {
      entry.behindSinceMillis = 0;
      String topic = instance.job.topics().estimates();
      context.forward(stamped(topic, entry.name.getBytes(UTF_8), RecordJson.write(estimate)));
      instance.counters.estimates.increment();
    }

    @Override
    public void alert(Alert alert) {
      Alert labelled = alert.withLabels(instance.job.labels().of(entry.name));
      Record<byte[], Output> record = notice(instance.job.topics().alerts(), entry.name, labelled);
      if (instance.job.plan().speaksFor(entry.name)) {
        record.headers().add(AlertOrigin.GROUPED, new byte[0]);
      } else if (alert.state() == Alert.State.FIRING) {
        instance.counters.ungroupedAlerts(alert.kind()).increment();
      }
      context.forward(record);
      instance.counters.alerts(alert.kind(), alert.state()).increment();
    }

    @Override
    public void skipped(Skip reason) {
      instance.counters.skipped(reason.toString()).increment();
    }

    @Override
    public void firstSkipped(Skip reason) {
      instance.skipWarnings.warn(entry.name, reason, nowMillis());
    }

    @Override
    public void doubted(String doubt) {
      instance.skipWarnings.doubt(entry.name, doubt, nowMillis());
    }

    @Override
    public void late() {
      instance.counters.late.increment();
    }
  }
}
