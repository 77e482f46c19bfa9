package dev.tailwatch.group;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.stage.LinedUp;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.stage.WholeId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One group, driven as the second stage drives it, with what it reported. */
final class GroupRun implements Whole.Results, PageStore {
  private static final WholeId ID = new WholeId(WholeKind.GROUP, "{host=a}");

  final List<Incident> incidents = new ArrayList<>();
  final List<GroupSummary> summaries = new ArrayList<>();
  final Map<Integer, byte[]> pages = new HashMap<>();
  private final GroupSettings settings;
  LinedUp group;

  GroupRun(GroupSettings settings) {
    this.settings = settings;
    group = new LinedUp(ID, settings, this, this, 0);
  }

  static GroupRun of(List<Said> members) {
    return new GroupRun(GroupSettings.DEFAULTS).feed(members, tick -> false);
  }

  /**
   * Hands over one contribution of each member at a time, and cuts the ticks that are complete.
   *
   * @param restartsAfter after which ticks the group is saved and loaded anew
   */
  GroupRun feed(List<Said> members, IntPredicate restartsAfter) {
    List<ByteBuffer> unread = members.stream().map(member -> member.bytes().duplicate()).toList();
    long complete = 0;
    while (complete != Long.MAX_VALUE) {
      complete = Long.MAX_VALUE;
      for (int i = 0; i < members.size(); i++) {
        if (unread.get(i).hasRemaining()) {
          Contribution next = Contribution.read(unread.get(i));
          group.add(members.get(i).name(), List.of(next), 0);
          complete = Math.min(complete, next.timeMicros());
        }
      }
      while (group.dueMicros() < complete) {
        group.cut();
        if (restartsAfter.test(summaries.size())) {
          group.save();
          group = new LinedUp(ID, settings, this, this, 0);
          group.load();
        }
      }
    }
    return this;
  }

  /** The records that would have woken somebody. */
  List<Incident> fired() {
    return incidents.stream().filter(it -> it.state() == Alert.State.FIRING).toList();
  }

  /** The tick of a record, in a run that began at {@link Said#START_SECONDS}. */
  static int tickOf(Incident incident, long stepSeconds) {
    return (int) ((incident.time().getEpochSecond() - Said.START_SECONDS) / stepSeconds);
  }

  @Override
  public void observation(Observation observation) {
    throw new AssertionError("a group makes no series");
  }

  @Override
  public void change(String series, Consumer<SeriesMonitor> change) {
    throw new AssertionError("a group makes no series");
  }

  @Override
  public void warning(String line) {
    System.err.println(line);
  }

  @Override
  public void incident(Incident incident) {
    incidents.add(incident);
  }

  @Override
  public void group(GroupSummary summary) {
    summaries.add(summary);
  }

  @Override
  public byte @Nullable [] get(int page) {
    return pages.get(page);
  }

  @Override
  public void put(int page, byte @Nullable [] bytes) {
    pages.compute(page, (number, old) -> bytes);
  }
}
