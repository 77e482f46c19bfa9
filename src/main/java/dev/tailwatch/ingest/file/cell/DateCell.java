package dev.tailwatch.ingest.file.cell;

import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.source.FileHints.DateOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A date or a time of day as people write it. One such as 01/02/2024 stays open until the column as
 * a whole has shown the order of day and month. Without a zone, a time is UTC.
 */
public final class DateCell {
  private static final int LONGEST = 80;

  private final String text;
  private final int[] numbers = new int[3];
  private final int[] widths = new int[3];
  private int count;
  private int at;
  private char separator;
  private boolean compact;
  private @Nullable String monthWord;
  private long clock = Times.INVALID;
  private long offset;
  private long settled = Times.INVALID;

  private DateCell(String text) {
    this.text = text;
  }

  /** Null if the cell is a date in no order, nor a time of day. A plain number never is one. */
  public static @Nullable DateCell parse(String cell) {
    if (cell.length() < 4 || cell.length() > LONGEST) {
      return null;
    }
    DateCell date = new DateCell(cell);
    date.settled = iso(cell);
    if (date.settled != Times.INVALID) {
      date.count = 3;
      date.clock = cell.length() > 10 ? 0 : Times.INVALID;
      return date;
    }
    return date.scan() && date.settle() ? date : null;
  }

  /** The time of an ISO 8601 cell, or {@link Times#INVALID}. */
  public static long iso(String cell) {
    return cell.length() < 10 || cell.charAt(4) != '-'
        ? Times.INVALID
        : Times.iso(
            cell.getBytes(StandardCharsets.ISO_8859_1), 0, cell.codePointCount(0, cell.length()));
  }

  public boolean hasDate() {
    return count > 0;
  }

  public boolean hasClock() {
    return clock != Times.INVALID;
  }

  /** Whether the time depends on the order of day, month and year. */
  public boolean isOpen() {
    return settled == Times.INVALID;
  }

  /** What stands after the first number. */
  public char separator() {
    return separator;
  }

  /** Microseconds since the epoch, or {@link Times#INVALID} if it is no date in that order. */
  public long micros(DateOrder order) {
    if (!isOpen()) {
      return settled;
    }
    return switch (order) {
      case DMY -> moment(year(2), numbers[1], numbers[0]);
      case MDY -> moment(year(2), numbers[0], numbers[1]);
      case YMD -> widths[2] > 2 ? Times.INVALID : moment(year(0), numbers[1], numbers[2]);
    };
  }

  /** The time, if it is the same in every order that fits; else {@link Times#INVALID}. */
  public long onlyReading() {
    long only = Times.INVALID;
    for (DateOrder order : DateOrder.values()) {
      long time = micros(order);
      if (time != Times.INVALID && only != Times.INVALID && time != only) {
        return Times.INVALID;
      }
      only = time == Times.INVALID ? only : time;
    }
    return only;
  }

  private boolean scan() {
    while (at < text.length()) {
      char c = text.charAt(at);
      boolean understood;
      if (Decimals.isDigit(c)) {
        understood = scanNumber();
      } else if (Character.isLetter(c)) {
        understood = scanWord();
      } else if (hasClock()
          && (c == '+' || (c == '-' && (count > 0 || text.length() - at <= 6)))
          && isDigitAt(at + 1)) {
        understood = scanOffset();
      } else {
        // JavaScript ends with the zone's name in brackets, after its offset.
        boolean zoneName = c == '(' && text.contains("GMT") && text.endsWith(")");
        at = zoneName ? text.length() : at + 1;
        understood = zoneName || "-/.,:_'[]@".indexOf(c) >= 0 || Character.isSpaceChar(c);
      }
      if (!understood) {
        return false;
      }
    }
    return true;
  }

  private boolean scanNumber() {
    int start = at;
    int number = digits();
    int width = at - start;
    if (width <= 2 && !hasClock() && peek() == ':' && isDigitAt(at + 1)) {
      return scanClock(number);
    }
    if (width == 8 && count == 0 && "Tt _-".indexOf(peek()) >= 0) {
      compact = true;
      return add(number / 10_000, 4) && add(number / 100 % 100, 2) && add(number % 100, 2);
    }
    if (compact && !hasClock() && (width == 6 || width == 4)) {
      int full = width == 4 ? number * 100 : number;
      return setClock(full / 10_000, full / 100 % 100, full % 100);
    }
    separator = count == 0 ? peek() : separator;
    return (width <= 2 || width == 4) && add(number, width);
  }

  private boolean scanClock(int hour) {
    int start = ++at;
    int minute = digits();
    boolean twoDigits = at - start == 2;
    int second = 0;
    if (peek() == ':' && isDigitAt(at + 1)) {
      at++;
      second = digits();
    } else if (peek() == '.' && isDigitAt(at + 1)) {
      // 12:34.5 is minutes and seconds, all that a spreadsheet left of the time.
      return false;
    }
    return twoDigits && setClock(hour, minute, second);
  }

  private boolean setClock(int hour, int minute, int second) {
    clock = Times.clock(hour, minute, second);
    if (hasClock() && (peek() == '.' || peek() == ',') && isDigitAt(at + 1)) {
      int worth = 100_000;
      for (at++; isDigitAt(at); worth /= 10) {
        clock += (long) (text.charAt(at++) - '0') * worth;
      }
    }
    return hasClock();
  }

  private boolean scanOffset() {
    int sign = text.charAt(at++) == '-' ? -1 : 1;
    int start = at;
    int number = digits();
    int hours = at - start > 2 ? number / 100 : number;
    int minutes = at - start > 2 ? number % 100 : 0;
    if (peek() == ':') {
      at++;
      minutes = digits();
    }
    offset = sign * (hours * 60L + minutes) * 60 * Times.SECOND;
    // Go follows the offset with the zone's name, which says no more.
    if (text.substring(at).matches(" [A-Z]{3,5}")) {
      at = text.length();
    }
    return hours >= 0 && hours <= 18 && minutes >= 0 && minutes < 60;
  }

  private boolean scanWord() {
    int start = at;
    while (Character.isLetter(peek())) {
      at++;
    }
    String word = text.substring(start, at).toLowerCase(Locale.ROOT);
    Integer zone = CalendarWords.zoneHours(word);
    if (zone != null && hasClock()) {
      offset = zone * 3600 * Times.SECOND;
    } else if (hasClock() && (word.equals("am") || word.equals("pm"))) {
      long half = Times.DAY / 2;
      boolean twelveHour = clock < half + 3600 * Times.SECOND;
      clock = clock % half + (word.equals("pm") ? half : 0);
      return twelveHour;
    } else if (!CalendarWords.isFiller(word)) {
      boolean first = monthWord == null;
      monthWord = word;
      return first && word.length() >= 3;
    }
    return true;
  }

  /** Fixes the time where the spelling allows one order only; tells whether any order fits. */
  private boolean settle() {
    if (monthWord != null) {
      if (count == 1 && widths[0] == 4) {
        settled = moment(numbers[0], CalendarWords.month(monthWord), 1);
      } else if (count == 2) {
        int year = widths[0] == 4 ? 0 : 1;
        settled = moment(year(year), CalendarWords.month(monthWord), numbers[1 - year]);
      }
    } else if (count == 0) {
      settled = hasClock() ? clock - offset : Times.INVALID;
    } else if (count == 2
        && (separator == '-' || separator == '/')
        && (widths[0] == 4) != (widths[1] == 4)) {
      int year = widths[0] == 4 ? 0 : 1;
      settled = numbers[year] < 1000 ? Times.INVALID : moment(numbers[year], numbers[1 - year], 1);
    } else if (count == 3 && widths[0] == 4) {
      settled = moment(numbers[0], numbers[1], numbers[2]);
    } else if (count == 3) {
      return micros(DateOrder.DMY) != Times.INVALID
          || micros(DateOrder.MDY) != Times.INVALID
          || micros(DateOrder.YMD) != Times.INVALID;
    }
    return settled != Times.INVALID;
  }

  /** A two-digit year lies between 1950 and 2049. */
  private int year(int position) {
    int number = numbers[position];
    return switch (widths[position]) {
      case 4 -> number;
      case 2 -> number + (number < 50 ? 2000 : 1900);
      default -> 0;
    };
  }

  private long moment(int year, int month, int day) {
    long date = Times.date(year, month, day);
    return date == Times.INVALID ? date : Times.inRange(date + (hasClock() ? clock : 0) - offset);
  }

  private boolean add(int number, int width) {
    if (count == 3) {
      return false;
    }
    numbers[count] = number;
    widths[count++] = width;
    return true;
  }

  /** The run of digits here; -1 if it is too long to be part of a date. */
  private int digits() {
    int start = at;
    int number = 0;
    while (isDigitAt(at)) {
      number = number * 10 + (text.charAt(at++) - '0');
    }
    return at - start > 8 ? -1 : number;
  }

  private char peek() {
    return at < text.length() ? text.charAt(at) : '\0';
  }

  private boolean isDigitAt(int index) {
    return index < text.length() && Decimals.isDigit(text.charAt(index));
  }
}
