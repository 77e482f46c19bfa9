package dev.tailwatch.ingest.file.cell;

import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.Reason;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a cell of a file holds, judged by itself. */
public final class Cells {
  /** The kinds of content, of a cell or of most of a column. */
  public enum Kind {
    MISSING,
    NUMBER,
    DATE,
    CLOCK,
    TEXT;

    public boolean isData() {
      return this != MISSING && this != TEXT;
    }
  }

  /** What people write for no value, then what programs write, then a spreadsheet's errors. */
  private static final Set<String> MISSING_MARKS =
      Set.of(
          ("-|--|---|\u2013|\u2014|.|..|...|?|n.a.|n.a|missing|no data"
                  + "|\\n|<na>|<nil>|(null)|nat|undefined"
                  + "|#n/a|#n/a n/a|#na|#nv|#div/0!|#value!|#ref!|#num!|#name?|#null!")
              .split("\\|", -1));

  private static final int LONGEST_MARK = 9;

  private static final char ESCAPE = 27;
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*[mK]");

  private Cells() {}

  /** Without terminal colour codes, nor the spaces, byte-order marks and NUL padding around it. */
  public static String trim(String text) {
    String cell = text.indexOf(ESCAPE) < 0 ? text : COLOUR.matcher(text).replaceAll("");
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  /** Why a cell that stands in for a number is skipped; null if it is no such cell. */
  public static @Nullable Reason standIn(String cell) {
    if (cell.length() > LONGEST_MARK || (!cell.isEmpty() && Decimals.isDigit(cell.charAt(0)))) {
      return null;
    }
    if (cell.endsWith("\u221e") && cell.length() <= 2) {
      return Reason.INFINITE;
    }
    return MISSING_MARKS.contains(cell.toLowerCase(Locale.ROOT))
        ? Reason.NULL
        : Decimals.standIn(cell);
  }

  public static Kind kind(String cell) {
    if (standIn(cell) != null) {
      return Kind.MISSING;
    }
    DateCell date = DateCell.parse(cell);
    if (date != null) {
      return date.hasDate() ? Kind.DATE : Kind.CLOCK;
    }
    return NumberCell.parse(cell) != null ? Kind.NUMBER : Kind.TEXT;
  }

  /** The number of cells up to the last that holds anything. */
  public static int filledWidth(String[] row) {
    int width = row.length;
    while (width > 0 && row[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }

  private static boolean isPadding(char c) {
    return c <= ' '
        || (c > '~'
            && (Character.isSpaceChar(c)
                || c == '\uFEFF'
                || c == '\u200B'
                || c == '\u200E'
                || c == '\u200F'));
  }
}
