package dev.tailwatch.stage;

import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.state.Stored;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Cuts the contributions of one whole's members into ticks, by their own times. Which tick a value
 * falls in depends on the members' values alone, and not on the order in which the members are
 * heard, as long as it arrives before its tick is cut. When that is, a replay decides by reading
 * all its input first, and the service by {@link Patience}.
 */
final class Lineup {
  /** The step is reviewed after the ticks 1, 2, 4 and so on, and after every so many. */
  private static final int REVIEW_TICKS = 64;

  /** A member leaves after so many of its own paces or of ticks without a value, at least a day. */
  private static final int PACES_TO_LEAVE = 100;

  /** If most members have been late so many times in a row, it is the lineup that ran ahead. */
  private static final int LATE_RUN = 8;

  private final Timing timing;
  private final WholeKind kind;
  final @Stored(1) LineupPages pages;
  final @Stored(2) Roster roster;

  /** 0 until some member has had two values. */
  private @Stored(3) long stepMicros;

  /** The ticks before this time are over. */
  private @Stored(4) long cutMicros = Long.MIN_VALUE;

  private @Stored(5) long ticks;

  /** The interval of a tick, which lacks its end. */
  record Interval(long startMicros, long endMicros) {}

  Lineup(Timing timing, WholeKind kind, LineupPages pages) {
    this.kind = kind;
    this.timing = timing;
    this.pages = pages;
    this.roster = new Roster(pages);
    fitSettings();
  }

  /** Takes a member's next contributions, and returns how many came too late for their ticks. */
  int add(Member member, List<Contribution> some) {
    int late = 0;
    for (Contribution next : some) {
      boolean isLate = isLate(next);
      // A book puts an older price in its place, so that is no sign of a clock that was set back.
      member.add(next, kind != WholeKind.BOOK);
      member.lateRun = isLate ? member.lateRun + 1 : 0;
      // One that joins late is not waited for until it has caught up.
      member.absent = isLate ? member.absent || member.slot() < 0 : !next.isData();
      late += isLate && next.isData() ? 1 : 0;
      if (member.lateRun == LATE_RUN && mostAreLate()) {
        setBack();
      }
    }
    member.setAsideBefore(cutMicros);
    return late;
  }

  boolean isLate(Contribution next) {
    return next.timeMicros() < cutMicros;
  }

  private boolean mostAreLate() {
    List<Member> all = roster.known();
    return 2 * all.stream().filter(member -> member.lateRun >= LATE_RUN).count() > all.size();
  }

  private void setBack() {
    roster.known().forEach(member -> member.setAsideBefore(cutMicros));
    cutMicros = Long.MIN_VALUE;
    for (Member member : roster.known()) {
      member.absent = member.lateRun == 0;
      member.lateRun = 0;
      member.unsaved = true;
    }
  }

  boolean hasBegun() {
    return ticks > 0;
  }

  /** The earliest time that is held; {@link Member#NEVER} if nothing is. */
  long dueMicros() {
    long due = Member.NEVER;
    for (Member member : roster.known()) {
      due = Math.min(due, member.dueMicros());
    }
    return due;
  }

  /** Whether the length of a tick is known, or can be told from what is held. */
  boolean hasStep() {
    return step() > 0;
  }

  /** At first it is the gap of the member that is the first to have two values. */
  private long step() {
    long step = stepMicros;
    long earliest = Member.NEVER;
    for (int i = 0; stepMicros == 0 && i < roster.known().size(); i++) {
      Member member = roster.known().get(i);
      if (member.secondMicros() != Member.NEVER && member.secondMicros() <= earliest) {
        long own = TickLengths.of(member.secondMicros() - member.dueMicros());
        step = member.secondMicros() < earliest ? own : Math.min(step, own);
        earliest = member.secondMicros();
      }
    }
    return step;
  }

  /** The interval of the next tick, given {@link #dueMicros}. */
  Interval next(long dueMicros) {
    long step = Math.max(1, step());
    long start = Math.floorDiv(Math.max(dueMicros, cutMicros), step) * step;
    return new Interval(start, start + step);
  }

  /** Ends a tick, and hands it over. */
  void cut(Interval interval, Consumer<Tick> whole) {
    stepMicros = interval.endMicros - interval.startMicros;
    cutMicros = interval.endMicros;
    List<Integer> left = dismissSilent(interval);
    List<Member> newcomers = new ArrayList<>(0);
    long newest = interval.startMicros;
    for (Member member : roster.known()) {
      member.takeBetween(interval.startMicros, interval.endMicros);
      if (!member.now().isEmpty()) {
        long time = member.now().get(member.now().size() - 1).timeMicros();
        newest = time < interval.endMicros ? Math.max(newest, time) : newest;
        if (member.slot() < 0) {
          newcomers.add(member);
        }
      }
    }
    if (!newcomers.isEmpty()) {
      roster.seat(newcomers, timing.maxMembers());
      newcomers.removeIf(member -> member.slot() >= 0);
    }
    whole.accept(new Tick(newest, stepMicros, roster.seated(), left, newcomers.size()));
    roster.known().forEach(Member::endTick);
    newcomers.forEach(roster::dismiss);
    ticks++;
    if (timing.every() == null && (ticks % REVIEW_TICKS == 0 || Long.bitCount(ticks) == 1)) {
      reviewStep();
    }
  }

  /** Returns the slots of those that leave. A gap in which all were silent dismisses nobody. */
  private List<Integer> dismissSilent(Interval interval) {
    List<Member> seated = roster.seated();
    long latest = Long.MIN_VALUE;
    long oldest = Member.NEVER;
    for (Member member : seated) {
      latest = Math.max(latest, Math.min(member.lastMicros(), interval.startMicros));
      oldest = Math.min(oldest, member.lastMicros());
    }
    List<Integer> left = new ArrayList<>(0);
    if (!seated.isEmpty() && latest - oldest > TickLengths.DAY) {
      for (Member member : List.copyOf(seated)) {
        long pace = Math.max(member.paceMicros(), stepMicros);
        if (latest - member.lastMicros() > Math.max(TickLengths.DAY, PACES_TO_LEAVE * pace)) {
          left.add(member.slot());
          roster.dismiss(member);
        }
      }
    }
    return left;
  }

  private void reviewStep() {
    long[] paces =
        roster.seated().stream().mapToLong(Member::paceMicros).filter(it -> it > 0).toArray();
    if (paces.length > 0) {
      Arrays.sort(paces);
      stepMicros = TickLengths.after(stepMicros, paces[paces.length / 2]);
    }
  }

  @Stored.AfterLoad
  void fitSettings() {
    Duration every = timing.every();
    stepMicros = every == null ? stepMicros : Micros.of(every);
  }
}
