package dev.tailwatch.stage;

import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pages of a {@link Lineup}. Their numbers are negative, and the others are its whole's.
 *
 * <pre>
 * −1              the format version (1 byte), then the lineup's own message
 * −2 − id         a member's message
 * from −2³¹ up    values that are held, see {@link Held}
 * </pre>
 */
final class LineupPages {
  static final int ROOT = -1;

  private static final int HELD_PAGES = 1 << 30;

  private final PageStore store;
  private @Stored(1) int reserved;

  /** Deleted at the next save, so that what is stored stays whole until then. */
  private final List<Integer> taken = new ArrayList<>(0);

  LineupPages(PageStore store) {
    this.store = store;
  }

  static int ofMember(int id) {
    return -2 - id;
  }

  /** The number of a page for held values. It is never 0. */
  int reserve() {
    reserved = (reserved + 1) % HELD_PAGES;
    return Integer.MIN_VALUE + reserved;
  }

  void put(int page, byte @Nullable [] bytes) {
    store.put(page, bytes);
  }

  byte @Nullable [] get(int page) {
    return store.get(page);
  }

  /** Reads a page for the last time. */
  byte @Nullable [] take(int page) {
    taken.add(page);
    return store.get(page);
  }

  void deleteTaken() {
    taken.forEach(store::delete);
    taken.clear();
  }
}
