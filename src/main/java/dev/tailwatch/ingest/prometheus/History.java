package dev.tailwatch.ingest.prometheus;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.text.Excerpt;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Streams the result of a query over a stretch of the past, in time order. For one reading. */
public final class History {
  /** At 16 bytes a value, in arrays that double, a page stays under 64 MB. */
  private static final long MOST_VALUES_A_PAGE = 2_000_000;

  /** After so long without a sample, Prometheus takes a series to have ended. */
  private static final long LOOKBACK_MILLIS = 300_000;

  private static final int MOST_NOTES = 30;
  private static final int LONGEST_QUERY_AS_NAME = 120;
  private static final Pattern DURATION_PART = Pattern.compile("(\\d{1,6})(ms|[smhd])");
  private static final Map<String, Long> UNIT_MILLIS =
      Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);

  private final Server server;
  private final Query query;
  private final Limits limits;
  private final Consumer<String> notes;
  private final Set<String> said = new HashSet<>();
  private final Set<String> names = new HashSet<>();

  /** The last sample of each series, as the mark of its end. */
  private final Map<String, Observation> latest = new TreeMap<>();

  private long values;
  private long notFinite;
  private long histograms;
  private long firstMillis;
  private long lastMillis;

  /**
   * What to ask. Its points are the multiples of the step, so that two readings agree.
   *
   * @param name for the series, in place of the metric's name or, failing that, the query's text
   */
  public record Query(
      String promql, long sinceMillis, long untilMillis, long stepMillis, @Nullable String name) {
    long firstMillis() {
      return -Math.floorDiv(-sinceMillis, stepMillis) * stepMillis;
    }

    /** How many values a series can have. */
    public long points() {
      return Math.floorDiv(untilMillis - firstMillis(), stepMillis) + 1;
    }
  }

  /** How many values were given, in which series, and how many were left out. */
  public record Summary(long values, Set<String> series, long skipped) {}

  /** The next sample of a series. */
  private static final class Cursor {
    final String name;
    final Samples samples;
    final Reading reading;
    int at;

    Cursor(String name, Samples samples, Reading reading) {
      this.reading = reading;
      this.name = name;
      this.samples = samples;
    }

    long millis() {
      return samples.millis(at);
    }
  }

  /** {@code notes} is told what the user should know, a line each, as it comes up. */
  public History(Server server, Query query, Limits limits, Consumer<String> notes) {
    this.server = server;
    this.query = query;
    this.limits = limits;
    this.notes = notes;
  }

  /**
   * Reads it all.
   *
   * @param progress told the fraction done, from 0 to 1, after each page
   * @throws BadInputException if the server refuses the query, or it gives nothing
   * @throws IOException if the server stays out of reach
   */
  public Summary read(DoubleConsumer progress, Consumer<Observation> sink) throws IOException {
    return read(MOST_VALUES_A_PAGE, progress, sink);
  }

  Summary read(long mostValues, DoubleConsumer progress, Consumer<Observation> sink)
      throws IOException {
    ServerSettings settings = null;
    Pages pages = new Pages(server, query, mostValues);
    while (pages.hasNext()) {
      Answer page = pages.next();
      page.warnings.forEach(warning -> once("Prometheus warns: " + Excerpt.of(warning, 500)));
      if (!page.series.isEmpty()) {
        settings = settings == null ? ServerSettings.of(server, notes) : settings;
        for (Samples samples : page.series) {
          comparePace(samples, settings, pages.areRaw());
        }
        deliver(cursors(page.series, settings), sink);
      }
      progress.accept(pages.fractionDone());
    }
    if (pages.areRaw()) {
      markEnds(sink);
    }
    conclude();
    return new Summary(values, names, notFinite + histograms);
  }

  private PriorityQueue<Cursor> cursors(List<Samples> page, ServerSettings settings) {
    PriorityQueue<Cursor> cursors =
        new PriorityQueue<>(
            Comparator.comparingLong(Cursor::millis).thenComparing(cursor -> cursor.name));
    Set<String> here = new HashSet<>();
    for (Samples samples : page) {
      Reading reading =
          Metadata.reading(samples.metric(), settings.metadata().typeOf(samples.metric()));
      String name = name(samples, settings);
      if (!here.add(name)) {
        throw new BadInputException(
            "two of the query's series would both be named "
                + Excerpt.quoted(name)
                + "; leave out --name, or narrow the query");
      }
      if (!samples.histograms.isEmpty() && query.promql().contains("[")) {
        // A rate of histograms no longer says how many requests it rests on.
        histograms += samples.size();
      } else if (samples.size() > 0) {
        cursors.add(new Cursor(name, samples, reading));
        latest.put(name, samples.observation(name, samples.size() - 1, Reading.END));
      }
    }
    return cursors;
  }

  private String name(Samples samples, ServerSettings settings) {
    settings.externalLabels().forEach(samples.labels::putIfAbsent);
    if (query.name() != null) {
      samples.labels.put(Samples.NAME, query.name());
    } else if (samples.metric().isEmpty()) {
      // With its braces, rate(x_total{a="b"}[1m]) would match a pattern for counters, *_total{*.
      String text =
          query.promql().strip().replaceAll("\\s+", " ").replace('{', '(').replace('}', ')');
      samples.labels.put(Samples.NAME, Excerpt.of(text, LONGEST_QUERY_AS_NAME));
    }
    String name = samples.name();
    if (name.length() > limits.nameLength()) {
      throw new BadInputException(
          "the series "
              + Excerpt.quoted(name)
              + " has a name of over "
              + limits.nameLength()
              + " characters; raise limits.name_length, or drop labels in the query");
    }
    return name;
  }

  /**
   * Only a metric as it was scraped has the pace of its job: a recording rule's name has a colon.
   */
  private void comparePace(Samples samples, ServerSettings settings, boolean raw) {
    String interval = settings.scrapeIntervals().getOrDefault(samples.labels.get("job"), "");
    long millis = DURATION_PART.matcher(interval).results().mapToLong(History::millis).sum();
    if (millis == 0
        || millis == query.stepMillis()
        || (raw && millis > query.stepMillis())
        || samples.metric().isEmpty()
        || samples.metric().contains(":")) {
      return;
    }
    once(
        "Prometheus scrapes this every "
            + Excerpt.of(interval, 20)
            + (millis > query.stepMillis()
                ? ", so at this step values repeat, which looks like bursts."
                : ", so this step leaves values out that remote write would send.")
            + " For each value once, give --step "
            + (millis % 1000 == 0 ? millis / 1000 + "s." : millis + "ms."));
  }

  private static long millis(MatchResult part) {
    return Long.parseLong(part.group(1)) * UNIT_MILLIS.getOrDefault(part.group(2), 0L);
  }

  private void deliver(PriorityQueue<Cursor> cursors, Consumer<Observation> sink) {
    while (!cursors.isEmpty()) {
      Cursor next = cursors.remove();
      if (Double.isFinite(next.samples.value(next.at))) {
        lastMillis = next.millis();
        firstMillis = values++ == 0 ? lastMillis : firstMillis;
        names.add(next.name);
        sink.accept(next.samples.observation(next.name, next.at, next.reading));
      } else {
        notFinite++;
      }
      if (++next.at < next.samples.size()) {
        cursors.add(next);
      }
    }
  }

  /** A query shows no stale markers. But a series that the server has dropped has had one. */
  private void markEnds(Consumer<Observation> sink) {
    long until = lastMillis - LOOKBACK_MILLIS - query.stepMillis();
    for (Observation last : latest.values()) {
      if (last.timeMicros() < 1000 * until) {
        sink.accept(new Observation(last.series(), last.timeMicros(), Double.NaN, last.reading()));
      }
    }
  }

  private void conclude() {
    if (notFinite > 0) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "Skipped %,d values that are NaN or infinite, as a ratio is where nothing happened.",
              notFinite));
    }
    if (histograms > 0) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "Skipped %,d native histograms over a range; query the metric itself, or a number.",
              histograms));
    }
    if (values == 0) {
      throw new BadInputException(
          server
              + " has no values for the query from "
              + Instant.ofEpochMilli(query.firstMillis())
              + " on; try it on the server's own page"
              + (query.promql().contains("[")
                  ? ". rate and its like need two samples in their range, so give them four scrape"
                      + " intervals"
                  : ""));
    }
    notes.accept(
        String.format(
            Locale.ROOT,
            "Read %,d values of %,d series from Prometheus, from %s to %s.",
            values,
            names.size(),
            Instant.ofEpochMilli(firstMillis),
            Instant.ofEpochMilli(lastMillis)));
  }

  private void once(String note) {
    if (said.size() < MOST_NOTES && said.add(note)) {
      notes.accept(note);
    }
  }
}
