package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.NameClashes;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.Skips.Cause;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.NumberCell;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.layout.Layout.Roles;
import dev.tailwatch.ingest.file.layout.Layout.Value;
import dev.tailwatch.ingest.file.layout.Table;
import dev.tailwatch.ingest.file.layout.TimeReader;
import dev.tailwatch.ingest.file.source.FileHints.DecimalMark;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.model.Micros;
import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.LabelledName;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the series, time and values of each row, in one pass, as the columns' roles say. */
final class RowReader implements Table.Visitor {
  /** Receives each finite value, in the unit that its cell gave. */
  interface Readings {
    void accept(
        long line, Column column, FileSeries.Entry series, long time, double value, String unit)
        throws IOException;
  }

  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand|sub) ?)?(totals?|sum|summe|gesamt|average|mean):?");

  /** The first name that two sets of parts made. */
  NameClashes.@Nullable Clash clash;

  private final Roles roles;
  private final boolean lastColumnFirst;

  /** Not for one guessed column that is the whole name, unless a label is asked for. */
  private final boolean labelled;

  private final Limits limits;
  private final long horizon;
  private final FileSeries series;
  private final Skips skips;
  private final Readings readings;
  private final @Nullable TimeReader times;
  private final NameClashes clashes;
  private long rows;

  /** {@code lastColumnFirst} leaves the columns in order once the rows have been reversed. */
  RowReader(Roles roles, boolean lastColumnFirst, Survey survey, Skips skips, Readings readings) {
    this.roles = roles;
    this.lastColumnFirst = lastColumnFirst;
    this.labelled =
        survey.hints.series() != null
            || !survey.hints.labels().isEmpty()
            || roles.values().size() > 1;
    this.limits = survey.source.limits;
    this.horizon = survey.horizon;
    this.series = survey.series;
    this.skips = skips;
    this.readings = readings;
    this.times = roles.time() == null ? null : new TimeReader(roles.time());
    this.clashes = new NameClashes(roles.separator());
  }

  @Override
  public boolean row(long line, String[] cells) throws IOException {
    rows++;
    long time = times == null ? rows * Times.SECOND : times.read(line, cells);
    if ((times == null || time == Times.INVALID) && isTotal(cells)) {
      skips.add(Cause.TOTAL, line, () -> "it starts with " + Excerpt.quoted(cells[0]));
    } else if (times != null && time == Times.INVALID) {
      skips.add(Cause.BAD_TIME, line, () -> times.quote(cells) + " is not a time");
    } else if (times != null && time > horizon) {
      skips.add(
          Cause.FUTURE_TIME, line, () -> times.quote(cells) + " is " + Micros.toInstant(time));
    } else {
      readValues(line, cells, time);
    }
    return true;
  }

  @Override
  public void unreadable(long line, String why) {
    rows++;
    skips.add(Cause.MALFORMED, line, () -> why);
  }

  private boolean isTotal(String[] cells) {
    return cells.length > 1
        && !cells[0].isEmpty()
        && Character.isLetter(cells[0].charAt(0))
        && (roles.series().isEmpty() || roles.series().get(0).index() > 0)
        && TOTAL.matcher(cells[0]).matches();
  }

  private void readValues(long line, String[] cells, long time) throws IOException {
    String rowName = "";
    for (Column column : roles.series()) {
      if (column.in(cells).isEmpty()) {
        skips.add(Cause.BAD_SERIES, line, column, () -> column + " is empty");
        return;
      }
      rowName = join(rowName, column.in(cells));
    }
    List<Value> values = roles.values();
    for (int i = 0; i < values.size(); i++) {
      Value value = values.get(lastColumnFirst ? values.size() - 1 - i : i);
      NumberCell number = number(line, value.column().in(cells), value);
      String name = join(rowName, value.name());
      FileSeries.Entry entry = number == null ? null : series(line, name);
      if (number != null && entry != null) {
        checkParts(name, cells, value);
        if (labelled && entry.labels == null) {
          series.label(entry, labels(cells));
        }
        readings.accept(
            line, value.column(), entry, time, number.value(value.mark()) + 0.0, number.unit());
      }
    }
  }

  /** Null if the cell is skipped. */
  private @Nullable NumberCell number(long line, String cell, Value value) {
    double plain = value.mark() == DecimalMark.POINT ? Decimals.parse(cell) : Double.NaN;
    NumberCell parsed =
        Double.isNaN(plain) ? NumberCell.parse(cell) : new NumberCell(plain, Double.NaN, "");
    double number = parsed == null ? Double.NaN : parsed.value(value.mark());
    if (Double.isFinite(number)) {
      return parsed;
    }
    Column column = value.column();
    if (parsed != null && Double.isNaN(number) && !roles.marksGiven()) {
      throw new FileProblem(
          line,
          column.quote(cell)
              + " has another decimal mark than the numbers before it; say which with --decimal"
              + " point or --decimal comma");
    }
    Reason standIn = Double.isNaN(number) ? Cells.standIn(cell) : Reason.INFINITE;
    if (standIn == null) {
      skips.add(Cause.BAD_VALUE, line, column, () -> column.quote(cell) + " is not a number");
    } else {
      Cause cause = standIn == Reason.NULL ? Cause.MISSING : Cause.NOT_FINITE;
      skips.add(
          cause, line, column, () -> cell.isEmpty() ? column + " is empty" : column.quote(cell));
    }
    return null;
  }

  /** Null if it is beyond a limit. */
  private FileSeries.@Nullable Entry series(long line, String name) {
    if (name.length() > limits.nameLength()) {
      String over = " is over " + limits.nameLength() + " characters (limits.name_length)";
      skips.add(Cause.BAD_SERIES, line, () -> Excerpt.quoted(name) + over);
      return null;
    }
    FileSeries.Entry entry = series.named(name);
    if (entry == null) {
      skips.add(
          Cause.TOO_MANY_SERIES,
          line,
          () -> Excerpt.quoted(name) + " came after " + limits.series() + " others");
    }
    return entry;
  }

  /** A cell that is itself a name with labels gives those. A column without a header gives none. */
  private Map<String, String> labels(String[] cells) {
    Map<String, String> labels = new HashMap<>();
    for (Column column : roles.series()) {
      String cell = Normalizer.normalize(column.in(cells), Normalizer.Form.NFC);
      Map<String, String> own = LabelledName.parse(cell).labels();
      labels.putAll(own.isEmpty() && !column.name().isEmpty() ? Map.of(column.name(), cell) : own);
    }
    return labels;
  }

  private void checkParts(String name, String[] cells, Value value) {
    if (clash == null && roles.series().size() + (value.name().isEmpty() ? 0 : 1) > 1) {
      List<String> parts = new ArrayList<>();
      roles.series().forEach(column -> parts.add(column.in(cells)));
      if (!value.name().isEmpty()) {
        parts.add(value.name());
      }
      clash = clashes.add(name, parts);
    }
  }

  private String join(String first, String second) {
    return first.isEmpty() ? second : second.isEmpty() ? first : first + roles.separator() + second;
  }
}
