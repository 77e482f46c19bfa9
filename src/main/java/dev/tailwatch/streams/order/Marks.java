package dev.tailwatch.streams.order;

import dev.tailwatch.streams.record.Rekeyed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;

/** Tells how far one task has read its input partitions. Nothing of it is stored. */
public final class Marks {
  /** A live value waits for a survey and then for a mark, so up to twice this. */
  public static final Duration PERIOD = Duration.ofMillis(250);

  /**
   * A backlog counts as read up to the lowest timestamp among the last one or two blocks of so many
   * records. So a clock that is ahead does not move it, and one that is behind only delays.
   */
  static final int BLOCK = 1024;

  /**
   * A task that is given no record in so many periods (30 s) has none to come, whatever the offsets
   * say: they can end in aborted records, and a partition can be without a leader.
   */
  static final int IDLE_PERIODS = 120;

  private final int partition;
  private final Predicate<String> reads;
  private final Map<String, Progress> byTopic = new HashMap<>();

  private static final class Progress {
    long next;
    long records;
    long lowest = Long.MAX_VALUE;
    long lowestBefore;
    int idlePeriods;
    long caughtUpMillis;
    long goalOffset;
    long goalMillis;
  }

  /** For the task of a partition, which reads the topics that pass the test. */
  public Marks(int partition, Predicate<String> reads) {
    this.partition = partition;
    this.reads = reads;
  }

  /** Notes a record, once its observations have been sent on. */
  public void read(String topic, long offset, long timestampMillis) {
    Progress progress = byTopic.computeIfAbsent(topic, unused -> new Progress());
    progress.next = offset + 1;
    progress.idlePeriods = 0;
    progress.lowest = Math.min(progress.lowest, timestampMillis);
    if (++progress.records % BLOCK == 0) {
      progress.lowestBefore = progress.lowest;
      progress.lowest = Long.MAX_VALUE;
    }
  }

  /** The marks that are due; to be called once a {@link #PERIOD}. */
  public List<Rekeyed.Mark> tick(Survey survey) {
    survey
        .partitions()
        .forEach(
            (topic, count) -> {
              if (partition < count && reads.test(topic)) {
                byTopic.computeIfAbsent(topic, unused -> new Progress());
              }
            });
    // While another topic of the task has a backlog, this one may merely be waiting its turn.
    boolean nothingComes =
        byTopic.entrySet().stream()
            .allMatch(
                topic ->
                    topic.getValue().idlePeriods >= IDLE_PERIODS
                        || isAtEnd(topic.getKey(), topic.getValue(), survey));
    List<Rekeyed.Mark> marks = new ArrayList<>();
    byTopic.forEach(
        (topic, progress) -> {
          progress.idlePeriods = Math.min(IDLE_PERIODS, progress.idlePeriods + 1);
          int count = survey.partitions().getOrDefault(topic, 0);
          if (partition < count) {
            marks.add(mark(topic, count, progress, survey, nothingComes));
          }
        });
    return marks;
  }

  private Rekeyed.Mark mark(
      String topic, int count, Progress progress, Survey survey, boolean nothingComes) {
    Long end = survey.ends().get(new TopicPartition(topic, partition));
    if (nothingComes || isAtEnd(topic, progress, survey)) {
      progress.caughtUpMillis = survey.atMillis();
      // What comes next may be history, with timestamps before those seen so far.
      progress.records = 0;
      progress.lowest = Long.MAX_VALUE;
      progress.lowestBefore = 0;
    } else if (end != null && position(topic, progress, survey) >= progress.goalOffset) {
      // A busy partition is never at its end, but it passes each earlier one.
      progress.caughtUpMillis = Math.max(progress.caughtUpMillis, progress.goalMillis);
      progress.goalOffset = end;
      progress.goalMillis = survey.atMillis();
    }
    return new Rekeyed.Mark(
        topic,
        partition,
        count,
        Math.min(progress.lowestBefore, progress.lowest),
        progress.caughtUpMillis);
  }

  private boolean isAtEnd(String topic, Progress progress, Survey survey) {
    return position(topic, progress, survey)
        >= survey.ends().getOrDefault(new TopicPartition(topic, partition), Long.MAX_VALUE);
  }

  private long position(String topic, Progress progress, Survey survey) {
    return Math.max(
        progress.next, survey.begins().getOrDefault(new TopicPartition(topic, partition), 0L));
  }
}
