package dev.tailwatch.stage;

import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.Messages;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The members of one whole, each on a page of its own. A series is known from its first arrival,
 * but gets its slot at its first tick, so that slots do not depend on the order in which records
 * are read.
 */
final class Roster {
  private static final Comparator<Member> BY_SLOT = Comparator.comparingInt(Member::slot);

  private final LineupPages pages;
  private final Map<String, Member> byName = new HashMap<>();
  private final List<Member> known = new ArrayList<>();
  private final List<Member> seated = new ArrayList<>();
  private final BitSet ids = new BitSet();
  private final BitSet slots = new BitSet();
  private @Stored(1) long[] storedIds = {};

  Roster(LineupPages pages) {
    this.pages = pages;
  }

  @Nullable Member find(String series) {
    return byName.get(series);
  }

  Member add(String series) {
    return enlist(new Member(series, ids.nextClearBit(0), pages));
  }

  private Member enlist(Member member) {
    ids.set(member.id);
    byName.put(member.name(), member);
    known.add(member);
    return member;
  }

  Set<String> names() {
    return byName.keySet();
  }

  /** All, in no order. */
  List<Member> known() {
    return known;
  }

  /** Those that have a slot, in its order. */
  List<Member> seated() {
    return seated;
  }

  /** Gives slots in the order of the names, while there are fewer than {@code most}. */
  void seat(List<Member> newcomers, int most) {
    newcomers.sort(Comparator.comparing(Member::name));
    for (Member member : newcomers) {
      if (seated.size() < most) {
        member.enter(slots.nextClearBit(0));
        slots.set(member.slot());
        seated.add(member);
      }
    }
    seated.sort(BY_SLOT);
  }

  /** Frees a member's slot, and forgets it unless it holds values for later ticks. */
  void dismiss(Member member) {
    if (member.slot() >= 0) {
      slots.clear(member.slot());
      seated.remove(member);
    }
    member.leave();
    if (member.dueMicros() == Member.NEVER) {
      byName.remove(member.name());
      known.remove(member);
      ids.clear(member.id);
    }
  }

  @Stored.BeforeSave
  void saveMembers() {
    BitSet gone = BitSet.valueOf(storedIds);
    gone.andNot(ids);
    gone.stream().forEach(id -> pages.put(LineupPages.ofMember(id), null));
    storedIds = ids.toLongArray();
    for (Member member : known) {
      if (member.unsaved) {
        pages.put(LineupPages.ofMember(member.id), Messages.write(member));
        member.saved();
      }
    }
  }

  @Stored.AfterLoad
  void loadMembers() {
    for (int id : BitSet.valueOf(storedIds).stream().toArray()) {
      byte[] page = pages.get(LineupPages.ofMember(id));
      if (page == null) {
        throw new DamagedStateException("the page of a member is missing");
      }
      Member member = new Member("", id, pages);
      Messages.read(page, member);
      enlist(member);
      if (member.slot() >= 0) {
        slots.set(member.slot());
        seated.add(member);
      }
    }
    seated.sort(BY_SLOT);
  }
}
