package dev.tailwatch.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Picks series: by a glob over the whole name, such as {@code BTC-*}, or as Prometheus does, such
 * as {@code http_*{job="api",code=~"5.."}}, where the metric may be a glob too.
 *
 * <p>Every text is a glob, and one that is also valid PromQL picks what either reading does. So a
 * glob with braces loses no series to the second reading.
 */
public final class Selector {
  private static final Pattern LIKE_PROMQL = Pattern.compile("(?s).*\\{.*(=~|!~|!=|= *').*");

  private final String text;
  private final Glob whole;
  private final @Nullable PromQl promQl;

  private record PromQl(Glob metric, List<LabelMatcher> matchers) {}

  private Selector(String text, @Nullable PromQl promQl) {
    this.text = text;
    this.whole = glob(text);
    this.promQl = promQl;
  }

  /** Throws {@link IllegalArgumentException} if a regular expression in it is unusable. */
  public static Selector parse(String text) {
    for (int open = text.indexOf('{'); open >= 0; open = text.indexOf('{', open + 1)) {
      List<LabelMatcher> matchers = SelectorSyntax.matchers(text, open);
      if (matchers != null) {
        String metric = text.substring(0, open).strip();
        return new Selector(text, new PromQl(glob(metric.isEmpty() ? "*" : metric), matchers));
      }
    }
    return new Selector(text, null);
  }

  /** Whether it picks the series of this name, which has the labels that it is given. */
  public boolean matches(String name, Labelling labelling) {
    if (whole.matches(name)) {
      return true;
    }
    if (promQl == null) {
      return false;
    }
    LabelledName series = labelling.parse(name);
    return promQl.metric.matches(series.metric())
        && promQl.matchers.stream().allMatch(matcher -> matcher.matches(series));
  }

  /** Whether one of these picks the series; false if there are none. */
  public static boolean anyMatches(List<Selector> selectors, String name, Labelling labelling) {
    return selectors.stream().anyMatch(selector -> selector.matches(name, labelling));
  }

  /** Why it will pick no series, if the text alone shows that. */
  public Optional<String> flaw() {
    if (promQl == null) {
      return LIKE_PROMQL.matcher(text).matches()
          ? Optional.of(
              "it is no valid selector, and so is taken as a glob; write name{a=\"1\",b=~\"x.*\"},"
                  + " with each value in quotes")
          : Optional.empty();
    }
    return promQl.matchers.stream()
        .filter(matcher -> matcher.opposite().followsFrom(promQl.matchers))
        .findFirst()
        .map(matcher -> "no value of " + Excerpt.quoted(matcher.label()) + " meets its conditions");
  }

  /**
   * Whether the texts show that this picks every series that the other does.
   *
   * @param labelling tells whether a name without braces can have labels
   */
  public boolean covers(Selector other, Labelling labelling) {
    PromQl theirs = other.promQl;
    if (theirs == null) {
      if (other.whole.isLiteral()) {
        return matches(other.text, labelling);
      }
      int open = other.text.indexOf('{');
      return whole.covers(other.whole)
          || (open > 0 && covers(new PromQl(glob(other.text.substring(0, open)), List.of())));
    }
    boolean needsLabels =
        theirs.matchers.stream()
            .anyMatch(it -> !it.label().equals(LabelledName.METRIC) && !it.accepts(""));
    String metric = theirs.metric.toString();
    boolean onlyWithBraces =
        theirs.metric.isLiteral()
            ? !other.matches(metric, labelling)
            : needsLabels && labelling.readsOnlyBraces();
    return covers(theirs)
        || (whole.covers(glob(metric + "{*}")) && (onlyWithBraces || whole.covers(theirs.metric)));
  }

  private boolean covers(PromQl theirs) {
    return promQl != null
        && promQl.metric.covers(theirs.metric)
        && promQl.matchers.stream().allMatch(matcher -> matcher.followsFrom(theirs.matchers));
  }

  /** Whether it is a glob that misses this name only because the name goes on with labels. */
  public boolean missesForItsLabels(String name) {
    return promQl == null
        && !whole.matches(name)
        && whole.matches(LabelledName.parse(name).metric());
  }

  private static Glob glob(String pattern) {
    return Glob.withStarAndQuestionMark(pattern);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Selector selector && text.equals(selector.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
