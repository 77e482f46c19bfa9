package dev.tailwatch.ingest.file.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.file.layout.Layout.Order;
import dev.tailwatch.ingest.file.layout.Layout.Roles;
import dev.tailwatch.ingest.file.layout.Layout.Value;
import dev.tailwatch.ingest.file.layout.TimeFormat.Numbers;
import dev.tailwatch.ingest.file.source.Encoding;
import dev.tailwatch.ingest.file.source.FileHints.DecimalMark;
import dev.tailwatch.text.Excerpt;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Writes the parts of a layout in plain words, a line each, with the flags that overrule them. */
public record LayoutText(Consumer<String> out) {
  public void encoding(Encoding encoding) {
    boolean lenient = encoding.charset().equals(UTF_8) && encoding.markBytes() == 0;
    String words = encoding.charset() + (lenient ? ", or else Windows-1252" : "");
    line("Encoding", words + (encoding.gzip() ? ", in gzip" : ""), "--encoding");
  }

  public void table(Table table) {
    line("Table", table.describe(), "--delimiter");
  }

  public void roles(Roles roles) {
    TimeFormat time = roles.time();
    line(
        "Time",
        time == null
            ? "none, so the rows are numbered"
            : list(time.columns()) + ": " + spelling(time),
        "--time, --date-order, --time-unit");
    String byCells = roles.series().isEmpty() ? "" : " for each name in " + list(roles.series());
    String byColumns = roles.values().size() == 1 ? "" : " for each column of values";
    line("Series", "one" + byColumns + byCells, "--series, --separator");
    for (DecimalMark mark : DecimalMark.values()) {
      List<Column> columns =
          roles.values().stream().filter(value -> value.mark() == mark).map(Value::column).toList();
      if (!columns.isEmpty()) {
        line("Values", list(columns) + ", with a decimal " + words(mark), "--value, --decimal");
      }
    }
  }

  public void order(Order order) {
    line("Order", "the rows are read " + words(order), "--order");
  }

  private static String spelling(TimeFormat time) {
    String first = time.numbers().words;
    if (time.numbers() == Numbers.BY_SIZE) {
      first =
          Numbers.valueOf(EpochUnit.AUTO.resolve(time.large()).name()).words + ", by their size";
    } else if (time.order() != null) {
      first += " in the order " + words(time.order());
    }
    return switch (time.form()) {
      case WHOLE -> first;
      case CLOCK -> "times of day";
      case DATE_AND_CLOCK -> first + ", and times of day";
      case CALENDAR -> "the parts of a date, from the year down";
    };
  }

  private static String list(List<Column> columns) {
    return (columns.size() == 1 ? "column " : "columns ")
        + Excerpt.list(columns.stream().map(Column::handle).toList());
  }

  private static String words(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private void line(String part, String words, String flags) {
    out.accept("%-9s %s  [%s]".formatted(part, words, flags));
  }
}
