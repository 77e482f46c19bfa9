package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.BacktestSummary;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.process.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestCommandTest {
  private static final double[] RETURNS = Model.parse("garch:0.08,0.9,df=6").sample(4001, 1);

  @TempDir Path folder;

  private String file(String name, double[] values) throws IOException {
    String rows = Arrays.stream(values).mapToObj(String::valueOf).collect(Collectors.joining("\n"));
    return Files.writeString(folder.resolve(name + ".csv"), "value\n" + rows).toString();
  }

  private static <T extends Record> List<T> records(Invocation run, Class<T> type) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.out()
        .lines()
        .filter(line -> !line.contains("\"type\":\"alert\""))
        .map(line -> RecordJson.read(line.getBytes(UTF_8), type))
        .toList();
  }

  @Test
  void theForecastsAreThoseOfReplayAndAnalyzeAndTheBreachesAreTheirs() throws IOException {
    String file = file("=all", RETURNS);
    Path out = folder.resolve("out.csv");
    BacktestResult result =
        records(
                Invocation.of(
                    "backtest",
                    file,
                    "--tail=lower",
                    "--probability=0.01",
                    "--json",
                    "--forecasts=" + out),
                BacktestResult.class)
            .get(0);
    List<String> lines = Files.readAllLines(out);
    List<String[]> rows = lines.stream().skip(1).map(line -> line.split(",")).toList();
    List<Estimate> replayed =
        records(Invocation.of("replay", file, "--tail=lower", "--json"), Estimate.class);
    String shorter = file("shorter", Arrays.copyOf(RETURNS, 4000));
    Estimate analyzed =
        records(
                Invocation.of("analyze", shorter, "--tail=lower", "--k=50", "--json"),
                Estimate.class)
            .get(0);

    Forecast last = replayed.get(15).forecast();
    assertThat(analyzed.forecast()).isEqualTo(last);
    assertThat(lines)
        .startsWith("series,tail,seq,time,value,probability,quantile,expected_shortfall")
        .endsWith(
            "'=all,lower,4001,1970-01-01T01:06:41Z,%s,0.01,%s,%s"
                .formatted(
                    RETURNS[4000], last.at(0.01).quantile(), last.at(0.01).expectedShortfall()));
    assertThat(rows).hasSize(3501).hasSize((int) result.forecasts());
    assertThat(rows)
        .filteredOn(row -> Double.parseDouble(row[4]) < Double.parseDouble(row[6]))
        .hasSize((int) result.tailwatch().breaches());
    assertThat(result.tailwatch().pinballLoss())
        .isLessThan(result.historicalSimulation().pinballLoss());
  }

  @Test
  void theReportGivesAVerdictForEachLevelBesideTheRivals() throws IOException {
    Invocation run = Invocation.of("backtest", file("returns", RETURNS), "--tail=both");

    assertThat(run.out())
        .contains("returns, upper tail: 3,501 forecasts, row 501 to row 4001", "lower tail")
        .contains("The 97.5% level.", "The 99% level. Passes", "The 99.9% level.", "EWMA normal");
  }

  @Test
  void pricesWithoutATransformGetAHint() throws IOException {
    StringBuilder rows = new StringBuilder("date,close\n");
    double price = 100;
    for (int day = 0; day < RETURNS.length; day++) {
      price *= Math.exp(RETURNS[day] / 100);
      rows.append(LocalDate.of(2000, 1, 1).plusDays(day)).append(',').append(price).append('\n');
    }
    String file = Files.writeString(folder.resolve("prices.csv"), rows).toString();

    assertThat(Invocation.of("backtest", file).err()).contains("--transform log-return");
    assertThat(Invocation.of("backtest", file, "--transform=log-return").err()).isEmpty();
  }

  @Test
  void aForecastThatIsOverrunFailsAndSaysWhy() throws IOException {
    double[] values = Model.parse("student:4").sample(1500, 1);
    for (int i = 0; i < 20; i++) {
      values[1000 + 25 * i] = 100 * Math.pow(2, i);
      values[1001 + 25 * i] = 140 * Math.pow(2, i);
    }
    BacktestResult result =
        records(
                Invocation.of("backtest", file("s", values), "--probability", "0.01", "--json"),
                BacktestResult.class)
            .get(0);

    assertThat(result.passed()).isFalse();
    assertThat(result.verdict())
        .contains("Fails", "too many breaches", "makes another more likely", "red zone");
  }

  @Test
  void whatCannotBeTestedIsRefusedWithItsCause() throws IOException {
    String file = file("returns", RETURNS);

    assertRefused("after 500 observations, and it has 400", file("s", Arrays.copyOf(RETURNS, 400)));
    assertRefused("no forecasts: ", file("constant", new double[900]));
    assertRefused("for the 99% level give 0.01", file, "--probability=0.99");
    assertRefused("would overwrite", file, "--forecasts", file);
    assertRefused("cannot write", file, "--forecasts", folder.resolve("no/out.csv").toString());
  }

  /** A row for each day from 2000-01-01. */
  private String dated(String name, String header, int days, IntFunction<Object> cells)
      throws IOException {
    String rows =
        IntStream.range(0, days)
            .mapToObj(day -> LocalDate.of(2000, 1, 1).plusDays(day) + "," + cells.apply(day))
            .collect(Collectors.joining("\n"));
    return Files.writeString(folder.resolve(name + ".csv"), "date," + header + "\n" + rows)
        .toString();
  }

  private static BacktestResult result(String... arguments) {
    String[] all =
        Stream.concat(
                Stream.of("backtest", "--tail=lower", "--probability=0.01", "--json"),
                Stream.of(arguments))
            .toArray(String[]::new);
    return records(Invocation.of(all), BacktestResult.class).get(0);
  }

  @Test
  void aHorizonScoresTheSumFromEachPositionOnAgainstReplaysForecast() throws IOException {
    String file = file("returns", RETURNS);
    Path out = folder.resolve("out.csv");

    BacktestResult result = result(file, "--horizon=10", "--forecasts=" + out);

    List<String[]> rows =
        Files.readAllLines(out).stream().skip(1).map(line -> line.split(",")).toList();
    assertThat(rows)
        .hasSize(3492)
        .allSatisfy(
            row -> {
              int from = Integer.parseInt(row[2]) - 1;
              assertThat(Double.parseDouble(row[4]))
                  .isCloseTo(Arrays.stream(RETURNS, from, from + 10).sum(), within(1e-9));
            });
    Estimate replayed =
        records(
                Invocation.of("replay", file, "--tail=lower", "--horizon=10", "--json"),
                Estimate.class)
            .get(11);
    assertThat(Double.parseDouble(rows.get(2500)[6]))
        .isEqualTo(replayed.forecast().at(0.01).quantile());
    assertThat(result.passed()).as(result.verdict()).isTrue();
    assertThat(result.tailwatch().basel()).isNull();
    assertThat(Invocation.of("analyze", file, "--horizon=10").out())
        .contains("The sum of the next 10 observations, given");
  }

  @Test
  void aRangeOfDatesIsScoredWithWhatWasLearntBeforeIt() throws IOException {
    String file = dated("pnl", "value", 4001, day -> RETURNS[day]);
    Path whole = folder.resolve("whole.csv");
    Path part = folder.resolve("part.csv");
    result(file, "--forecasts=" + whole);

    BacktestResult result =
        result(file, "--forecasts=" + part, "--from=2008-01-01", "--to=2008-12-31");

    assertThat(result.forecasts()).isEqualTo(366);
    assertThat(Files.readAllLines(part).subList(1, 367))
        .isEqualTo(
            Files.readAllLines(whole).stream().filter(line -> line.contains(",2008-")).toList());
    assertThat(result(file("rows", RETURNS), "--from=3002").forecasts()).isEqualTo(1000);
    assertRefused("none lies between --from and --to", file, "--from=2020-01-01");
    assertRefused("is after --to", file, "--from=2009-01-01", "--to=2008-01-01");
    assertRefused("such as 2008-09-15, not 2008", file, "--from=2008");
    assertRefused("such as 2008-09-15, a time", file, "--to=yesterday");
  }

  @Test
  void theUsersOwnForecastsAreScoredOnTheSameDaysInEitherSign() throws IOException {
    long breaches = Arrays.stream(RETURNS, 1000, 4001).filter(value -> value < -0.015).count();
    String both =
        dated("both", "pnl,var", 4001, day -> RETURNS[day] + (day < 1000 ? "," : ",0.015"));
    String own = dated("own", "level", 4001, day -> day < 1000 ? "" : -0.015);

    BacktestResult result = result(both, "--value=pnl", "--compare=var");

    assertThat(result.forecasts()).isEqualTo(3001);
    assertThat(result.compared().breaches()).isPositive().isEqualTo(breaches);
    assertThat(result.verdict()).contains("below yours");
    assertThat(result(both, "--value=pnl", "--compare=level", "--compare-file=" + own))
        .isEqualTo(result);
    Invocation run = Invocation.of("backtest", both, "--tail=lower", "--compare=var");
    assertThat(run.out()).containsOnlyOnce("Yours").doesNotContain("var, lower");
    assertThat(run.err()).contains("left out 500 forecasts");
    assertRefused("nosuch", both, "--compare=nosuch");
    assertRefused(
        "choose one with --value", both, "--value=*", "--compare=level", "--compare-file=" + own);
    assertRefused("give one --probability", both, "--compare=var", "--probability=0.05,0.1");
  }

  @Test
  void severalSeriesAreSummedUp() throws IOException {
    String file = dated("wide", "a,b", 2000, day -> RETURNS[day] + "," + RETURNS[2000 + day]);
    List<BacktestResult> each =
        records(
            Invocation.of("backtest", file, "--probability=0.01", "--json"), BacktestResult.class);

    BacktestSummary summary =
        records(
                Invocation.of("backtest", file, "--probability=0.01", "--json", "--summary"),
                BacktestSummary.class)
            .get(0);

    long breaches = each.get(0).tailwatch().breaches() + each.get(1).tailwatch().breaches();
    assertThat(each).hasSize(summary.series()).hasSize(2);
    assertThat(summary.tailwatch().breachRatio()).isCloseTo(breaches / 30.0, within(1e-9));
    assertThat(Invocation.of("backtest", file).out())
        .contains("a, upper tail", "Over 2 series, upper tail, the 99% level");
  }

  @Test
  void aFrozenPriceIsCalledStaleAndACountThatRestsAtZeroIsNot() throws IOException {
    String frozen = dated("frozen", "value", 4001, day -> day < 3500 ? RETURNS[day] : 0);
    String count = dated("count", "value", 4001, day -> day < 3500 ? Math.abs(RETURNS[day]) : 0);

    assertThat(result(frozen).verdict())
        .startsWith("Fails")
        .contains("stale: it did not move for 501 observations in a row, from 2009-08-01");
    assertThat(Invocation.of("backtest", count).out())
        .contains("The 99% level")
        .doesNotContain("stale");
  }

  private static void assertRefused(String cause, String... arguments) {
    String[] all = new String[arguments.length + 1];
    all[0] = "backtest";
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    Invocation run = Invocation.of(all);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
