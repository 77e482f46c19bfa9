package dev.tailwatch.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.book.Market;
import dev.tailwatch.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BookPageIT {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";

  @TempDir Path folder;

  @Test
  void aBooksSharesWorstDaysAndDependenceAreShownAndItsNamesStayText() throws IOException {
    Path prices = new Market(3, 700, 1).write(folder.resolve("prices.csv"));
    Files.writeString(prices, Files.readString(prices).replace("S0", MARKUP));
    Path book =
        Files.writeString(
            folder.resolve("book.csv"), Market.book("value", 3e6, 1e6, -5e5).replace("S0", MARKUP));
    try (Browser browser = new Browser()) {
      for (String command : List.of("analyze", "replay")) {
        Path page = folder.resolve(command + ".html");
        Invocation run =
            Invocation.of(command, prices.toString(), "--book=" + book, "--html=" + page);
        assertThat(run.status()).as(run.err()).isZero();
        browser.driver.get(page.toUri().toString());

        Browser.eventually(
            () ->
                assertThat(browser.texts(".book .tile .label"))
                    .containsExactly(
                        "99% value at risk", "97.5% expected shortfall", "Long", "Short"));
        assertThat(browser.texts(".book .figure")).endsWith("4,000,000", "500,000");
        assertThat(browser.texts(".book h2")).contains("Worst past days", "Closest pairs");
        assertThat(browser.texts(".matrix tbody th")).containsExactlyInAnyOrder(MARKUP, "S1", "S2");
        assertThat(browser.texts(".matrix td[title]")).hasSize(6);
        assertThat(browser.errors()).isEmpty();
      }
    }
  }
}
