package dev.tailwatch.cli;

import dev.tailwatch.backtest.BacktestScope;
import dev.tailwatch.backtest.ComparedForecasts;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.text.Excerpt;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code backtest} that say which forecasts are scored, and beside whose. */
final class ScopeOptions {
  @Option(
      names = "--from",
      paramLabel = "WHEN",
      description =
          "Score from this date, time or row on. The forecasts still learn from what came before.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "WHEN",
      description = "Score up to this date, time or row, inclusive.")
  private @Nullable String to;

  @Option(
      names = "--compare",
      paramLabel = "COL",
      description =
          "Also score this column of your own values at risk, each on the row that it was forecast"
              + " for. It is at 0.01, or at the only --probability.")
  private @Nullable String compare;

  @Option(
      names = "--compare-file",
      paramLabel = "FILE",
      description = "The file with that column and its times, if it is not the tested one.")
  private @Nullable String compareFile;

  /** Reads the user's forecasts, if there are any. */
  BacktestScope read(
      FileOptions files, String input, List<Double> probabilities, Limits limits, PrintWriter err) {
    long first = from == null ? Long.MIN_VALUE : time("--from", from);
    long last = to == null ? Long.MAX_VALUE : time("--to", to) + (isDate(to) ? Times.DAY - 1 : 0);
    if (first > last) {
      throw new BadInputException("--from " + from + " is after --to " + to);
    }
    if (compare == null) {
      if (compareFile != null) {
        throw new BadInputException("--compare-file needs --compare, to name its column");
      }
      return new BacktestScope(first, last, null);
    }
    if (compareFile == null && (input.equals("-") || files.fromPrometheus())) {
      throw new BadInputException(
          "--compare reads its column from a file; name one with --compare-file");
    }
    if (probabilities.size() > 1 && !probabilities.contains(Forecast.SCORED)) {
      throw new BadInputException(
          "--compare needs to know the level of its column; give one --probability");
    }
    ComparedForecasts compared =
        new ComparedForecasts(
            compare, probabilities.size() == 1 ? probabilities.get(0) : Forecast.SCORED);
    files.readColumn(
        compareFile == null ? input : compareFile,
        compareFile == null,
        compare,
        limits,
        err,
        compared::add);
    return new BacktestScope(first, last, compared);
  }

  /** The file of the user's forecasts, unless that is the tested one. */
  @Nullable String compareFile() {
    return compareFile;
  }

  /** Whether a series is only the compared column, which was taken for one more of a wide file. */
  boolean isCompared(String series) {
    return compareFile == null && series.equals(compare);
  }

  /** Refuses a row number for a file with times, where it would be a second of 1970. */
  void check(boolean numbered) {
    for (String bound : Arrays.asList(from, to)) {
      if (bound != null && isRow(bound) != numbered) {
        throw new BadInputException(
            numbered
                ? "the file has no times, so --from and --to take row numbers, not " + bound
                : "--from and --to take a date or time such as 2008-09-15, not " + bound);
      }
    }
  }

  private static boolean isDate(String text) {
    return text.matches("\\d{4}-\\d\\d-\\d\\d");
  }

  private static boolean isRow(String text) {
    return text.matches("\\d{1,12}");
  }

  private static long time(String flag, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
    long time =
        isRow(text) ? Long.parseLong(text) * Times.SECOND : Times.iso(bytes, 0, bytes.length);
    if (time == Times.INVALID) {
      throw new BadInputException(
          flag
              + " takes a date such as 2008-09-15, a time such as 2008-09-15T14:30Z or a row"
              + " number, not "
              + Excerpt.quoted(text));
    }
    return time;
  }
}
