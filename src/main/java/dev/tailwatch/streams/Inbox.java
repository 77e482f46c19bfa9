package dev.tailwatch.streams;

import dev.tailwatch.model.Reading;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.streams.journal.InputLog;
import dev.tailwatch.streams.whole.ByWhole;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Takes a batch's values by their series' names, and passes them on to the series' logs in runs.
 *
 * <p>Among thousands of series, the way from a name to the end of its log is four cache misses,
 * each waiting for the last. Here the names lie side by side, and the misses of a run overlap. A
 * value is taken only if its log is known to have room, so delivering it never involves a monitor,
 * and may happen during a commit.
 *
 * <p>The only way to the task's series is {@link #series}, which delivers first. So no other code
 * can see a series while some of its values are here. For one thread.
 */
final class Inbox {
  private static final int RUN = 512;
  private static final int FIRST_SERIES = 64;

  private final TaskSeries series;

  // The series, by number. Each name ends where the next begins.
  private final List<SeriesEntry> entries = new ArrayList<>();
  private char[] names = {};
  private int[] nameStarts = new int[FIRST_SERIES + 1];
  private int[] rooms = new int[FIRST_SERIES];

  /** Open addressing: a name's hash, then its series' number plus one. At most half full. */
  private long[] table = new long[2 * FIRST_SERIES];

  // The values that wait.
  private final int[] numbers = new int[RUN];
  private final long[] timesMicros = new long[RUN];
  private final double[] values = new double[RUN];
  private final Reading[] readings = new Reading[RUN];
  private final long[] arrivalsMillis = new long[RUN];
  private final long[] recordsMillis = new long[RUN];
  private int size;

  /** Restores the task's series from the store. */
  Inbox(
      Instance instance,
      KeyValueStore<byte[], byte[]> store,
      Function<SeriesEntry, SeriesMonitor.Listener> listeners,
      Consumer<ByWhole> parcels) {
    series = new TaskSeries(instance, store, listeners, parcels, this::close);
  }

  /** The task's series, with every value so far. Not to be kept beyond the next {@link #add}. */
  TaskSeries series() {
    for (int i = 0; i < size; i++) {
      SeriesEntry entry = entries.get(numbers[i]);
      entry.arrivedMillis = arrivalsMillis[i];
      entry.recordMillis = recordsMillis[i];
      series.defer(entry, timesMicros[i], values[i], readings[i]);
    }
    size = 0;
    return series;
  }

  /** Defers a value that {@link #add} did not take, and opens the way for its series' next. */
  void defer(SeriesEntry entry, long timeMicros, double value, Reading reading) {
    series().defer(entry, timeMicros, value, reading);
    if (entry.state.isLagging()) {
      if (entry.inboxNumber < 0) {
        enlist(entry);
      }
      rooms[entry.inboxNumber] = entry.log.room();
    }
  }

  private void close(SeriesEntry entry) {
    if (entry.inboxNumber >= 0) {
      rooms[entry.inboxNumber] = 0;
    }
  }

  /**
   * Takes a value, with the times that {@link SeriesEntry} keeps of its record.
   *
   * @return false if its series is not open, or has no room left
   */
  boolean add(
      String name,
      long timeMicros,
      double value,
      Reading reading,
      long arrivedMillis,
      long recordMillis) {
    int number = find(name);
    int bytes = InputLog.bytesFor(reading);
    if (number < 0 || rooms[number] < bytes) {
      return false;
    }
    rooms[number] -= bytes;
    numbers[size] = number;
    timesMicros[size] = timeMicros;
    values[size] = value;
    readings[size] = reading;
    arrivalsMillis[size] = arrivedMillis;
    recordsMillis[size] = recordMillis;
    if (++size == RUN) {
      series();
    }
    return true;
  }

  boolean hasChanges() {
    return size > 0 || series.hasChanges();
  }

  boolean isCaughtUp() {
    return series.isCaughtUp();
  }

  /** Ends a batch: runs the monitors that lag, and forgets their names. */
  void catchUp(TimeBudget budget) {
    series().catchUp(budget);
    if (!entries.isEmpty()) {
      entries.forEach(entry -> entry.inboxNumber = -1);
      entries.clear();
      Arrays.fill(table, 0);
    }
  }

  /** The number of the series with this name; −1 if there is none. */
  private int find(String name) {
    int hash = name.hashCode();
    for (int at = home(hash); table[at] != 0; at = (at + 1) & (table.length - 1)) {
      int number = (int) table[at] - 1;
      if ((int) (table[at] >> Integer.SIZE) == hash && isNamed(number, name)) {
        return number;
      }
    }
    return -1;
  }

  private boolean isNamed(int number, String name) {
    int start = nameStarts[number];
    if (nameStarts[number + 1] - start != name.length()) {
      return false;
    }
    int difference = 0;
    for (int i = 0; i < name.length(); i++) {
      difference |= names[start + i] ^ name.charAt(i);
    }
    return difference == 0;
  }

  /** Fibonacci hashing, since names that are numbered have hashes in runs. */
  private int home(int hash) {
    return (hash * 0x9E37_79B9) >>> Integer.numberOfLeadingZeros(table.length - 1);
  }

  private void enlist(SeriesEntry entry) {
    int number = entries.size();
    if (number == rooms.length) {
      grow();
    }
    int end = nameStarts[number] + entry.name.length();
    if (end > names.length) {
      names = Arrays.copyOf(names, end + end / 2);
    }
    entry.name.getChars(0, entry.name.length(), names, nameStarts[number]);
    nameStarts[number + 1] = end;
    entries.add(entry);
    entry.inboxNumber = number;
    put((long) entry.name.hashCode() << Integer.SIZE | (number + 1));
  }

  private void grow() {
    rooms = Arrays.copyOf(rooms, 2 * rooms.length);
    nameStarts = Arrays.copyOf(nameStarts, rooms.length + 1);
    long[] old = table;
    table = new long[2 * rooms.length];
    Arrays.stream(old).filter(cell -> cell != 0).forEach(this::put);
  }

  private void put(long cell) {
    int at = home((int) (cell >> Integer.SIZE));
    while (table[at] != 0) {
      at = (at + 1) & (table.length - 1);
    }
    table[at] = cell;
  }
}
