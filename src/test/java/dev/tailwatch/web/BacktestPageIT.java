package dev.tailwatch.web;

import static dev.tailwatch.web.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.cli.Invocation;
import dev.tailwatch.process.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.JavascriptExecutor;

class BacktestPageIT {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";

  @TempDir Path folder;

  @Test
  void aLongBacktestIsDrawnWithEveryBreachAndItsNameStaysText() throws IOException {
    String rows =
        Arrays.stream(Model.parse("garch:0.08,0.9,df=6").sample(30_000, 1))
            .mapToObj(value -> MARKUP + "," + value)
            .collect(Collectors.joining("\n", "series,value\n", "\n"));
    Path file = Files.writeString(folder.resolve("in.csv"), rows);
    Path page = folder.resolve("out.html");
    try (Browser browser = new Browser()) {
      Invocation run = Invocation.of("backtest", file.toString(), "--html", page.toString());
      assertThat(run.status()).as(run.err()).isZero();

      browser.driver.get(page.toUri().toString());

      eventually(
          () -> assertThat(browser.paintedCharts()).containsExactly("Forecasts and breaches"));
      assertThat(browser.texts("h1")).containsExactly(MARKUP);
      assertThat(browser.texts(".legend .aside").get(0))
          .matches("[\\d,]+ of 29,500 drawn, with (\\d+) of \\1 breaches");
      browser.press("99.9%");
      assertThat(browser.texts(".lead").get(0)).startsWith("The 99.9% level.");
      assertThat(browser.texts("tbody td:first-child"))
          .containsExactly("Tailwatch", "Historical simulation", "EWMA normal");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void thePageStatesItsPeriodUnitWarningsAndBreachesAndPrintsEveryLevel() throws IOException {
    double[] returns = Model.parse("garch:0.08,0.9,df=6").sample(3000, 1);
    returns[2000] = 0.3;
    StringBuilder rows = new StringBuilder("date,close\n1999-12-31,n/a\n");
    double price = 100;
    for (int day = 0; day < returns.length; day++) {
      price *= Math.exp(returns[day]);
      rows.append(LocalDate.of(2000, 1, 1).plusDays(day)).append(',').append(price).append('\n');
    }
    Path file = Files.writeString(folder.resolve("in.csv"), rows);
    Path page = folder.resolve("out.html");

    try (Browser browser = new Browser()) {
      Invocation run = Invocation.of("backtest", file.toString(), "--html", page.toString());
      browser.driver.get(page.toUri().toString());

      assertThat(browser.texts(".warnings p"))
          .hasSize(2)
          .allMatch(run.err()::contains)
          .anyMatch(line -> line.contains("If these are prices"));
      assertThat(browser.texts(".scope"))
          .containsExactly(
              "From 2001-05-15 to 2008-03-18. No transform: figures are in the unit of the file.");
      assertThat(browser.texts(".breaches li")).anyMatch(line -> line.startsWith("2005-06-23: "));
      ((JavascriptExecutor) browser.driver)
          .executeScript("dispatchEvent(new Event('beforeprint'))");
      assertThat(browser.texts(".lead")).hasSize(3);
      assertThat(browser.errors()).isEmpty();
    }
  }
}
