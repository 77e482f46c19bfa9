package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.DateCell;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.cell.NumberCell;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.source.FileHints.DateOrder;
import dev.tailwatch.text.Excerpt;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the cells of one column have shown so far. */
final class Profile {
  private static final int MOST_DISTINCT = 20_000;
  private static final int MOST_EXAMPLES = 1000;

  final Column column;
  final String plainName;
  final DecimalEvidence decimals = new DecimalEvidence();
  final DateOrderEvidence dateOrder = new DateOrderEvidence();

  /** The first numbers, if this column could be the time. */
  final List<Double> examples = new ArrayList<>();

  long filled;
  boolean hasClock;
  @Nullable CellExample firstText;
  @Nullable CellExample firstNumber;

  private final Set<NameHint> hints = EnumSet.allOf(NameHint.class);
  private final boolean mayBeTime;
  private final Map<Kind, Long> kinds = new EnumMap<>(Kind.class);
  private final Set<Integer> distinct = new HashSet<>();
  private final long[] numbersByDigits = new long[10];
  private long repeats;
  private long rises;
  private long falls;
  private long stepsOfOne;
  private double previous = Double.NaN;

  /**
   * A flag can make any column the time; else only the first, or one with a telling name, can be.
   */
  Profile(Column column, boolean timeGiven) {
    this.column = column;
    plainName = NameHint.plain(column.name());
    hints.removeIf(hint -> !hint.fits(column.name()));
    mayBeTime =
        column.index() < (timeGiven ? 100 : 1)
            || named(NameHint.KNOWN)
            || named(NameHint.CLOCK)
            || named(NameHint.MENTIONS_TIME);
  }

  static String list(List<Profile> profiles) {
    return Excerpt.list(profiles.stream().map(each -> each.column.handle()).toList());
  }

  static List<Profile> where(List<Profile> profiles, Predicate<Profile> wanted) {
    return profiles.stream().filter(wanted).toList();
  }

  static List<Column> columns(List<Profile> profiles) {
    return profiles.stream().map(each -> each.column).toList();
  }

  void add(long line, String cell) {
    if (cell.isEmpty()) {
      return;
    }
    filled++;
    Kind kind = Cells.standIn(cell) != null ? Kind.MISSING : addContent(line, cell);
    kinds.merge(kind, 1L, Long::sum);
    if (!kind.isData() || named(NameHint.SERIES)) {
      // Hash codes are near enough for a guess, and bound the memory that long texts would take.
      if (distinct.contains(cell.hashCode())) {
        repeats++;
      } else if (distinct.size() < MOST_DISTINCT) {
        distinct.add(cell.hashCode());
      }
    }
  }

  private Kind addContent(long line, String cell) {
    DateCell date = Double.isNaN(Decimals.parse(cell)) ? DateCell.parse(cell) : null;
    if (date != null) {
      dateOrder.add(line, cell, date);
      hasClock |= date.hasClock() && !cell.contains("00:00:00");
      // Any fixed reading tells whether times repeat, and nearly always whether they run one way.
      long time = date.micros(DateOrder.DMY);
      step((double) (time != Times.INVALID ? time : date.micros(DateOrder.MDY)));
      return date.hasDate() ? Kind.DATE : Kind.CLOCK;
    }
    NumberCell number = NumberCell.parse(cell);
    if (number == null) {
      firstText = firstText == null ? new CellExample(line, cell) : firstText;
      return Kind.TEXT;
    }
    decimals.add(line, cell, number);
    int point = cell.indexOf('.');
    numbersByDigits[Math.min(9, point < 0 ? cell.length() : point)]++;
    firstNumber = firstNumber == null ? new CellExample(line, cell) : firstNumber;
    double value = Double.isNaN(number.withPoint()) ? number.withComma() : number.withPoint();
    step(value);
    if (mayBeTime && examples.size() < MOST_EXAMPLES) {
      examples.add(value);
    }
    return Kind.NUMBER;
  }

  private void step(double value) {
    rises += value > previous ? 1 : 0;
    falls += value < previous ? 1 : 0;
    stepsOfOne += value == previous + 1 ? 1 : 0;
    previous = value;
  }

  boolean named(NameHint hint) {
    return hints.contains(hint);
  }

  /** Whether most of its cells that hold anything are of that kind. */
  boolean holds(Kind kind) {
    return kind() == kind;
  }

  private Kind kind() {
    return kinds.keySet().stream()
        .filter(kind -> kind != Kind.MISSING)
        .max(Comparator.comparingLong(this::count))
        .orElse(Kind.MISSING);
  }

  /** Whether more rows would hardly change how the column is read. */
  boolean isSettled() {
    return switch (kind()) {
      case MISSING -> false;
      case NUMBER -> decimals.shown != null || named(NameHint.TIME) || isCounter();
      case DATE, CLOCK -> dateOrder.isSettled();
      case TEXT -> plainName.equals("series") || (isLabel() && varies());
    };
  }

  /** Whether it holds few texts, each in many rows. */
  boolean isLabel() {
    return repeats >= distinct.size() && !distinct.isEmpty();
  }

  boolean varies() {
    return distinct.size() > 1;
  }

  /** Whether it only numbers the rows. */
  boolean isCounter() {
    long steps = count(Kind.NUMBER) - 1;
    return steps > 0
        && ((named(NameHint.COUNTER) && rises == steps && 2 * stepsOfOne >= steps)
            || (column.index() == 0 && steps > 4 && stepsOfOne == steps));
  }

  /** Whether nearly all of its steps go the same way. */
  boolean runsOneWay() {
    return !isConstant() && 10 * Math.min(rises, falls) <= rises + falls;
  }

  /** Whether all of its numbers or times are the same. */
  boolean isConstant() {
    return rises + falls == 0;
  }

  /** Whether no two of its times can be equal, as far as their order shows. */
  boolean neverRepeats() {
    long steps = filled - count(Kind.TEXT) - count(Kind.MISSING) - 1;
    return rises == steps || falls == steps;
  }

  /** How many digits are enough for nine in ten of its numbers, which a total leaves alone. */
  int digits() {
    int digits = 0;
    for (long left = count(Kind.NUMBER) - numbersByDigits[0]; 10 * left > count(Kind.NUMBER); ) {
      left -= numbersByDigits[++digits];
    }
    return digits;
  }

  private long count(Kind kind) {
    return kinds.getOrDefault(kind, 0L);
  }
}
