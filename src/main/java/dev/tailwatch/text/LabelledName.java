package dev.tailwatch.text;

import java.util.Collections;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A series name taken apart: {@code http.latency{host=a,path="/a,b"}} is the metric {@code
 * http.latency} with two labels. As in Prometheus, an empty label is no label.
 *
 * @param labels in order of their names
 */
public record LabelledName(String metric, Map<String, String> labels) {
  /** Prometheus's label for the metric, which only repeats it. */
  public static final String METRIC = "__name__";

  public LabelledName {
    Map<String, String> kept = new TreeMap<>(labels);
    kept.values().removeIf(String::isEmpty);
    kept.remove(METRIC);
    labels = Collections.unmodifiableMap(kept);
  }

  /**
   * The reverse of {@link #toString}; it also reads the form in which Prometheus prints a series.
   * Braces that hold no labels, as in {@code GET /cart/{id}}, are part of the metric.
   */
  public static LabelledName parse(String name) {
    if (name.endsWith("}")) {
      for (int open = name.indexOf('{'); open >= 0; open = name.indexOf('{', open + 1)) {
        Map<String, String> labels = new Braces(name, open).labels();
        if (labels != null) {
          return new LabelledName(name.substring(0, open), labels);
        }
      }
    }
    return new LabelledName(name, Map.of());
  }

  @Override
  public String toString() {
    StringJoiner braces = new StringJoiner(",", "{", "}").setEmptyValue("");
    labels.forEach((name, value) -> braces.add(quoted(name) + '=' + quoted(value)));
    return metric + braces;
  }

  /** Quotes only what could make two sets of labels look alike. */
  private static String quoted(String text) {
    return text.indexOf(',') < 0 && text.indexOf('=') < 0 && text.indexOf('"') < 0
        ? text
        : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** The text between one opening brace and the name's last character. */
  private static final class Braces {
    private final String name;
    private final int end;
    private int at;

    Braces(String name, int open) {
      this.name = name;
      this.end = name.length() - 1;
      this.at = open + 1;
    }

    /** Null if the text is no list of labels, or if a later brace opens the list. */
    @Nullable Map<String, String> labels() {
      Map<String, String> labels = new TreeMap<>();
      do {
        while (name.charAt(at) == ' ') {
          at++;
        }
        boolean bare = name.charAt(at) != '"';
        String label = text('=');
        if (label == null
            || at > end
            || (bare && (label.contains(",") || (labels.isEmpty() && label.contains("{"))))) {
          return null;
        }
        bare = name.charAt(at) != '"';
        String value = text(',');
        if (value == null || (bare && value.contains("}{") && value.contains("="))) {
          return null;
        }
        labels.put(label, value);
      } while (at < end);
      return labels;
    }

    /** Reads up to {@code stop} or the end, and moves past that. */
    private @Nullable String text(char stop) {
      StringBuilder text = new StringBuilder();
      if (name.charAt(at) == '"') {
        for (at++; at < end && name.charAt(at) != '"'; at++) {
          boolean escaped = name.charAt(at) == '\\';
          char next = name.charAt(escaped ? ++at : at);
          text.append(escaped && next == 'n' ? '\n' : next);
        }
        if (++at > end || (at < end && name.charAt(at) != stop)) {
          return null;
        }
      } else {
        while (at < end && name.charAt(at) != stop) {
          text.append(name.charAt(at++));
        }
      }
      at++;
      return text.toString();
    }
  }
}
