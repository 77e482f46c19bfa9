package dev.tailwatch.streams.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.monitor.state.PageStore;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One series' pages in a state store. A key is the page number, big-endian, then the name in UTF-8.
 */
public record StorePages(KeyValueStore<byte[], byte[]> store, byte[] name) implements PageStore {
  public static final String STORE = "series";

  // The page numbers that the service uses itself, and that no monitor may.

  /** A segment of the journal, whose name is its number. */
  public static final int JOURNAL = 2 << 24;

  /** The inputs of a series that is set aside, whose name is their checkpoint id. */
  public static final int KEPT_INPUTS = Integer.MIN_VALUE;

  /** The note that a series is set aside. */
  public static final int SET_ASIDE = Integer.MIN_VALUE + 1;

  public static StorePages of(KeyValueStore<byte[], byte[]> store, String series) {
    return new StorePages(store, series.getBytes(UTF_8));
  }

  /** The names of all series that have a page of that number, in no order. */
  public static List<String> names(KeyValueStore<byte[], byte[]> store, int page) {
    List<String> names = new ArrayList<>();
    byte[] prefix = ByteBuffer.allocate(Integer.BYTES).putInt(page).array();
    try (KeyValueIterator<byte[], byte[]> heads =
        store.prefixScan(prefix, new ByteArraySerializer())) {
      heads.forEachRemaining(head -> names.add(nameOf(head.key)));
    }
    return names;
  }

  /** The numbers of all pages of some series. Unless there are none, it reads the whole store. */
  public static Map<String, List<Integer>> numbers(
      KeyValueStore<byte[], byte[]> store, List<String> names) {
    Map<String, List<Integer>> numbers = new HashMap<>();
    names.forEach(name -> numbers.put(name, new ArrayList<>()));
    if (!names.isEmpty()) {
      try (KeyValueIterator<byte[], byte[]> all = store.all()) {
        all.forEachRemaining(
            page -> {
              int number = ByteBuffer.wrap(page.key).getInt();
              List<Integer> own = numbers.get(nameOf(page.key));
              if (own != null && number != JOURNAL && number != KEPT_INPUTS) {
                own.add(number);
              }
            });
      }
    }
    return numbers;
  }

  /** The name in a key of the store. */
  public static String nameOf(byte[] key) {
    return new String(key, Integer.BYTES, key.length - Integer.BYTES, UTF_8);
  }

  @Override
  public byte @Nullable [] get(int page) {
    return store.get(key(page, name));
  }

  @Override
  public void put(int page, byte @Nullable [] bytes) {
    store.put(key(page, name), bytes);
  }

  static byte[] key(int page, byte[] name) {
    return ByteBuffer.allocate(Integer.BYTES + name.length).putInt(page).put(name).array();
  }
}
