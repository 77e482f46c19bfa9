package dev.tailwatch.monitor.state;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one series, as they were last read or written. So a save writes only what has
 * changed, and deletes what the series no longer has.
 *
 * <pre>
 * page number   the tail, or 0 for the series (4 bits) | {@link Section} (8) | slot (20)
 * page 0        {@link #VERSION} (1 byte), then a {@link Root} message
 * other pages   a message, or packed bytes; the root's version stands for all
 * </pre>
 */
public final class SeriesPages {
  /** It rises only for a change that numbered fields and sections cannot express. */
  public static final int VERSION = 3;

  private static final int SLOT_BITS = 20;
  private static final int SECTION_BITS = 8;

  /**
   * The first page.
   *
   * @param index three numbers for each section in use: as {@link Entry#id}, {@link Entry#slots}
   *     and {@link Entry#pages}
   * @param content a message of the caller's
   */
  private record Root(@Stored(1) long[] index, @Stored(2) byte[] content) {}

  /**
   * One section of one tail.
   *
   * @param id its first page's number, without the slot
   * @param slots how many slots it spans
   * @param pages how many of them have a page
   * @param held the ring, the record or the bytes that those pages stand for; null if not read
   */
  private record Entry(int id, int slots, int pages, @Nullable Object held) {}

  private List<Entry> entries = List.of();

  /** The format version of a stored series; throws {@link BadInputException} if it is newer. */
  public static int versionOf(PageStore store) {
    byte[] root = store.get(PageStore.ROOT);
    if (root == null || root.length == 0 || root[0] == 0) {
      throw new DamagedStateException("the first page is missing");
    }
    int version = Byte.toUnsignedInt(root[0]);
    if (version > VERSION) {
      throw unknownVersion(version, VERSION);
    }
    return version;
  }

  /** The refusal of stored bytes whose version this release does not know. */
  public static BadInputException unknownVersion(int version, int newest) {
    return new BadInputException(
        "the stored state has format version "
            + version
            + ", but this release reads only versions up to "
            + newest
            + "; it was left untouched: run the newer release again, or start afresh under"
            + " another kafka.application_id");
  }

  private static int idOf(@Nullable Tail tail, Section section) {
    int owner =
        tail == null
            ? 0
            : switch (tail) {
              case UPPER -> 1;
              case LOWER -> 2;
              case ABSOLUTE -> 3;
            };
    return owner << SECTION_BITS | section.number();
  }

  private static int page(int id, int slot) {
    return id << SLOT_BITS | slot;
  }

  static int firstPage(Section ofSeries) {
    return page(idOf(null, ofSeries), 0);
  }

  /** The numbers that the pages last read or written may have. */
  IntStream numbers() {
    return IntStream.concat(
        IntStream.of(PageStore.ROOT),
        entries.stream()
            .flatMapToInt(
                entry -> IntStream.range(0, entry.slots).map(slot -> page(entry.id, slot))));
  }

  private static int indexOf(List<Entry> entries, int id) {
    int index = entries.size() - 1;
    while (index >= 0 && entries.get(index).id != id) {
      index--;
    }
    return index;
  }

  /** Begins to read a series of the present version. */
  public Reader reader(PageStore store) {
    return new Reader(store);
  }

  /** Begins a save, to the store that was last read or written. */
  public Writer writer(PageStore store) {
    return new Writer(store);
  }

  /** Deletes every page. */
  public void delete(PageStore store) {
    entries.forEach(entry -> delete(store, entry, 0));
    entries = List.of();
    store.put(PageStore.ROOT, null);
  }

  private static void delete(PageStore store, Entry entry, int fromSlot) {
    for (int slot = fromSlot; slot < entry.slots; slot++) {
      store.delete(page(entry.id, slot));
    }
  }

  /** One save. Where a method takes a tail, null stands for the series as a whole. */
  public final class Writer {
    private final PageStore store;
    private final List<Entry> written = new ArrayList<>(entries.size());

    private Writer(PageStore store) {
      this.store = store;
    }

    /** Writes an object's changed pages, and returns the message of its other fields. */
    public byte[] write(@Nullable Tail tail, Object state) {
      return MessageWriter.write(state, (section, value) -> write(tail, section, value));
    }

    /** Writes a ring, bytes or an object as a section, unless the store has just that. */
    @SuppressWarnings("ReferenceEquality") // A record that is the same object is unchanged.
    public void write(@Nullable Tail tail, Section section, Object value) {
      int id = idOf(tail, section);
      if (indexOf(written, id) >= 0) {
        throw new IllegalStateException("two fields are stored in " + section);
      }
      int known = indexOf(entries, id);
      Entry before = known < 0 ? new Entry(id, 0, 0, null) : entries.get(known);
      if (value instanceof PageRing ring) {
        written.add(write(ring, before));
      } else if (value == before.held) {
        written.add(before);
      } else {
        byte[] bytes = value instanceof byte[] packed ? packed : write(tail, value);
        if (before.held instanceof byte[] stored && Arrays.equals(bytes, stored)) {
          written.add(before);
        } else {
          store.put(page(id, 0), bytes);
          written.add(new Entry(id, 1, 1, value instanceof Record ? value : bytes));
        }
      }
    }

    @SuppressWarnings("ReferenceEquality") // Another ring knows nothing of this one's pages.
    private Entry write(PageRing ring, Entry before) {
      int used = ring.used();
      if (ring == before.held) {
        ring.save(slot -> write(ring, before.id, slot));
      } else {
        ring.save(slot -> {});
        for (int slot = 0; slot < Math.max(used, before.slots); slot++) {
          write(ring, before.id, slot);
        }
      }
      return new Entry(before.id, used, ring.size(), ring);
    }

    private void write(PageRing ring, int id, int slot) {
      byte[] bytes = ring.inSlot(slot);
      if (bytes == null) {
        store.delete(page(id, slot));
      } else {
        store.put(page(id, slot), bytes);
      }
    }

    /** Ends the save with the root page, and deletes the sections that were not written. */
    public void finish(Object root) {
      byte[] content = write(null, root);
      for (Entry entry : entries) {
        if (indexOf(written, entry.id) < 0) {
          delete(store, entry, 0);
        }
      }
      entries = written;
      long[] index = new long[3 * written.size()];
      for (int i = 0; i < written.size(); i++) {
        index[3 * i] = written.get(i).id;
        index[3 * i + 1] = written.get(i).slots;
        index[3 * i + 2] = written.get(i).pages;
      }
      byte[] message = write(null, new Root(index, content));
      byte[] page = new byte[1 + message.length];
      page[0] = VERSION;
      System.arraycopy(message, 0, page, 1, message.length);
      store.put(PageStore.ROOT, page);
    }
  }

  /** One load. Its methods throw {@link DamagedStateException}, and write nothing. */
  public final class Reader {
    private final PageStore store;
    private final byte[] content;

    private Reader(PageStore store) {
      this.store = store;
      byte[] page = Objects.requireNonNull(store.get(PageStore.ROOT));
      Root root = (Root) read(null, Arrays.copyOfRange(page, 1, page.length), Root.class, null);
      if (root.index == null || root.content == null) {
        throw new DamagedStateException("the first page is cut short");
      }
      content = root.content;
      entries = new ArrayList<>();
      for (int at = 0; at + 2 < root.index.length; at += 3) {
        entries.add(
            new Entry(
                (int) root.index[at], (int) root.index[at + 1], (int) root.index[at + 2], null));
      }
    }

    /** The record that was given to {@link Writer#finish}. */
    public <T extends Record> T root(Class<T> type) {
      return type.cast(read(null, content, type, null));
    }

    /** Fills a new object from a message and from its pages. */
    public void read(@Nullable Tail tail, byte[] message, Object state) {
      read(tail, message, state.getClass(), state);
    }

    private Object read(
        @Nullable Tail tail, byte[] message, Class<?> type, @Nullable Object present) {
      return MessageReader.read(
          message, type, present, (section, its, value) -> read(tail, section, its, value));
    }

    /** The page of a section that has one; null if it was not stored. */
    public byte @Nullable [] bytes(Tail tail, Section section) {
      return (byte[]) read(tail, section, byte[].class, null);
    }

    private @Nullable Object read(
        @Nullable Tail tail, Section section, Class<?> type, @Nullable Object present) {
      int known = indexOf(entries, idOf(tail, section));
      if (known < 0) {
        return present;
      }
      Entry entry = entries.get(known);
      byte[] @Nullable [] pages = new byte[Math.max(0, Math.min(entry.slots, 1 << SLOT_BITS))][];
      Arrays.setAll(pages, slot -> store.get(page(entry.id, slot)));
      if (Arrays.stream(pages).filter(Objects::nonNull).count() != entry.pages) {
        throw new DamagedStateException(
            "a page of the "
                + section.name().toLowerCase(Locale.ROOT).replace('_', ' ')
                + " is missing");
      }
      Object value;
      Object held;
      if (present instanceof PageRing ring) {
        ring.load(pages);
        value = ring;
        held = ring;
      } else {
        byte[] bytes = Objects.requireNonNull(pages[0]);
        value = type == byte[].class ? bytes : read(tail, bytes, type, present);
        held = value instanceof Record ? value : bytes;
      }
      entries.set(known, new Entry(entry.id, entry.slots, entry.pages, held));
      return value;
    }
  }
}
