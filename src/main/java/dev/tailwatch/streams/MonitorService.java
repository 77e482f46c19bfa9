package dev.tailwatch.streams;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.GroupLog;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Tail;
import dev.tailwatch.streams.order.Marks;
import dev.tailwatch.streams.order.Surveyor;
import dev.tailwatch.streams.topic.Cluster;
import dev.tailwatch.streams.whole.TaskWholes;
import dev.tailwatch.text.Labelling;
import dev.tailwatch.text.Printable;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.ThreadMetadata;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The running topology, and the view of its series. */
public final class MonitorService implements Fleet, AutoCloseable {
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(20);

  /** Together they stay under the 30 s that Kubernetes gives a process to stop. */
  private static final Duration CHECKPOINT_PATIENCE = Duration.ofSeconds(8);

  /** As often as Kafka Streams purges its own repartition topics. */
  private static final long PURGE_SECONDS = 30;

  private final CompletableFuture<RuntimeException> failure = new CompletableFuture<>();
  private final AtomicBoolean toldOfSplit = new AtomicBoolean();
  private volatile @Nullable Running running;

  private record Running(
      Instance instance,
      Admin admin,
      KafkaStreams streams,
      KafkaStreamsMetrics meters,
      Watchdog watchdog,
      ScheduledExecutorService timer,
      @Nullable String advertised) {}

  /**
   * Creates the missing topics and starts the topology; throws {@link KafkaFailure}.
   *
   * @param advertised the HOST:PORT at which other instances reach this one's HTTP server
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The watchdog runs until its executor stops.
  public void start(Job job, MeterRegistry registry, @Nullable String advertised) {
    Admin admin = null;
    try {
      Properties properties = StreamsProperties.of(job, advertised);
      // Bad properties are named before any wait for the broker.
      StreamsProperties.config(properties);
      Inputs inputs = new Inputs(job);
      admin = Topics.connect(job.kafka());
      Cluster cluster = new Cluster(admin, job.kafka().applicationId());
      Topics.Found topics = Topics.ensure(cluster, job, inputs);
      FirstOffsets.commit(cluster, job, inputs, properties);

      Instance instance = new Instance(job, registry, topics);
      boolean wholes = !job.plan().isEmpty();
      Predicate<String> surveyed =
          wholes ? topic -> inputs.of(topic).isPresent() : inputs::scatters;
      Surveyor surveyor = new Surveyor(cluster, surveyed, survey -> instance.survey = survey);
      boolean surveys =
          wholes
              || !inputs.grown().isEmpty()
              || job.inputs().stream().anyMatch(input -> !input.seriesIsKey());
      if (surveys) {
        surveyor.survey();
      }
      KafkaStreams streams =
          new KafkaStreams(MonitorTopology.of(instance), StreamsProperties.config(properties));
      streams.setUncaughtExceptionHandler(
          new ThreadFailures(job.kafka(), Instant::now, failure::complete));
      streams.setStateListener(
          (state, before) -> {
            if (state == KafkaStreams.State.ERROR) {
              failure.complete(
                  KafkaFailure.explain(
                      new IllegalStateException("Kafka Streams shut down"), job.kafka()));
            }
          });
      streams.start();

      KafkaStreamsMetrics meters = new KafkaStreamsMetrics(streams);
      meters.bindTo(registry);
      Watchdog watchdog = new Watchdog(instance, admin, streams::metrics, failure::complete);
      Gauge.builder("tailwatch.consumer.lag.records", watchdog::lag)
          .description("Input records that this instance has yet to read")
          .register(registry);
      ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
      if (surveys) {
        timer.scheduleWithFixedDelay(surveyor, 0, Marks.PERIOD.toMillis(), TimeUnit.MILLISECONDS);
      }
      if (wholes) {
        timer.scheduleWithFixedDelay(
            () -> cluster.purge(Topics.byWhole(job)),
            PURGE_SECONDS,
            PURGE_SECONDS,
            TimeUnit.SECONDS);
      }
      long period = Watchdog.PERIOD.toMillis();
      timer.scheduleWithFixedDelay(watchdog, period, period, TimeUnit.MILLISECONDS);
      running = new Running(instance, admin, streams, meters, watchdog, timer, advertised);
    } catch (KafkaException | ExecutionException | InterruptedException e) {
      if (admin != null) {
        admin.close(Duration.ZERO);
      }
      throw KafkaFailure.explain(e, job.kafka());
    }
  }

  /** The topics of what is to be delivered, once it has started. */
  public List<String> noticeTopics() {
    Instance instance = requireNonNull(running).instance();
    TopicSettings topics = instance.job.topics();
    return instance.hasIncidents
        ? List.of(topics.alerts(), topics.incidents())
        : List.of(topics.alerts());
  }

  /** Completes, with the cause, if the topology stops for good. */
  public CompletableFuture<RuntimeException> failure() {
    return failure;
  }

  @Override
  public List<SeriesSummary> summaries() {
    Map<String, TaskView.Series> byName =
        new HashMap<>(2 * tasks().mapToInt(task -> task.all().size()).sum());
    tasks()
        .flatMap(task -> task.all().stream())
        .forEach(entry -> byName.merge(entry.name(), entry, this::split));
    return byName.values().stream().flatMap(entry -> entry.summaries().stream()).toList();
  }

  /**
   * Of one name on two partitions, the one with more observations is shown, since labels must be
   * unique.
   */
  private TaskView.Series split(TaskView.Series one, TaskView.Series other) {
    if (!toldOfSplit.getAndSet(true)) {
      LoggerFactory.getLogger(MonitorService.class)
          .warn(
              "the series {} is on more than one partition, and is watched as several; have all its"
                  + " producers partition alike (for kcat: -X partitioner=murmur2_random)",
              Printable.of(one.name()));
    }
    return seq(one) >= seq(other) ? one : other;
  }

  private static long seq(TaskView.Series entry) {
    return entry.summaries().stream().mapToLong(SeriesSummary::seq).max().orElse(0);
  }

  @Override
  public Map<String, String> labels(String series) {
    Running now = running;
    return (now == null ? Labelling.BRACES : now.instance.job.labels()).of(series);
  }

  @Override
  public Optional<SeriesDetail> detail(String series, Tail tail) {
    try {
      return tasks()
          .flatMap(task -> task.details(series).stream())
          .filter(detail -> detail.summary().estimate().tail() == tail)
          .max(Comparator.comparingLong(detail -> detail.summary().seq()));
    } catch (InvalidStateStoreException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<GroupSummary> groups() {
    return wholes().flatMap(task -> task.groups().stream()).toList();
  }

  @Override
  public GroupLog.Past pastOf(String group) {
    return wholes()
        .flatMap(task -> task.pastOf(group).stream())
        .findAny()
        .orElse(GroupLog.Past.NONE);
  }

  private Stream<TaskWholes> wholes() {
    Running now = running;
    return now == null ? Stream.empty() : now.instance().wholes.stream();
  }

  @Override
  public boolean isSpokenFor(String series) {
    Running now = running;
    return now != null && now.instance.job.plan().speaksFor(series);
  }

  @Override
  public List<URI> peers() {
    Running now = running;
    if (now == null || !now.streams().state().isRunningOrRebalancing()) {
      return List.of();
    }
    return now.streams().metadataForAllStreamsClients().stream()
        .filter(peer -> peer.port() > 0)
        .map(
            peer ->
                (peer.host().contains(":") ? "[" + peer.host() + "]" : peer.host())
                    + ":"
                    + peer.port())
        .filter(address -> !address.equals(now.advertised()))
        .distinct()
        .map(address -> URI.create("http://" + address))
        .toList();
  }

  @Override
  public Health health() {
    Running now = running;
    if (failure.isDone()) {
      return Health.FAILED;
    }
    if (now == null) {
      return Health.STARTING;
    }
    if (now.watchdog().heldUp()) {
      return Health.WAITING;
    }
    return switch (now.streams().state()) {
      // Kafka says RUNNING while a replacement for a failed thread is still without its tasks.
      case RUNNING ->
          now.streams().metadataForLocalThreads().stream()
                      .map(ThreadMetadata::threadState)
                      .distinct()
                      .toList()
                      .equals(List.of("RUNNING"))
                  && tasks().allMatch(task -> task.current)
              ? Health.READY
              : Health.RESTORING;
      case CREATED -> Health.STARTING;
      case REBALANCING -> Health.RESTORING;
      case PENDING_SHUTDOWN, NOT_RUNNING -> Health.WAITING;
      case PENDING_ERROR, ERROR -> Health.FAILED;
    };
  }

  /** Commits, and leaves the group so that another instance takes over at once. */
  @Override
  public void close() {
    Running now = running;
    if (now != null) {
      checkpointAll(now);
      now.instance().stopping = true;
      now.timer().shutdownNow();
      now.meters().close();
      Duration patience = now.instance().brokerAnswers ? CLOSE_PATIENCE : Duration.ofSeconds(2);
      now.streams()
          .close(
              CloseOptions.timeout(patience)
                  .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
      now.admin().close(Duration.ZERO);
    }
  }

  /**
   * Gives the tasks a little time to empty their journals. The next start then has nothing to
   * replay, and new settings apply to new values only. What is left over is replayed as after a
   * crash.
   */
  private void checkpointAll(Running now) {
    now.instance().preparingStop = true;
    long until = System.nanoTime() + CHECKPOINT_PATIENCE.toNanos();
    while (!tasks().allMatch(task -> task.checkpointed)
        && now.streams().state().isRunningOrRebalancing()
        && !now.watchdog().heldUp()
        && !Thread.currentThread().isInterrupted()
        && System.nanoTime() - until < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
    }
  }

  private Stream<TaskView> tasks() {
    Running now = running;
    return now == null ? Stream.empty() : now.instance().tasks.stream();
  }
}
