package dev.tailwatch.streams.whole;

import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.stage.WholeId;
import dev.tailwatch.streams.store.StorePages;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The pages of one task's wholes. A key is a page number, the kind, a space, and the name. */
public final class WholeStore {
  public static final String STORE = "wholes";

  private static final int NOTE = Integer.MAX_VALUE;

  private final KeyValueStore<byte[], byte[]> store;

  /**
   * What the service knows of a whole, as JSON, even if its settings are gone or its pages damaged.
   *
   * @param arrivedMillis about when a member last said something, by the wall clock
   * @param summary null unless it is a group that has had a tick
   */
  record Note(long arrivedMillis, @Nullable GroupSummary summary) {}

  public WholeStore(KeyValueStore<byte[], byte[]> store) {
    this.store = store;
  }

  PageStore pagesOf(WholeId whole) {
    return StorePages.of(store, nameOf(whole));
  }

  private static String nameOf(WholeId whole) {
    return whole.kind().name() + " " + whole.name();
  }

  void put(WholeId whole, Note note) {
    pagesOf(whole).put(NOTE, RecordJson.write(note));
  }

  /** Every stored whole. It reads the whole store. */
  Map<WholeId, Note> notes() {
    Map<WholeId, Note> notes = new HashMap<>();
    try (KeyValueIterator<byte[], byte[]> all = store.all()) {
      all.forEachRemaining(
          page -> {
            if (ByteBuffer.wrap(page.key).getInt() == NOTE) {
              String[] parts = StorePages.nameOf(page.key).split(" ", 2);
              notes.put(new WholeId(WholeKind.valueOf(parts[0]), parts[1]), read(page.value));
            }
          });
    }
    return notes;
  }

  private static Note read(byte[] json) {
    try {
      return RecordJson.read(json, Note.class);
    } catch (IllegalArgumentException e) {
      return new Note(0, null); // Its next tick writes a new one.
    }
  }

  /** Deletes all their pages. It reads the whole store. */
  void delete(Collection<WholeId> wholes) {
    Set<String> names = wholes.stream().map(WholeStore::nameOf).collect(Collectors.toSet());
    List<byte[]> keys = new ArrayList<>();
    try (KeyValueIterator<byte[], byte[]> all = store.all()) {
      all.forEachRemaining(
          page -> {
            if (names.contains(StorePages.nameOf(page.key))) {
              keys.add(page.key);
            }
          });
    }
    keys.forEach(key -> store.put(key, null));
  }
}
