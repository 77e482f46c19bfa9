package dev.tailwatch.stage;

import dev.tailwatch.model.Contribution;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.monitor.state.Messages;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.monitor.state.SeriesPages;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One whole with its members: takes their contributions, gives it its ticks, and stores both. */
public final class LinedUp {
  private static final byte VERSION = 1;

  private final WholeId id;
  private final Timing timing;
  private final PageStore store;
  private final Whole whole;
  private final Consumer<Tick> ticks;
  private final SeriesPages wholePages = new SeriesPages();
  private final @Stored(1) Lineup lineup;
  private final Patience patience;
  private transient boolean ticked;
  private transient boolean hasRefused;

  /** The root of the whole's own pages. */
  private record Root(@Stored(1) byte[] whole) {}

  /** A new one. {@code nowMillis} matters only to {@link #advance}. */
  public LinedUp(WholeId id, Rule rule, PageStore store, Whole.Results out, long nowMillis) {
    this.id = id;
    this.timing = rule.timing();
    this.store = store;
    this.whole = rule.start(id.name(), out);
    this.lineup = new Lineup(timing, id.kind(), new LineupPages(store));
    this.patience = new Patience(lineup, rule, nowMillis);
    this.ticks =
        tick -> {
          ticked = true;
          hasRefused |= tick.refused() > 0;
          whole.tick(tick);
        };
  }

  public Whole whole() {
    return whole;
  }

  /** Whether it has had to refuse a series. */
  public boolean isOverfull() {
    return hasRefused;
  }

  /** The cause of that and its remedies, as a sentence without its full stop. */
  public String overfull() {
    return id
        + " has more than "
        + timing.maxMembers()
        + " series; split it by a further label, narrow its match, or raise its max_members";
  }

  /** Takes a member's next contributions, and returns how many came too late for their ticks. */
  public int add(String series, List<Contribution> some, long nowMillis) {
    Member member = lineup.roster.find(series);
    if (member == null) {
      patience.joined(some.get(0).timeMicros(), nowMillis);
      member = lineup.roster.add(series);
    }
    List<Contribution> rest = new ArrayList<>(some.size());
    for (Contribution next : some) {
      if (next.isData() && lineup.isLate(next) && whole.amend(series, next)) {
        member.amended(next.timeMicros());
        ticked = true;
      } else {
        rest.add(next);
      }
    }
    return some.size() - rest.size() + lineup.add(member, rest);
  }

  /** Whether some contribution waits for its tick. */
  public boolean isHolding() {
    return lineup.dueMicros() != Member.NEVER;
  }

  /**
   * Cuts the ticks that are complete, or that have waited long enough.
   *
   * @param heardMillis all that the inputs held at this time of the wall clock has been added
   * @param mayGoOn is asked before each tick
   * @return false if {@code mayGoOn} stopped it
   */
  public boolean advance(long heardMillis, long nowMillis, BooleanSupplier mayGoOn) {
    patience.look(heardMillis, nowMillis);
    for (long due = lineup.dueMicros(); due != Member.NEVER; due = lineup.dueMicros()) {
      Lineup.Interval next = lineup.next(due);
      if (!patience.allows(next, due, heardMillis, nowMillis)) {
        break;
      }
      if (!mayGoOn.getAsBoolean()) {
        return false;
      }
      lineup.cut(next, ticks);
    }
    ticked |= whole.settle();
    return true;
  }

  /** The time from which its next tick takes values; {@link Long#MAX_VALUE} if none is held. */
  public long dueMicros() {
    return lineup.dueMicros();
  }

  /** Cuts the next tick, because no more contributions are coming. Something must be held. */
  public void cut() {
    lineup.cut(lineup.next(lineup.dueMicros()), ticks);
  }

  /** Whether it has had a tick, or has changed otherwise, since it was last saved. */
  public boolean hasTicked() {
    return ticked;
  }

  /** Writes what has changed. */
  public void save() {
    byte[] message = Messages.write(this);
    byte[] page = new byte[1 + message.length];
    page[0] = VERSION;
    System.arraycopy(message, 0, page, 1, message.length);
    store.put(LineupPages.ROOT, page);
    lineup.pages.deleteTaken();
    if (ticked) {
      SeriesPages.Writer pages = wholePages.writer(store);
      pages.finish(new Root(pages.write(null, whole)));
      ticked = false;
    }
  }

  /**
   * Goes on from what is stored.
   *
   * @throws DamagedStateException if that cannot be read
   * @throws dev.tailwatch.model.BadInputException if it is of a newer format
   */
  public void load() {
    byte[] page = store.get(LineupPages.ROOT);
    if (page == null || page.length == 0) {
      throw new DamagedStateException("the first page is missing");
    }
    if (page[0] != VERSION) {
      throw SeriesPages.unknownVersion(page[0], VERSION);
    }
    Messages.read(Arrays.copyOfRange(page, 1, page.length), this);
    if (lineup.hasBegun()) {
      SeriesPages.versionOf(store);
      SeriesPages.Reader pages = wholePages.reader(store);
      pages.read(null, pages.root(Root.class).whole(), whole);
    }
  }
}
