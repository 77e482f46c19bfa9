package dev.tailwatch.config;

import dev.tailwatch.monitor.SeriesSettings;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A series' settings as a user would write them: the reverse of {@link Binder}. */
final class SeriesKeys {
  private SeriesKeys() {}

  /** Each value by its dotted key. */
  static Map<String, String> of(SeriesSettings settings) {
    Map<String, String> keys = new LinkedHashMap<>();
    try {
      add(settings, "", keys);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return keys;
  }

  private static void add(Object section, String path, Map<String, String> into)
      throws ReflectiveOperationException {
    for (Map.Entry<String, RecordComponent> key :
        SettingTypes.components(section.getClass()).entrySet()) {
      Object value = key.getValue().getAccessor().invoke(section);
      if (value != null && SettingTypes.isSection(key.getValue().getGenericType())) {
        add(value, path + key.getKey() + ".", into);
      } else {
        into.put(path + key.getKey(), text(value));
      }
    }
  }

  static String text(@Nullable Object value) {
    if (value instanceof Collection<?> list) {
      return list.stream().map(SeriesKeys::text).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Duration duration) {
      return Scalars.text(duration);
    }
    if (value instanceof Double number) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value == null
        ? ""
        : value instanceof Enum<?> ? value.toString().toLowerCase(Locale.ROOT) : value.toString();
  }
}
