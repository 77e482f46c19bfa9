package dev.tailwatch.model;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the page shows of a group's past, in bounded memory. It is not stored. One thread may write
 * while others read.
 */
public final class GroupLog {
  /** More than a plot has pixels, and a day of ticks at one a minute. */
  private static final int MOST_POINTS = 2000;

  private final boolean keepsAll;
  private final int mostRecords;
  private final Deque<Incident> incidents = new ArrayDeque<>();
  private long[] timesMicros = new long[16];
  private float[] scores = new float[16];
  private int size;

  /** Each point is the highest of so many ticks. */
  private long stride = 1;

  private long ticksInLastPoint = 1;

  /**
   * A copy of the log, oldest first.
   *
   * @param timeUs the times of the scores, in microseconds
   * @param incidents the records, both firing and resolved
   */
  public record Past(List<Long> timeUs, List<Float> score, List<Incident> incidents) {
    public static final Past NONE = new Past(List.of(), List.of(), List.of());
  }

  private GroupLog(boolean keepsAll, int mostRecords) {
    this.keepsAll = keepsAll;
    this.mostRecords = mostRecords;
  }

  /** For the service: it forgets the oldest ticks. */
  public static GroupLog ofRecentTicks() {
    return new GroupLog(false, 50);
  }

  /** For a replay: it grows coarser instead, and keeps the peaks. */
  public static GroupLog ofAllTicks() {
    return new GroupLog(true, 2000);
  }

  public synchronized void add(Incident record) {
    incidents.add(record);
    if (incidents.size() > mostRecords) {
      incidents.remove();
    }
  }

  public synchronized void add(GroupSummary tick) {
    Double score = tick.score();
    if (score == null || !Float.isFinite(score.floatValue())) {
      return;
    }
    if (size == MOST_POINTS && ticksInLastPoint == stride) {
      makeRoom();
    }
    boolean begins = ticksInLastPoint == stride;
    if (begins) {
      if (size == scores.length) {
        timesMicros = Arrays.copyOf(timesMicros, Math.min(MOST_POINTS, 2 * size));
        scores = Arrays.copyOf(scores, timesMicros.length);
      }
      size++;
    }
    ticksInLastPoint = begins ? 1 : ticksInLastPoint + 1;
    if (begins || score > scores[size - 1]) {
      timesMicros[size - 1] = Micros.of(tick.time());
      scores[size - 1] = score.floatValue();
    }
  }

  private void makeRoom() {
    int kept = keepsAll ? size / 2 : size - size / 10;
    for (int i = 0; i < kept; i++) {
      int from = keepsAll ? 2 * i + (scores[2 * i + 1] > scores[2 * i] ? 1 : 0) : size - kept + i;
      timesMicros[i] = timesMicros[from];
      scores[i] = scores[from];
    }
    size = kept;
    stride *= keepsAll ? 2 : 1;
    ticksInLastPoint = stride;
  }

  public synchronized Past past() {
    return new Past(
        Arrays.stream(timesMicros, 0, size).boxed().toList(),
        IntStream.range(0, size).mapToObj(i -> scores[i]).toList(),
        List.copyOf(incidents));
  }
}
