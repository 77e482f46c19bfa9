package dev.tailwatch.ingest.file.cell;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a column's name suggests that it holds, each with the {@link #plain} names that do. */
public enum NameHint {
  DATE("date|day|datum|fecha|ds|.* date"),
  TIME(
      "(trade )?date|day|datum|fecha|ds|time( ?stamp)?|date"
          + " ?time|ts|epoch|unix(time)?|zeit(stempel)?"),
  /** As in {@code open_time} and {@code created_at}, but also in {@code response_time}. */
  MENTIONS_TIME("(.* )?(time|timestamp|date|datetime|ts|t|epoch|unix|at)( .*)?"),
  /** Beside a column of days, it may hold the time of day. */
  CLOCK("time|hour|hhmm|hhmmss|zeit|uhrzeit"),
  VALUE("value|val"),
  PRICE("(adj |adjusted )?close|(close )?last|(last |closing )?price"),
  COUNTER("|unnamed 0|index|idx|i|n|no|nr|seq|row|id|t|step|obs"),
  /** Its numbers tell rows or sources apart, and measure nothing. */
  IDENTIFIER("(.* )?id"),
  SERIES(
      "(tags |labels )?(series|symbol|ticker|instrument|product|pair|asset|stock|name|metric"
          + "|measurement|variable|key|host|hostname|instance|node|server|service|endpoint|sensor"
          + "|device|station|id|unique)( id| name)?"),
  /** A word that marks its row as a header. */
  KNOWN(String.join("|", TIME.names, VALUE.names, PRICE.names, SERIES.names, "year"));

  private static final Pattern BRACKETS =
      Pattern.compile("(?<=\\S)\\s*(\\([^()]*\\)|\\[[^\\[\\]]*])$");
  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private final String names;
  private final Pattern pattern;

  NameHint(String names) {
    this.names = names;
    this.pattern = Pattern.compile(names);
  }

  /** Lower-case words with single spaces, and without a unit in brackets. */
  public static String plain(String name) {
    String bare =
        BRACKETS.matcher(Normalizer.normalize(name, Normalizer.Form.NFC)).replaceFirst("");
    return String.join(" ", WORD_BREAK.split(bare, -1)).strip().toLowerCase(Locale.ROOT);
  }

  public boolean fits(String name) {
    return pattern.matcher(plain(name)).matches();
  }
}
