package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.monitor.Clocked;
import dev.tailwatch.process.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the file commands make of the flaws that files of closes have. */
class FlawedPricesTest {
  private static final int DAYS = 3000;

  @TempDir Path folder;

  private final double[] closes = closes(DAYS, 100, 1, 0, 1);

  private static double[] closes(int days, double first, double scale, double drift, long seed) {
    double[] logs =
        Arrays.stream(Model.parse("garch:0.08,0.9,df=6").sample(days, seed))
            .map(each -> scale * each + drift)
            .toArray();
    Arrays.parallelPrefix(logs, Double::sum);
    return Arrays.stream(logs).map(log -> first * Math.exp(log)).toArray();
  }

  /** One for each close, on weekdays from Monday 2000-01-03. */
  private static List<String> rows(double[] closes) {
    return IntStream.range(0, closes.length)
        .mapToObj(day -> date(day) + "," + closes[day])
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static LocalDate date(int day) {
    return LocalDate.of(2000, 1, 3).plusWeeks(day / 5).plusDays(day % 5);
  }

  private Invocation run(String command, List<String> rows, String... more) throws IOException {
    Path file =
        Files.writeString(folder.resolve("p.csv"), "date,close\n" + String.join("\n", rows));
    Invocation run =
        Invocation.of(
            Stream.concat(
                    Stream.of(command, file.toString(), "--transform=log-return", "--tail=lower"),
                    Stream.of(more))
                .toArray(String[]::new));
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  @Test
  void closesOfAFewCentsAreBreachedAsOftenAsPromised() throws IOException {
    double breaches = 0;
    double expected = 0;
    for (int seed = 21; seed <= 24; seed++) {
      double[] cents =
          Arrays.stream(closes(5000, 0.2, 2.5, 0.0006, seed))
              .map(close -> Math.max(1, Math.rint(100 * close)) / 100)
              .toArray();
      BacktestResult result =
          RecordJson.read(
              run("backtest", rows(cents), "--probability=0.01", "--json").out().getBytes(UTF_8),
              BacktestResult.class);
      breaches += result.tailwatch().breaches();
      expected += result.expectedBreaches();
    }
    assertThat(breaches / expected).isBetween(0.75, 1.25);
  }

  @Test
  void aPennyPriceThatOftenRestsIsNotCalledStale() throws IOException {
    double[] cents = new double[1000];
    Arrays.setAll(
        cents, day -> 0.2 + 0.01 * ((day < 500 ? day / 6 : day < 530 ? 83 : (day - 26) / 6) % 2));

    assertThat(run("replay", rows(cents)).err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"backtest", "replay", "analyze"})
  void filledWeekendsAStalePriceAndANegativeOneArePointedOut(String command) throws IOException {
    assertThat(run(command, rows(closes)).err()).isEmpty();
    Arrays.fill(closes, 1000, 1100, closes[1000]);
    closes[2001] = -37;
    List<String> rows = rows(closes);
    for (int friday = 4; friday < DAYS; friday += 5) {
      rows.add(date(friday).plusDays(1) + "," + closes[friday]);
      rows.add(date(friday).plusDays(2) + "," + closes[friday]);
    }
    Collections.sort(rows);

    assertThat(run(command, rows).err())
        .contains("never moves on Saturdays and Sundays", "use the transform diff")
        .contains("stale: it did not move for 139 observations in a row, from " + date(1001));
  }

  @Test
  void aPriceThatIsStillFrozenHasAStaleForecastAndNoGreenZone() throws IOException {
    Arrays.fill(closes, 2500, DAYS, closes[2500]);

    Forecast forecast =
        RecordJson.read(
                run("analyze", rows(closes), "--json").out().getBytes(UTF_8), Estimate.class)
            .forecast();

    assertThat(forecast.stale()).isTrue();
    assertThat(forecast.score()).isNull();
  }

  @ParameterizedTest
  @CsvSource({"0.5, 2:1", "0.3333, 3:1", "0.6667, 3:2", "0.1, 10:1", "0.78, ", "0.41, "})
  void aFallThatIsJustThatOfASplitIsSaidToLookLikeOne(double factor, String ratio)
      throws IOException {
    Clocked.scale(closes, 2000, DAYS, factor);

    String alert =
        run("replay", rows(closes))
            .out()
            .lines()
            .filter(
                line -> line.startsWith(date(2000).toString()) && line.contains("extreme_event"))
            .findFirst()
            .orElseThrow();

    assertThat(alert.contains("looks like a split")).isEqualTo(ratio != null);
    assertThat(alert).contains(ratio == null ? "extreme low" : "about " + ratio);
  }

  @ParameterizedTest
  @ValueSource(strings = {"backtest", "replay", "analyze"})
  void aSecondCloseForADateIsWarnedOfOrReplacesTheFirst(String command) throws IOException {
    String clean = run(command, rows(closes), "--json").out();
    List<String> rows = rows(closes);
    rows.add(2000, date(2000) + "," + 10 * closes[2000]);

    assertThat(run(command, rows).err())
        .contains("1 value had the time of the one before", "repeats: replace");
    Invocation replaced = run(command, rows, "--json", "--set=repeats=replace");
    assertThat(replaced.out()).isEqualTo(clean);
    assertThat(replaced.err()).isEmpty();
  }

  @Test
  void whyALowerTailHasNoEstimateIsSaidOfTheSeriesOwnValues() throws IOException {
    assertThat(
            run(
                    "analyze",
                    rows(IntStream.range(0, 900).mapToDouble(day -> 1000 - day / 100).toArray()),
                    "--json")
                .out())
        .contains("only 8 of 899 values lie below zero");
    assertThat(
            run(
                    "analyze",
                    rows(IntStream.range(0, 900).mapToDouble(day -> 1 + day).toArray()),
                    "--json",
                    "--origin=zero")
                .out())
        .contains("no negative values to measure from zero; watch the upper tail");
  }
}
