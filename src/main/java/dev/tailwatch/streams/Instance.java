package dev.tailwatch.streams;

import dev.tailwatch.ingest.record.RecordDecoder;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.streams.order.Survey;
import dev.tailwatch.streams.store.CommitHooks;
import dev.tailwatch.streams.whole.TaskWholes;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What the tasks of one running instance have in common. Any thread may use it. */
final class Instance {
  final Job job;
  final Inputs inputs;
  final Counters counters;
  final SkipWarnings skipWarnings = new SkipWarnings();
  final Set<TaskView> tasks = ConcurrentHashMap.newKeySet();
  final Set<RecordDecoder> decoders = ConcurrentHashMap.newKeySet();
  final Set<TaskWholes> wholes = ConcurrentHashMap.newKeySet();
  final AtomicInteger series = new AtomicInteger();
  final AtomicInteger setAside = new AtomicInteger();

  /** Observations that wait for other partitions. */
  final AtomicLong held = new AtomicLong();

  final CommitHooks hooks = new CommitHooks();

  /** The largest record that the rejected topic takes. */
  final int rejectedBytes;

  /** How many tasks have monitors, on all instances. */
  final int taskCount;

  /** Whether there are groups, aggregates or books, or have been, so that some may be stored. */
  final boolean hasStage;

  /** Whether there are groups, or may have been, whose incidents are still to end. */
  final boolean hasIncidents;

  /** Null if no input can scatter a series, and there are no wholes. */
  volatile @Nullable Survey survey;

  /** Whether the unread input will last for a second or more yet. */
  volatile boolean inBacklog;

  /** Asks the tasks to empty their journals, since the instance is about to stop. */
  volatile boolean preparingStop;

  volatile boolean stopping;
  volatile boolean brokerAnswers = true;

  Instance(Job job, MeterRegistry registry, Topics.Found topics) {
    this.job = job;
    this.inputs = new Inputs(job);
    Gauge.builder("tailwatch.held.observations", held::get)
        .description("Values that wait until the other partitions of their topic are read as far")
        .register(registry);
    Gauge.builder("tailwatch.set.aside.series", setAside::get)
        .description(
            "Series that are not watched, since their state is damaged or their monitor failed")
        .register(registry);
    this.counters = new Counters(registry);
    this.rejectedBytes = topics.rejectedBytes();
    this.taskCount = topics.tasks();
    this.hasStage = topics.hadWholes() || !job.plan().isEmpty();
    this.hasIncidents =
        job.plan().has(WholeKind.GROUP) || (topics.hadWholes() && topics.hadIncidents());
  }
}
