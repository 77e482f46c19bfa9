package dev.tailwatch.text;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads labels from a dotted name: {@code {host}.{metric}} gives {@code web1.cpu.user} the host
 * {@code web1} and the metric {@code cpu.user}. From the left, each label and each {@code *} takes
 * as little as lets the whole name match.
 */
public final class NamePattern {
  private static final Pattern PART = Pattern.compile("\\{([^{}=,\"*]+)\\}|[^{}*]+|.");

  private final String text;
  private final List<String> labels;
  private final Pattern regex;

  private NamePattern(String text, List<String> labels, Pattern regex) {
    this.text = text;
    this.labels = labels;
    this.regex = regex;
  }

  /** Throws {@link IllegalArgumentException} with the cause. */
  public static NamePattern parse(String text) {
    List<String> labels = new ArrayList<>();
    StringBuilder regex = new StringBuilder();
    boolean open = false;
    for (Matcher part = PART.matcher(text); part.find(); ) {
      String label = part.group(1);
      boolean wild = label != null || part.group().equals("*");
      if (part.group().equals("{") || part.group().equals("}")) {
        throw refusal(text, "has a brace around no label's name");
      }
      if (wild && open) {
        throw refusal(text, "needs text, such as a dot, before " + part.group());
      }
      if (label != null && labels.contains(label.strip())) {
        throw refusal(text, "names " + part.group() + " twice");
      }
      if (label != null) {
        labels.add(label.strip());
      }
      regex.append(label != null ? "(.+?)" : wild ? ".*?" : Pattern.quote(part.group()));
      open = wild;
    }
    if (labels.isEmpty()) {
      throw refusal(text, "names no label");
    }
    return new NamePattern(text, labels, Regex.compile(regex.toString()));
  }

  private static IllegalArgumentException refusal(String text, String cause) {
    return new IllegalArgumentException(
        Excerpt.quoted(text) + " " + cause + "; write a pattern such as \"{host}.{metric}\"");
  }

  /**
   * Empty if the name does not match. One that has labels in braces is read only by a pattern that
   * begins with text: {@code http.latency{host=a}} is not of a host called {@code http}.
   */
  Map<String, String> labels(LabelledName name) {
    boolean meant = name.labels().isEmpty() || !(text.startsWith("{") || text.startsWith("*"));
    Matcher match = regex.matcher(name.metric());
    Map<String, String> found = new HashMap<>();
    if (meant && match.matches()) {
      for (int i = 0; i < labels.size(); i++) {
        found.put(labels.get(i), match.group(i + 1));
      }
    }
    return found;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NamePattern pattern && text.equals(pattern.text);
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
