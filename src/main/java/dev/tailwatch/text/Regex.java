package dev.tailwatch.text;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.regex.Matcher;

/**
 * A user's regular expression, in RE2's syntax as in Prometheus. RE2 does not backtrack, so a match
 * costs at most the size of its program times the text's length. That size is bounded here.
 */
final class Regex {
  /** Room for a list of some hundred host names. */
  private static final int MOST_INSTRUCTIONS = 10_000;

  /** The compiler recurses into groups. */
  private static final int MOST_GROUPS = 200;

  /** The compiler writes counted repeats out, and nested ones would fill the heap. */
  private static final double MOST_WRITTEN_OUT = 1e6;

  private static final java.util.regex.Pattern COUNTED =
      java.util.regex.Pattern.compile("(\\)|\\\\E)?\\{(?:\\d+,)?(\\d+),?}");

  private Regex() {}

  /** Throws {@link IllegalArgumentException} with the cause. A dot matches line ends too. */
  static Pattern compile(String regex) {
    try {
      if (regex.length() <= MOST_INSTRUCTIONS
          && regex.chars().filter(c -> c == '(').count() <= MOST_GROUPS
          && writtenOut(regex) <= MOST_WRITTEN_OUT) {
        Pattern pattern = Pattern.compile(regex, Pattern.DOTALL);
        if (pattern.programSize() <= MOST_INSTRUCTIONS) {
          return pattern;
        }
      }
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          Excerpt.quoted(regex)
              + " is not a regular expression in Prometheus's syntax, RE2: "
              + e.getDescription(),
          e);
    }
    throw new IllegalArgumentException(
        "the regular expression "
            + Excerpt.quoted(regex)
            + " is too large; split it, or write * or + in place of counted repeats");
  }

  /** An upper bound on the length without counted repeats. Only those of groups can nest. */
  private static double writtenOut(String regex) {
    double ofGroups = 1;
    double ofOthers = 1;
    for (Matcher repeat = COUNTED.matcher(regex); repeat.find(); ) {
      double count = Math.max(1, Double.parseDouble(repeat.group(2)));
      if (repeat.group(1) == null) {
        ofOthers = Math.max(ofOthers, count);
      } else {
        ofGroups *= count;
      }
    }
    return regex.length() * ofGroups * ofOthers;
  }
}
