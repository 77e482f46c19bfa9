package dev.tailwatch.ingest.mapping;

import dev.tailwatch.text.LabelledName;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A series name from several fields: words joined by a separator, then labels in order of their
 * names, as in {@code http.latency{host=a,region=eu}}.
 */
public final class SeriesName {
  private final String separator;
  private final List<String> words = new ArrayList<>();
  private final Map<String, String> labels = new TreeMap<>();
  private int fieldAt = -1;
  private @Nullable String braces;
  private int length;

  SeriesName(String separator) {
    this.separator = separator;
  }

  /** The name of a metric with labels. */
  public static String of(String metric, Map<String, String> labels) {
    return new LabelledName(metric, labels).toString();
  }

  void addWord(String word) {
    length += word.length();
    words.add(word);
  }

  /** Marks where the name of the value's field goes. */
  void addField() {
    if (fieldAt < 0) {
      fieldAt = words.size();
      words.add("");
    }
  }

  /** An empty label is no label, and leaves an earlier one of its name as it is. */
  void addLabel(String name, String value) {
    length += name.length() + value.length() + 1;
    if (!value.isEmpty()) {
      labels.put(name, value);
    }
  }

  /** How many characters have been added. */
  int length() {
    return length;
  }

  /** The words of the name for one of the message's values, until the next call. */
  List<String> words(String field) {
    if (fieldAt >= 0) {
      words.set(fieldAt, field);
    }
    return words;
  }

  /** The name for one of the message's values. Nothing may be added after this. */
  String of(String field) {
    if (braces == null) {
      braces = of("", labels);
    }
    return String.join(separator, words(field)) + braces;
  }
}
