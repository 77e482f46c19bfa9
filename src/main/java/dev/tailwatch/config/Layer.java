package dev.tailwatch.config;

import dev.tailwatch.monitor.SeriesSettings;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Some of a series' settings, which lie over those of the layers beneath.
 *
 * @param keys as a {@link Tree} holds them
 * @param path what precedes a key in a message; empty, or it ends in a dot
 * @param source where a dotted key was given
 */
record Layer(Map<?, ?> keys, String path, UnaryOperator<String> source) {
  SeriesSettings over(SeriesSettings beneath) {
    return Binder.bind(SeriesSettings.class, beneath, keys, path);
  }

  boolean sets(String dottedKey) {
    Object node = keys;
    for (String key : dottedKey.split("\\.", -1)) {
      if (!(node instanceof Map<?, ?> section) || !section.containsKey(key)) {
        return false;
      }
      node = section.get(key);
    }
    return true;
  }
}
