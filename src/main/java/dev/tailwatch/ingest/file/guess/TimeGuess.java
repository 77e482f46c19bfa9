package dev.tailwatch.ingest.file.guess;

import static dev.tailwatch.ingest.file.guess.Profile.where;

import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.cell.TimeNumbers;
import dev.tailwatch.ingest.file.layout.TimeFormat;
import dev.tailwatch.ingest.file.layout.TimeFormat.Form;
import dev.tailwatch.ingest.file.layout.TimeFormat.Numbers;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleToLongFunction;

/** Guesses which columns make up a row's time, and how that is written. */
final class TimeGuess {
  static final List<String> CALENDAR = List.of("year", "month", "day", "hour", "minute", "second");

  private final List<Profile> free;
  private final List<Profile> clocks;
  private final boolean valuesGiven;

  /** The columns of numbers, or none if the only one is needed for the values. */
  private final List<Profile> numbers;

  /** {@code free} are the columns that no flag has taken. */
  TimeGuess(List<Profile> free, boolean valuesGiven) {
    this.free = free;
    this.valuesGiven = valuesGiven;
    this.clocks = where(free, each -> each.holds(Kind.CLOCK));
    List<Profile> all = where(free, each -> each.holds(Kind.NUMBER));
    this.numbers = valuesGiven || all.size() > 1 ? all : List.of();
  }

  /** The first there is of: dates, a calendar's parts, numbers, times of day, years. Else empty. */
  List<Profile> columns() {
    List<Profile> dates = where(free, each -> each.holds(Kind.DATE));
    if (!dates.isEmpty()) {
      Profile date = one(dates);
      return clocks.size() == 1 && !date.hasClock
          ? List.of(date, clocks.get(0))
          : withClockDigits(date);
    }
    List<Profile> calendar = calendar();
    if (calendar.size() > 1) {
      return calendar;
    }
    List<Profile> numeric = where(numbers, TimeGuess::isNumericTime);
    List<Profile> days = where(numeric, TimeGuess::holdsDays);
    if (days.size() == 1 && withClockDigits(days.get(0)).size() == 2) {
      return withClockDigits(days.get(0));
    }
    if (!numeric.isEmpty()) {
      Profile date = one(numeric);
      return clocks.size() == 1 && date.named(NameHint.DATE)
          ? List.of(date, clocks.get(0))
          : List.of(date);
    }
    for (Profile each : free) {
      if (each.holds(Kind.TEXT) && each.named(NameHint.TIME) && each.firstText != null) {
        throw each.firstText.problem(
            each.column,
            "is not a date in a known spelling; write it like 2024-03-05 19:55:00, or number"
                + " the rows with --time none");
      }
    }
    return !clocks.isEmpty() ? List.of(one(clocks)) : numbers.isEmpty() ? List.of() : calendar;
  }

  static TimeFormat format(List<Profile> time, FileHints hints, List<String> notes) {
    Profile first = time.get(0);
    Profile last = time.get(time.size() - 1);
    Form form = first.holds(Kind.CLOCK) ? Form.CLOCK : Form.WHOLE;
    if (time.size() > 1) {
      boolean clock = time.size() == 2 && (last.holds(Kind.CLOCK) || holdsDays(first));
      form = clock ? Form.DATE_AND_CLOCK : Form.CALENDAR;
    }
    double[] sizes = first.examples.stream().mapToDouble(Math::abs).sorted().toArray();
    return new TimeFormat(
        Profile.columns(time),
        form,
        hints.dateOrder() != null ? hints.dateOrder() : first.dateOrder.decide(first.column),
        hints.dateOrder() != null,
        hints.timeUnit() != null
            ? Numbers.valueOf(hints.timeUnit().name())
            : numbers(first, sizes, notes),
        sizes.length == 0 ? 0 : sizes[sizes.length * 9 / 10],
        last.holds(Kind.NUMBER) ? Math.max(1, last.digits()) : 0);
  }

  private static Numbers numbers(Profile time, double[] sizes, List<String> notes) {
    if (!time.holds(Kind.NUMBER) || sizes.length == 0 || time.firstNumber == null) {
      return Numbers.AMONG_DATES;
    }
    if (nearlyAll(time, TimeNumbers::compactDate)) {
      return Numbers.COMPACT;
    }
    double low = sizes[sizes.length / 10];
    double high = sizes[sizes.length * 9 / 10];
    if (time.plainName.equals("year")
        || (time.named(NameHint.DATE) && low >= 1600 && high <= 2200)) {
      return Numbers.YEARS;
    }
    if (time.named(NameHint.DATE) && low >= 10_000 && high < 80_000) {
      notes.add("read " + time.column + " as a spreadsheet's days, in which 45292 is 2024-01-01");
      return Numbers.EXCEL;
    }
    if (sizes[0] >= 25_000 && high < 60_000) {
      throw time.firstNumber.problem(
          time.column,
          "could be seconds or a spreadsheet's days; say which with --time-unit s or"
              + " --time-unit excel");
    }
    return Numbers.BY_SIZE;
  }

  /** Adds a time of day such as 195500. Durations are named time too, so it must look the part. */
  private List<Profile> withClockDigits(Profile date) {
    List<Profile> digits = where(numbers, each -> !each.equals(date) && holdsClockDigits(each));
    // Dates that never repeat need no time of day, unless it is always the same.
    digits = date.neverRepeats() ? where(digits, Profile::isConstant) : digits;
    boolean leavesValues = valuesGiven || numbers.size() > (date.holds(Kind.NUMBER) ? 2 : 1);
    return holdsDays(date) && digits.size() == 1 && leavesValues
        ? List.of(date, digits.get(0))
        : List.of(date);
  }

  /** Year, month, day and so on, for as long as each has a column. */
  private List<Profile> calendar() {
    List<Profile> parts = new ArrayList<>();
    for (String part : CALENDAR) {
      List<Profile> found = where(free, each -> each.plainName.equals(part));
      found = where(found, each -> each.holds(Kind.NUMBER) || part.equals("month"));
      if (found.size() != 1) {
        break;
      }
      parts.add(found.get(0));
    }
    return parts;
  }

  private static boolean isNumericTime(Profile each) {
    boolean stamps =
        each.examples.stream().filter(TimeNumbers::isLarge).count() > each.examples.size() / 2
            || nearlyAll(each, TimeNumbers::compactDate);
    return each.named(NameHint.TIME)
        || (each.plainName.equals("t") && each.runsOneWay() && !each.isCounter())
        || (stamps && each.named(NameHint.MENTIONS_TIME))
        || (stamps && each.column.name().isEmpty() && each.runsOneWay());
  }

  /** Whether it holds dates without a time of day, written out or as 20240305. */
  private static boolean holdsDays(Profile each) {
    return each.holds(Kind.DATE)
        ? !each.hasClock
        : each.digits() == 8 && nearlyAll(each, TimeNumbers::compactDate);
  }

  private static boolean holdsClockDigits(Profile each) {
    return each.named(NameHint.CLOCK)
        && (each.digits() > 2 || each.plainName.equals("hour"))
        && nearlyAll(each, digits -> TimeNumbers.clock(digits, each.digits()));
  }

  /** Whether nearly all of its first numbers are times if they are read that way. */
  private static boolean nearlyAll(Profile each, DoubleToLongFunction time) {
    long valid = each.examples.stream().filter(n -> time.applyAsLong(n) != Times.INVALID).count();
    return valid > 0 && 20 * valid >= 19L * each.examples.size();
  }

  /** The only one, or the only one named as a time, or of those the only one with times of day. */
  private static Profile one(List<Profile> candidates) {
    List<Profile> named = where(candidates, each -> each.named(NameHint.TIME));
    for (List<Profile> choice : List.of(candidates, named, where(named, each -> each.hasClock))) {
      if (choice.size() == 1) {
        return choice.get(0);
      }
    }
    throw new FileProblem(
        "the time could be in any of the columns "
            + Profile.list(candidates)
            + "; choose with --time, which also takes a date and a time of day as a,b");
  }
}
