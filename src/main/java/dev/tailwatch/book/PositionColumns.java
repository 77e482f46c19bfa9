package dev.tailwatch.book;

import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.guess.Sheet;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.text.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which column of a file of positions says what, by their names. All but the first may be absent.
 */
record PositionColumns(
    Column series,
    @Nullable Column value,
    @Nullable Column quantity,
    @Nullable Column multiplier,
    @Nullable Column side,
    @Nullable Column currency,
    @Nullable Column fx,
    @Nullable Column from) {

  // Of the alternatives in a list, the first that some column has is taken.
  private static final List<String> SERIES =
      List.of(
          "series",
          "symbol|ticker|ric",
          "instrument|security|asset|stock|underlying",
          "isin|id|name");

  private static final String CODE = "( (in )?[a-z]{3})?";
  private static final List<String> VALUE =
      List.of(
          "((market|mkt|position) )?value" + CODE, "(mv|exposure|notional|(markt)?wert)" + CODE);
  private static final List<String> QUANTITY = List.of("quantity|qty", "shares|units|contracts");
  private static final List<String> FROM =
      List.of(
          "((valid|effective) )?from( date)?|since",
          "((as ?of|effective|start) ?)?date|as ?of|datum|time");

  /** The name of an amount, which marks the header. */
  static final Pattern AMOUNT =
      Pattern.compile(String.join("|", VALUE) + "|" + String.join("|", QUANTITY));

  /** Throws {@link FileProblem} if the names leave the series or the amount open. */
  static PositionColumns of(Sheet sheet, List<String> notes) {
    List<Column> all = sheet.columns();
    Column value = named(all, VALUE);
    Column quantity = named(all, QUANTITY);
    if (all.size() == 2 && all.stream().allMatch(column -> column.name().isEmpty())) {
      List<Column> numbers = sheet.holding(Kind.NUMBER);
      value = numbers.isEmpty() ? null : numbers.get(numbers.size() - 1);
      notes.add("it has no header, so its numbers were read as market values");
    }
    if (value == null && quantity == null) {
      throw lacking("value (a market value) or quantity", all);
    }
    Column currency = named(all, List.of("currency|ccy|curr|währung"));
    Column side = named(all, List.of("side|direction|long short"));
    Column fx = named(all, List.of("fx( series)?"));
    Column multiplier = named(all, List.of("multiplier|contract size"));
    Column from = named(all, FROM);

    List<Column> rest = new ArrayList<>(all);
    rest.removeAll(Arrays.asList(value, quantity, currency, side, fx, multiplier, from));
    Column series = named(rest, SERIES);
    List<Column> texts = rest.stream().filter(sheet.holding(Kind.TEXT)::contains).toList();
    if (series == null && rest.size() != 1 && texts.size() != 1) {
      throw lacking("series", all);
    }
    series = series != null ? series : rest.size() == 1 ? rest.get(0) : texts.get(0);
    rest.remove(series);
    rest.removeIf(column -> column.name().isEmpty());
    if (!rest.isEmpty()) {
      notes.add("passed over the columns " + names(rest));
    }
    return new PositionColumns(series, value, quantity, multiplier, side, currency, fx, from);
  }

  private static @Nullable Column named(List<Column> columns, List<String> alternatives) {
    for (String names : alternatives) {
      List<Column> found =
          columns.stream().filter(it -> NameHint.plain(it.name()).matches(names)).toList();
      if (found.size() > 1) {
        throw new FileProblem("the columns " + names(found) + " say the same; keep one of them");
      }
      if (!found.isEmpty()) {
        return found.get(0);
      }
    }
    return null;
  }

  private static FileProblem lacking(String what, List<Column> all) {
    return new FileProblem(
        "no column is named %s; there are %s. The header of a book is like series,value"
            .formatted(what, names(all)));
  }

  private static String names(List<Column> columns) {
    return Excerpt.list(columns.stream().map(Column::handle).toList());
  }

  /** The currency that the values' header names, as {@code value_usd} does; else empty. */
  String valueCurrency() {
    Matcher code =
        Pattern.compile("(?i).*[^a-z]([a-z]{3})[)\\]]?").matcher(value == null ? "" : value.name());
    String found = code.matches() ? code.group(1).toUpperCase(Locale.ROOT) : "";
    return Currency.getAvailableCurrencies().stream().anyMatch(it -> it.toString().equals(found))
        ? found
        : "";
  }
}
