package dev.tailwatch.state;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The last so many packed pages of a sequence. A page's slot is its number modulo the slots, so a
 * new page overwrites the oldest and nothing is deleted.
 *
 * <p>The ring and an in-memory store share the arrays, so the data is in the heap once. A page that
 * has been saved is therefore copied before it changes.
 */
public final class PageRing {
  private static final byte[][] NO_PAGES = {};

  private final int slots;
  private final BitSet unsaved = new BitSet(0);
  private byte[] @Nullable [] pages = NO_PAGES;
  private int used;
  private int size;

  public PageRing(int slots) {
    this.slots = slots;
  }

  /** The page of that number, which must be there and must not be altered. */
  public byte[] get(long number) {
    return requireNonNull(pages[slotOf(number)]);
  }

  /** As {@link #get}, but null if its slot is empty. */
  public byte @Nullable [] find(long number) {
    return inSlot(slotOf(number));
  }

  /** Takes a page that nobody will alter. */
  public void set(long number, byte[] page) {
    int slot = slotOf(number);
    if (!Arrays.equals(inSlot(slot), page)) {
      put(slot, page);
    }
  }

  /** A page that may be altered until the next save; a copy of {@code blank} in an empty slot. */
  public byte[] edit(long number, byte[] blank) {
    int slot = slotOf(number);
    byte[] page = inSlot(slot);
    if (page == null || !unsaved.get(slot)) {
      page = (page == null ? blank : page).clone();
      put(slot, page);
    }
    return page;
  }

  public void clear() {
    unsaved.set(0, used);
    load(NO_PAGES);
  }

  /** Keeps the pages with these numbers, which were stored by a ring with so many slots. */
  public void rearrange(int storedSlots, long first, long last) {
    byte[] @Nullable [] stored = pages;
    clear();
    for (long number = first; number <= last; number++) {
      put(slotOf(number), requireNonNull(stored[(int) (number % storedSlots)]));
    }
  }

  /** For a store: one more than the last slot that has a page. */
  public int used() {
    return used;
  }

  /** For a store: how many slots have a page. */
  public int size() {
    return size;
  }

  /** For a store. */
  public byte @Nullable [] inSlot(int slot) {
    return slot < pages.length ? pages[slot] : null;
  }

  /** For a store: names each slot that has changed since the last call. */
  public void save(IntConsumer changed) {
    for (int slot = unsaved.nextSetBit(0); slot >= 0; slot = unsaved.nextSetBit(slot + 1)) {
      changed.accept(slot);
    }
    unsaved.clear();
  }

  /** For a store: fills this ring with pages by slot. */
  public void load(byte[] @Nullable [] stored) {
    pages = stored;
    used = stored.length;
    size = (int) Arrays.stream(stored).filter(Objects::nonNull).count();
  }

  private void put(int slot, byte[] page) {
    if (slot >= pages.length) {
      pages = Arrays.copyOf(pages, Math.min(slots, 2 * slot + 2));
    }
    size += pages[slot] == null ? 1 : 0;
    used = Math.max(used, slot + 1);
    pages[slot] = page;
    unsaved.set(slot);
  }

  private int slotOf(long number) {
    return (int) (number < slots ? number : number % slots);
  }
}
