package dev.tailwatch.report;

import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.BacktestResult.Scores;
import dev.tailwatch.text.Printable;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The readable report of {@code backtest}: for each probability a verdict, then the scores. */
public final class BacktestReport {
  private static final String ROW = "  %-32s%12s%14s%14s%n";

  private static final String KEY =
      """
      A breach is an observation beyond the level forecast for it. A test with a
      p-value below 0.05 rejects; a correct forecast fails each test once in 20.
      Z₂ is 0 if the forecast mean of the breaches is right, and negative if it is
      too small. Of two pinball losses, the lower is the better forecast.
      """;

  private BacktestReport() {}

  /** {@code numbered} is true if the times are row numbers. */
  public static void print(List<List<BacktestResult>> series, boolean numbered, PrintWriter out) {
    for (List<BacktestResult> results : series) {
      BacktestResult first = results.get(0);
      out.printf(
          Locale.ROOT,
          "%s, %s tail: %,d forecasts, %s to %s%n%n",
          Printable.of(first.series()),
          first.tail(),
          first.forecasts(),
          when(first.from(), numbered),
          when(first.to(), numbered));
      results.forEach(result -> print(result, out));
    }
    KEY.lines().forEach(out::println);
  }

  private static void print(BacktestResult result, PrintWriter out) {
    BigDecimal chance = BigDecimal.valueOf(result.probability()).movePointRight(2);
    String level = BigDecimal.valueOf(100).subtract(chance).stripTrailingZeros().toPlainString();
    Paragraph.of("The " + level + "% level. " + result.verdict()).forEach(out::println);
    out.printf(ROW, "", "Tailwatch", "Historical", "EWMA normal");
    row(result, out, "Breaches", scores -> String.format(Locale.ROOT, "%,d", scores.breaches()));
    row(result, out, "Right number? Kupiec's p", scores -> pValue(scores.kupiec()));
    row(result, out, "Independent? Christoffersen's p", scores -> pValue(scores.christoffersen()));
    row(result, out, "Basel zone, last 250", s -> s.basel().breaches() + " " + s.basel().zone());
    row(
        result,
        out,
        "Basel zone, worst 250",
        scores -> scores.basel().worstBreaches() + " " + scores.basel().worstZone());
    row(result, out, "Shortfall, Z₂", scores -> z2(scores.z2()));
    row(result, out, "Pinball loss", scores -> number("%.3g", scores.pinballLoss()));
    out.println();
  }

  private static void row(
      BacktestResult result, PrintWriter out, String name, Function<Scores, String> cell) {
    out.printf(
        ROW,
        name,
        cell.apply(result.tailwatch()),
        cell.apply(result.historicalSimulation()),
        cell.apply(result.ewmaNormal()));
  }

  private static String pValue(BacktestResult.Test test) {
    return test.pValue() < 0.001 ? "<0.001" : number("%.3f", test.pValue());
  }

  /** One wild value can give it hundreds of digits. */
  private static String z2(@Nullable Double value) {
    return number(value != null && Math.abs(value) >= 1e8 ? "%.3g" : "%.2f", value);
  }

  private static String number(String format, @Nullable Double value) {
    return value == null ? "-" : String.format(Locale.ROOT, format, value);
  }

  private static String when(Instant time, boolean numbered) {
    return numbered ? "row " + time.getEpochSecond() : Timeline.time(time).replace(" 00:00:00", "");
  }
}
