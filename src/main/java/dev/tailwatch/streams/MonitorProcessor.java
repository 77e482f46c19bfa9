package dev.tailwatch.streams;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.ingest.record.RecordDecoder;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.streams.order.Marks;
import dev.tailwatch.streams.order.Merge;
import dev.tailwatch.streams.record.Output;
import dev.tailwatch.streams.record.Rekeyed;
import dev.tailwatch.streams.store.CommitHooks;
import dev.tailwatch.streams.store.StorePages;
import dev.tailwatch.streams.whole.ByWhole;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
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

  private final String byWhole;
  private @Nullable Running running;
  private boolean armed;
  private long reportedHeld;

  /**
   * Made anew by each {@link #init}: Kafka reuses a processor after it has discarded its state.
   *
   * @param merge null if no input is re-keyed
   * @param stage null if there are no groups, aggregates or books
   */
  private record Running(
      Inbox inbox,
      @Nullable Merge merge,
      Timers timers,
      @Nullable TaskStage stage,
      Batching batching,
      KeyValueStore<Long, Long> hookStore,
      long token) {
    boolean hasChanges() {
      return inbox.hasChanges()
          || (merge != null && merge.hasChanges())
          || (stage != null && stage.wholes.hasChanges());
    }
  }

  private record Source(String topic, int partition, long offset) implements RecordMetadata {}

  MonitorProcessor(Instance instance) {
    super(instance);
    byWhole = Topics.byWhole(instance.job);
  }

  @Override
  public void init(ProcessorContext<byte[], Output> context) {
    super.init(context);
    Merge merge =
        instance.inputs.anyRepartitioned()
            ? new Merge(context.getStateStore(Merge.STORE), this::released)
            : null;
    Publisher out = new Publisher(instance, context);
    Inbox inbox =
        new Inbox(instance, context.getStateStore(StorePages.STORE), out::of, out::toWhole);
    Timers timers =
        new Timers(
            instance,
            inbox,
            millis -> merge != null && merge.isBehind(millis),
            context.currentSystemTimeMs());
    TaskStage stage =
        instance.hasStage ? new TaskStage(instance, context, inbox, timers, merge, out) : null;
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
              if (stage != null) {
                stage.wholes.save();
              }
              // The context's clock stands still during a commit.
              batching.committing(System.currentTimeMillis());
            });
    armed = false;
    running =
        new Running(
            inbox, merge, timers, stage, batching, context.getStateStore(CommitHooks.STORE), token);
    instance.tasks.add(inbox.series().view());
    schedule(running);
  }

  private void schedule(Running task) {
    Inbox inbox = task.inbox();
    Batching batching = task.batching();
    Merge merge = task.merge();
    TaskStage stage = task.stage();
    every(
        TICK,
        now -> {
          TimeBudget budget = shareOf(instance.preparingStop ? TICK : TICK.dividedBy(2));
          if (instance.preparingStop || !(instance.inBacklog && batching.isOn())) {
            inbox.series().trimJournal(budget);
          }
          task.timers().tick(now, budget);
        });
    every(
        Batching.TICK,
        now -> {
          if (batching.isOverAt(now) && !inbox.isCaughtUp()) {
            inbox.catchUp(shareOf(CATCH_UP_TIME));
            if (stage != null) {
              stage.noteProgress();
            }
          }
        });
    if (merge != null) {
      every(MERGE_TICK, now -> tick(merge, now));
    }
    if (stage != null) {
      every(Marks.PERIOD, stage::survey);
      every(TaskStage.TICK, now -> stage.advance(now, shareOf(RELEASE_TIME)));
    }
  }

  private void every(Duration period, Punctuator action) {
    context()
        .schedule(
            period,
            PunctuationType.WALL_CLOCK_TIME,
            now -> {
              action.punctuate(now);
              saveBeforeCommit();
            });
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
    TaskStage stage = task.stage();
    if (stage != null && topic().equals(byWhole)) {
      stage.take(ByWhole.read(record.key(), record.value()), record.timestamp());
    } else {
      input(record, task);
    }
    saveBeforeCommit();
  }

  private void input(Record<byte[], byte[]> record, Running task) {
    task.batching().read(context().currentSystemTimeMs(), task.inbox().isCaughtUp());
    Optional<RecordDecoder> decoder = decoder();
    if (decoder.isEmpty()) {
      rekeyed(record, task, requireNonNull(task.merge()));
      return;
    }
    task.timers().read(context().currentSystemTimeMs(), record.timestamp());
    decode(decoder.get(), record);
    if (task.stage() != null) {
      RecordMetadata source = context().recordMetadata().orElseThrow();
      task.stage().read(source.topic(), source.offset());
    }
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
    if (!armed && task.hasChanges()) {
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
      if (running.stage() != null) {
        running.stage().close();
      }
      running = null;
      reportHeld(0);
    }
    super.close();
  }
}
