package dev.tailwatch.book;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.config.SettingsLoader;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.model.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PositionsFileTest {
  private static final List<Position> PLAIN =
      List.of(new Position("JPM", 0, 2_000_000, 0, null), new Position("KO", 0, -500_000, 0, null));

  @TempDir Path folder;

  private final List<String> notes = new ArrayList<>();

  private Positions read(byte[] bytes, String... settings) throws IOException {
    Path file = Files.write(folder.resolve("book.csv"), bytes);
    Map<String, String> given = new HashMap<>(Map.of("books.0.file", file.toString()));
    Stream.of(settings)
        .forEach(it -> given.put("books.0." + it.split("=", 2)[0], it.split("=", 2)[1]));
    BookSettings book = SettingsLoader.load(null, Map.of(), given).service().books().get(0);
    return PositionsFile.read(book, "books.0", Limits.DEFAULTS, notes);
  }

  private Positions read(String text, String... settings) throws IOException {
    return read(text.replace('/', '\n').replace("1~", "1/").getBytes(UTF_8), settings);
  }

  private static List<Position> last(Positions positions) {
    return positions.from(positions.dates().last());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "series,value/JPM,2000000/KO,-500000",
        "\uFEFFSeries;Value\r/JPM;2.000.000,00\r/KO;-500.000,00\r/",
        "Positions, desk 4//Ticker,Name,Market"
            + " Value/JPM,Bank,\"$2,000,000\"/KO,Drinks,\"($500,000)\"/Total,,1500000",
        "value\tsymbol/2M\tJPM/-500k\tKO",
        "JPM,2e6/KO,-5e5",
        "series,value/-,USD/JPM,2e6/KO,-5e5",
        "series,side,value/JPM,long,2000000/KO,Short,500000",
        "series,value/JPM,1500000/KO,-500000/series,value/JPM,500000/XOM,0/Exported by the desk",
        "series,value,from/JPM,2000000/KO,1,2020-01-02/KO,-500000,2021-01-04",
        "series,quantity,value,currency/JPM,1,2000000,EUR/KO,2,-500000,eur",
        "{\"series\": \"JPM\", \"value\": 2000000}/{\"series\": \"KO\", \"value\": -500000}"
      })
  void theSameBookIsReadHoweverItIsWritten(String text) throws IOException {
    assertThat(last(read(text))).isEqualTo(PLAIN);
  }

  @Test
  void otherEncodingsAreRead() throws IOException {
    String text = "series;value\nNestlé;1'000.50\n";
    for (Charset charset : List.of(StandardCharsets.UTF_16, Charset.forName("windows-1252"))) {
      assertThat(last(read(text.getBytes(charset))))
          .containsExactly(new Position("Nestlé", 0, 1000.5, 0, null));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "series,value/JPM,lots/KO,1 | line 2: \"lots\" in column value is not a number",
        "series,value/JPM,/KO,1 | line 2: \"JPM\" has no amount",
        "series,value/KO,1/BRK B, | line 3: \"BRK B\" has no amount",
        "series,value/JPM,5%/KO,1 | \"5%\" in column value is not a number",
        "series,value/KO,1/,2 | line 3: the row names no series",
        "series,weight/JPM,0.5 | no column is named value (a market value) or quantity",
        "series,value/JPM,0 | it holds no position",
        "series,value/JPM,1/KO,2,000,000/GS,3 | line 3: the row has 4 cells",
        "series;value/JPM;500.000 | --set books.0.decimal=point or --set books.0.decimal=comma",
        "series,value,from/JPM,1,01-02-2020 | --set books.0.date_order=",
        "series,value,from/JPM,1,soon | \"soon\" in column from is not a date",
        "series,value,side/JPM,-1,long | does not go with a negative amount",
        "series,value,currency/JPM,1,€ | is not a currency's code",
        "series,value,currency,fx/SAP,1,EUR,1.08 | name the series of the rate",
        "series,value,currency/SAP,1,EUR/SAP,1,USD | has another currency in an earlier row",
        "series,value/book,1 | the name of its own price series"
      })
  void aFileThatCouldBeMisreadIsRefusedWithTheCause(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("book.csv")
        .hasMessageContaining(cause);
  }

  @Test
  void theSettingsSayWhatTheFileLeavesOpen() throws IOException {
    Positions read =
        read("series;value;from/JPM;500.000;01-02-2020", "decimal=comma", "date_order=dmy");
    assertThat(read.dates()).containsExactly(Times.date(2020, 2, 1));
    assertThat(last(read).get(0).value()).isEqualTo(500_000);
  }

  @Test
  void aRowHoldsUntilTheNextOfItsSeriesAndTheFirstAlsoBeforeItsDate() throws IOException {
    Positions read =
        read(
            "date,series,value/2020-01-02,A,1/2020-01-02,B,2/2020-01-02,C,3/2021-01-04,A,0/2021-01-04,B,5");
    Function<Long, List<Double>> at =
        time -> read.from(read.dateAt(time)).stream().map(Position::value).toList();
    assertThat(at.apply(0L)).containsExactly(1.0, 2.0, 3.0);
    assertThat(at.apply(Times.date(2021, 1, 4) - 1)).containsExactly(1.0, 2.0, 3.0);
    assertThat(at.apply(Times.date(2021, 1, 4))).containsExactly(5.0, 3.0);
    assertThat(notes)
        .singleElement()
        .asString()
        .contains("no row for \"C\", so that is still held");
  }

  @Test
  void quantitiesAreScaledByTheirMultiplierAndFromPence() throws IOException {
    assertThat(
            last(read("series,qty,multiplier,currency/ES,2,50,USD/VOD,300,,GBp", "currency=usd")))
        .containsExactly(
            new Position("ES", 0, 0, 100, null),
            new Position("VOD", 0, 0, 3, new Rate("GBP", "USD", "", false)));
  }

  @Test
  void aHeaderWithACurrencyMeansThatTheValuesAreConverted() throws IOException {
    assertThat(last(read("series,Value (CHF),ccy,fx/SAP,7,EUR,1~x")))
        .containsExactly(new Position("SAP", 7, 0, 0, new Rate("EUR", "CHF", "x", true)));
  }
}
