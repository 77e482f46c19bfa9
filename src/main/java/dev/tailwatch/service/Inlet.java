package dev.tailwatch.service;

import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.streams.Job;
import dev.tailwatch.streams.KafkaFailure;
import dev.tailwatch.streams.ObservationProducer;
import dev.tailwatch.streams.StateSettings;
import dev.tailwatch.text.Printable;
import dev.tailwatch.web.Refusal;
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

/** The way to the observations topic for all that comes over HTTP. Any thread may call it. */
final class Inlet implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Inlet.class);

  /** Twice this is within the 30 s for which Prometheus waits, so that it hears the cause. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** The heap that docs/operations.md allows for a seasonal series with a full default window. */
  private static final long BYTES_A_SERIES = 210_000;

  private final long seriesThatFit = Runtime.getRuntime().maxMemory() / BYTES_A_SERIES;
  private final Map<String, Long> warnedInMinute = new ConcurrentHashMap<>();

  /** The hashes of the names so far; null once they are too many, or if state is on disk. */
  private @Nullable Set<Integer> names;

  private volatile @Nullable Connection connection;

  private record Connection(Job job, ObservationProducer producer) {}

  /** Until this, senders are told to try again. */
  void connect(Job job) {
    synchronized (this) {
      names = job.state().store() == StateSettings.Store.MEMORY ? new HashSet<>() : null;
    }
    connection = new Connection(job, new ObservationProducer(job.kafka(), job.topics(), PATIENCE));
  }

  @Override
  public void close() {
    Connection open = connection;
    connection = null;
    if (open != null) {
      open.producer.close();
    }
  }

  static Refusal refusal(Unreadable request) {
    return new Refusal(request.reason() == Reason.TOO_LARGE ? 413 : 400, request.detail());
  }

  /** Returns once Kafka has them all. */
  void deliver(List<Observation> read) throws Refusal {
    Connection open = connection;
    if (open == null) {
      throw new Refusal(503, "Tailwatch is starting or stopping");
    }
    List<Observation> observations = new ArrayList<>();
    read.forEach(open.job.bySeries(observations::add));
    try {
      if (!open.producer.deliver(observations)) {
        throw Refusal.busy("Kafka answers, but has not taken all the values in time");
      }
    } catch (KafkaFailure | BadInputException e) {
      // Even a missing permission or a wrong setting is ours to mend, and no fault of the values.
      throw new Refusal(503, String.valueOf(e.getMessage()));
    }
    countSeries(observations);
  }

  /** Senders send all that they have unless told otherwise, and windows take hours to fill. */
  private synchronized void countSeries(List<Observation> observations) {
    Set<Integer> seen = names;
    if (seen == null) {
      return;
    }
    observations.forEach(each -> seen.add(each.series().hashCode()));
    if (seen.size() > seriesThatFit) {
      names = null;
      LOG.warn(
          "{} series have come over HTTP, and this instance's heap holds about {} once their"
              + " windows are full. Send fewer, as with Prometheus's write_relabel_configs or an"
              + " input's filter, or give it more heap, or set state.store: rocksdb",
          seen.size(),
          seriesThatFit);
    }
  }

  /** Logs an answer that has a cause, at most once a minute for each route and status. */
  void log(String request, int status, String cause) {
    boolean expected = cause.isEmpty() || (status == 503 && connection == null);
    Long minute = TimeUnit.MILLISECONDS.toMinutes(System.currentTimeMillis());
    if (!expected && !minute.equals(warnedInMinute.put(request + status, minute))) {
      LOG.warn("Answered {} with {}: {}", request, status, Printable.of(cause));
    }
  }
}
