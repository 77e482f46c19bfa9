package dev.tailwatch.monitor.prepare;

import dev.tailwatch.model.Histogram;
import dev.tailwatch.state.Stored;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts a classic histogram's buckets together again, scrape by scrape.
 *
 * <p>Prometheus sends each bucket's samples in order, but one bucket may be many scrapes ahead of
 * another. Nothing says which buckets there are. So a scrape is complete once it has every bound
 * that is known, and an older one that is not never will be. That loses nothing: the counts are
 * running totals.
 */
final class Scrapes {
  /**
   * How long the bounds are gathered before the first scrape counts as complete: twice the 5 s for
   * which one of Prometheus's shards may hold samples back.
   */
  private static final long GATHER_MICROS = 10_000_000;

  /** So many scrapes wait for a bucket before it is given up: an hour at 15 s. */
  private static final int PATIENCE = 240;

  /** The same after a restart of the source, which is when its buckets change. */
  private static final int PATIENCE_AFTER_RESTART = 8;

  /** The counts that may wait, so that they take at most 256 KB of the series' root page. */
  private static final int MOST_COUNTS = 1 << 15;

  /** Receives the complete scrapes. */
  interface Sink {
    /** {@code sameBounds} tells whether the scrape before had the same bounds. */
    void accept(long timeMicros, Histogram histogram, boolean sameBounds);
  }

  /** A count for each known bound; NaN for those that have not come. */
  private static final class Scrape {
    @Stored(1)
    long timeMicros;

    @Stored(2)
    double[] counts = {};

    boolean isComplete() {
      return Arrays.stream(counts).noneMatch(Double::isNaN);
    }
  }

  private @Stored(1) double[] bounds = {Double.POSITIVE_INFINITY};

  /** In time order. */
  private final @Stored(2) List<Scrape> waiting = new ArrayList<>();

  /** The total of the last complete scrape; NaN if the bounds have changed since. */
  private @Stored(3) double total = Double.NaN;

  void add(long timeMicros, double bound, double count, Sink sink) {
    if (Arrays.binarySearch(bounds, bound) < 0) {
      if (bounds.length == Histogram.MOST_BOUNDS) {
        return;
      }
      double[] more = Arrays.copyOf(bounds, bounds.length + 1);
      more[bounds.length] = bound;
      Arrays.sort(more);
      use(more);
    }
    Scrape scrape = at(timeMicros);
    scrape.counts[Arrays.binarySearch(bounds, bound)] = count;
    boolean overdue = waiting.size() > patience();
    if (overdue) {
      forgetSilentBounds();
    }
    if (overdue || (scrape.isComplete() && (!Double.isNaN(total) || hasGathered()))) {
      release(sink);
    }
    if (waiting.size() > patience()) {
      waiting.remove(0);
    }
  }

  private Scrape at(long timeMicros) {
    int at = waiting.size();
    while (at > 0 && waiting.get(at - 1).timeMicros >= timeMicros) {
      at--;
    }
    if (at == waiting.size() || waiting.get(at).timeMicros != timeMicros) {
      Scrape scrape = new Scrape();
      scrape.timeMicros = timeMicros;
      scrape.counts = new double[bounds.length];
      Arrays.fill(scrape.counts, Double.NaN);
      waiting.add(at, scrape);
    }
    return waiting.get(at);
  }

  private int patience() {
    // A new bound, or a total that fell, shows a restart.
    boolean restarted =
        Double.isNaN(total)
            || waiting.stream().anyMatch(scrape -> scrape.counts[bounds.length - 1] < total);
    return Math.min(
        MOST_COUNTS / bounds.length,
        restarted && hasGathered() ? PATIENCE_AFTER_RESTART : PATIENCE);
  }

  private boolean hasGathered() {
    return !waiting.isEmpty()
        && waiting.get(waiting.size() - 1).timeMicros - waiting.get(0).timeMicros >= GATHER_MICROS;
  }

  /** Keeps the bounds that any waiting scrape has, and the infinite one. */
  private void forgetSilentBounds() {
    double[] heard =
        IntStream.range(0, bounds.length)
            .filter(
                i ->
                    i == bounds.length - 1
                        || waiting.stream().anyMatch(scrape -> !Double.isNaN(scrape.counts[i])))
            .mapToDouble(i -> bounds[i])
            .toArray();
    if (heard.length < bounds.length) {
      use(heard);
    }
  }

  private void use(double[] others) {
    for (Scrape scrape : waiting) {
      double[] counts = scrape.counts;
      scrape.counts =
          Arrays.stream(others)
              .mapToInt(bound -> Arrays.binarySearch(bounds, bound))
              .mapToDouble(i -> i < 0 ? Double.NaN : counts[i])
              .toArray();
    }
    bounds = others;
    total = Double.NaN;
  }

  private void release(Sink sink) {
    int done = 0;
    for (int i = 0; i < waiting.size(); i++) {
      Scrape scrape = waiting.get(i);
      if (scrape.isComplete()) {
        Histogram histogram = Histogram.cumulative(bounds, scrape.counts);
        sink.accept(scrape.timeMicros, histogram, !Double.isNaN(total));
        total = scrape.counts[bounds.length - 1];
        done = i + 1;
      }
    }
    waiting.subList(0, done).clear();
  }
}
