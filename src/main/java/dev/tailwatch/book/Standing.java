package dev.tailwatch.book;

import dev.tailwatch.model.BookRisk;
import dev.tailwatch.text.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Where a book's positions stand after its newest tick.
 *
 * @param shares empty while there are none
 * @param unpriced what the positions that are left out lack: their price, or their exchange rate
 */
@SuppressWarnings("ArrayRecordComponent") // They are compared by isSameAs.
record Standing(
    Valuation held,
    double[] exposures,
    double[] shares,
    List<String> unpriced,
    List<String> stale) {

  static Standing of(Valuation held, double[] shares, Closes closes) {
    byte[] row = closes.row(closes.newest());
    List<String> unpriced = new ArrayList<>(0);
    Set<String> stale = new TreeSet<>();
    for (int i = 0; i < held.size(); i++) {
      if (!held.isPriced(i, row)) {
        unpriced.add(held.positions.get(i).series());
        continue;
      }
      for (int column : held.columnsOf(i)) {
        Quotes quotes = closes.columns().get(column);
        if (quotes.isStale(closes.newest(), Prices.timeMicros(row))) {
          stale.add(quotes.name);
        }
      }
    }
    return new Standing(held, held.exposures(row), shares, unpriced, List.copyOf(stale));
  }

  boolean isSameAs(Standing other) {
    return held.fingerprint == other.held.fingerprint
        && Arrays.equals(exposures, other.exposures)
        && Arrays.equals(shares, other.shares)
        && unpriced.equals(other.unpriced)
        && stale.equals(other.stale);
  }

  /** Whether a price is missing or stale that was not. */
  boolean isWorseThan(Standing other) {
    return !Set.copyOf(other.unpriced).containsAll(unpriced)
        || !Set.copyOf(other.stale).containsAll(stale);
  }

  /** The positions' indices, from the largest size to the smallest. */
  IntStream ranked(IntToDoubleFunction size) {
    return IntStream.range(0, held.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -size.applyAsDouble(i)))
        .mapToInt(i -> i);
  }

  double share(int i) {
    return shares.length == 0 ? 0 : shares[i];
  }

  BookRisk record() {
    List<BookRisk.Position> positions =
        ranked(this::share)
            .mapToObj(
                i ->
                    new BookRisk.Position(
                        held.positions.get(i).series(),
                        Double.isFinite(exposures[i]) ? exposures[i] : null,
                        shares.length == 0 ? null : shares[i]))
            .toList();
    StringJoiner note = new StringJoiner("; ");
    if (!unpriced.isEmpty()) {
      boolean foreign =
          held.positions.stream()
              .anyMatch(it -> it.rate() != null && unpriced.contains(it.series()));
      note.add(
          "the risk leaves out %s, for which no price %shas come"
              .formatted(Excerpt.list(unpriced), foreign ? "or no exchange rate " : ""));
    }
    if (!stale.isEmpty()) {
      note.add(
          "the price of %s has not moved for over %s ticks, so the risk may be understated"
              .formatted(Excerpt.list(stale), Quotes.STALE_TICKS));
    }
    return new BookRisk(
        positions,
        unpriced,
        stale,
        note.length() == 0 ? null : note.toString(),
        List.of(),
        List.of(),
        List.of());
  }
}
