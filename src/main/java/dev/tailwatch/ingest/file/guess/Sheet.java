package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.cell.NumberCell;
import dev.tailwatch.ingest.file.cell.Units;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.layout.DelimitedTable;
import dev.tailwatch.ingest.file.layout.Delimiter;
import dev.tailwatch.ingest.file.layout.Table;
import dev.tailwatch.ingest.file.layout.TimeReader;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileHints.DecimalMark;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.TextSource;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table that holds no observations, such as a list of positions, whole in the heap. Its numbers
 * and dates are read as those of any other file. Its methods throw {@link FileProblem}.
 */
public final class Sheet {
  /** A title or a few details may stand above the header, but not more lines than this. */
  private static final int HEADER_LINES = 100;

  private final FileHints hints;
  private final Delimiter delimiter;
  private final List<String> notes;
  private final List<Profile> profiles = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();

  /** A row that is not empty. */
  @SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
  public record Row(long line, String[] cells) {
    public String at(@Nullable Column column) {
      return column == null ? "" : column.in(cells);
    }
  }

  /**
   * Reads all rows.
   *
   * @param known fits the {@linkplain NameHint#plain plain} name of a column that marks the header
   * @param notes receives what the user should know of the guesses
   */
  public Sheet(TextSource source, FileHints hints, Pattern known, List<String> notes)
      throws IOException {
    this.hints = hints;
    this.notes = notes;
    Table table = TableGuess.of(source, hints, new ArrayList<>());
    delimiter = table instanceof DelimitedTable text ? text.delimiter() : Delimiter.COMMA;
    if (table instanceof DelimitedTable) {
      table = headed(source, known).orElse(table);
    }
    table.scan(source, new Gathering());
  }

  /** Rows may leave their last cells out, which makes them look like titles. So names decide. */
  private Optional<Table> headed(TextSource source, Pattern known) throws IOException {
    List<Table> found = new ArrayList<>();
    try (Reader text = source.open()) {
      delimiter.scan(
          text,
          source.limits,
          (line, cells) -> {
            if (Cells.filledWidth(cells) > 1
                && Stream.of(cells).noneMatch(cell -> Cells.kind(cell).isData())
                && Stream.of(cells)
                    .anyMatch(cell -> known.matcher(NameHint.plain(cell)).matches())) {
              List<Column> columns =
                  IntStream.range(0, cells.length)
                      .mapToObj(i -> new Column(i, cells[i], List.of()))
                      .toList();
              found.add(new DelimitedTable(delimiter, line, line + 1, columns));
            }
            return found.isEmpty() && line < HEADER_LINES;
          });
    }
    return found.stream().findFirst();
  }

  private final class Gathering implements Table.Visitor {
    @Override
    public void columns(List<Column> columns) {
      while (profiles.size() < columns.size()) {
        profiles.add(new Profile(columns.get(profiles.size()), true));
      }
    }

    @Override
    public boolean row(long line, String[] cells) {
      Row row = new Row(line, cells.clone());
      if (!profiles.stream().allMatch(each -> row.at(each.column).equals(each.column.name()))) {
        profiles.forEach(each -> each.add(line, row.at(each.column)));
        rows.add(row);
      }
      return true;
    }

    @Override
    public void unreadable(long line, String why) {
      throw new FileProblem(line, why);
    }
  }

  /** Without any that repeat the header. */
  public List<Row> rows() {
    return rows;
  }

  public List<Column> columns() {
    return Profile.columns(profiles);
  }

  /** The columns most of whose cells are of a kind. */
  public List<Column> holding(Kind kind) {
    return Profile.columns(Profile.where(profiles, each -> each.holds(kind)));
  }

  /** Reads a column's numbers, with a K or an M multiplied out. An empty cell gives NaN. */
  public ToDoubleFunction<Row> numbers(Column column) {
    // Between commas, "500,000" is half a million: nobody gives an amount to three decimals.
    DecimalMark elsewhere =
        holding(Kind.NUMBER).stream()
            .map(each -> profiles.get(each.index()).decimals.shown)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(delimiter.equals(Delimiter.COMMA) ? DecimalMark.POINT : null);
    DecimalMark mark =
        hints.decimal() != null
            ? hints.decimal()
            : profiles.get(column.index()).decimals.decide(column, elsewhere, delimiter);
    return row -> row.at(column).isEmpty() ? Double.NaN : number(row, column, mark);
  }

  private static double number(Row row, Column column, DecimalMark mark) {
    NumberCell cell = NumberCell.parse(row.at(column));
    double value = Double.NaN;
    if (cell != null) {
      Units units = new Units();
      units.add("", 1);
      units.add(cell.unit(), 1);
      value = units.convert(cell.value(mark), cell.unit());
    }
    if (!Double.isFinite(value)) {
      throw new FileProblem(row.line, column.quote(row.at(column)) + " is not a number");
    }
    return value;
  }

  /** Reads a column's times, in microseconds. The cell must not be empty. */
  public ToLongFunction<Row> times(Column column) {
    // Here a small number can only be a day, as it is in a column of that name.
    Profile dates = new Profile(new Column(column.index(), "date", List.of()), true);
    rows.forEach(row -> dates.add(row.line, row.at(column)));
    TimeReader reader = new TimeReader(TimeGuess.format(List.of(dates), hints, notes));
    return row -> {
      long time = reader.read(row.line, row.cells);
      if (time == Times.INVALID) {
        throw new FileProblem(
            row.line, column.quote(row.at(column)) + " is not a date; write it like 2024-03-05");
      }
      return time;
    };
  }
}
