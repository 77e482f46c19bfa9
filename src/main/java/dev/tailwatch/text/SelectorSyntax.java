package dev.tailwatch.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the braces of a PromQL selector. Label names may also hold dots, dashes and the like. */
final class SelectorSyntax {
  private static final Pattern LABEL = Pattern.compile("[^\\s=!~,{}\"'`*?]+");
  private static final Pattern OPERATOR = Pattern.compile("=~|!~|!=|=");
  private static final Pattern COMMA = Pattern.compile(",");
  private static final Pattern END = Pattern.compile("}\\s*\\z");
  private static final Pattern ESCAPE =
      Pattern.compile(
          "(?s)\\\\(x\\p{XDigit}{2}|[0-3][0-7]{2}|u\\p{XDigit}{4}|U000\\p{XDigit}{5}|.)");

  private final String text;
  private int at;

  private SelectorSyntax(String text, int at) {
    this.text = text;
    this.at = at;
  }

  /**
   * The matchers from the brace at {@code open} to the text's end, or null if it is not that.
   *
   * @throws IllegalArgumentException if it is, but a regular expression is unusable
   */
  static @Nullable List<LabelMatcher> matchers(String text, int open) {
    return new SelectorSyntax(text, open + 1).matchers();
  }

  private @Nullable List<LabelMatcher> matchers() {
    record Written(String label, String operator, String value) {}
    List<Written> written = new ArrayList<>();
    for (boolean separated = true; take(END) == null; separated = take(COMMA) != null) {
      String quoted = string();
      String label = quoted == null ? take(LABEL) : quoted;
      String operator = take(OPERATOR);
      String value = operator == null ? quoted : string();
      if (!separated || label == null || value == null) {
        return null;
      }
      // A string alone is the metric, as Prometheus 3 writes those with dots.
      written.add(
          operator == null
              ? new Written(LabelledName.METRIC, "=", value)
              : new Written(label, operator, value));
    }
    return written.stream().map(it -> LabelMatcher.of(it.label, it.operator, it.value)).toList();
  }

  private @Nullable String take(Pattern token) {
    skipSpace();
    Matcher found = token.matcher(text).region(at, text.length());
    if (!found.lookingAt()) {
      return null;
    }
    at = found.end();
    return found.group();
  }

  private void skipSpace() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
  }

  /** In double or single quotes, with Go's escapes; or in backticks, without. */
  private @Nullable String string() {
    skipSpace();
    char quote = at < text.length() ? text.charAt(at) : ' ';
    if ("\"'`".indexOf(quote) < 0) {
      return null;
    }
    int close = at + 1;
    while (close < text.length() && text.charAt(close) != quote) {
      close += quote != '`' && text.charAt(close) == '\\' ? 2 : 1;
    }
    if (close >= text.length()) {
      return null;
    }
    String inside = text.substring(at + 1, close);
    at = close + 1;
    return quote == '`' ? inside : unescaped(inside);
  }

  /** Where Prometheus refuses an unknown escape, such as {@code \.}, it is left as it stands. */
  private static String unescaped(String inside) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int from = 0;
    for (Matcher escape = ESCAPE.matcher(inside); escape.find(); from = escape.end()) {
      bytes.writeBytes(inside.substring(from, escape.start()).getBytes(UTF_8));
      String code = escape.group(1);
      int simple = "abfnrtv\\\"'".indexOf(code);
      if (simple >= 0) {
        bytes.write("\007\b\f\n\r\t\013\\\"'".charAt(simple));
      } else if (code.length() < 3) {
        bytes.writeBytes(escape.group().getBytes(UTF_8));
      } else if (code.length() == 3) {
        bytes.write(
            code.startsWith("x") ? Integer.parseInt(code, 1, 3, 16) : Integer.parseInt(code, 8));
      } else {
        bytes.writeBytes(
            Character.toString(Integer.parseInt(code.substring(1), 16)).getBytes(UTF_8));
      }
    }
    bytes.writeBytes(inside.substring(from).getBytes(UTF_8));
    return bytes.toString(UTF_8);
  }
}
