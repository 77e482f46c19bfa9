package dev.tailwatch.book;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What turns a position's currency into the book's.
 *
 * @param series the exchange rate's name; empty for any that is named after the pair
 * @param inverted whether that named series is the price of the book's currency in the position's
 */
record Rate(String from, String to, String series, boolean inverted) {
  /** As in {@code EURUSD=X}, or after a source's prefix such as {@code fx.}. */
  private static final Pattern DRESS = Pattern.compile("=X$| CURNCY$|^FX[.:]|[^A-Z0-9]");

  /** The two currencies that a name such as EURUSD or eur-usd would stand for. */
  static String pairOf(String series) {
    return DRESS.matcher(series.toUpperCase(Locale.ROOT)).replaceAll("");
  }

  boolean isQuotedBy(String name) {
    if (!series.isEmpty()) {
      return series.equals(name);
    }
    String pair = pairOf(name);
    return pair.equals(from + to) || pair.equals(to + from);
  }

  /** Whether a price is to be divided by this series, which quotes the rate. */
  boolean isInvertedIn(String name) {
    return series.isEmpty() ? !pairOf(name).equals(from + to) : inverted;
  }

  @Override
  public String toString() {
    return series.isEmpty() ? from + to + " or " + to + from : series;
  }
}
