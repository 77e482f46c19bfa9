package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.file.guess.ColumnGuess;
import dev.tailwatch.ingest.file.guess.TableGuess;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.layout.Layout;
import dev.tailwatch.ingest.file.layout.Layout.Order;
import dev.tailwatch.ingest.file.layout.Layout.Roles;
import dev.tailwatch.ingest.file.layout.LayoutText;
import dev.tailwatch.ingest.file.layout.Table;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileHints.RowOrder;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.TextSource;
import dev.tailwatch.text.Excerpt;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The first stage: it guesses the layout part by part, and then tries it on every row. That shows
 * the rows' order, the series and their units, and whether the file is better refused.
 */
final class Survey {
  // The shares of all the work that are done after each pass.
  private static final double PROFILED = 0.05;
  private static final double CHECKED = 0.25;

  /** Fewer series than this are no sign of a column of ids. */
  private static final int MANY_SERIES = 1000;

  /** Western words have an accent here and there; other scripts read as Windows-1252 have runs. */
  private static final Pattern NOT_WESTERN = Pattern.compile("[^\\p{ASCII}]{3}");

  final TextSource source;
  final long horizon;
  final FileSeries series;
  final List<String> notes = new ArrayList<>();

  final FileHints hints;
  private final String stem;
  private long values;

  /** {@code horizon} is the latest time that a row may have. */
  Survey(TextSource source, FileHints hints, String stem, long horizon) {
    this.source = source;
    this.hints = hints;
    this.stem = stem;
    this.horizon = horizon;
    this.series = new FileSeries(source.limits.series());
  }

  /**
   * Shows each part once it is known, so that a refused file shows how far the guess had come. A
   * problem that may come of a wrong guess ends with the {@code pointer}.
   */
  Layout guess(LayoutText shown, String pointer) throws IOException {
    shown.encoding(source.encoding);
    Table table = TableGuess.of(source, hints, notes);
    shown.table(table);
    try {
      Roles roles = ColumnGuess.of(source.until(PROFILED), table, hints, stem, notes);
      shown.roles(roles);
      check(table, roles);
      checkNames();
      Order order = order();
      shown.order(order);
      return new Layout(source.encoding, table, roles, order);
    } catch (FileProblem e) {
      throw e.followedBy(pointer);
    }
  }

  /** Advice, if nearly every value starts a series. */
  Optional<String> likeAnId(Roles roles) {
    int names = series.all().size();
    if (names < MANY_SERIES || values >= 2L * names || roles.series().isEmpty()) {
      return Optional.empty();
    }
    String columns =
        roles.series().stream().map(Column::toString).collect(Collectors.joining(" with "));
    return Optional.of(
        "%s gives %s to %s"
                .formatted(columns, Skips.count(names, "name"), Skips.count(values, "value"))
            + "; if that is an id, name another column with --series, or give --series none");
  }

  private void check(Table table, Roles roles) throws IOException {
    Skips skips = new Skips();
    RowReader.Readings tally =
        (line, column, entry, time, value, unit) -> {
          values++;
          series.add(entry, line, time, unit);
          if (series.fillsHeap()) {
            String advice = likeAnId(roles).map(words -> "; " + words + "; else ").orElse("; ");
            throw new FileProblem(
                line, "its series do not fit in memory" + advice + FileProblem.moreMemory());
          }
        };
    RowReader rows = new RowReader(roles, false, this, skips, tally);
    table.scan(source.until(CHECKED), rows);
    skips.refuseIfTooMany(values);
    if (rows.clash != null) {
      notes.add(rows.clash + "; keep them apart with --separator " + rows.clash.remedy());
    }
  }

  private void checkNames() {
    if (series.respelled != null) {
      notes.add(
          "read names that differ only by a no-break space or an unseen character as one, first "
              + Excerpt.quoted(series.respelled));
    }
    // Digits are the same in every code page, so only names can be misread.
    List<String> accented =
        series.all().stream()
            .map(entry -> entry.name)
            .filter(
                name ->
                    source.hadWindowsBytes() && !name.equals(stem) && !name.matches("\\p{ASCII}*"))
            .toList();
    for (String name : accented) {
      if (NOT_WESTERN.matcher(name).find()) {
        throw new FileProblem(
            "it is not UTF-8, and as Windows-1252 a series is named "
                + Excerpt.quoted(name)
                + "; name the encoding with --encoding, such as windows-1251, GBK or Shift_JIS");
      }
    }
    if (!accented.isEmpty()) {
      notes.add(
          "it is not UTF-8, so it was read as Windows-1252; if %s is misspelt, give --encoding"
              .formatted(Excerpt.quoted(accented.get(0))));
    }
  }

  private Order order() {
    // A histogram's buckets must come together, but an export often has one series after another.
    if (series.bucketsBackward.count > 0 && hints.order() != RowOrder.FILE) {
      return Order.SORTED_BY_TIME;
    }
    // A few steps against the rest are allowed, as a clock change makes them in local time.
    boolean reverses =
        hints.order() != RowOrder.FILE && series.backward.count > 9 * series.forward.count;
    FileSeries.Steps against = reverses ? series.forward : series.backward;
    if (against.count > 0 && hints.order() == RowOrder.TIME) {
      return Order.SORTED_BY_TIME;
    }
    if (reverses) {
      notes.add("it runs newest first, so it was read from the end");
    }
    if (against.count > 0 && hints.order() == null) {
      notes.add(
          "it is not in time order (%s back, first at line %s) and was not sorted;"
                  .formatted(Skips.count(against.count, "step"), against.firstLine)
              + " order matters to clustering and returns, and --order time sorts it");
    }
    return reverses ? Order.FROM_THE_END : Order.AS_THEY_STAND;
  }
}
