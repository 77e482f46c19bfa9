package dev.tailwatch.book;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.ObservationFile;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.NumberCell;
import dev.tailwatch.ingest.file.guess.Sheet;
import dev.tailwatch.ingest.file.guess.Sheet.Row;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.text.Excerpt;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file of positions. A row holds from its date until the series' next row, and rows of one
 * series and date add up. A row that cannot be read is an error, since a book without it would look
 * right.
 */
final class PositionsFile {
  /** With several currencies and no setting, the book's. */
  private static final String USUAL_CURRENCY = "USD";

  /** London quotes in pence. */
  private static final Set<String> PENCE = Set.of("GBp", "GBX");

  /** A name and this many bytes for each position must fit one estimate, and one stored record. */
  private static final int BYTES_A_POSITION = 100;

  private static final int MOST_BYTES = 700_000;

  /** The options that the reader's advice names are those of the prices. */
  private static final Pattern OPTION =
      Pattern.compile("--(decimal|date-order|encoding)(?: (point|comma|dmy|mdy|ymd))?");

  private final Sheet sheet;
  private final PositionColumns columns;
  private final List<String> notes;
  private final String currency;
  private final ToDoubleFunction<Row> values;
  private final ToDoubleFunction<Row> quantities;
  private final ToDoubleFunction<Row> multipliers;
  private final NavigableMap<String, NavigableMap<Long, Position>> bySeries = new TreeMap<>();

  private PositionsFile(Sheet sheet, String givenCurrency, List<String> notes) {
    this.sheet = sheet;
    this.notes = notes;
    columns = PositionColumns.of(sheet, notes);
    values = numbers(columns.value());
    quantities = numbers(columns.quantity());
    multipliers = numbers(columns.multiplier());
    currency = currency(givenCurrency);
  }

  /**
   * Reads the file of an entry of the settings.
   *
   * @param key that entry's, such as {@code books.0}
   * @param notes receives what the user should know of how it was read
   * @throws BadInputException if it is unreadable or ambiguous
   */
  static Positions read(BookSettings book, String key, Limits limits, List<String> notes) {
    try {
      return ObservationFile.at(book.file())
          .read(
              book.hints(),
              limits,
              source -> {
                Sheet sheet = new Sheet(source, book.hints(), PositionColumns.AMOUNT, notes);
                return new PositionsFile(sheet, book.currency(), notes).positions();
              });
    } catch (BadInputException e) {
      String message =
          OPTION
              .matcher(String.valueOf(e.getMessage()))
              .replaceAll(it -> "--set " + key + "." + it.group(1).replace('-', '_') + "=$2");
      throw new BadInputException(message, e);
    }
  }

  private ToDoubleFunction<Row> numbers(@Nullable Column column) {
    return column == null ? row -> Double.NaN : sheet.numbers(column);
  }

  /** As set; else the one that the values' header names, or that all rows have; else dollars. */
  private String currency(String given) {
    String ofValues = columns.valueCurrency();
    Set<String> codes = new TreeSet<>();
    sheet.rows().stream().filter(row -> !isSummary(row)).forEach(row -> codes.add(code(row)));
    if (!given.isEmpty() && !ofValues.isEmpty() && !given.equals(ofValues)) {
      throw new FileProblem(
          "its values are in %s, but the book's currency is set to %s".formatted(ofValues, given));
    }
    if (!given.isEmpty() || !ofValues.isEmpty()) {
      return given.isEmpty() ? ofValues : given;
    }
    if (codes.size() > 1) {
      notes.add("it is valued in " + USUAL_CURRENCY + ", since the book's currency is not set");
    }
    return codes.size() == 1 ? codes.iterator().next() : USUAL_CURRENCY;
  }

  private String code(Row row) {
    String cell = row.at(columns.currency());
    if (!cell.matches("([A-Za-z]{3,5})?")) {
      throw problem(row, columns.currency(), "is not a currency's code, such as EUR");
    }
    return PENCE.contains(cell) ? "GBP" : cell.toUpperCase(Locale.ROOT);
  }

  /** A total, a sentence below the table, or a row of units below the header. */
  private boolean isSummary(Row row) {
    String name = row.at(columns.series());
    boolean isSentence =
        Cells.filledWidth(row.cells()) == 1 && row.cells()[0].split(" ", -1).length > 2;
    boolean isUnits =
        name.matches("-*|[(\\[].*")
            && Stream.of(row.cells()).noneMatch(cell -> Cells.kind(cell).isData());
    return isSentence || isUnits || name.matches("(?i)(grand |sub)?totals?:?|summe|gesamt");
  }

  private Positions positions() {
    Column from = columns.from();
    ToLongFunction<Row> dates = from == null ? row -> Positions.ALWAYS : sheet.times(from);
    List<Long> passedOver = new ArrayList<>();
    Set<String> added = new TreeSet<>();
    for (Row row : sheet.rows()) {
      if (isSummary(row)) {
        passedOver.add(row.line());
        continue;
      }
      Position position = position(row);
      long date = row.at(from).isEmpty() ? Positions.ALWAYS : dates.applyAsLong(row);
      NavigableMap<Long, Position> rows =
          bySeries.computeIfAbsent(position.series(), name -> new TreeMap<>());
      Position lot = rows.get(date);
      if (lot != null && !Objects.equals(lot.rate(), position.rate())) {
        throw problem(row, columns.series(), "has another currency in an earlier row");
      }
      rows.put(date, lot == null ? position : lot.plus(position));
      if (lot != null) {
        added.add(position.series());
      }
    }
    if (!passedOver.isEmpty()) {
      notes.add("passed over " + FileProblem.lines(passedOver) + ", a total or a remark");
    }
    if (!added.isEmpty()) {
      notes.add("added up several rows for " + Excerpt.list(List.copyOf(added)));
    }
    return checked(new Positions(bySeries));
  }

  private Position position(Row row) {
    String series = Normalizer.normalize(row.at(columns.series()), Normalizer.Form.NFC);
    double value = values.applyAsDouble(row);
    double quantity = Double.isNaN(value) ? quantities.applyAsDouble(row) : 0;
    if (series.isEmpty() || Double.isNaN(quantity)) {
      throw new FileProblem(
          row.line(),
          series.isEmpty()
              ? "the row names no series; if it is a total, delete it"
              : Excerpt.quoted(series) + " has no amount; give it 0 if it is not held");
    }
    double multiplier = multipliers.applyAsDouble(row);
    double unit = PENCE.contains(row.at(columns.currency())) ? 0.01 : 1;
    value = Double.isNaN(value) ? 0 : sided(row, value);
    quantity = sided(row, quantity) * unit * (Double.isNaN(multiplier) ? 1 : multiplier);
    return columns.valueCurrency().isEmpty()
        ? new Position(series, 0, value * unit, quantity, rate(row))
        : new Position(series, value, 0, quantity, rate(row));
  }

  private double sided(Row row, double amount) {
    return switch (row.at(columns.side()).toLowerCase(Locale.ROOT)) {
      case "" -> amount;
      case "short", "sell", "s" -> 0 - Math.abs(amount);
      case "long", "buy", "l", "b" -> {
        if (amount < 0) {
          throw problem(row, columns.side(), "does not go with a negative amount");
        }
        yield amount;
      }
      default -> throw problem(row, columns.side(), "is neither long nor short");
    };
  }

  private @Nullable Rate rate(Row row) {
    String code = code(row);
    String fx = row.at(columns.fx());
    if (NumberCell.parse(fx) != null) {
      throw problem(row, columns.fx(), "is a number; name the series of the rate, such as EURUSD");
    }
    if (fx.isEmpty()) {
      return code.isEmpty() || code.equals(currency) ? null : new Rate(code, currency, "", false);
    }
    String series = fx.replaceFirst("^1 */ *", "");
    Rate byName = new Rate(code, currency, "", false);
    boolean inverted =
        !series.equals(fx) || (byName.isQuotedBy(series) && byName.isInvertedIn(series));
    return new Rate(code, currency, series, inverted);
  }

  private Positions checked(Positions positions) {
    if (positions.everHeld().findAny().isEmpty()) {
      throw new FileProblem("it holds no position");
    }
    long bytes = bySeries.keySet().stream().mapToLong(it -> it.getBytes(UTF_8).length).sum();
    if (bySeries.size() > BookSettings.MOST_SERIES
        || bytes + (long) BYTES_A_POSITION * bySeries.size() > MOST_BYTES) {
      throw new FileProblem(
          "its %s series are too many for one book, which takes %s with short names; split it"
              .formatted(bySeries.size(), BookSettings.MOST_SERIES));
    }
    noteOmissions(positions.dates());
    return positions;
  }

  /** An export of each day's positions leaves out those that were closed. */
  private void noteOmissions(NavigableSet<Long> dates) {
    List<String> omitted =
        bySeries.entrySet().stream()
            .filter(it -> it.getValue().lastKey() < dates.last())
            .filter(it -> it.getValue().lastEntry().getValue().isHeld())
            .map(Map.Entry::getKey)
            .toList();
    if (!omitted.isEmpty() && 2 * omitted.size() <= bySeries.size()) {
      notes.add(
          "its last date has no row for %s, so that is still held; a row with 0 closes a position"
              .formatted(Excerpt.list(omitted)));
    }
  }

  private static FileProblem problem(Row row, @Nullable Column column, String what) {
    return new FileProblem(row.line(), requireNonNull(column).quote(row.at(column)) + " " + what);
  }
}
