package dev.tailwatch.book;

import dev.tailwatch.model.Micros;
import dev.tailwatch.text.Excerpt;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Words what was done about a book's prices, each kind of thing in one line. */
final class PriceNotes {
  private static final int MOST_NAMED = 8;

  private final Closes closes;
  private final boolean daily;
  private final List<String> notes = new ArrayList<>();

  private PriceNotes(Closes closes) {
    this.closes = closes;
    daily = Prices.stepMicros(closes.row(closes.newest())) == Closes.DAY;
  }

  static List<String> of(Closes closes) {
    return closes.newest() < 1
        ? List.of("no profit or loss, since that takes prices for two times")
        : new PriceNotes(closes).all();
  }

  private List<String> all() {
    add(
        "left out a position until its prices began",
        it -> it.firstRow == Long.MAX_VALUE ? 0 : it.firstRow,
        it -> when(it.firstMicros) + ", after " + ticks(it.firstRow));
    add("carried the last price where there was none", it -> it.carried, it -> ticks(it.carried));
    count("took a price of zero, or an exchange rate below it, for none", it -> it.unusable);
    count("took a price below zero as real, so check it", it -> it.negative);
    count("took the last of several prices for one time", it -> it.corrected);
    add(
        "a price was stale, which hides its risk",
        it -> it.stillTicks,
        it -> ticks(it.stillTicks) + " from " + when(it.stillMicros));
    if (closes.filled() > 0) {
      notes.add(
          "left out "
              + ticks(closes.filled())
              + " on which no price moved, as weekends or holidays");
    }
    return notes;
  }

  private void count(String what, ToLongFunction<Quotes> size) {
    add(what, size, it -> size.applyAsLong(it) == 1 ? "once" : size.applyAsLong(it) + " times");
  }

  /** Names the series that have any of it, those with most first. */
  private void add(String what, ToLongFunction<Quotes> size, Function<Quotes, String> detail) {
    List<String> named =
        closes.columns().stream()
            .filter(it -> size.applyAsLong(it) > 0)
            .sorted(Comparator.comparingLong(size).reversed().thenComparing(it -> it.name))
            .map(it -> Excerpt.of(it.name, 60) + " (" + detail.apply(it) + ")")
            .toList();
    int shown = Math.min(named.size(), MOST_NAMED);
    if (shown > 0) {
      notes.add(
          what
              + ": "
              + String.join(", ", named.subList(0, shown))
              + (shown < named.size() ? " and " + (named.size() - shown) + " more" : ""));
    }
  }

  private String ticks(long count) {
    return String.format(
        Locale.ROOT, "%,d %s%s", count, daily ? "day" : "tick", count == 1 ? "" : "s");
  }

  private String when(long timeMicros) {
    String time = Micros.toInstant(timeMicros).toString();
    return daily ? time.substring(0, time.indexOf('T')) : time;
  }
}
