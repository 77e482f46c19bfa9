package dev.tailwatch.text;

import com.google.re2j.Pattern;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One condition of a selector, such as {@code job=~"api.*"}.
 *
 * @param regex the value compiled, for {@code =~} and {@code !~}
 */
record LabelMatcher(String label, boolean negated, String value, @Nullable Pattern regex) {
  static LabelMatcher of(String label, String operator, String value) {
    return new LabelMatcher(
        label,
        operator.startsWith("!"),
        value,
        operator.endsWith("~") ? Regex.compile(value) : null);
  }

  /** A label that is missing counts as empty. */
  boolean matches(LabelledName series) {
    return accepts(
        label.equals(LabelledName.METRIC)
            ? series.metric()
            : series.labels().getOrDefault(label, ""));
  }

  boolean accepts(String text) {
    return negated != (regex == null ? value.equals(text) : regex.matches(text));
  }

  /** Whether it leaves its label a single value. */
  boolean isEquality() {
    return !negated && regex == null;
  }

  /** True only if it holds wherever all of these do. */
  boolean followsFrom(List<LabelMatcher> others) {
    return (!negated && regex != null && value.equals(".*"))
        || others.stream()
            .anyMatch(
                other ->
                    equals(other)
                        || (label.equals(other.label)
                            && other.isEquality()
                            && accepts(other.value)));
  }

  LabelMatcher opposite() {
    return new LabelMatcher(label, !negated, value, regex);
  }
}
