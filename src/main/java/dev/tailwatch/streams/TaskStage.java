package dev.tailwatch.streams;

import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.streams.order.Marks;
import dev.tailwatch.streams.order.Merge;
import dev.tailwatch.streams.order.Survey;
import dev.tailwatch.streams.record.Output;
import dev.tailwatch.streams.record.Rekeyed;
import dev.tailwatch.streams.whole.ByWhole;
import dev.tailwatch.streams.whole.Hearing;
import dev.tailwatch.streams.whole.TaskWholes;
import dev.tailwatch.streams.whole.WholeStore;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One task's part in the second stage. It tells all tasks how far its series have come, and gives
 * its own wholes their ticks as far as all have come. A whole lives in the task that has the series
 * it makes, so those values need no further topic.
 */
final class TaskStage implements Whole.Results {
  private static final Logger LOG = LoggerFactory.getLogger(TaskStage.class);

  /** How often {@link #advance} must be called. */
  static final Duration TICK = Duration.ofMillis(100);

  /** Every task sends every task a mark, so they go no more often than this. */
  private static final long MARK_MILLIS = 500;

  private static final long SWEEP_MILLIS = 60_000;

  private static final Set<WholeKind> MAKERS = Set.of(WholeKind.AGGREGATE, WholeKind.BOOK);
  private static final Set<WholeKind> GROUPS = Set.of(WholeKind.GROUP);

  private final Instance instance;
  private final int task;
  private final Inbox inbox;
  private final Timers timers;
  private final @Nullable Merge merge;
  private final Publisher out;
  private final Marks direct;
  private final Hearing hearing;
  final TaskWholes wholes;

  /** All that the task's inputs held at this time has reached its inbox. */
  private long readMillis;

  /** The same for its monitors. */
  private long doneMillis;

  // Every tick that was due when so much had been heard has been cut.
  private long madeMillis;
  private long judgedMillis;

  private long nowMillis;
  private long markedMillis;
  private long sweptMillis;
  private int reportedSetAside;

  TaskStage(
      Instance instance,
      ProcessorContext<byte[], Output> context,
      Inbox inbox,
      Timers timers,
      @Nullable Merge merge,
      Publisher out) {
    this.instance = instance;
    this.task = context.taskId().partition();
    this.inbox = inbox;
    this.timers = timers;
    this.merge = merge;
    this.out = out;
    direct = new Marks(task, instance.inputs.named(Inputs.Route.DIRECT)::contains);
    hearing = new Hearing(instance.taskCount);
    WholeStore store = new WholeStore(context.getStateStore(WholeStore.STORE));
    wholes = new TaskWholes(instance.job.plan(), store, this, out.nowMillis());
    instance.wholes.add(wholes);
  }

  /** Notes a record of an input that this task reads itself. */
  void read(String topic, long offset) {
    direct.read(topic, offset, 0);
  }

  void take(ByWhole record, long sentMillis) {
    if (record instanceof ByWhole.Parcel parcel) {
      instance.counters.lateForTick.increment(wholes.add(parcel, sentMillis));
    } else if (record instanceof ByWhole.Mark mark) {
      hearing.hear(mark);
    }
  }

  /** Works out how far the inputs have been read; to be called once a {@link Marks#PERIOD}. */
  void survey(long now) {
    Survey survey = instance.survey;
    if (survey == null || !instance.brokerAnswers || instance.job.plan().isEmpty()) {
      return;
    }
    readMillis = survey.atMillis();
    for (Rekeyed.Mark mark : direct.tick(survey)) {
      readMillis = Math.min(readMillis, mark.caughtUpMillis());
    }
    if (merge != null) {
      List<String> topics =
          survey.partitions().keySet().stream()
              .filter(topic -> instance.inputs.isRepartitionedTo(topic, task))
              .toList();
      readMillis = Math.min(readMillis, merge.releasedMillis(topics));
    }
    noteProgress();
    if (now - markedMillis >= MARK_MILLIS) {
      markedMillis = now;
      out.toWhole(new ByWhole.Mark(task, now, doneMillis, madeMillis));
    }
  }

  /** Call when the monitors may have caught up, as at the end of a batch. */
  void noteProgress() {
    if (inbox.isCaughtUp()) {
      doneMillis = Math.max(doneMillis, readMillis);
    }
  }

  void advance(long now, TimeBudget budget) {
    nowMillis = now;
    long heard = hearing.heardMillis();
    if (now - sweptMillis >= SWEEP_MILLIS) {
      sweptMillis = now;
      Job job = instance.job;
      wholes.sweep(
          name -> job.state().resets(name, job.labels()),
          (name, arrivedMillis) -> {
            Duration limit = job.series().apply(name).expireAfter();
            return !limit.isZero() && heard - arrivedMillis > limit.toMillis();
          });
    }
    if (heard > madeMillis && wholes.advance(MAKERS, heard, now, budget::take)) {
      madeMillis = heard;
    }
    // The series that aggregates and books make may be in groups, which therefore wait for them.
    long forGroups =
        MAKERS.stream().anyMatch(instance.job.plan()::has) ? hearing.madeMillis() : heard;
    if (forGroups > judgedMillis && wholes.advance(GROUPS, forGroups, now, budget.rest()::take)) {
      judgedMillis = forGroups;
    }
    reportSetAside(wholes.setAside());
  }

  private void reportSetAside(int count) {
    instance.setAside.addAndGet(count - reportedSetAside);
    reportedSetAside = count;
  }

  @Override
  public void observation(Observation made) {
    SeriesEntry entry = inbox.series().admitted(made.series());
    if (entry.state != SeriesState.SET_ASIDE) {
      timers.released(entry, nowMillis);
      inbox.series().observe(entry, made.timeMicros(), made.value(), made.reading());
    }
  }

  @Override
  public void change(String series, Consumer<SeriesMonitor> change) {
    inbox.series().change(inbox.series().admitted(series), change);
  }

  @Override
  public void warning(String line) {
    LOG.warn("{}", line);
  }

  @Override
  public void incident(Incident incident) {
    out.incident(incident);
    wholes.show(incident);
  }

  @Override
  public void group(GroupSummary summary) {
    wholes.show(summary);
  }

  void close() {
    instance.wholes.remove(wholes);
    reportSetAside(0);
  }
}
