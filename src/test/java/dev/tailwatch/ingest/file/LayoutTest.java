package dev.tailwatch.ingest.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.layout.Layout;
import dev.tailwatch.ingest.record.Feed;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The layout that is guessed, and what the user is told of it. */
class LayoutTest {
  private final List<String> lines = new ArrayList<>();

  private Layout explain(String file, String... flags) {
    return ObservationFile.piped(new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8)))
        .explain(
            FileResult.hints(flags),
            Limits.DEFAULTS,
            Feed.NOW,
            line -> lines.add(line.replaceAll(" {2,}", " / ")));
  }

  @Test
  void everyGuessIsShownWithItsFlags() {
    explain("Prices\n\nDatum;Symbol;Kurs\n31.01.2024;A;1.234,5\n30.01.2024;A;987,25");
    assertThat(lines)
        .containsExactly(
            "standard input",
            "Encoding / UTF-8, or else Windows-1252 / [--encoding]",
            "Table / cells between \";\", with the header on line 3 and data from line 4 /"
                + " [--delimiter]",
            "Time / column \"Datum\": dates in the order dmy / [--time, --date-order, --time-unit]",
            "Series / one for each name in column \"Symbol\" / [--series, --separator]",
            "Values / column \"Kurs\", with a decimal comma / [--value, --decimal]",
            "Order / the rows are read from the end / [--order]",
            "Note: passed over line 1 above the data",
            "Note: it runs newest first, so it was read from the end");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1.5~2.5                                 | one cell a line, with no header
          1.5~2.5                                 | none, so the rows are numbered
          time,a,b~1706572800000,1,2              | milliseconds since 1970, by their size
          time,a,b~1706572800000,1,2              | one for each column of values
          date,v~45321,1                          | a spreadsheet's days
          date,time,v~2024-01-30,10:00,1          | "date", "time": dates, and times of day
          year,month,v~2024,1,5                   | the parts of a date
          {"v":1}~{"v":2}                         | JSON, with a row on each line
          {"a":[[1706572800,1],[1706659200,2]]}   | JSON, with the rows inside it
          """)
  void eachKindOfLayoutHasItsWords(String file, String words) {
    explain(file.replace('~', '\n'));
    assertThat(String.join("\n", lines)).contains(words);
  }

  @Test
  void flagsThatRepeatTheGuessGiveTheSameLayoutAndOthersChangeIt() {
    String file = "time,host,a,value\n2,x,1,5\n1,x,2,6\n3,x,3,7";
    Layout guessed = explain(file);
    assertThat(explain(file, "--delimiter", ",", "--time", "1", "--series", "host", "--value", "4"))
        .isEqualTo(guessed);
    assertThat(explain(file, "--order", "time").order()).isEqualTo(Layout.Order.SORTED_BY_TIME);
    assertThat(explain(file, "--value", "a").roles()).isNotEqualTo(guessed.roles());
  }

  @Test
  void aRefusalPointsToTheLayoutWhichShowsHowFarTheGuessCame() {
    String file = "date~host,value\n2024-01-30~a,1";
    assertThatThrownBy(() -> FileResult.of(file, "--time", "date"))
        .hasMessageEndingWith("--layout shows how the file was read");
    assertThatThrownBy(() -> explain(file, "--time", "date"))
        .hasMessageContaining("names no column")
        .hasMessageNotContaining("--layout");
    assertThat(lines).last().asString().startsWith("Table / cells between \",\"");
    assertThatThrownBy(() -> FileResult.of("")).hasMessageEndingWith("it is empty");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '/',
      quoteCharacter = '`',
      value = {
        ",/0|%s|7|p99",
        ",/0;%s;7;p99",
        ",/0\t%s\t7\tx",
        ",/%s|1|2|3|x",
        ";/0|%s|p99",
        "` `/%s,7,x",
        "|/%s;7;x"
      })
  void theHeadersDelimiterWinsOverOneInTheNames(String delimiter, String name) {
    StringBuilder file = new StringBuilder(String.join(delimiter, "time", "series", "ms"));
    for (String part : List.of("a", "b", "c")) {
      file.append('\n').append(String.join(delimiter, "2024-01-30", name.formatted(part), "0.5"));
    }
    assertThat(FileResult.of(file.toString()).rows())
        .containsExactly(
            name.formatted("a") + " 2024-01-30 0.5",
            name.formatted("b") + " 2024-01-30 0.5",
            name.formatted("c") + " 2024-01-30 0.5");
  }

  @Test
  void theHeaderWinsEvenWhereSomeRowsLookLikeNamesToTheOtherDelimiter() {
    String rows = "1,a|b|c,5\n" + "1,a|7|c,5\n".repeat(9);
    assertThat(FileResult.of("time,series,value\n" + rows).names())
        .containsExactly("a|b|c", "a|7|c");
  }

  @Test
  void theHeaderWinsEvenWhereTheOtherDelimiterLeavesOnlyNumbers() {
    assertThat(FileResult.of("time,series,value\n1,200|404,5\n1,200|500,6").names())
        .containsExactly("200|404", "200|500");
    assertThat(FileResult.of("series,value\na|1|x,5\nb|1|x,6").names())
        .containsExactly("a|1|x", "b|1|x");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Close price\n2024-01-30\t987.25\n\t\n2024-01-31\t12.5",
        "Prices, daily\n2024-01-30;987,25\n2024-01-31;12,5",
        "Close price\n2024-01-30 00:00:00,987.25\n2024-01-31 00:00:00,12.5",
        "Station,Lat,Lon\nKew,51,0\n\n2024-01-30;987,25\n2024-01-31;12,5"
      })
  void aTitleIsNoHeaderForHoldingADelimiter(String file) {
    assertThat(FileResult.of(file).values()).containsExactly(987.25, 12.5);
  }
}
