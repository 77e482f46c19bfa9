package dev.tailwatch.monitor.migration;

import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.state.SeriesPages;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The pages of formats 1 and 2, and where their successors go. A page's number is its tail (4
 * bits), its kind (4) and its slot (24). Each begins with a version of its own, so one series can
 * have pages of both formats.
 *
 * @param store gives an old page, and marks it for deletion
 * @param whole whether the packed pages are wanted too
 */
record OldPages(IntFunction<byte @Nullable []> store, SeriesPages.Writer out, boolean whole) {
  // The kinds of page. The season belongs to no tail.
  static final int CHUNK = 0;
  static final int DETECTOR = 1;
  static final int ESTIMATE = 2;
  static final int FIRING = 3;
  static final int RECENT_ALERTS = 4;
  static final int HISTORY = 5;
  static final int BASELINE = 6;
  static final int SOURCES = 7;
  static final int FORECAST = 8;
  static final int SEASON = 1;

  /** Gives the successor of a packed page; null if it has none. */
  interface Conversion {
    byte @Nullable [] of(byte[] page, int index) throws IOException;
  }

  /** Most packed pages only lose their version. */
  static final Conversion UNVERSIONED = (page, index) -> Arrays.copyOfRange(page, 1, page.length);

  byte @Nullable [] get(@Nullable Tail tail, int kind, int slot) {
    int owner =
        tail == null
            ? 0
            : switch (tail) {
              case UPPER -> 1;
              case LOWER -> 2;
              case ABSOLUTE -> 3;
            };
    return store.apply(owner << 28 | kind << 24 | slot);
  }

  /** Turns so many pages, from a slot on, into a ring. */
  void ring(@Nullable Tail tail, int kind, int from, int slots, Section to, Conversion conversion)
      throws IOException {
    PageRing ring = new PageRing(slots);
    for (int index = 0; whole && index < slots; index++) {
      byte[] page = get(tail, kind, from + index);
      byte[] converted = page == null ? null : conversion.of(page, index);
      if (converted != null) {
        ring.set(index, converted);
      }
    }
    out.write(tail, to, ring);
  }
}
