package dev.tailwatch.ingest.file.cell;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The words that dates are written with, in lower case. */
public final class CalendarWords {
  private static final Set<String> JOINTS =
      Set.of("t", "at", "of", "de", "st", "nd", "rd", "th", "uhr");

  /** Year, month and day, in Chinese or Japanese and in Korean. */
  private static final String SIGNS = "\u5e74\u6708\u65e5\ub144\uc6d4\uc77c";

  private static final Map<String, Integer> WEEKDAYS =
      english(DayOfWeek.values(), Map.of("tues", 2, "thur", 4, "thurs", 4));
  private static final Map<String, Integer> ENGLISH_MONTHS =
      english(Month.values(), Map.of("sept", 9));

  /** Loaded on first use, since locale data is slow to load. */
  private static final class Foreign {
    static final Map<String, Integer> MONTHS = foreignMonths();
  }

  private CalendarWords() {}

  /** Whether the word adds nothing to a date, as a weekday or the "th" of 4th. */
  static boolean isFiller(String word) {
    return JOINTS.contains(word)
        || WEEKDAYS.containsKey(word)
        || (word.length() == 1 && SIGNS.contains(word));
  }

  /** IST and BST are left out: each names several zones. CST is North America's, like CDT. */
  static @Nullable Integer zoneHours(String word) {
    return switch (word) {
      case "pst" -> -8;
      case "pdt", "mst" -> -7;
      case "mdt", "cst" -> -6;
      case "cdt", "est" -> -5;
      case "edt" -> -4;
      case "z", "utc", "gmt" -> 0;
      case "cet" -> 1;
      case "cest", "eet" -> 2;
      case "eest" -> 3;
      case "jst" -> 9;
      default -> null;
    };
  }

  /** From 1 to 12, or 0 for a word that is no month. */
  public static int month(String word) {
    Integer month = ENGLISH_MONTHS.get(word);
    return month != null ? month : Foreign.MONTHS.getOrDefault(word, 0);
  }

  /** Each name in full and in three letters, with its number from 1. */
  private static Map<String, Integer> english(Enum<?>[] names, Map<String, Integer> others) {
    Map<String, Integer> numbers = new HashMap<>(others);
    for (int i = 0; i < names.length; i++) {
      String name = names[i].name().toLowerCase(Locale.ROOT);
      numbers.put(name, i + 1);
      numbers.put(name.substring(0, 3), i + 1);
    }
    return numbers;
  }

  private static Map<String, Integer> foreignMonths() {
    Map<String, Integer> months = new HashMap<>(Map.of("m\u00e4r", 3, "mrz", 3));
    for (String language : new String[] {"de", "fr", "es", "it", "nl", "pt"}) {
      for (Month month : Month.values()) {
        for (TextStyle style : new TextStyle[] {TextStyle.FULL, TextStyle.SHORT}) {
          String name = month.getDisplayName(style, Locale.forLanguageTag(language));
          months.put(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
        }
      }
    }
    return months;
  }
}
