package dev.tailwatch.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tailwatch.ingest.record.RecordDecoder;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.AlertOrigin;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.streams.order.Merge;
import dev.tailwatch.streams.record.Output;
import dev.tailwatch.streams.record.Rekeyed;
import dev.tailwatch.streams.store.CommitHooks;
import dev.tailwatch.streams.store.StorePages;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Hands each observation of a task to its series' monitor, and forwards what comes of it. */
final class MonitorProcessor extends DecodingProcessor<Record<byte[], byte[]>> {
  private static final Duration TICK = Duration.ofMillis(500);
  private static final Duration MERGE_TICK = Duration.ofMillis(100);

  /**
   * Held observations go in portions, between which the transaction can commit: a few with each
   * record, so that they go faster than they come, and at a tick for so long among all tasks.
   */
  private static final Duration RELEASE_TIME = Duration.ofMillis(400);

  private static final int RELEASE_PORTION = 4;

  /** The most that catching up adds to a transaction, which may last 10 s. */
  private static final Duration CATCH_UP_TIME = Duration.ofSeconds(3);

  private static final String SET_ASIDE = "the series is set aside, and the log says why";

  private @Nullable Running running;
  private boolean armed;
  private long reportedHeld;

  /**
   * Made anew by each {@link #init}: Kafka reuses a processor after it has discarded its state.
   *
   * @param merge null if no input is re-keyed
   */
  private record Running(
      Inbox inbox,
      @Nullable Merge merge,
      Timers timers,
      Batching batching,
      KeyValueStore<Long, Long> hookStore,
      long token) {}

  private record Source(String topic, int partition, long offset) implements RecordMetadata {}

  MonitorProcessor(Instance instance) {
    super(instance);
  }

  @Override
  public void init(ProcessorContext<byte[], Output> context) {
    super.init(context);
    Merge merge =
        instance.inputs.anyRepartitioned()
            ? new Merge(context.getStateStore(Merge.STORE), this::released)
            : null;
    Inbox inbox = new Inbox(instance, context.getStateStore(StorePages.STORE), Publisher::new);
    Timers timers =
        new Timers(
            instance,
            inbox,
            millis -> merge != null && merge.isBehind(millis),
            context.currentSystemTimeMs());
    Batching batching =
        new Batching(
            instance.job.kafka().commitInterval(),
            () -> instance.inBacklog && !instance.preparingStop);
    long token =
        instance.hooks.register(
            () -> {
              armed = false;
              inbox.series().saveChanges();
              if (merge != null) {
                merge.save();
              }
              // The context's clock stands still during a commit.
              batching.committing(System.currentTimeMillis());
            });
    armed = false;
    running =
        new Running(
            inbox, merge, timers, batching, context.getStateStore(CommitHooks.STORE), token);
    instance.tasks.add(inbox.series().view());
    context.schedule(
        TICK,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          TimeBudget budget = shareOf(instance.preparingStop ? TICK : TICK.dividedBy(2));
          if (instance.preparingStop || !(instance.inBacklog && batching.isOn())) {
            inbox.series().trimJournal(budget);
          }
          timers.tick(now, budget);
          saveBeforeCommit();
        });
    context.schedule(
        Batching.TICK,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          if (batching.isOverAt(now) && !inbox.isCaughtUp()) {
            inbox.catchUp(shareOf(CATCH_UP_TIME));
            saveBeforeCommit();
          }
        });
    if (merge != null) {
      context.schedule(MERGE_TICK, PunctuationType.WALL_CLOCK_TIME, now -> tick(merge, now));
    }
  }

  /** This task's part of a time that its thread has for all its tasks. */
  private TimeBudget shareOf(Duration time) {
    int threads = instance.job.kafka().threads();
    int tasksEach = Math.max(1, (instance.tasks.size() + threads - 1) / threads);
    return TimeBudget.ofNanos(time.toNanos() / tasksEach);
  }

  /** Takes an input or repartition record, as the value of one that bears the wall clock's time. */
  @Override
  public void process(Record<byte[], Record<byte[], byte[]>> restamped) {
    Record<byte[], byte[]> record = restamped.value();
    Running task = requireNonNull(running);
    task.batching().read(context().currentSystemTimeMs(), task.inbox().isCaughtUp());
    Optional<RecordDecoder> decoder = decoder();
    if (decoder.isPresent()) {
      task.timers().read(context().currentSystemTimeMs(), record.timestamp());
      decode(decoder.get(), record);
    } else {
      rekeyed(record, task, requireNonNull(task.merge()));
    }
    saveBeforeCommit();
  }

  private void rekeyed(Record<byte[], byte[]> record, Running task, Merge merge) {
    Rekeyed rekeyed = Rekeyed.read(record.key(), record.value());
    if (rekeyed instanceof Rekeyed.Mark mark) {
      merge.hear(mark);
      return;
    }
    begin(record);
    task.timers().read(context().currentSystemTimeMs(), record.timestamp());
    if (rekeyed instanceof Rekeyed.Plain plain) {
      Observation observation = plain.observation();
      observation(
          observation.series(),
          observation.timeMicros(),
          observation.value(),
          observation.reading());
    } else if (rekeyed instanceof Rekeyed.Scattered scattered) {
      Observation observation = scattered.observation();
      if (observation.reading().kind() == Reading.Kind.END
          || admit(observation.series(), observation.timeMicros(), observation.value()) != null) {
        merge.add(scattered);
      }
      merge.release(RELEASE_PORTION);
    }
  }

  private void tick(Merge merge, long now) {
    merge.tick(now, instance.brokerAnswers);
    long until = System.nanoTime() + RELEASE_TIME.toNanos() / Math.max(1, instance.tasks.size());
    boolean more = true;
    while (more && System.nanoTime() - until < 0) {
      more = merge.release(RELEASE_PORTION);
    }
    reportHeld(merge.size());
    saveBeforeCommit();
  }

  private void reportHeld(long held) {
    instance.held.addAndGet(held - reportedHeld);
    reportedHeld = held;
  }

  @Override
  public void observation(String name, long timeMicros, double value, Reading reading) {
    Running task = requireNonNull(running);
    if (endsNothing(name, reading)) {
      return;
    }
    if (task.batching().isOn() && task.timers().offer(name, timeMicros, value, reading)) {
      instance.counters.observations.increment();
      return;
    }
    SeriesEntry entry = admit(name, timeMicros, value);
    if (entry != null) {
      observe(entry, timeMicros, value, reading);
    }
  }

  private void released(Rekeyed.Scattered held) {
    Running task = requireNonNull(running);
    Observation value = held.observation();
    if (endsNothing(value.series(), value.reading())) {
      return;
    }
    SeriesEntry entry = task.inbox().series().admitted(value.series());
    if (entry.state == SeriesState.SET_ASIDE) {
      String detail = SET_ASIDE + refused(value.series(), value.timeMicros(), value.value());
      Source source = new Source(held.topic(), held.partition(), -1);
      reject(Counters.SERIES_SET_ASIDE, detail, source, held.key(), null);
      return;
    }
    task.timers().released(entry, context().currentSystemTimeMs());
    observe(entry, value.timeMicros(), value.value(), value.reading());
  }

  /** The end of a series that is not here must not begin one. */
  private boolean endsNothing(String name, Reading reading) {
    return reading.kind() == Reading.Kind.END
        && !requireNonNull(running).inbox().series().has(name);
  }

  /** The entry of a value's series; or null, and then the record at hand has been rejected. */
  private @Nullable SeriesEntry admit(String name, long timeMicros, double value) {
    Running task = requireNonNull(running);
    SeriesEntry entry = task.inbox().series().entry(name);
    if (entry == null) {
      reject(
          Counters.TOO_MANY_SERIES,
          "this instance already has "
              + instance.job.limits().series()
              + " series; raise limits.series or add an instance"
              + refused(name, timeMicros, value));
      return null;
    }
    if (entry.state == SeriesState.SET_ASIDE) {
      reject(Counters.SERIES_SET_ASIDE, SET_ASIDE + refused(name, timeMicros, value));
      return null;
    }
    task.timers().arrived(entry);
    return entry;
  }

  private static String refused(String name, long timeMicros, double value) {
    return ". Refused: " + value + " at " + Micros.toInstant(timeMicros) + " for " + name;
  }

  private void observe(SeriesEntry entry, long timeMicros, double value, Reading reading) {
    instance.counters.observations.increment();
    Running task = requireNonNull(running);
    if (task.batching().isOn()) {
      task.inbox().defer(entry, timeMicros, value, reading);
    } else {
      task.inbox().series().observe(entry, timeMicros, value, reading);
    }
  }

  /** Comes last in each call, because with the cache off the hook runs at once. */
  private void saveBeforeCommit() {
    Running task = requireNonNull(running);
    Merge merge = task.merge();
    if (!armed && (task.inbox().hasChanges() || (merge != null && merge.hasChanges()))) {
      armed = true;
      task.hookStore().put(task.token(), task.token());
    }
  }

  @Override
  public void close() {
    if (running != null) {
      instance.hooks.unregister(running.token());
      instance.tasks.remove(running.inbox().series().view());
      running.inbox().series().close();
      running = null;
      reportHeld(0);
    }
    super.close();
  }

  private final class Publisher implements SeriesMonitor.Listener {
    private final SeriesEntry entry;

    Publisher(SeriesEntry entry) {
      this.entry = entry;
    }

    @Override
    public void estimate(Estimate estimate) {
      entry.behindSinceMillis = 0;
      send(
          instance.job.topics().estimates(),
          entry.name.getBytes(UTF_8),
          RecordJson.write(estimate));
      instance.counters.estimates.increment();
    }

    @Override
    public void alert(Alert alert) {
      byte[] json = RecordJson.write(alert.withLabels(instance.job.labels().of(entry.name)));
      Record<byte[], Output> record =
          outgoing(instance.job.topics().alerts(), entry.name.getBytes(UTF_8), json);
      record
          .headers()
          .add(AlertOrigin.HEADER, instance.job.kafka().applicationId().getBytes(UTF_8));
      context().forward(record);
      instance.counters.alerts(alert.kind(), alert.state()).increment();
    }

    @Override
    public void skipped(Skip reason) {
      instance.counters.skipped(reason.toString()).increment();
    }

    @Override
    public void firstSkipped(Skip reason) {
      instance.skipWarnings.warn(entry.name, reason, context().currentSystemTimeMs());
    }

    @Override
    public void late() {
      instance.counters.late.increment();
    }
  }
}
