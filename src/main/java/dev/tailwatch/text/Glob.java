package dev.tailwatch.text;

import java.util.stream.IntStream;

/**
 * A pattern for a whole text, in which {@code *} stands for any run of characters. A match takes at
 * most the pattern's length times the text's, however many stars there are.
 */
public final class Glob {
  private static final int ANY_RUN = -1;
  private static final int ANY_ONE = -2;
  private static final int END = -3;

  private final String pattern;

  /** Code points and wildcards, then {@link #END}. */
  private final int[] symbols;

  private Glob(String pattern, int questionMark) {
    this.pattern = pattern;
    symbols =
        IntStream.concat(
                pattern.codePoints().map(c -> c == '*' ? ANY_RUN : c == '?' ? questionMark : c),
                IntStream.of(END))
            .toArray();
  }

  /** A pattern in which {@code ?} is only itself, as in an input's paths and filters. */
  public static Glob withStar(String pattern) {
    return new Glob(pattern, '?');
  }

  /** A pattern in which {@code ?} is any one code point, as in an override's {@code match}. */
  public static Glob withStarAndQuestionMark(String pattern) {
    return new Glob(pattern, ANY_ONE);
  }

  public boolean matches(String text) {
    int next = 0;
    int at = 0;
    // On a mismatch only the latest star need take more: it can take whatever an earlier one could.
    int afterStar = -1;
    int runEnd = 0;
    while (at < text.length()) {
      int character = text.codePointAt(at);
      if (symbols[next] == ANY_RUN) {
        afterStar = ++next;
        runEnd = symbols[next] == END ? text.length() : at;
        at = runEnd;
      } else if (symbols[next] == ANY_ONE || symbols[next] == character) {
        next++;
        at += Character.charCount(character);
      } else if (afterStar >= 0) {
        runEnd = text.offsetByCodePoints(runEnd, 1);
        at = runEnd;
        next = afterStar;
      } else {
        return false;
      }
    }
    while (symbols[next] == ANY_RUN) {
      next++;
    }
    return symbols[next] == END;
  }

  boolean isLiteral() {
    return IntStream.of(symbols).noneMatch(symbol -> symbol == ANY_RUN || symbol == ANY_ONE);
  }

  /** True only if this matches every text that the other does. */
  boolean covers(Glob other) {
    // The other's text is itself one of its texts. But a question mark here must not take a star
    // there.
    return pattern.equals(other.pattern)
        || (matches(other.pattern) && !(pattern.contains("?") && other.pattern.contains("*")));
  }

  @Override
  public String toString() {
    return pattern;
  }
}
