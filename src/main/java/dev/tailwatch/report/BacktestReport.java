package dev.tailwatch.report;

import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.BacktestResult.Scores;
import dev.tailwatch.model.BacktestSummary;
import dev.tailwatch.model.BacktestSummary.Pooled;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.text.Printable;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The readable report of {@code backtest}: for each probability a verdict, then the scores. */
public final class BacktestReport {
  private static final List<String> METHODS =
      List.of("Tailwatch", "Historical", "EWMA normal", "Yours");

  private static final String KEY =
      """
      A breach is an observation beyond the level forecast for it. A test with a
      p-value below 0.05 rejects; a correct forecast fails each test once in 20.
      Z₂ is 0 if the forecast mean of the breaches is right, and negative if it is
      too small. Of two pinball losses, the lower is the better forecast.
      """;

  private static final String OVERLAP =
      """
      Periods overlap, so one bad day can breach several. The p-values allow for
      that. Basel's zones are for one day, and are left out.
      """;

  private final PrintWriter out;
  private final boolean numbered;

  /** {@code numbered} is true if the times are row numbers. */
  public BacktestReport(PrintWriter out, boolean numbered) {
    this.out = out;
    this.numbered = numbered;
  }

  /** Prints the results of one series and tail. */
  public void series(List<BacktestResult> results) {
    BacktestResult first = results.get(0);
    out.printf(
        Locale.ROOT,
        "%s, %s tail: %,d %s%s, %s to %s%n%n",
        Printable.of(first.series()),
        first.tail(),
        first.forecasts(),
        first.forecasts() == 1 ? "forecast" : "forecasts",
        sums(first.horizon()),
        when(first.from()),
        when(first.to()));
    results.forEach(this::print);
  }

  private void print(BacktestResult result) {
    Paragraph.of("The " + Forecast.confidence(result.probability()) + " level. " + result.verdict())
        .forEach(out::println);
    List<Scores> all =
        methods(
            result.tailwatch(),
            result.historicalSimulation(),
            result.ewmaNormal(),
            result.compared());
    row("", METHODS.subList(0, all.size()), name -> name);
    row("Breaches", all, scores -> count(scores.breaches()));
    row("Right number? Kupiec's p", all, scores -> pValue(scores.kupiec()));
    row("Independent? Christoffersen's p", all, scores -> pValue(scores.christoffersen()));
    List<BacktestResult.Basel> zones =
        all.stream().map(Scores::basel).filter(Objects::nonNull).toList();
    if (!zones.isEmpty()) {
      row("Basel zone, last 250", zones, basel -> basel.breaches() + " " + basel.zone());
      row("Basel zone, worst 250", zones, basel -> basel.worstBreaches() + " " + basel.worstZone());
    }
    row("Shortfall, Z₂", all, scores -> ratio(scores.z2()));
    row("Pinball loss", all, scores -> loss(scores.pinballLoss()));
    out.println();
  }

  /** Prints what all series come to, and names those of the results that fail. */
  public void summary(BacktestSummary summary, List<BacktestResult> results) {
    List<String> failed =
        results.stream()
            .filter(each -> !each.passed() && summary.includes(each))
            .map(each -> Printable.of(each.series()))
            .toList();
    Paragraph.of(
            String.format(
                Locale.ROOT,
                "Over %,d series, %s tail, the %s level%s: %,d passed, with %,d breaches in all"
                    + " where %,.1f were expected.%s",
                summary.series(),
                summary.tail(),
                Forecast.confidence(summary.probability()),
                sums(summary.horizon()),
                summary.passed(),
                summary.tailwatch().breaches(),
                summary.expectedBreaches(),
                failed.isEmpty() ? "" : " Failed: " + String.join(", ", failed) + "."))
        .forEach(out::println);
    List<Pooled> all =
        methods(
            summary.tailwatch(),
            summary.historicalSimulation(),
            summary.ewmaNormal(),
            summary.compared());
    row("", METHODS.subList(0, all.size()), name -> name);
    row("Breaches over those expected", all, pooled -> number("%.2f", pooled.breachRatio()));
    row("Series with a wrong number", all, pooled -> count(pooled.wrongNumber()));
    row("Series with breaches in runs", all, pooled -> count(pooled.clustered()));
    if (summary.horizon() == null) {
      row("Series that were ever red", all, pooled -> String.valueOf(pooled.red()));
    }
    row("Worst shortfall, Z₂", all, pooled -> ratio(pooled.worstZ2()));
    row("Pinball loss over historical", all, pooled -> ratio(pooled.pinballRatio()));
    out.println();
  }

  /** Prints how to read the tables of these results. */
  public void key(List<BacktestResult> results) {
    boolean overlap = results.stream().anyMatch(each -> each.horizon() != null);
    (overlap ? KEY + OVERLAP : KEY).lines().forEach(out::println);
  }

  private static <T> List<T> methods(T own, T historical, T normal, @Nullable T compared) {
    return compared == null
        ? List.of(own, historical, normal)
        : List.of(own, historical, normal, compared);
  }

  private <T> void row(String name, List<T> methods, Function<T, String> cell) {
    out.printf("  %-32s", name);
    for (int i = 0; i < methods.size(); i++) {
      out.printf(i == 0 || i == 3 ? "%12s" : "%14s", cell.apply(methods.get(i)));
    }
    out.println();
  }

  private static String sums(@Nullable Integer horizon) {
    return horizon == null ? "" : " of sums of " + horizon;
  }

  private static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private static String pValue(BacktestResult.Test test) {
    return test.pValue() < 0.001 ? "<0.001" : number("%.3f", test.pValue());
  }

  /** A loss in money is written out. */
  private static String loss(@Nullable Double value) {
    return number(value != null && value >= 100 && value < 1e8 ? "%,.0f" : "%.3g", value);
  }

  /** One wild value can give it hundreds of digits. */
  private static String ratio(@Nullable Double value) {
    return number(value != null && Math.abs(value) >= 1e8 ? "%.3g" : "%.2f", value);
  }

  private static String number(String format, @Nullable Double value) {
    return value == null ? "-" : String.format(Locale.ROOT, format, value);
  }

  private String when(Instant time) {
    return numbered ? "row " + time.getEpochSecond() : Timeline.time(time).replace(" 00:00:00", "");
  }
}
