package dev.tailwatch.report;

import dev.tailwatch.evt.cluster.ExtremalIndexEstimator;
import dev.tailwatch.evt.tail.TailIndexEstimator;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Verdict;
import dev.tailwatch.text.Printable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The readable report of {@code analyze}: the verdict first, the experts' figures last. */
public final class AnalysisReport {

  private final Estimate estimate;
  private final StringBuilder text = new StringBuilder();

  private AnalysisReport(Estimate estimate) {
    this.estimate = estimate;
  }

  public static String of(Estimate estimate) {
    AnalysisReport report = new AnalysisReport(estimate);
    report.line(
        "%s, %s tail, %,d observations%n",
        Printable.of(estimate.series()), estimate.tail(), estimate.n());
    BookRisk book = estimate.book();
    if (book != null) {
      report.lines(BookReport.of(estimate, book));
      report.line("%nThe profit and loss as a series, over the whole file:");
    }
    report.lines(Paragraph.of(Verdict.of(estimate)));
    if (estimate.tailIndex() != null) {
      report.indices();
      report.baseline();
      report.risk();
      report.forecast();
      report.estimators();
    }
    return report.text.toString();
  }

  private void indices() {
    line("%n%-18s%7s   %-17s%s", "", "value", "95% interval", "made by");
    index("Tail index γ", estimate.tailIndex(), "k = " + estimate.k());
    index("Extremal index θ", estimate.extremalIndex(), "k = " + estimate.extremalK());
  }

  private void index(String name, Estimate.@Nullable Index index, String level) {
    if (index != null) {
      String interval = String.format(Locale.ROOT, "%.2f to %.2f", index.low(), index.high());
      line("%-18s%7.2f   %-17s%s, %s", name, index.value(), interval, index.estimator(), level);
    }
  }

  private void baseline() {
    Baseline baseline = estimate.baseline();
    if (baseline == null) {
      return;
    }
    line("");
    if (!baseline.adjusts()) {
      line("Nothing was taken out: no season, drift or change of level was found.");
      return;
    }
    lines(Paragraph.of("Taken out: " + Verdict.takenOut(baseline) + "."));
    if (baseline.expected() != null) {
      line(
          "At the last observation%s, the expected value is %s.",
          baseline.kind() == Baseline.Kind.NONE
              ? ""
              : ", " + Timeline.time(estimate.time()) + " UTC",
          level(baseline.expected()));
    }
    if (!baseline.risk().isEmpty()) {
      line("%-18s%12s", "One observation in", "then passes");
    }
    for (Baseline.Level each : baseline.risk()) {
      line("%-18s%12s", count(1 / each.probability()), level(each.quantile()));
    }
  }

  private void risk() {
    String row = "%-18s%12s   %-27s %s";
    if (!estimate.risk().isEmpty()) {
      Baseline baseline = estimate.baseline();
      line("");
      if (baseline != null && baseline.adjusts()) {
        line("Over the whole file, with nothing taken out:");
      }
      line(row, "One observation in", "passes", "95% interval", "and then averages");
    }
    for (Estimate.Risk risk : estimate.risk()) {
      line(
          row,
          count(1 / risk.probability()),
          level(risk.quantile()),
          risk.low() == null ? "" : level(risk.low()) + " to " + level(risk.high()),
          level(risk.expectedShortfall(), "no finite mean"));
    }
    if (!estimate.returnLevels().isEmpty()) {
      line("%n%-18s%12s", "One burst in", "passes");
    }
    for (Estimate.ReturnLevel each : estimate.returnLevels()) {
      line("%-18s%12s", count(each.period()), level(each.level()));
    }
    Estimate.ReturnLevel largest = estimate.largest();
    if (largest != null) {
      line(
          "%nThe most extreme value, %s, is expected once in %s observations.",
          level(largest.level()),
          largest.period() > 1e12 ? "over 10^12" : count(rounded(largest.period())));
    }
  }

  private void forecast() {
    Forecast forecast = estimate.forecast();
    if (forecast == null || estimate.book() != null) {
      return;
    }
    line(
        forecast.method() == Forecast.Method.FILTERED
            ? "%nThe %s, given the volatility at the end:"
            : "%nThe %s, by the last window, since recent volatility adds nothing:",
        forecast.subject());
    String row = "%-18s%12s   %s";
    line(row, "One chance in", "passes", "and then averages");
    for (Forecast.Level each : forecast.risk()) {
      line(
          row,
          count(1 / each.probability()),
          level(each.quantile()),
          level(each.expectedShortfall(), "no finite mean"));
    }
    Forecast.Score score = forecast.score();
    if (score != null) {
      line("%s.", Verdict.of(score));
    }
  }

  private void estimators() {
    Estimate.SecondOrder second = estimate.secondOrder();
    line(
        "%nEach formula for γ, unguarded (origin %s, threshold %s%s):",
        level(estimate.origin()),
        level(estimate.threshold()),
        second == null
            ? ""
            : String.format(Locale.ROOT, ", ρ %.2f, β %.2f", second.rho(), second.beta()));
    values(TailIndexEstimator.values());
    if (estimate.extremalIndex() != null) {
      line("Each formula for θ, unguarded (run length %d):", estimate.runLength());
      values(ExtremalIndexEstimator.values());
    }
  }

  private void values(Object[] estimators) {
    List<String> values =
        Stream.of(estimators)
            .map(String::valueOf)
            .filter(estimate.estimators()::containsKey)
            .map(
                name ->
                    String.format(Locale.ROOT, "%s %.3f", name, estimate.estimators().get(name)))
            .toList();
    lines(Paragraph.of("  ", values, "   "));
  }

  private void lines(List<String> rows) {
    rows.forEach(row -> line("%s", row));
  }

  private String level(@Nullable Double value) {
    return level(value, "-");
  }

  private String level(@Nullable Double value, String absent) {
    return value == null ? absent : Verdict.level(value, estimate);
  }

  private static double rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(2)).doubleValue();
  }

  private static String count(double value) {
    return String.format(Locale.ROOT, "%,.0f", value);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String format, @Nullable Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append(System.lineSeparator());
  }
}
