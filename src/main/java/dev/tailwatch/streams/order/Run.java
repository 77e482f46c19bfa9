package dev.tailwatch.streams.order;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.streams.record.Rekeyed;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A sorted batch of one topic's held observations, which is one entry of the store. It can be put
 * away there, and only its first observation stays in memory.
 *
 * <p>The key is its id, in 8 bytes. The value is in the types of {@link java.io.DataOutput}:
 *
 * <pre>
 * byte      format version, 2
 * UTF       topic
 * long      when its last record was read, in ms
 * then for each observation:
 *   short     its series' number in this run; or −1, and the name as UTF, the first time
 *   long      time, in µs
 *   double    value
 *   Reading   not in version 1
 *   int       input partition
 *   long      Kafka timestamp, in ms
 * </pre>
 */
final class Run {
  /** Equal observations keep their order of arrival. */
  static final Comparator<Run> BY_HEAD =
      (one, other) -> {
        int order = asSent(one.head, other.head);
        return order != 0 ? order : Long.compare(one.id, other.id);
      };

  private static final byte VERSION = 2;

  final long id;
  final long lastSentMillis;
  final long lastReadMillis;

  private Rekeyed.Scattered head;
  private int size;
  private @Nullable Deque<Rekeyed.Scattered> rest;
  private boolean stored;
  private boolean changed = true;

  Run(long id, List<Rekeyed.Scattered> observations) {
    Deque<Rekeyed.Scattered> sorted =
        new ArrayDeque<>(observations.stream().sorted(Run::asSent).toList());
    this.id = id;
    this.size = sorted.size();
    this.lastSentMillis = sorted.getLast().sentMillis();
    this.lastReadMillis =
        observations.stream().mapToLong(Rekeyed.Scattered::readMillis).max().orElseThrow();
    this.head = sorted.remove();
    this.rest = sorted;
  }

  /** A stored run, put away. */
  static Run of(byte[] key, byte[] bytes) {
    Run run = new Run(ByteBuffer.wrap(key).getLong(), decode(bytes));
    run.rest = null;
    run.stored = true;
    run.changed = false;
    return run;
  }

  /**
   * The order of writing. Timestamps count milliseconds, so the observations' own times break ties.
   */
  private static int asSent(Rekeyed.Scattered one, Rekeyed.Scattered other) {
    int order = Long.compare(one.sentMillis(), other.sentMillis());
    if (order == 0) {
      order = Long.compare(one.observation().timeMicros(), other.observation().timeMicros());
    }
    return order != 0 ? order : Integer.compare(one.partition(), other.partition());
  }

  Rekeyed.Scattered head() {
    return head;
  }

  int size() {
    return size;
  }

  /** Drops the head. Returns false if that was the last, and then leaves nothing in the store. */
  boolean advance(KeyValueStore<byte[], byte[]> store) {
    if (--size == 0) {
      if (stored) {
        store.put(key(), null);
      }
      return false;
    }
    if (rest == null) {
      rest = new ArrayDeque<>(decode(store.get(key())));
      rest.remove();
    }
    head = rest.remove();
    changed = true;
    return true;
  }

  void save(KeyValueStore<byte[], byte[]> store) {
    if (!changed) {
      return;
    }
    store.put(key(), encode());
    stored = true;
    changed = false;
  }

  void putAway(KeyValueStore<byte[], byte[]> store) {
    save(store);
    rest = null;
  }

  private byte[] key() {
    return ByteBuffer.allocate(Long.BYTES).putLong(id).array();
  }

  private byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Map<String, Integer> numbers = new HashMap<>();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(VERSION);
      out.writeUTF(head.topic());
      out.writeLong(lastReadMillis);
      for (Rekeyed.Scattered held :
          Stream.concat(Stream.of(head), requireNonNull(rest).stream()).toList()) {
        Observation observation = held.observation();
        Integer number = numbers.putIfAbsent(observation.series(), numbers.size());
        out.writeShort(number == null ? -1 : number);
        if (number == null) {
          out.writeUTF(observation.series());
        }
        out.writeLong(observation.timeMicros());
        out.writeDouble(observation.value());
        out.write(observation.reading().bytes());
        out.writeInt(held.partition());
        out.writeLong(held.sentMillis());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static List<Rekeyed.Scattered> decode(byte[] bytes) {
    List<Rekeyed.Scattered> all = new ArrayList<>();
    List<String> names = new ArrayList<>();
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      byte version = in.readByte();
      if (version < 1 || version > VERSION) {
        throw new BadInputException(
            "the held observations are of an unknown format version; run the newer release again");
      }
      String topic = in.readUTF();
      long readMillis = in.readLong();
      while (in.available() > 0) {
        int number = in.readShort();
        if (number < 0) {
          number = names.size();
          names.add(in.readUTF());
        }
        Observation observation =
            new Observation(
                names.get(number),
                in.readLong(),
                in.readDouble(),
                version >= 2 ? Reading.read(in) : Reading.EVENT);
        all.add(new Rekeyed.Scattered(observation, topic, in.readInt(), in.readLong(), readMillis));
      }
    } catch (IOException e) {
      throw new DamagedStateException("a run of held observations is cut short or garbled", e);
    }
    return all;
  }
}
