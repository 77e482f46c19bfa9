package dev.tailwatch.service;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.config.ServiceSettings;
import dev.tailwatch.config.Settings;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.ingest.prometheus.Metadata;
import dev.tailwatch.ingest.prometheus.WriteRequest;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.streams.Job;
import dev.tailwatch.streams.KafkaFailure;
import dev.tailwatch.streams.ObservationProducer;
import dev.tailwatch.streams.StateSettings;
import dev.tailwatch.web.RemoteWriteRoute;
import dev.tailwatch.web.RemoteWriteRoute.Reply;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the route of remote write to the observations topic, and counts what passes. */
final class RemoteWrite implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RemoteWrite.class);

  /** Twice this is within the 30 s for which Prometheus waits, so that it hears the cause. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final String TAKEN = "taken";

  /** The heap that docs/operations.md allows for a seasonal series with a full default window. */
  private static final long BYTES_A_SERIES = 210_000;

  private final long seriesThatFit = Runtime.getRuntime().maxMemory() / BYTES_A_SERIES;

  /** The hashes of the names so far; null once they are too many, or if state is on disk. */
  private @Nullable Set<Integer> names;

  private final Limits limits;
  private final MeterRegistry registry;
  private final Map<Integer, Long> warnedInMinute = new ConcurrentHashMap<>();
  private final Metadata metadata = new Metadata();
  private volatile @Nullable ObservationProducer producer;
  private volatile @Nullable Job job;

  RemoteWrite(Limits limits, MeterRegistry registry) {
    this.limits = limits;
    this.registry = registry;
    // Prometheus cannot see the first increase of a counter that starts at one.
    List.of(204, 400, 413, 415, 503).forEach(this::requests);
    samples(TAKEN);
  }

  RemoteWriteRoute route() {
    return new RemoteWriteRoute(limits.recordBytes(), this::receive, this::replied);
  }

  /** Until this, senders are told to try again. */
  void connect(Settings settings) {
    ServiceSettings service = settings.service();
    job = settings.job();
    synchronized (this) {
      names = service.state().store() == StateSettings.Store.MEMORY ? new HashSet<>() : null;
    }
    producer = new ObservationProducer(service.kafka(), service.topics(), PATIENCE);
  }

  @Override
  public void close() {
    ObservationProducer open = producer;
    producer = null;
    if (open != null) {
      open.close();
    }
  }

  private Reply receive(byte[] body, int version) {
    WriteRequest request;
    try {
      request = WriteRequest.read(body, version, metadata, limits, System.currentTimeMillis());
    } catch (Unreadable e) {
      return new Reply(e.reason() == Reason.TOO_LARGE ? 413 : 400, e.detail());
    }
    ObservationProducer open = producer;
    if (open == null) {
      return new Reply(503, "Tailwatch is starting or stopping");
    }
    List<Observation> observations = new ArrayList<>();
    request.observations().forEach(requireNonNull(job).bySeries(observations::add));
    try {
      if (!open.deliver(observations)) {
        return Reply.busy("Kafka answers, but has not taken all the samples in time");
      }
    } catch (KafkaFailure | BadInputException e) {
      // Even a missing permission or a wrong setting is ours to mend, and no fault of the samples.
      return new Reply(503, String.valueOf(e.getMessage()));
    }
    countSeries(observations);
    samples(TAKEN)
        .increment(request.observations().size() - request.leftOut().getOrDefault(Reason.STALE, 0));
    request.leftOut().forEach((reason, count) -> samples(reason.toString()).increment(count));
    String problem = request.problem();
    return new Reply(
        problem == null ? 204 : 400,
        problem == null ? "" : problem + "; the request's usable samples were taken",
        request.samples(),
        request.histograms(),
        request.exemplars());
  }

  /** Prometheus sends all that it has unless told otherwise, and windows take hours to fill. */
  private synchronized void countSeries(List<Observation> observations) {
    Set<Integer> seen = names;
    if (seen == null) {
      return;
    }
    observations.forEach(each -> seen.add(each.series().hashCode()));
    if (seen.size() > seriesThatFit) {
      names = null;
      LOG.warn(
          "Remote write has sent {} series, and this instance's heap holds about {} once their"
              + " windows are full. Send fewer with write_relabel_configs, or give it more heap, or"
              + " set state.store: rocksdb",
          seen.size(),
          seriesThatFit);
    }
  }

  private void replied(Reply reply) {
    requests(reply.status()).increment();
    boolean expected = reply.status() == 204 || (reply.status() == 503 && producer == null);
    Long minute = TimeUnit.MILLISECONDS.toMinutes(System.currentTimeMillis());
    if (!expected && !minute.equals(warnedInMinute.put(reply.status(), minute))) {
      LOG.warn("Answered a remote write with {}: {}", reply.status(), reply.cause());
    }
  }

  private Counter requests(int status) {
    return Counter.builder("tailwatch.remote.write.requests")
        .description("Requests of remote write, by the status of the answer")
        .tag("code", String.valueOf(status))
        .register(registry);
  }

  private Counter samples(String outcome) {
    return Counter.builder("tailwatch.remote.write.samples")
        .description("Samples of remote write: taken, or the reason why not")
        .tag("outcome", outcome)
        .register(registry);
  }
}
