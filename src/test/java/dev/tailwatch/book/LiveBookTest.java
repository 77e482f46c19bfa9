package dev.tailwatch.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.Given;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.stage.LinedUp;
import dev.tailwatch.stage.SpillFile;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.stage.WholeId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A book as the service drives it: by the wall clock, with late prices, and across restarts. */
class LiveBookTest {
  private static final long HOUR = 3_600_000;

  @TempDir Path folder;

  private final Market market = new Market(3, 800, 2);
  private final Recorder series = new Recorder();
  private final Recorder store = new Recorder();
  private final List<String> warnings = new ArrayList<>();
  private final List<Observation> profits = new ArrayList<>();
  private long nowMillis = Market.micros(800) / 1000 + 1000 * HOUR;

  private Settings settings;
  private SeriesMonitor monitor;
  private LinedUp book;

  private final class Results implements Whole.Results {
    @Override
    public void observation(Observation made) {
      profits.add(made);
      monitor.observe(made.timeMicros(), made.value());
    }

    @Override
    public void change(String name, Consumer<SeriesMonitor> change) {
      change.accept(monitor);
    }

    @Override
    public void warning(String line) {
      warnings.add(line);
    }

    @Override
    public void incident(Incident incident) {
      throw new AssertionError(incident);
    }

    @Override
    public void group(GroupSummary summary) {
      throw new AssertionError(summary);
    }
  }

  private Settings settings(String positions, String... more) throws IOException {
    Path file = Files.writeString(folder.resolve("book.csv"), positions);
    return Given.settings(
        Stream.concat(Stream.of("books.0.file=" + file), Stream.of(more)).toArray(String[]::new));
  }

  private void start(Settings given) {
    settings = given;
    monitor = new SeriesMonitor("book", given.forSeries("book"), series);
    book =
        new LinedUp(
            new WholeId(WholeKind.BOOK, "book"),
            given.books().get(0),
            store,
            new Results(),
            nowMillis);
  }

  private void restart(Settings given) {
    book.save();
    monitor.save(series, 0);
    start(given);
    monitor.load(series);
    book.load();
  }

  private void send(String name, long timeMicros, double price) {
    if (!settings.plan().wholesOf(name).isEmpty()) {
      book.add(name, List.of(new Contribution.Value(timeMicros, price)), nowMillis);
    }
  }

  private void send(int from, int until) {
    market.observations(from, until).forEach(it -> send(it.series(), it.timeMicros(), it.value()));
    pass(0);
  }

  /** Lets so much time pass, and a few seconds. */
  private void pass(long millis) {
    for (long step : new long[] {1000, 1000, 1000, millis, 1000}) {
      nowMillis += step;
      book.advance(nowMillis, nowMillis, () -> true);
    }
  }

  private Estimate latest() {
    monitor.estimateNow();
    return series.estimates.get(series.estimates.size() - 1);
  }

  private List<Record> replayed(Settings given, int days) {
    List<Record> records = new ArrayList<>();
    Replay replay =
        new Replay(given.forBooksAlone()::forSeries, given.plan(), new SpillFile(), records::add);
    market.observations(0, days).forEach(replay::observe);
    replay.finish(true);
    replay
        .series()
        .forEach(each -> each.monitor().summaries().forEach(it -> records.add(it.estimate())));
    return records;
  }

  private void assertRiskIsThatOfAReplay(int days) {
    List<Record> records = replayed(settings, days);
    Estimate expected = (Estimate) records.get(records.size() - 1);
    assertThat(latest().book()).isEqualTo(expected.book());
    assertThat(latest().forecast().risk()).isEqualTo(expected.forecast().risk());
  }

  @Test
  void aRestartAfterAnyTickChangesNoRecord() throws IOException {
    Arrays.fill(market.closes[2], 0, 30, Double.NaN);
    IntStream.range(1, 20).forEach(i -> market.closes[1][37 * i] = Double.NaN);
    start(
        settings(
            "series,quantity,currency,fx,from\nS0,100,USD,,\nS1,-50,EUR,S2,\nS0,900,USD,,"
                + Market.date(650),
            "window.size=600",
            "estimate.every=50",
            "alerts.breach.enabled=true",
            "alerts.value_at_risk.above=1000"));
    for (int day = 0; day < 800; day++) {
      send(day, day + 1);
      pass(61_000);
      // At first, around the start of the forecasts and of the new positions, and now and then.
      if (day < 40 || Math.abs(day - 500) < 5 || Math.abs(day - 650) < 15 || day % 11 == 0) {
        restart(settings);
      }
    }
    List<Record> expected = replayed(settings, 800);
    assertThat(series.alerts)
        .map(Alert::kind)
        .contains(Alert.Kind.BREACH, Alert.Kind.VALUE_AT_RISK);
    assertThat(series.alerts).isEqualTo(expected.stream().filter(Alert.class::isInstance).toList());
    assertThat(series.estimates)
        .hasSize(15)
        .isEqualTo(expected.stream().filter(Estimate.class::isInstance).limit(15).toList());
  }

  @Test
  void theOldestPricesLeaveAndTheWindowMayChangeItsSize() throws IOException {
    Market longer = new Market(2, 1500, 3);
    nowMillis += 100_000 * HOUR;
    start(settings(Market.book("value", 100, 50), "window.size=1200"));
    longer.observations(0, 1500).forEach(it -> send(it.series(), it.timeMicros(), it.value()));
    pass(0);
    for (int size : new int[] {1000, 1100}) {
      restart(settings(Market.book("value", size, 0), "window.size=" + size));
      pass(0);
      double[] window = monitor.details().get(0).values();
      double[] expected =
          IntStream.range(500, 1500).mapToDouble(day -> size * longer.returnOf(0, day)).toArray();
      assertThat(Arrays.copyOfRange(window, window.length - 1000, window.length))
          .containsExactly(expected, within(1e-9));
    }
  }

  @Test
  void aChangedFileGivesTheNewBooksForecastWithoutAnotherPrice() throws IOException {
    start(settings(Market.book("value", 100, 50, 0)));
    send(0, 700);
    Estimate before = latest();
    restart(settings);
    pass(0);
    assertThat(monitor.behind()).isFalse();

    restart(settings(Market.book("value", 0, -900, 700)));
    pass(0);
    assertRiskIsThatOfAReplay(700);
    assertThat(latest().forecast().score()).isEqualTo(before.forecast().score());
  }

  @Test
  void aNewPositionIsNamedUntilItsHistoryHasBeenSent() throws IOException {
    start(settings(Market.book("value", 100, 50)));
    send(0, 700);
    restart(settings(Market.book("value", 100, 50, 300)));
    pass(0);
    assertThat(warnings)
        .containsExactly(
            "In the book book, the risk leaves out \"S2\", for which no price has come");
    assertThat(latest().book().unpriced()).containsExactly("S2");
    assertThat(latest().note()).contains("leaves out \"S2\"");

    send(700, 703);
    send(0, 700);
    assertRiskIsThatOfAReplay(703);
    assertThat(profits).hasSize(702);
  }

  @Test
  void aCorrectedCloseTakesEffectAtOnce() throws IOException {
    start(settings(Market.book("value", 100, 50, 70)));
    double right = market.closes[1][699];
    market.closes[1][699] = right / 10;
    send(0, 700);
    double wrong = latest().forecast().at(0.01).quantile();

    market.closes[1][699] = right;
    send("S1", Market.micros(699), right);
    restart(settings);
    pass(0);
    assertRiskIsThatOfAReplay(700);
    assertThat(latest().forecast().at(0.01).quantile()).isGreaterThan(wrong);
  }

  @Test
  void closesAtDifferentHoursMakeOneDayAndAHolidayWaitsUntilTheMorning() throws IOException {
    nowMillis = Market.micros(0) / 1000;
    start(settings(Market.book("value", 100, 50, 70)));
    int[] hours = {7, 16, 21};
    int holiday = 7;
    for (int day = 0; day < 10; day++) {
      for (int i = 0; i < (day == holiday ? 2 : 3); i++) {
        long close = Market.micros(day) / 1000 + hours[i] * HOUR;
        pass(close - nowMillis);
        send("S" + i, 1000 * close, market.closes[i][day]);
        pass(2 * 60_000);
        if (day > 1) {
          assertThat(profits).hasSize(i == 2 ? day : day - 1);
        }
      }
      if (day == holiday) {
        pass(Market.micros(day + 1) / 1000 + 6 * HOUR - nowMillis);
        assertThat(profits).hasSize(day - 1);
        pass(60_000);
        assertThat(profits).hasSize(day);
      }
    }
    double over = market.closes[2][8] / market.closes[2][6] - 1;
    assertThat(profits.get(7).value())
        .isCloseTo(
            100 * market.returnOf(0, 8) + 50 * market.returnOf(1, 8) + 70 * over, within(1e-9));
  }

  @Test
  void withinADayALatePriceAndItsCorrectionJoinTheNextTick() throws IOException {
    start(settings(Market.book("quantity", 1, 1), "books.0.every=1s", "books.0.wait=1s"));
    for (int second = 0; second < 4; second++) {
      send("S0", second * 1_000_000L, 100 + second);
      if (second < 2) {
        send("S1", second * 1_000_000L, 50);
      }
      pass(2000);
    }
    send("S1", 2_000_000, 60);
    send("S1", 2_000_000, 57);
    send("S0", 4_000_000, 104);
    pass(2000);
    assertThat(profits).map(it -> Math.rint(it.value())).containsExactly(1.0, 1.0, 1.0, 8.0);
  }

  @Test
  void historyThatComesAfterTheFirstTicksIsPointedOut() throws IOException {
    start(settings(Market.book("value", 100)));
    send(700, 705);
    send(0, 700);
    assertThat(warnings).singleElement().asString().contains("publish its history first");
    assertThat(profits).hasSize(4);
  }

  @Test
  void aSeriesThatBecomesARawPriceResolvesItsAlertsAndCanBeWatchedAgain() {
    SeriesMonitor price = series.monitor("alerts.loss.above=1", "alerts.no_data.enabled=true");
    Recorder.feed(price, market.closes[0], 0, 300);
    price = series.restart(price, "tail=none", "alerts.no_data.enabled=true");
    Recorder.feed(price, market.closes[0], 300, 600);
    assertThat(series.alerts.stream().collect(Collectors.groupingBy(Alert::id)).values())
        .isNotEmpty()
        .allMatch(records -> records.size() == 2);
    assertThat(price.summaries()).isEmpty();
    assertThat(price.silenceLimitMicros()).isEqualTo(Long.MAX_VALUE);

    price = series.restart(price);
    Recorder.feed(price, market.closes[0], 600, 800);
    assertThat(price.summaries()).map(SeriesSummary::seq).containsExactly(200L);
  }

  @Test
  void noRecordOfTwoThousandPositionsIsLarge() throws IOException {
    double[] values = new Random(1).doubles(2000, -1e6, 2e6).toArray();
    start(settings(Market.book("quantity", values)));
    new Market(2000, 80, 1)
        .observations(0, 80)
        .forEach(it -> send(it.series(), it.timeMicros(), it.value()));
    pass(0);
    assertThat(latest().book().positions()).hasSize(2000).allMatch(it -> it.share() != null);
    restart(settings);
    assertThat(Stream.concat(store.pages.values().stream(), series.pages.values().stream()))
        .allMatch(page -> page.length < 250_000);
  }
}
