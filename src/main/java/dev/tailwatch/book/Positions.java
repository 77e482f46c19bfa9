package dev.tailwatch.book;

import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.Printable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What a book holds at each time. */
final class Positions {
  /** The date of a row that has none. */
  static final long ALWAYS = Long.MIN_VALUE;

  private final NavigableMap<String, NavigableMap<Long, Position>> bySeries;
  private final NavigableSet<Long> dates = new TreeSet<>();
  private final Set<Rate> rates = new LinkedHashSet<>();

  /** Takes each series' rows by the times from which they hold; there must be one. */
  Positions(NavigableMap<String, NavigableMap<Long, Position>> bySeries) {
    this.bySeries = bySeries;
    for (NavigableMap<Long, Position> rows : bySeries.values()) {
      dates.addAll(rows.keySet());
      rows.values().stream().map(Position::rate).filter(Objects::nonNull).forEach(rates::add);
    }
  }

  /** The date of the rows that are the newest at a time. The first rows also hold before theirs. */
  long dateAt(long timeMicros) {
    return Objects.requireNonNullElse(dates.floor(timeMicros), dates.first());
  }

  NavigableSet<Long> dates() {
    return dates;
  }

  /** Those that are held from one of the {@link #dates}, by name. */
  List<Position> from(long date) {
    return bySeries.values().stream()
        .map(rows -> rows.floorEntry(date))
        .filter(Objects::nonNull)
        .map(Map.Entry::getValue)
        .filter(Position::isHeld)
        .toList();
  }

  /** A book that has always held the last of them. */
  Positions latest() {
    NavigableMap<String, NavigableMap<Long, Position>> last = new TreeMap<>();
    from(dates.last()).forEach(it -> last.put(it.series(), new TreeMap<>(Map.of(ALWAYS, it))));
    return new Positions(last);
  }

  /** Every series that has a row, held or not. */
  Set<String> series() {
    return bySeries.keySet();
  }

  /** Every row that holds something. */
  Stream<Position> everHeld() {
    return bySeries.values().stream().flatMap(it -> it.values().stream()).filter(Position::isHeld);
  }

  /** Whether a series is a position's price or quotes its exchange rate. */
  boolean needs(String series) {
    return bySeries.containsKey(series) || isRate(series);
  }

  boolean isRate(String series) {
    return rates.stream().anyMatch(rate -> rate.isQuotedBy(series));
  }

  /** Why the book cannot be valued from these series alone; empty if it can. */
  Optional<String> lackIn(Set<String> given) {
    List<String> unpriced =
        everHeld().map(Position::series).distinct().filter(it -> !given.contains(it)).toList();
    if (!unpriced.isEmpty()) {
      String first = unpriced.get(0);
      String hint =
          given.stream()
              .filter(name -> !needs(name) && Rate.pairOf(name).equals(Rate.pairOf(first)))
              .findFirst()
              .map(name -> "; did you mean " + Excerpt.quoted(name) + "?")
              .orElse("; the series are " + Excerpt.list(List.copyOf(given)));
      return Optional.of("there are no prices for " + Excerpt.list(unpriced) + hint);
    }
    return everHeld()
        .map(it -> new Position(it.series(), 0, 0, 0, it.rate()))
        .distinct()
        .filter(it -> it.rate() != null && given.stream().noneMatch(it.rate()::isQuotedBy))
        .findFirst()
        .map(
            it ->
                "%s needs an exchange rate, but no series is named %s; add one, or name it in a column fx"
                    .formatted(
                        Excerpt.quoted(it.series()), Printable.of(String.valueOf(it.rate()))));
  }
}
