package dev.tailwatch.book;

import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Micros;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Looks back over all the prices that a book keeps, with the positions that it has now. */
final class Review {
  private static final int WORST_DAYS = 10;

  /** Pairs grow as the square, and a picture of more positions cannot be read. */
  private static final int MOST_PAIRED = 30;

  private final Standing now;
  private final Valuation held;
  private final Closes closes;

  Review(Standing now, Closes closes) {
    this.now = now;
    this.held = now.held();
    this.closes = closes;
  }

  BookRisk record() {
    List<BookRisk.Pair> pairs = pairs();
    return now.record().with(worstDays(), pairs, clustered(pairs));
  }

  /** Joins the two clusters with the highest mean χ, until one is left: average linkage. */
  private static List<String> clustered(List<BookRisk.Pair> pairs) {
    Map<Set<String>, Double> chi = new HashMap<>();
    pairs.forEach(pair -> chi.put(Set.of(pair.first(), pair.second()), pair.chi()));
    List<List<String>> clusters =
        pairs.stream()
            .flatMap(pair -> Stream.of(pair.first(), pair.second()))
            .distinct()
            .map(List::of)
            .collect(Collectors.toCollection(ArrayList::new));
    while (clusters.size() > 1) {
      int first = 0;
      int second = 1;
      for (int a = 0; a < clusters.size(); a++) {
        for (int b = a + 1; b < clusters.size(); b++) {
          if (mean(chi, clusters.get(a), clusters.get(b))
              > mean(chi, clusters.get(first), clusters.get(second))) {
            first = a;
            second = b;
          }
        }
      }
      List<String> joined = clusters.remove(second);
      clusters.set(first, Stream.concat(clusters.get(first).stream(), joined.stream()).toList());
    }
    return clusters.isEmpty() ? List.of() : clusters.get(0);
  }

  private static double mean(Map<Set<String>, Double> chi, List<String> some, List<String> others) {
    double sum = 0;
    for (String one : some) {
      sum += others.stream().mapToDouble(other -> chi.getOrDefault(Set.of(one, other), 0.0)).sum();
    }
    return sum / (some.size() * others.size());
  }

  private List<BookRisk.Day> worstDays() {
    double[] past = held.past(now.exposures(), closes);
    return IntStream.range(0, past.length)
        .filter(day -> past[day] < 0)
        .boxed()
        .sorted(Comparator.comparingDouble(day -> past[day]))
        .limit(WORST_DAYS)
        .map(day -> day(closes.first() + 1 + day, past[day]))
        .toList();
  }

  private BookRisk.Day day(long row, double profit) {
    int worst = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < held.size(); i++) {
      if (profit(i, row) < least) {
        least = profit(i, row);
        worst = i;
      }
    }
    Instant time = Micros.toInstant(Prices.timeMicros(closes.row(row)));
    return new BookRisk.Day(time, profit, held.positions.get(worst).series(), least);
  }

  private double profit(int i, long row) {
    return now.exposures()[i] * held.returnOf(i, closes.row(row - 1), closes.row(row));
  }

  /** Of the positions that matter most to the shortfall, either way. */
  private List<BookRisk.Pair> pairs() {
    int[] largest = now.ranked(i -> Math.abs(now.share(i))).limit(MOST_PAIRED).toArray();
    double[][] losses = IntStream.of(largest).mapToObj(this::losses).toArray(double[][]::new);
    List<BookRisk.Pair> pairs = new ArrayList<>();
    for (int a = 0; a < largest.length; a++) {
      for (int b = a + 1; b < largest.length; b++) {
        TailDependence fit = TailDependence.of(losses[a], losses[b], BookRisk.CRASH);
        if (fit != null) {
          pairs.add(
              new BookRisk.Pair(
                  held.positions.get(largest[a]).series(),
                  held.positions.get(largest[b]).series(),
                  fit.chi().value(),
                  fit.chi().low(),
                  fit.chi().high(),
                  fit.days()));
        }
      }
    }
    pairs.sort(Comparator.comparingDouble(pair -> -pair.chi()));
    return pairs;
  }

  /** NaN where its market was closed. */
  private double[] losses(int i) {
    return LongStream.rangeClosed(closes.first() + 1, closes.newest())
        .mapToDouble(row -> held.traded(i, closes.row(row)) ? -profit(i, row) : Double.NaN)
        .toArray();
  }
}
