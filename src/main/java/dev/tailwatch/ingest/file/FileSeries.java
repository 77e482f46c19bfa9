package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.file.cell.Units;
import dev.tailwatch.text.Excerpt;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file's series, and what a full reading has shown of their order and units. */
final class FileSeries {
  private static final Pattern SPACE = Pattern.compile("\\p{Zs}");
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\u00AD\\u200B\\u200E\\u200F\\u202A-\\u202E\\u2060\\uFEFF]");

  /** What an entry, its name and its place in the map take, beside the characters. */
  private static final int BYTES_A_SERIES = 140;

  /** The same for a label: its text, and a share of the two maps that hold it. */
  private static final int BYTES_A_LABEL = 100;

  /** One series. */
  static final class Entry {
    final int id;

    /** Of several spellings that look alike, the plain one. Settled by the first full reading. */
    String name;

    /** Null if the series' columns are not read as labels. */
    @Nullable Map<String, String> labels;

    private final boolean isBucket;
    private long count;
    private long latest;
    private @Nullable Units units;

    private Entry(int id, String name) {
      this.id = id;
      this.name = name;
      this.isBucket = name.contains("_bucket{");
    }

    /** The unit that its values are given in, for messages. */
    String unit() {
      return units == null || units.target().isEmpty()
          ? "a plain number"
          : Excerpt.quoted(units.target());
    }

    /** The value in {@link #unit}; NaN if it cannot be converted. */
    double convert(double value, String unit) {
      return units == null ? value : units.convert(value, unit);
    }
  }

  /** Steps of one direction between a series' successive times. */
  static final class Steps {
    long count;
    long firstLine;

    private void add(long line) {
      firstLine = count++ == 0 ? line : firstLine;
    }
  }

  final Steps forward = new Steps();
  final Steps backward = new Steps();

  /** The first name that was also spelled another way, which looks the same. */
  @Nullable String respelled;

  /** The same between the rows of all histograms' buckets. */
  final Steps bucketsBackward = new Steps();

  private long latestBucket = Long.MIN_VALUE;

  private final int most;
  private final Map<String, Entry> bySpelling = new HashMap<>();
  private final List<Entry> byId = new ArrayList<>();

  /** The bytes that further series may take: a third of the heap is left for reading. */
  private long room = Runtime.getRuntime().maxMemory() / 3 * 2;

  FileSeries(int most) {
    this.most = most;
  }

  /** Null for a new series once there are too many. */
  @Nullable Entry named(String spelling) {
    Entry entry = bySpelling.get(spelling);
    if (entry != null && entry.name.equals(spelling)) {
      return entry;
    }
    // macOS stores accents as separate characters.
    String name = Normalizer.normalize(spelling, Normalizer.Form.NFC);
    String plain = plain(name);
    entry = bySpelling.get(plain);
    if (entry == null && byId.size() < most) {
      entry = new Entry(byId.size(), name);
      bySpelling.put(plain, entry);
      bySpelling.put(name, entry);
      byId.add(entry);
      room -= BYTES_A_SERIES + name.length();
    } else if (entry != null && !entry.name.equals(name)) {
      entry.name = plain;
      respelled = respelled == null ? plain : respelled;
    }
    return entry;
  }

  /** With ordinary spaces and hyphens, and without the characters that cannot be seen. */
  private static String plain(String name) {
    String spaced = SPACE.matcher(name).replaceAll(" ");
    return INVISIBLE.matcher(spaced).replaceAll("").replace('\u2011', '-').replace('\u2010', '-');
  }

  void label(Entry series, Map<String, String> labels) {
    series.labels = Map.copyOf(labels);
    room -= (long) BYTES_A_LABEL * labels.size() + series.name.length();
  }

  boolean fillsHeap() {
    return room < 0;
  }

  List<Entry> all() {
    return byId;
  }

  void add(Entry series, long line, long time, String unit) {
    if (series.count > 0 && time != series.latest) {
      (time > series.latest ? forward : backward).add(line);
    }
    if (series.isBucket) {
      if (time < latestBucket) {
        bucketsBackward.add(line);
      }
      latestBucket = time;
    }
    if (series.units == null && !unit.isEmpty()) {
      series.units = new Units();
      series.units.add("", series.count);
    }
    if (series.units != null) {
      series.units.add(unit, 1);
    }
    series.count++;
    series.latest = time;
  }
}
