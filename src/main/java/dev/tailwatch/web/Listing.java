package dev.tailwatch.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.Foremost;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Skip;
import dev.tailwatch.model.Tail;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The answer of {@code /api/series}.
 *
 * @param counts how many series each value of {@code show} selects, before the search
 * @param matching how many series the query selects, before offset and limit
 * @param unreachable the instances whose series are missing, each with the cause
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
record Listing(
    Fleet.Health health,
    int instances,
    List<String> unreachable,
    Map<String, Integer> counts,
    int matching,
    List<Row> series) {

  /** One series and tail. */
  @JsonInclude(JsonInclude.Include.ALWAYS)
  record Row(
      String series,
      Tail tail,
      long seq,
      Instant lastObservation,
      Map<String, String> labels,
      Estimate estimate,
      List<Alert> firing,
      Map<Skip, Long> skipped,
      int armedIn) {

    // An instance of an earlier release sends no labels or counts.
    Row {
      labels = Objects.requireNonNullElse(labels, Map.of());
      skipped = Objects.requireNonNullElse(skipped, Map.of());
    }

    static Row of(SeriesSummary summary) {
      Estimate estimate = summary.estimate();
      return new Row(
          estimate.series(),
          estimate.tail(),
          summary.seq(),
          summary.lastObservation(),
          Map.of(),
          estimate,
          summary.firing(),
          summary.skipped(),
          summary.armedIn());
    }

    Row withLabels(Map<String, String> given) {
      List<Alert> labelled = firing.stream().map(alert -> alert.withLabels(given)).toList();
      return new Row(
          series, tail, seq, lastObservation, given, estimate, labelled, skipped, armedIn);
    }

    SeriesSummary summary() {
      return new SeriesSummary(estimate, firing, seq, lastObservation)
          .with(skipped, lastObservation)
          .armedIn(armedIn);
    }
  }

  /** The listing of one instance. */
  static Listing of(Fleet.Health health, List<SeriesSummary> all, Query query) {
    // One pass, since a large fleet's summaries lie far apart in memory.
    Query.Show[] shows = Query.Show.values();
    int[] selected = new int[shows.length];
    Predicate<SeriesSummary> filter = query.filter();
    List<SeriesSummary> matching = new ArrayList<>();
    for (SeriesSummary summary : all) {
      for (int i = 0; i < shows.length; i++) {
        selected[i] += shows[i].selects(summary) ? 1 : 0;
      }
      if (filter.test(summary)) {
        matching.add(summary);
      }
    }
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (int i = 0; i < shows.length; i++) {
      counts.put(Query.word(shows[i]), selected[i]);
    }
    return new Listing(health, 1, List.of(), counts, matching.size(), page(matching, query));
  }

  /** Joins listings that were each made for {@code query.fromTheTop()}. */
  Listing with(List<Listing> others, List<String> unreachable, Query query) {
    List<Listing> parts = new ArrayList<>(others);
    parts.add(this);
    Map<String, Integer> sums = new LinkedHashMap<>();
    Map<List<Object>, SeriesSummary> rows = new HashMap<>();
    int selected = 0;
    for (Listing part : parts) {
      part.counts.forEach((show, count) -> sums.merge(show, count, Integer::sum));
      selected += part.matching - part.series.size();
      // While a partition moves, two instances may both list its series.
      for (Row row : part.series) {
        rows.merge(List.of(row.series, row.tail), row.summary(), Listing::newer);
      }
    }
    return new Listing(
        health,
        parts.size() + unreachable.size(),
        unreachable,
        sums,
        selected + rows.size(),
        page(rows.values(), query));
  }

  Listing withLabels(Function<String, Map<String, String>> labels) {
    List<Row> rows = series.stream().map(row -> row.withLabels(labels.apply(row.series))).toList();
    return new Listing(health, instances, unreachable, counts, matching, rows);
  }

  private static SeriesSummary newer(SeriesSummary one, SeriesSummary other) {
    return one.seq() >= other.seq() ? one : other;
  }

  private static List<Row> page(Collection<SeriesSummary> summaries, Query query) {
    return Foremost.of(summaries, query.order(), query.fromTheTop().limit()).stream()
        .skip(query.offset())
        .map(Row::of)
        .toList();
  }
}
