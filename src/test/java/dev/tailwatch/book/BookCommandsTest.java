package dev.tailwatch.book;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.cli.Invocation;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.RecordJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the file commands make of a book. */
class BookCommandsTest {
  private static final int DAYS = 900;

  @TempDir Path folder;

  private final Market market = new Market(4, DAYS, 1);
  private String morePrices = "";

  /** A row of {@code --forecasts}. */
  private record Scored(double value, double quantile) {}

  private Invocation call(String command, String book, String... more) throws IOException {
    Path prices = market.write(folder.resolve("prices.csv"));
    Files.writeString(prices, morePrices, StandardOpenOption.APPEND);
    Path file = Files.writeString(folder.resolve("desk.csv"), book);
    return Invocation.of(
        Stream.concat(
                Stream.of(command, prices.toString(), "--book", file.toString()), Stream.of(more))
            .toArray(String[]::new));
  }

  private Invocation run(String command, String book, String... more) throws IOException {
    Invocation run = call(command, book, more);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private List<Estimate> analyze(String book, String... more) throws IOException {
    String[] flags = Stream.concat(Stream.of("--json"), Stream.of(more)).toArray(String[]::new);
    return run("analyze", book, flags)
        .out()
        .lines()
        .map(line -> RecordJson.read(line.getBytes(UTF_8), Estimate.class))
        .toList();
  }

  private IntFunction<Scored> backtest(String book, String... more) throws IOException {
    Path csv = folder.resolve("out.csv");
    run(
        "backtest",
        book,
        Stream.concat(Stream.of("--probability=0.01", "--forecasts=" + csv), Stream.of(more))
            .toArray(String[]::new));
    Map<String, Scored> byDate = new HashMap<>();
    for (String line : Files.readAllLines(csv)) {
      String[] cells = line.split(",", -1);
      if (cells[0].equals("desk")) {
        byDate.put(
            cells[3].substring(0, 10),
            new Scored(Double.parseDouble(cells[4]), Double.parseDouble(cells[6])));
      }
    }
    return day -> byDate.get(Market.date(day).toString());
  }

  private void add(String series, int from, IntToDoubleFunction close) {
    morePrices +=
        IntStream.range(from, DAYS)
            .mapToObj(
                day -> Market.date(day) + "," + series + "," + close.applyAsDouble(day) + "\n")
            .collect(Collectors.joining());
  }

  @Test
  void theBookAloneIsReportedOnItsLowerTailWithBaselsLevels() throws IOException {
    List<Estimate> all = analyze(Market.book("value", 1e6, -4e5, 2e5));
    assertThat(all).map(it -> it.series() + " " + it.tail()).containsExactly("desk lower");
    assertThat(all.get(0).forecast().risk())
        .map(Forecast.Level::probability)
        .containsExactly(0.01, 0.025);
    BookRisk book = all.get(0).book();
    assertThat(book.positions()).map(BookRisk.Position::value).containsExactly(1e6, 2e5, -4e5);
    assertThat(book.positions().stream().mapToDouble(BookRisk.Position::share).sum())
        .isCloseTo(1, within(1e-12));
    assertThat(book.tailDependence()).hasSize(3);
    assertThat(book.tailDependence().get(0))
        .matches(it -> Set.of(it.first(), it.second()).equals(Set.of("S0", "S2")));

    IntToDoubleFunction profit =
        day ->
            1e6 * market.returnOf(0, day)
                - 4e5 * market.returnOf(1, day)
                + 2e5 * market.returnOf(2, day);
    int worst =
        IntStream.range(1, DAYS)
            .boxed()
            .min(Comparator.comparingDouble(profit::applyAsDouble))
            .orElseThrow();
    assertThat(book.worstDays().get(0).time()).isEqualTo(Micros.toInstant(Market.micros(worst)));
    assertThat(book.worstDays().get(0).value())
        .isCloseTo(profit.applyAsDouble(worst), within(1e-6));
  }

  @Test
  void aTransformIsForThePricesAndLeavesTheBookAsItIs() throws IOException {
    market.closes[0][700] = -5;
    String book = Market.book("quantity", 1000, -400);
    List<Estimate> all = analyze(book, "--transform=log-return", "--tail=upper");
    assertThat(all).map(Estimate::series).containsExactly("S0", "S1", "S2", "S3", "desk");
    assertThat(all.get(4)).isEqualTo(analyze(book).get(0));
    assertThat(backtest(book, "--transform=log-return", "--tail=lower").apply(700))
        .isEqualTo(backtest(book).apply(700));
  }

  @Test
  void aReplaySpeaksOfTheBookAndNotOfRawPrices() throws IOException {
    String book = Market.book("value", 1e6, -4e5);
    assertThat(run("replay", book, "--json").out().lines())
        .isNotEmpty()
        .allMatch(line -> line.contains("\"series\":\"desk\",\"tail\":\"lower\""));
    assertThat(run("replay", book).out())
        .contains("largest shares of the shortfall: S0 ", "crash together most")
        .doesNotContain("S3");
    assertThat(run("analyze", book).out())
        .contains("2 positions, long 1,000,000 and short 400,000.", "Value at risk", "97.5%");
  }

  @Test
  void afterAChangeOfPositionsTheForecastIsThatOfTheNewBook() throws IOException {
    IntFunction<Scored> before = backtest(Market.book("value", 1e6));
    IntFunction<Scored> after = backtest(Market.book("value", 0, 5e6, -3e6));
    IntFunction<Scored> changing =
        backtest(
            "series,value,from\nS0,1e6,\nS0,0,%1$s\nS1,5e6,%1$s\nS2,-3e6,%1$s\n"
                .formatted(Market.date(700)));

    assertThat(changing.apply(699)).isEqualTo(before.apply(699));
    for (int day : new int[] {700, 701, 800}) {
      assertThat(changing.apply(day).value).isEqualTo(after.apply(day).value);
      assertThat(changing.apply(day).quantile)
          .isCloseTo(after.apply(day).quantile, withinPercentage(1e-6));
    }
  }

  @Test
  void aLimitIsJudgedAsSoonAsThePositionsChangeAndNoDetectorTakesTheirSizeForNews()
      throws IOException {
    String book =
        "series,value,from\nS0,1e6,\nS0,1e8,%s\nS0,1e6,%s\n"
            .formatted(Market.date(700), Market.date(800));
    Function<String, List<String>> alerts =
        out ->
            out.lines()
                .filter(
                    line ->
                        line.matches("\\d{4}-.*")
                            && line.compareTo(Market.date(699).toString()) > 0)
                .map(line -> line.replaceAll("(?<=[a-z]): .*| +|00:00:00|desk .lower.", ""))
                .toList();
    List<String> steady = alerts.apply(run("replay", Market.book("value", 1e6)).out());
    List<String> expected = new ArrayList<>(steady);
    // A shift that fires is accepted when the book changes.
    expected.replaceAll(
        it -> it.replaceFirst(".*(?=resolvedclustering)", Market.date(699).toString()));
    expected.add(Market.date(699) + "WARNINGvalue_at_risk");
    expected.add(Market.date(799) + "resolvedvalue_at_risk");
    assertThat(alerts.apply(run("replay", book, "--set=alerts.value_at_risk.above=5e5").out()))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void closingAllPositionsEndsTheAlertOnTheirRisk() throws IOException {
    String book = "series,value,from\nS0,1e8,\nS0,0," + Market.date(700);
    assertThat(run("replay", book, "--set=alerts.value_at_risk.above=1").out())
        .containsPattern(Market.date(699) + ".*resolved.*value_at_risk")
        .doesNotContain("still firing");
    assertThat(call("analyze", book).err()).contains("no position is held after its last date");
  }

  @Test
  void quantitiesMakeTheirRealProfitAndAreForecastAtTheirPresentValues() throws IOException {
    Arrays.setAll(market.closes[0], day -> market.closes[0][day] * Math.pow(1.002, day));
    IntFunction<Scored> held = backtest(Market.book("quantity", 1000, -400));
    int last = DAYS - 1;
    double[] now = {market.closes[0][last - 1], market.closes[1][last - 1]};
    assertThat(held.apply(last).value)
        .isCloseTo(
            1000 * (market.closes[0][last] - now[0]) - 400 * (market.closes[1][last] - now[1]),
            within(1e-6));
    assertThat(held.apply(last).quantile)
        .isCloseTo(
            backtest(Market.book("value", 1000 * now[0], -400 * now[1])).apply(last).quantile,
            withinPercentage(5));
  }

  @ParameterizedTest
  @CsvSource({
    "EURUSD=X, '', false",
    "usd-eur, '', true",
    "euro, euro, false",
    "dollar, 1/dollar, true",
    "USDEUR, USDEUR, true"
  })
  void aForeignPositionIsConvertedInEitherQuotation(String name, String fx, boolean inverted)
      throws IOException {
    IntToDoubleFunction rate = day -> market.closes[3][day] / 90;
    add(name, 0, day -> inverted ? 1 / rate.applyAsDouble(day) : rate.applyAsDouble(day));
    Scored scored =
        backtest("series,quantity,currency,fx\nS0,10,EUR," + fx + "\nS1,5,USD,\n").apply(800);
    IntToDoubleFunction worth =
        day -> 10 * market.closes[0][day] * rate.applyAsDouble(day) + 5 * market.closes[1][day];
    assertThat(scored.value)
        .isCloseTo(worth.applyAsDouble(800) - worth.applyAsDouble(799), within(1e-9));
  }

  @Test
  void holidaysLateListingsAndZerosAreBridgedAndTold() throws IOException {
    double over = market.closes[1][802] / market.closes[1][799] - 1;
    market.closes[1][800] = Double.NaN;
    market.closes[1][801] = 0;
    Arrays.fill(market.closes[2], 0, 600, Double.NaN);
    String book = Market.book("value", 100, 200, 300);

    IntFunction<Scored> scored = backtest(book);
    assertThat(scored.apply(600).value)
        .isCloseTo(100 * market.returnOf(0, 600) + 200 * market.returnOf(1, 600), within(1e-9));
    assertThat(scored.apply(801).value)
        .isCloseTo(100 * market.returnOf(0, 801) + 300 * market.returnOf(2, 801), within(1e-9));
    assertThat(scored.apply(802).value)
        .isCloseTo(
            100 * market.returnOf(0, 802) + 200 * over + 300 * market.returnOf(2, 802),
            within(1e-9));
    assertThat(run("analyze", book).err())
        .contains(
            "until its prices began: S2 (" + Market.date(600) + ", after 600 days)",
            "where there was none: S1 (2 days)",
            "for none: S1 (once)");
  }

  @Test
  void aPriceBelowZeroIsARealLoss() throws IOException {
    market.closes[0][800] = -30;
    IntFunction<Scored> scored = backtest(Market.book("quantity", 10));
    assertThat(scored.apply(800).value).isCloseTo(10 * (-30 - market.closes[0][799]), within(1e-9));
    assertThat(scored.apply(801).value).isCloseTo(10 * (market.closes[0][801] + 30), within(1e-9));
  }

  @Test
  void aCorrectionAtTheEndOfTheFileAndFilledWeekendsChangeNothing() throws IOException {
    String book = Market.book("value", 100, 200);
    Estimate clean = analyze(book).get(0);
    for (int friday = 4; friday < DAYS; friday += 5) {
      morePrices += Market.date(friday).plusDays(1) + ",S0," + market.closes[0][friday] + "\n";
    }
    morePrices += Market.date(601) + ",S1," + market.closes[1][601] + "\n";
    market.closes[1][601] *= 10;

    assertThat(analyze(book).get(0)).isEqualTo(clean);
    assertThat(run("backtest", book).err())
        .contains("for one time: S1 (once)", "left out 180 days on which no price moved");
  }

  @Test
  void aStalePriceIsNamedInTheEstimate() throws IOException {
    Arrays.fill(market.closes[1], 850, DAYS, market.closes[1][849]);
    Estimate estimate = analyze(Market.book("value", 100, 200)).get(0);
    assertThat(estimate.book().stale()).containsExactly("S1");
    assertThat(estimate.note()).contains("\"S1\" has not moved");
    assertThat(run("replay", Market.book("value", 100, 200)).err())
        .contains("S1 (50 days from " + Market.date(849) + ")");
  }

  @ParameterizedTest
  @ValueSource(strings = {"analyze", "backtest", "replay"})
  void aPositionWithoutPricesIsAnErrorThatNamesIt(String command) throws IOException {
    Invocation run = call(command, "series,value\nS0,1\ns1,1\nNOPE,1\n");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("desk.csv: there are no prices for \"NOPE\", \"s1\"");
    assertThat(run.out()).isEmpty();
    assertThat(call(command, "series,value\ns1,1\n").err()).contains("did you mean \"S1\"?");
    assertThat(call(command, "series,value,currency\nS0,1,JPY\nS1,1,USD\n").err())
        .contains("\"S0\" needs an exchange rate", "JPYUSD or USDJPY");
    assertThat(
            call(command, "series,value\nS0,1\n", "--html", folder.resolve("desk.csv").toString())
                .err())
        .contains("would overwrite");
  }

  @Test
  void theFlagFillsTheEntryThatOtherSettingsBegan() throws IOException {
    assertThat(analyze(Market.book("value", 1), "--set=books.0.name=rates"))
        .map(Estimate::series)
        .containsExactly("rates");
  }
}
