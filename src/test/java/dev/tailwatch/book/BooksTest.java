package dev.tailwatch.book;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Needs;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Observation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A slice of {@code bin/study books}. */
class BooksTest {
  @TempDir Path folder;

  @Test
  void theSharesOfAnEllipticalBookAreThoseOfTheFormula() {
    for (long seed = 101; seed <= 105; seed++) {
      assertThat(new Books(folder).shareError(seed)).isLessThan(0.05);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 0.85, 1.2", "10, 0.7, 1.35"})
  void realBooksAreBreachedAsOftenAsPromised(int horizon, double least, double most) {
    Books study = new Books(folder);
    List<Observation> stocks = Books.read(Needs.shared("data/books/dow-stocks.csv.gz"));
    List<Observation> indices =
        Stream.of("dj", "dax", "ftse", "nikkei", "hsi")
            .flatMap(it -> Books.read(Needs.shared("data/markets/" + it + ".csv")).stream())
            .toList();
    List<BacktestResult> results =
        new ArrayList<>(study.backtests(indices, Books.Kind.LONG, 1, horizon));
    for (Books.Kind kind : Books.Kind.values()) {
      results.addAll(study.backtests(stocks, kind, 1, horizon));
    }
    assertThat(Books.pooled(results, BacktestResult::tailwatch)).isBetween(least, most);
  }
}
