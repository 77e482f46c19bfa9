package dev.tailwatch.monitor.state;

import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A copy of one series' pages that can go back to a marked save. It shares the arrays of the
 * monitor and of an in-memory store. What it takes to go back is stored too, as {@link
 * Section#UNDO}.
 */
public final class UndoablePages implements PageStore {
  private static final int UNDO = SeriesPages.firstPage(Section.UNDO);

  private final Map<Integer, byte[]> pages = new HashMap<>();
  private final Set<Integer> unwritten = new TreeSet<>();

  /** Each page that has changed since the mark, as it was then. Empty without a mark. */
  private final @Stored(1) List<Page> marked = new ArrayList<>();

  private @Stored(2) boolean hasMark;

  private record Page(@Stored(1) int number, @Stored(2) byte @Nullable [] bytes) {}

  /** Copies the pages of a series that was just loaded. */
  public void read(PageStore store, SeriesPages series) {
    series.numbers().forEach(number -> pages.compute(number, (key, none) -> store.get(key)));
    byte[] undo = store.get(UNDO);
    if (undo != null) {
      Messages.read(undo, this);
    }
  }

  @Override
  public byte @Nullable [] get(int page) {
    return pages.get(page);
  }

  @Override
  public void put(int page, byte @Nullable [] bytes) {
    if (hasMark && marked.stream().noneMatch(each -> each.number == page)) {
      marked.add(new Page(page, pages.get(page)));
    }
    pages.compute(page, (key, old) -> bytes);
    unwritten.add(page);
  }

  /** Remembers the pages as they are now. */
  public void mark() {
    marked.clear();
    hasMark = true;
  }

  public boolean hasMark() {
    return hasMark;
  }

  public void dropMark() {
    marked.clear();
    hasMark = false;
  }

  /** Makes the pages what they were at the mark, which stays. */
  public void undo() {
    List.copyOf(marked).forEach(page -> put(page.number, page.bytes));
  }

  /** Brings the store that was last read or written up to date. */
  public void write(PageStore store) {
    for (int page : unwritten) {
      if (pages.containsKey(page)) {
        store.put(page, pages.get(page));
      } else {
        store.delete(page);
      }
    }
    unwritten.clear();
    if (hasMark) {
      store.put(UNDO, Messages.write(this));
    } else {
      store.delete(UNDO);
    }
  }
}
