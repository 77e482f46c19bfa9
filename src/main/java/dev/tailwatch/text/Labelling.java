package dev.tailwatch.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The one way to the labels of a series, live and in a replay. They follow from its name, so they
 * are never stored; each call works them out anew.
 *
 * <p>Where two sources have the same label, the name's braces come first, then a file's columns,
 * then the first pattern that matches.
 */
public final class Labelling {
  /** With no labels but those in a name's braces. */
  public static final Labelling BRACES = new Labelling(List.of());

  private final List<NamePattern> patterns;
  private final @Nullable Function<String, Map<String, String>> columns;

  public Labelling(List<NamePattern> patterns) {
    this(patterns, null);
  }

  private Labelling(
      List<NamePattern> patterns, @Nullable Function<String, Map<String, String>> columns) {
    this.patterns = List.copyOf(patterns);
    this.columns = columns;
  }

  /** With the cells from which a file's reader made each name, by their columns. */
  public Labelling withColumns(Function<String, Map<String, String>> cells) {
    return new Labelling(patterns, cells);
  }

  /** The labels of a series, in order of their names. */
  public Map<String, String> of(String name) {
    return parse(name).labels();
  }

  LabelledName parse(String name) {
    LabelledName written = LabelledName.parse(name);
    if (readsOnlyBraces()) {
      return written;
    }
    Map<String, String> labels = new HashMap<>();
    for (int i = 0; i < patterns.size() && labels.isEmpty(); i++) {
      labels.putAll(patterns.get(i).labels(written));
    }
    if (columns != null) {
      labels.putAll(columns.apply(name));
    }
    labels.putAll(written.labels());
    return new LabelledName(written.metric(), labels);
  }

  boolean readsOnlyBraces() {
    return patterns.isEmpty() && columns == null;
  }
}
