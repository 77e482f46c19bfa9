package dev.tailwatch.ingest.file.guess;

import static dev.tailwatch.ingest.file.guess.Profile.where;

import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.layout.DelimitedTable;
import dev.tailwatch.ingest.file.layout.Delimiter;
import dev.tailwatch.ingest.file.layout.Layout.Roles;
import dev.tailwatch.ingest.file.layout.Layout.Value;
import dev.tailwatch.ingest.file.layout.Table;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileHints.DecimalMark;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.TextSource;
import dev.tailwatch.text.Excerpt;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Guesses the columns' roles. Flags take their columns first; then the time, the series and the
 * values each take from those that are still free. A guess that passes over another column is
 * noted.
 */
public final class ColumnGuess {
  private static final String CHOOSE = "; choose with --value, which also takes several or '*'";

  private final TableProfile table;
  private final FileHints hints;
  private final List<String> notes;
  private final List<Profile> free;

  /** The label, such as Close, by which the values were chosen under a header of several rows. */
  private @Nullable String valueLabel;

  private ColumnGuess(TableProfile table, FileHints hints, List<String> notes) {
    this.table = table;
    this.hints = hints;
    this.notes = notes;
    this.free = new ArrayList<>(table.all);
  }

  /** {@code stem} names the series of a file that has only one. */
  public static Roles of(
      TextSource source, Table table, FileHints hints, String stem, List<String> notes)
      throws IOException {
    Delimiter delimiter = table instanceof DelimitedTable text ? text.delimiter() : Delimiter.COMMA;
    return new ColumnGuess(TableProfile.of(source, table, hints), hints, notes)
        .roles(stem, delimiter);
  }

  private Roles roles(String stem, Delimiter delimiter) {
    List<Profile> values = List.of();
    if (hints.value() != null && !hints.value().equals("*")) {
      values = take(table.named("--value", hints.value()));
      valueLabel = table.label(hints.value());
    }
    List<Profile> series = given("--series", hints.series());
    List<Profile> time = given("--time", hints.time());
    time = hints.time() == null ? take(new TimeGuess(free, !values.isEmpty()).columns()) : time;
    series = hints.series() == null ? take(series(time, !values.isEmpty())) : series;
    values = values.isEmpty() ? values(series.isEmpty()) : values;
    return new Roles(
        time.isEmpty() ? null : TimeGuess.format(time, hints, notes),
        Profile.columns(series),
        spelled(values, series.isEmpty() ? stem : "", delimiter),
        Objects.requireNonNullElse(hints.separator(), "."),
        hints.decimal() != null);
  }

  private List<Profile> given(String flag, @Nullable String text) {
    return text == null || text.equalsIgnoreCase("none")
        ? List.of()
        : take(table.named(flag, text));
  }

  private List<Profile> take(List<Profile> columns) {
    free.removeAll(columns);
    return columns;
  }

  /**
   * The column named series, or else the one column of labels that vary. If groups or aggregates
   * ask for labels, the columns of those names, and all that tell the series apart.
   */
  private List<Profile> series(List<Profile> time, boolean valuesGiven) {
    List<Profile> wanted = where(free, each -> hints.labels().contains(each.column.name()));
    List<Profile> exact =
        where(
            free,
            each -> each.plainName.equals("series") && (each.holds(Kind.TEXT) || each.isLabel()));
    if (exact.size() == 1) {
      return where(free, each -> exact.contains(each) || wanted.contains(each));
    }
    boolean distinctTimes = !time.isEmpty() && time.get(time.size() - 1).neverRepeats();
    boolean sharedTimes = !time.isEmpty() && !distinctTimes;
    boolean numbersToSpare = valuesGiven || where(free, each -> each.holds(Kind.NUMBER)).size() > 1;
    List<Profile> labels = where(free, each -> holdsLabels(each, sharedTimes, numbersToSpare));
    List<Profile> varying = where(labels, Profile::varies);
    List<Profile> named = where(varying, each -> each.named(NameHint.SERIES));
    // Rows that never share a time need nothing to tell them apart, unless a header says so.
    List<Profile> found = distinctTimes && named.size() < 2 ? named : varying;
    if (!wanted.isEmpty() || (found.size() > 1 && !hints.labels().isEmpty())) {
      List<Profile> all = where(free, each -> found.contains(each) || wanted.contains(each));
      if (all.size() > wanted.size()) {
        notes.add("named the series by " + Profile.list(all) + "; --series chooses other columns");
      }
      return all;
    }
    if (found.size() > 1) {
      String all = found.stream().map(ColumnGuess::pasteable).collect(Collectors.joining(","));
      throw new FileProblem(
          "the series could be named by any of the columns "
              + Profile.list(found)
              + "; choose with --series, which also takes several (%s) or none".formatted(all));
    }
    if (found.isEmpty()) {
      if (!varying.isEmpty()) {
        notes.add(
            "read as one series; to split it by " + Profile.list(varying) + ", give --series");
      }
      return labels.stream().filter(each -> each.named(NameHint.SERIES)).limit(1).toList();
    }
    if (named.isEmpty() || found.get(0).holds(Kind.NUMBER)) {
      notes.add(
          "took %s as the series name; --series none reads the file as one series"
              .formatted(found.get(0).column));
    }
    return found;
  }

  /** Numbers repeat by chance too, so they need a telling name and more to count as labels. */
  private boolean holdsLabels(Profile each, boolean sharedTimes, boolean numbersToSpare) {
    boolean named = each.named(NameHint.SERIES);
    boolean numbers =
        numbersToSpare
            && named
            && each.isLabel()
            && (sharedTimes || each.named(NameHint.IDENTIFIER));
    boolean texts = each.isLabel() || table.rows == 1 || (named && sharedTimes);
    return each.filled > table.rows / 2
        && (each.holds(Kind.NUMBER) ? numbers : each.holds(Kind.TEXT) && texts);
  }

  private static String pasteable(Profile each) {
    Column column = each.column;
    return column.name().matches("[\\w.-]{1,30}") ? column.name() : "" + (column.index() + 1);
  }

  /** The columns that measure something; of several, those named as the value or the price. */
  private List<Profile> values(boolean wide) {
    List<Profile> numbers = where(free, each -> each.holds(Kind.NUMBER));
    List<Profile> measured = where(numbers, ColumnGuess::measures);
    List<Profile> candidates = measured.isEmpty() ? numbers : measured;
    List<Profile> spoilt =
        where(free, each -> !each.holds(Kind.NUMBER) && isValueOrPrice(each.column.name()));
    boolean every = hints.value() != null;
    if (!every
        && spoilt.size() == 1
        && candidates.stream().noneMatch(each -> each.named(NameHint.KNOWN))) {
      // Reading it reports what is wrong with it, where another column would be a silent stand-in.
      return spoilt;
    }
    if (candidates.isEmpty()) {
      throw noNumbers();
    }
    if (candidates.size() > 1 && !every) {
      List<Profile> chosen = byName(candidates);
      if (!chosen.isEmpty()) {
        return chosen;
      }
      if (!wide || candidates.stream().anyMatch(each -> each.column.name().isEmpty())) {
        throw severalValues(candidates);
      }
    }
    // A column of a wide file that is empty, or too spoilt to count as numbers, is not lost unsaid.
    List<Profile> unread = where(free, ColumnGuess::isSparse);
    if (wide && !unread.isEmpty()) {
      notes.add("left out " + Profile.list(unread) + ", for holding few or no numbers");
    }
    return candidates;
  }

  /** The column named as the value or else the price, or those under such a label. Else empty. */
  private List<Profile> byName(List<Profile> candidates) {
    for (NameHint hint : List.of(NameHint.VALUE, NameHint.PRICE)) {
      List<Profile> named = where(candidates, each -> each.named(hint));
      if (named.size() > 1) {
        throw severalValues(candidates);
      } else if (named.size() == 1) {
        noteChoice(named.get(0).column.toString(), Profile.list(candidates));
        return named;
      }
    }
    List<String> labels =
        candidates.stream().flatMap(each -> each.column.labels().stream()).distinct().toList();
    List<String> telling = labels.stream().filter(ColumnGuess::isValueOrPrice).toList();
    if (telling.size() > 1) {
      throw new FileProblem("the values could be under any of " + Excerpt.list(telling) + CHOOSE);
    } else if (telling.size() == 1) {
      valueLabel = telling.get(0);
      noteChoice("the columns under " + Excerpt.quoted(valueLabel), Excerpt.list(labels));
    }
    return where(candidates, each -> !Collections.disjoint(each.column.labels(), telling));
  }

  private void noteChoice(String taken, String among) {
    notes.add("took the values from " + taken + "; choose among " + among + " with --value");
  }

  /** Each column of values with its decimal mark, and its name unless it is the only one. */
  private List<Value> spelled(List<Profile> columns, String soleName, Delimiter delimiter) {
    Set<DecimalMark> shown = new HashSet<>();
    where(table.all, each -> each.holds(Kind.NUMBER))
        .forEach(each -> shown.add(each.decimals.shown));
    shown.remove(null);
    DecimalMark elsewhere = shown.size() == 1 ? shown.iterator().next() : null;
    Map<String, Value> byName = new LinkedHashMap<>();
    for (Profile each : columns) {
      DecimalMark mark =
          hints.decimal() != null
              ? hints.decimal()
              : each.decimals.decide(each.column, elsewhere, delimiter);
      String name =
          Normalizer.normalize(
              columns.size() == 1 ? soleName : ownName(each.column), Normalizer.Form.NFC);
      if (byName.put(name, new Value(each.column, mark, name)) != null) {
        throw new FileProblem(
            "two columns are named %s; rename one, or choose one by number with --value"
                .formatted(Excerpt.quoted(name)));
      }
    }
    return List.copyOf(byName.values());
  }

  /** Its name, less the label that it shares with the other columns of values. */
  private String ownName(Column column) {
    List<String> labels = new ArrayList<>(column.labels());
    boolean shares = labels.removeIf(label -> label.equals(valueLabel));
    String rest = String.join(" ", labels).strip();
    return shares && !rest.isEmpty() ? rest : column.handle();
  }

  private static boolean isSparse(Profile each) {
    return !each.column.name().isEmpty()
        && (each.holds(Kind.MISSING) || (each.holds(Kind.TEXT) && each.firstNumber != null));
  }

  private static boolean isValueOrPrice(String name) {
    return NameHint.VALUE.fits(name) || NameHint.PRICE.fits(name);
  }

  private static boolean measures(Profile each) {
    return !each.isCounter()
        && !each.named(NameHint.IDENTIFIER)
        && !TimeGuess.CALENDAR.subList(0, 3).contains(each.plainName);
  }

  private FileProblem severalValues(List<Profile> candidates) {
    boolean bare =
        table.all.size() == 2 && candidates.stream().anyMatch(each -> each.column.name().isEmpty());
    String hint = bare ? "; if each line is one number, give --decimal" : "";
    return new FileProblem(
        "the values could be in any of the columns " + Profile.list(candidates) + CHOOSE + hint);
  }

  private FileProblem noNumbers() {
    List<Profile> texts = where(table.all, each -> each.holds(Kind.TEXT));
    Profile last = texts.isEmpty() ? null : texts.get(texts.size() - 1);
    return last == null || last.firstText == null
        ? new FileProblem("no column holds values; there are " + Profile.list(table.all))
        : last.firstText.problem(last.column, "is not a number, and no other column holds values");
  }
}
