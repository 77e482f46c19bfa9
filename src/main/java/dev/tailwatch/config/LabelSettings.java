package dev.tailwatch.config;

import dev.tailwatch.text.NamePattern;
import java.util.List;

/**
 * Where labels come from, beside a name's braces.
 *
 * @param patterns such as {@code {host}.{metric}}; the first that matches a name applies
 */
public record LabelSettings(List<NamePattern> patterns) {
  public static final LabelSettings DEFAULTS = new LabelSettings(List.of());

  public LabelSettings {
    patterns = List.copyOf(patterns);
  }
}
