package dev.tailwatch.replay;

import dev.tailwatch.book.Book;
import dev.tailwatch.book.BookRule;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.HistogramSeries;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.estimate.SampleAnalysis;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.stage.Rule;
import dev.tailwatch.stage.SpillFile;
import dev.tailwatch.text.Labelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Estimates from each series of a history as one sample. For a book, that is what its last
 * positions would have made.
 */
public final class Analysis {
  private final Function<String, SeriesSettings> whole;
  private final Function<String, SeriesSettings> streaming;
  private final HistogramSeries bySeries;
  private final Map<String, WholeSeries> series = new LinkedHashMap<>();

  /** Lines up the books' prices, and watches nothing. Null without books. */
  private final @Nullable Replay prices;

  private final Map<String, BookRisk> books = new HashMap<>();

  /**
   * Begins an analysis.
   *
   * @param streaming lacks what suits the whole sample alone, and makes the forecast
   * @param spill holds the books' prices until all have been read
   */
  public Analysis(
      Function<String, SeriesSettings> whole,
      Function<String, SeriesSettings> streaming,
      List<BookRule> books,
      SpillFile spill) {
    this.whole = whole;
    this.streaming = streaming;
    this.bySeries = new HistogramSeries(whole, this::take);
    Plan plan =
        new Plan(books.stream().<Rule>map(BookRule::asOneSample).toList(), Labelling.BRACES);
    prices =
        books.isEmpty()
            ? null
            : new Replay(name -> streaming.apply(name).unwatched(), plan, spill, record -> {});
  }

  public void observe(Observation observation) {
    if (prices != null) {
      prices.observe(observation);
    }
    bySeries.accept(observation);
  }

  private void take(Observation observation) {
    if (observation.reading().kind() == Reading.Kind.END) {
      return;
    }
    WholeSeries own =
        series.computeIfAbsent(
            observation.series(),
            name -> new WholeSeries(name, whole.apply(name), streaming.apply(name)));
    if (own.isWatched()) {
      own.add(observation);
    }
  }

  /** Ends the input, and returns what the user should know, a line each. */
  public List<String> endOfInput() {
    List<String> notes = new ArrayList<>();
    if (prices != null) {
      prices.finish(false);
      for (Book book : prices.books()) {
        book.revalued().forEach(this::take);
        book.review().ifPresent(review -> books.put(book.name(), review));
        notes.addAll(book.notes());
      }
    }
    series.values().removeIf(each -> !each.isWatched());
    series.values().forEach(each -> notes.addAll(each.notes()));
    return notes;
  }

  /** One for each series and tail that has an observation; to be called once, after the end. */
  public List<SampleAnalysis> finish() {
    List<SampleAnalysis> all =
        series.values().stream()
            .flatMap(each -> each.analyze(series.size() == 1).stream())
            .toList();
    for (SampleAnalysis each : all) {
      BookRisk book = books.get(each.estimate().series());
      if (book != null && each.estimate().tail() == Tail.LOWER) {
        each.addBook(book);
      }
    }
    return all;
  }
}
