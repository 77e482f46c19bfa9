package dev.tailwatch.report;

import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Verdict;
import dev.tailwatch.text.Excerpt;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the terminal shows of a book: its risk, where that lies, and what crashes together. */
final class BookReport {
  /** A longer list shows its two ends: the largest shares and the best hedges. */
  private static final int MOST_POSITIONS = 40;

  private static final int HEDGES = 10;
  private static final int MOST_PAIRS = 10;
  private static final int WIDEST_NAME = 24;
  private static final int BAR = 20;

  /** Each stands for a tenth of χ more than the last, but the first and the final one. */
  private static final List<String> SHADES = List.of("  ", "··", "░░", "▒▒", "▓▓", "██");

  private final BookRisk book;
  private final String name;
  private final List<String> lines = new ArrayList<>();

  private BookReport(BookRisk book) {
    this.book = book;
    int width =
        book.positions().stream().mapToInt(it -> name(it.series()).length()).max().orElse(0);
    name = "%-" + Math.max("Position".length(), width) + "s";
  }

  /** The parts of a report on a whole history, each after an empty line. */
  static List<String> of(Estimate estimate, BookRisk book) {
    BookReport report = new BookReport(book);
    report.risk(estimate.forecast());
    report.positions();
    report.worstDays();
    report.pairs();
    report.picture();
    return report.lines;
  }

  /** A few lines for the summary of a replay. */
  static List<String> brief(BookRisk book) {
    List<String> lines = new ArrayList<>();
    List<String> largest =
        book.positions().stream()
            .filter(it -> it.share() != null)
            .limit(5)
            .map(it -> name(it.series()) + " " + percent(it.share()))
            .toList();
    if (!largest.isEmpty()) {
      lines.add("largest shares of the shortfall: " + String.join(", ", largest));
    }
    book.worstDays().stream()
        .limit(1)
        .forEach(
            day ->
                lines.add(
                    "worst day for the last positions: "
                        + money(day.value())
                        + " on "
                        + when(day.time())));
    book.tailDependence().stream()
        .limit(1)
        .forEach(
            pair ->
                lines.add(
                    String.format(
                        Locale.ROOT,
                        "crash together most: %s and %s, χ %.2f (%.2f to %.2f)",
                        name(pair.first()),
                        name(pair.second()),
                        pair.chi(),
                        pair.low(),
                        pair.high())));
    if (book.note() != null) {
      lines.add("note: " + book.note());
    }
    return lines;
  }

  private void risk(@Nullable Forecast forecast) {
    double[] values =
        book.positions().stream()
            .map(BookRisk.Position::value)
            .filter(Objects::nonNull)
            .mapToDouble(it -> it)
            .toArray();
    line(
        "%s, long %s and short %s.",
        ReplayReport.counted(book.positions().size(), "position"),
        money(Arrays.stream(values).filter(it -> it > 0).sum()),
        money(Arrays.stream(values).filter(it -> it < 0).map(Math::abs).sum()));
    line("");
    if (forecast == null) {
      line("There is no forecast. That takes %d days of prices that move.", RiskForecaster.WARM_UP);
      return;
    }
    String row = "%-18s%16s%22s";
    line("What the book can lose in the %s:", forecast.subject());
    line(row, "Level", "Value at risk", "Expected shortfall");
    for (Forecast.Level level : forecast.risk()) {
      Double shortfall = level.expectedShortfall();
      line(
          row,
          Forecast.confidence(level.probability()),
          money(-level.quantile()),
          shortfall == null ? "no finite mean" : money(-shortfall));
    }
    Forecast.Score score = forecast.score();
    if (score != null) {
      line("%s.", Verdict.of(score));
    }
  }

  private void positions() {
    List<BookRisk.Position> all = book.positions();
    double largest =
        all.stream()
            .map(BookRisk.Position::share)
            .filter(Objects::nonNull)
            .mapToDouble(Math::abs)
            .max()
            .orElse(1);
    String row = name + "%16s%9s  %s";
    line("");
    line(row, "Position", "Value", "Share", "of the expected shortfall");
    int hidden = Math.max(0, all.size() - MOST_POSITIONS);
    int head = hidden > 0 ? MOST_POSITIONS - HEDGES : all.size();
    for (int i = 0; i < all.size(); i++) {
      if (i == head) {
        line("... and %,d more, which --json lists", hidden);
      }
      if (i < head || i >= head + hidden) {
        BookRisk.Position it = all.get(i);
        double share = Objects.requireNonNullElse(it.share(), 0.0);
        String bar =
            (share < 0 ? "░" : "█").repeat((int) Math.round(BAR * Math.abs(share) / largest));
        line(row, name(it.series()), money(it.value()), percent(it.share()), bar);
      }
    }
  }

  private void worstDays() {
    List<BookRisk.Day> days = book.worstDays();
    if (!days.isEmpty()) {
      String row = "%-19s%15s   " + name + "%15s";
      line("");
      line("The worst past days for these positions:");
      line(row, "Day", "Book", "Worst", "Its part");
      days.forEach(
          day ->
              line(
                  row,
                  when(day.time()),
                  money(day.value()),
                  name(day.worstSeries()),
                  money(day.worstValue())));
    }
  }

  private void pairs() {
    if (book.tailDependence().isEmpty()) {
      return;
    }
    line("");
    lines.addAll(
        Paragraph.of(
            String.format(
                Locale.ROOT,
                "Which positions crash together. On the worst %.0f%% of one's days, χ is how often"
                    + " the other has one of its own; chance alone gives %.2f.",
                100 * BookRisk.CRASH,
                BookRisk.CRASH)));
    line(name + "  " + name + "%6s   %s", "Position", "and", "χ", "95% interval");
    for (BookRisk.Pair pair : book.tailDependence().stream().limit(MOST_PAIRS).toList()) {
      line(
          name + "  " + name + "%6.2f   %.2f to %.2f",
          name(pair.first()),
          name(pair.second()),
          pair.chi(),
          pair.low(),
          pair.high());
    }
  }

  /**
   * The lower half of the matrix of χ, with each name at the end of its row and above its column.
   */
  private void picture() {
    List<String> names = book.paired();
    if (names.size() < 3) {
      return;
    }
    Map<Set<String>, Double> chi = new HashMap<>();
    book.tailDependence().forEach(pair -> chi.put(Set.of(pair.first(), pair.second()), pair.chi()));
    line("");
    for (int row = 0; row < names.size(); row++) {
      StringBuilder cells = new StringBuilder();
      for (String column : names.subList(0, row)) {
        Double value = chi.get(Set.of(names.get(row), column));
        cells.append(
            value == null ? "? " : SHADES.get(Math.min(SHADES.size() - 1, (int) (10 * value))));
      }
      line("%s%s", cells, name(names.get(row)));
    }
    line("χ from:  ·· 0.1   ░░ 0.2   ▒▒ 0.3   ▓▓ 0.4   ██ 0.5");
  }

  private static String name(String series) {
    return Excerpt.of(series, WIDEST_NAME);
  }

  private static String when(Instant time) {
    return Timeline.time(time).replace(" 00:00:00", "");
  }

  /** To the whole unit, unless that would leave few digits. */
  static String money(@Nullable Double amount) {
    if (amount == null) {
      return "-";
    }
    double size = Math.abs(amount);
    return String.format(
        Locale.ROOT,
        size >= 100 || size == 0 ? "%,.0f" : size >= 1 ? "%.2f" : "%.3g",
        amount + 0.0);
  }

  private static String percent(@Nullable Double share) {
    return share == null ? "-" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String format, Object... values) {
    lines.add(String.format(Locale.ROOT, format, values).stripTrailing());
  }
}
