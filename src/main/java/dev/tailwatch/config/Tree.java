package dev.tailwatch.config;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.monitor.SeriesSettings;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings given so far, as maps, lists and texts. Each source is merged in over the earlier
 * ones, and a key that no setting has is refused as it comes.
 */
final class Tree {
  static final String OVERRIDES = "overrides";
  static final String FLAG = "--set";

  /** Stands for the types of the whole file, of {@code overrides}, and of one override. */
  private enum Special implements Type {
    ROOT,
    OVERRIDE_LIST,
    OVERRIDE
  }

  /** For each dotted key, the source that last gave it. */
  private final Map<String, String> sources = new HashMap<>();

  private Object root = Map.of();

  Map<?, ?> root() {
    return (Map<?, ?>) root;
  }

  /** The file, variable or flag that gave a dotted key its value. */
  String source(String key) {
    String source = sources.getOrDefault(key, "");
    return source.equals(FLAG) ? "a flag" : source;
  }

  /** Merges a file's content. */
  void merge(Object document, String source) {
    root = requireNonNull(merge(root, Special.ROOT, document, new Place(source, "")));
  }

  /** Sets one key, such as {@code window.size} or {@code inputs.0.topics}. */
  void set(String key, String text, String source) {
    root =
        requireNonNull(
            merge(root, Special.ROOT, Map.of(key, new Typed(text)), new Place(source, "")));
  }

  /** The key that a variable's name stands for, without its prefix and in lower case. */
  static String keyOf(String words) {
    return keyOf(words, Special.ROOT);
  }

  private static String keyOf(String words, Type type) {
    if (isList(type) && words.matches("\\d+_.*")) {
      String[] parts = words.split("_", 2);
      return parts[0] + "." + keyOf(parts[1], element(type));
    }
    Map<String, Type> keys = keys(type);
    if (keys.containsKey(words)) {
      return words;
    }
    return keys.keySet().stream()
        .filter(key -> words.startsWith(key + "_"))
        .max(Comparator.comparingInt(String::length))
        .map(
            key ->
                key + "." + keyOf(words.substring(key.length() + 1), requireNonNull(keys.get(key))))
        .orElse(keys.isEmpty() ? words.replace('_', '.') : words);
  }

  /** Text from a flag or a variable, where a list is written with commas. */
  private record Typed(String text) {}

  private record Place(String source, String path) {
    Place at(Object key) {
      return new Place(source, path.isEmpty() ? key.toString() : path + "." + key);
    }

    BadInputException refuse(String cause) {
      return new BadInputException(
          source + ": " + (path.isEmpty() ? "the file" : path) + " " + cause);
    }
  }

  private @Nullable Object merge(
      @Nullable Object old, Type type, @Nullable Object given, Place place) {
    sources.put(place.path(), place.source());
    if (given instanceof Typed typed) {
      String text = typed.text();
      // In a list of texts a brace begins a selector or a pattern.
      boolean hasKeys = hasKeys(isList(type) ? element(type) : type);
      if (text.startsWith("[") ? hasKeys || isList(type) : hasKeys && text.startsWith("{")) {
        return merge(old, type, YamlText.parse(text, place.source()), place);
      }
      return merge(old, type, isList(type) && !text.isEmpty() ? elements(text) : text, place);
    }
    if (isList(type)) {
      return mergeList(old, type, given, place);
    }
    if (!hasKeys(type)) {
      return given;
    }
    Map<Object, @Nullable Object> merged =
        new LinkedHashMap<>(old instanceof Map<?, ?> map ? map : Map.of());
    if (given instanceof Map<?, ?> map) {
      map.forEach((key, value) -> mergeKey(merged, type, key.toString(), value, place));
    } else if (given != null) {
      throw place.refuse(
          isMap(type)
              ? "must hold names with values"
              : "must hold keys, such as " + keys(type).keySet().iterator().next());
    }
    return merged;
  }

  private void mergeKey(
      Map<Object, @Nullable Object> into,
      Type type,
      String key,
      @Nullable Object value,
      Place place) {
    if (isMap(type)) {
      into.put(key, merge(into.get(key), SettingTypes.element(type), value, place.at(key)));
      return;
    }
    String[] parts = key.split("\\.", 2);
    String name = parts[0];
    Type inner = keys(type).get(name);
    if (inner == null) {
      throw place.at(key).refuse("is not a setting; " + Spelling.hint(name, keys(type).keySet()));
    }
    if (parts.length == 2 && !isList(inner) && !hasKeys(inner)) {
      throw place.at(key).refuse("is not a setting; " + name + " takes a single value");
    }
    into.put(
        name,
        merge(
            into.get(name),
            inner,
            parts.length == 1 ? value : Collections.singletonMap(parts[1], value),
            place.at(name)));
  }

  /** A list replaces the old one; a key that starts with a number changes one element. */
  private Object mergeList(@Nullable Object old, Type type, @Nullable Object given, Place place) {
    List<@Nullable Object> merged = new ArrayList<>();
    if (given instanceof Map<?, ?> map
        && map.size() == 1
        && map.keySet().iterator().next().toString().matches("\\d{1,4}(\\..+)?")) {
      Map.Entry<?, ?> entry = map.entrySet().iterator().next();
      String[] parts = entry.getKey().toString().split("\\.", 2);
      int index = Integer.parseInt(parts[0]);
      merged.addAll(old instanceof List<?> list ? list : List.of());
      if (index > merged.size()) {
        throw place.at(index).refuse("comes before number " + merged.size() + " is given");
      }
      if (index == merged.size()) {
        merged.add(null);
      }
      Object value =
          parts.length == 1
              ? entry.getValue()
              : Collections.singletonMap(parts[1], entry.getValue());
      merged.set(index, merge(merged.get(index), element(type), value, place.at(index)));
    } else if (given != null && !given.equals("")) {
      for (Object element : given instanceof List<?> list ? list : List.of(given)) {
        merged.add(merge(null, element(type), element, place.at(merged.size())));
      }
    }
    return merged;
  }

  /** Splits a list at its commas, but for those in a selector's braces. */
  private static List<String> elements(String text) {
    List<String> elements = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      depth += next == '{' && text.indexOf('}', at) > 0 ? 1 : next == '}' && depth > 0 ? -1 : 0;
      if (next == ',' && depth == 0) {
        elements.add(text.substring(from, at).strip());
        from = at + 1;
      }
    }
    elements.add(text.substring(from).strip());
    return elements;
  }

  private static boolean hasKeys(Type type) {
    return isMap(type) || !keys(type).isEmpty();
  }

  private static boolean isList(Type type) {
    return type instanceof Special
        ? type == Special.OVERRIDE_LIST
        : SettingTypes.raw(type) == List.class;
  }

  private static boolean isMap(Type type) {
    return !(type instanceof Special) && SettingTypes.raw(type) == Map.class;
  }

  private static Type element(Type list) {
    return list == Special.OVERRIDE_LIST ? Special.OVERRIDE : SettingTypes.element(list);
  }

  private static Map<String, Type> keys(Type type) {
    Map<String, Type> keys = new LinkedHashMap<>();
    if (type == Special.ROOT) {
      keys.putAll(SettingTypes.keys(SeriesSettings.class, ServiceSettings.class));
      keys.put(OVERRIDES, Special.OVERRIDE_LIST);
    } else if (type == Special.OVERRIDE) {
      keys.putAll(SettingTypes.keys(Overrides.Head.class, SeriesSettings.class));
    } else if (type != Special.OVERRIDE_LIST && SettingTypes.isSection(type)) {
      keys.putAll(SettingTypes.keys(SettingTypes.raw(type)));
    }
    return keys;
  }
}
