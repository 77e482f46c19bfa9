package dev.tailwatch.web;

import static dev.tailwatch.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.StagedFleet;
import dev.tailwatch.evt.EstimatorSettings;
import dev.tailwatch.evt.Origin;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.Secret;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.SampleBaseline;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.estimate.SampleAnalysis;
import dev.tailwatch.process.Model;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The live page and the reports in headless Chromium. No test may leave a script error. */
class PageIT {
  private static final String MARKUP =
      "a/b?c#d </script><img src=x onerror=alert(1)> {{script}} $1";
  private static final List<String> ALL_CHARTS =
      List.of(
          "Observations",
          "Forecasts",
          "Tail index γ over time",
          "Extremal index θ over time",
          "Return levels",
          "γ against k",
          "θ against k");

  private static Browser browser;
  private static SeriesDetail shifted;

  @TempDir private Path folder;
  private final StagedFleet fleet = new StagedFleet();
  private @Nullable WebServer server;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
    shifted = Watched.shifted(MARKUP);
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void useADesktop() {
    browser.emulate(1300, "light");
  }

  @AfterEach
  void leaveNoError() {
    browser.driver.get("about:blank");
    if (server != null) {
      server.close();
    }
    assertThat(browser.errors()).isEmpty();
  }

  private void open(String query, @Nullable Secret token) {
    server = WebServer.start(new HttpSettings("127.0.0.1", 0, token, null), fleet, () -> "");
    browser.driver.get("http://127.0.0.1:" + server.port() + "/" + query);
  }

  private void openReport(String title, SeriesDetail... details) {
    Path file = folder.resolve("report.html");
    HtmlReport.write(file, title, List.of(details));
    browser.driver.get(file.toUri().toString());
  }

  private static void awaitText(String selector, String... expected) {
    eventually(() -> assertThat(browser.texts(selector)).containsExactly(expected));
  }

  private static void awaitAllCharts() {
    eventually(() -> assertThat(browser.paintedCharts()).isEqualTo(ALL_CHARTS));
  }

  @Test
  void anEmptyPageFillsByItselfAndSaysWhenItIsCutOff() {
    fleet.become(Fleet.Health.RESTORING);
    open("", null);
    awaitText(".empty h2", "Waiting for the first observation");
    assertThat(browser.texts(".notice")).singleElement().asString().contains("restoring");

    fleet.put(StagedFleet.series("btc", 0.31)).become(Fleet.Health.READY);
    awaitText("td.index b", "0.31", "0.62");
    assertThat(browser.texts(".notice")).isEmpty();

    server.close();
    awaitText(".pulse", "No connection, retrying");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aGroupShowsItsScoreAndItsIncidentWhoseMembersLinkToTheirSeries(boolean live) {
    fleet.put(shifted).put(StagedFleet.group("calm", 0.25, null));
    fleet.put(StagedFleet.group(MARKUP, 2.5, Alert.Severity.CRITICAL, MARKUP));
    if (live) {
      open("", null);
    } else {
      Path file = folder.resolve("report.html");
      HtmlReport.write(
          file,
          "servers",
          List.of(shifted),
          detail -> Outline.of(detail, 1000),
          fleet.groups().stream()
              .collect(Collectors.toMap(group -> group, group -> fleet.pastOf(group.group()))));
      browser.driver.get(file.toUri().toString());
    }

    awaitText(".groups td.number", "7", "2.50", "7", "0.25", "50%", "3", "11.5");
    assertThat(browser.texts(".incidents .event p")).containsExactly(MARKUP + " moved.");
    assertThat(browser.paintedCharts()).singleElement().asString().contains("<img src=x");
    browser.press("{host=calm}");
    awaitText(".incidents .absent", "No incident so far.");
    browser.press("<img src=x");
    awaitText(".incidents a", MARKUP);
    // The member moved down, and only its upper tail is watched.
    browser.find(".incidents a").click();
    awaitAllCharts();
  }

  @Test
  void tenThousandSeriesArePagedSearchedAndFiltered() {
    for (int i = 0; i < 10_000; i++) {
      fleet.put(StagedFleet.series("host-" + i, i / 1e4));
    }
    fleet.put(StagedFleet.series("host-7", 0, Alert.Severity.WARNING));
    open("", null);

    awaitText(".pager span", "1–50 of 10,000 series");
    assertThat(browser.texts("td.name a")).hasSize(50).startsWith("host-7", "host-9999");
    browser.press("Next");
    eventually(() -> assertThat(browser.texts("td.name a")).startsWith("host-9950"));
    browser.press("Firing");
    awaitText("td.name a", "host-7");
    browser.press("All series");
    browser.find("input").sendKeys("HOST 4321");
    awaitText("td.name a", "host-4321");
    browser.driver.navigate().refresh();
    awaitText("td.name a", "host-4321");
  }

  @Test
  void aSeriesShowsItsVerdictAlertsAndPlotsAndItsNameStaysText() {
    fleet.put(shifted);
    open("", null);
    awaitText("td.name a", MARKUP);
    browser.find("td.name a").click();

    awaitAllCharts();
    assertThat(browser.texts("h1")).containsExactly(MARKUP);
    assertThat(browser.texts("img")).isEmpty();
    assertThat(browser.texts(".lead")).containsExactly(shifted.diagnostics().verdict());
    assertThat(browser.texts(".verdict .chip")).contains("More clustering");
    assertThat(String.join(" ", browser.texts(".legend")))
        .contains("Threshold", "Extremes", "95% interval", "alert", "Chosen k")
        .contains("Hill", "Corrected Hill", "Corrected Hill jackknife", "Runs", "Runs jackknife");
    browser.driver.navigate().back();
    awaitText("td.name a", MARKUP);
  }

  @Test
  void aZoomOutlastsNewData() {
    fleet.put(Watched.series("a", 6000, "student:3"));
    open("?series=a", null);
    awaitAllCharts();
    new Actions(browser.driver).dragAndDropBy(browser.find(".u-over"), 100, 0).perform();
    awaitText(".chart-tools button", "Reset zoom", "Log scale");
    String zoomedMiddle = hoverOnTheMiddle();

    fleet.put(Watched.series("a", 7000, "student:3"));
    eventually(() -> assertThat(browser.texts(".seen").get(0)).startsWith("7,000"));
    assertThat(hoverOnTheMiddle()).isEqualTo(zoomedMiddle);

    browser.press("Reset zoom");
    assertThat(hoverOnTheMiddle()).isNotEqualTo(zoomedMiddle);
  }

  /** The minute of the observation under the pointer. */
  private static String hoverOnTheMiddle() {
    new Actions(browser.driver)
        .moveToElement(browser.find(".u-over"), 1, 0)
        .moveByOffset(-1, 0)
        .perform();
    return browser.texts(".tip .muted").get(0).substring(0, "2024-03-05 01:00".length());
  }

  @ParameterizedTest
  @ValueSource(strings = {"student:3,scale=1e-12", "pareto:1.5,scale=1e15", "pareto:0.5,shift=1e6"})
  void plotsHoldAtAnyScale(String model) {
    openReport("scale", Watched.series("a", 6000, model));
    awaitAllCharts();
    browser.press("Log scale");
    awaitAllCharts();
  }

  @Test
  void aSeriesThatWarmsUpSaysSoInPlaceOfPlots() {
    fleet.put(Watched.series("new", 20, "student:3"));
    open("?series=new", null);

    awaitText(".heading .status", "Warming up");
    assertThat(browser.texts(".chart .absent"))
        .hasSize(5)
        .containsOnly("Appears with the first estimate.");
    assertThat(browser.texts(".unarmed")).singleElement().asString().contains("not armed yet");
  }

  @Test
  void aSeasonIsSaidToBeLearntAndThenShownWithItsBand() {
    fleet.put(Watched.seasonal("a", 2000));
    open("?series=a", null);
    eventually(
        () ->
            assertThat(browser.texts(".tile"))
                .anyMatch(tile -> tile.contains("Once the season is learnt")));

    fleet.put(Watched.seasonal("a", 12_000));
    awaitAllCharts();
    assertThat(browser.texts(".tile"))
        .anyMatch(tile -> tile.matches("Expected value.*Daily rhythm.*"));
    assertThat(browser.texts(".legend").get(0))
        .contains("Expected", "Ordinary range", "Alert level")
        .doesNotContain("Threshold");
    assertThat(browser.texts(".unarmed")).isEmpty();
  }

  @Test
  void anUnknownSeriesIsExplained() {
    open("?series=nobody", null);

    awaitText(".notice", "No series \"nobody\".");
  }

  @Test
  void aPhoneNeedsNoSidewaysScrollingAndGetsItsDarkTheme() {
    String overflow =
        "return document.documentElement.scrollWidth - document.documentElement.clientWidth";
    browser.emulate(360, "dark");
    fleet.put(shifted).put(Watched.series("x".repeat(200), 20, "student:3"));
    open("", null);
    awaitText(".pager span", "2 series");
    assertThat(browser.driver.executeScript(overflow)).isEqualTo(0L);

    browser.find("td.name a").click();
    awaitAllCharts();
    assertThat(browser.driver.executeScript(overflow)).isEqualTo(0L);
    assertThat(browser.find("html").getCssValue("color-scheme")).isEqualTo("dark");
    browser.press("Theme");
    assertThat(browser.find("html").getCssValue("color-scheme")).isEqualTo("light");
    awaitAllCharts();
  }

  @Test
  void aNameOfOrdinaryLengthIsShownWholeAtEveryWidth() {
    fleet.put(Watched.series("traffic.shop.requests", 20, "student:3"));
    open("", null);
    awaitText(".pager span", "1 series");

    for (int width = 361; width < 1500; width += 20) {
      browser.emulate(width, "light");
      assertThat(
              browser.driver.executeScript(
                  "const name = document.querySelector('td.name a');"
                      + " return name.scrollWidth - name.clientWidth"))
          .as("pixels cut off at a width of %d", width)
          .isEqualTo(0L);
    }
  }

  @Test
  void aLinkLeadsThroughTheSignInToItsSeries() {
    fleet.put(shifted);
    open("?series=" + Query.encode(MARKUP), new Secret("sesame"));

    browser.find("#token").sendKeys("barley", Keys.ENTER);
    awaitText(".problem", "That is not the token.");
    browser.find("#token").sendKeys("sesame", Keys.ENTER);
    awaitAllCharts();
  }

  @Test
  void aReportIsTheSamePageWithoutAServer() {
    openReport(MARKUP, Watched.series("calm", 1000, "student:3"), shifted);

    awaitText("td.name a", MARKUP, "calm");
    assertThat(browser.texts(".report-title")).containsExactly(MARKUP);
    browser.find("td.name a").click();
    awaitAllCharts();
    assertThat(
            browser.driver.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
    browser.find(".back").click();
    awaitText(".pager span", "2 series");
    browser.find("input").sendKeys("CALM");
    awaitText("td.name a", "calm");
  }

  @ParameterizedTest
  @CsvSource({"student:3,1e307", "pareto:1,1e305", "student:3,1e-300"})
  void valuesAtTheEndsOfTheDoublesAreDrawnAndNoFigureIsInfinite(String model, double unit) {
    DoubleSupplier values = Model.parse(model).stream(1);
    double most = Double.MAX_VALUE;
    openReport(
        "ends",
        Watched.series(
            "s", 3000, () -> Math.max(-most, Math.min(most, unit * values.getAsDouble()))));

    eventually(() -> assertThat(browser.paintedCharts()).contains("Observations", "Return levels"));
    assertThat(browser.texts("main").get(0)).doesNotContain("NaN", "Infinity", "∞", "undefined");
  }

  @Test
  void theReportOfOneLargeSampleOpensOnItsPlotsAndStaysSmall() {
    int n = 200_000;
    long[] rowNumbers = LongStream.rangeClosed(1, n).map(row -> row * 1_000_000).toArray();
    double[] values = Model.parse("student:3").sample(n, 1);
    openReport(
        "sample",
        new SampleAnalysis(
                "sample",
                Tail.LOWER,
                SampleBaseline.of(rowNumbers, values, Tail.LOWER, SeriesSettings.DEFAULTS),
                Origin.AUTO,
                EstimatorSettings.DEFAULTS)
            .detail());

    eventually(
        () ->
            assertThat(browser.paintedCharts())
                .containsExactly("Observations", "Return levels", "γ against k", "θ against k"));
    assertThat(browser.texts(".seen")).containsExactly("200,000 observations");
    assertThat(folder.resolve("report.html").toFile().length()).isLessThan(1_000_000);
  }
}
