package dev.tailwatch.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A part of a record that exists only if the figures that it cannot do without are finite.
 *
 * <p>Arithmetic on values near the ends of the doubles overflows in many places. So each record
 * passes what it is given through {@code orAbsent}, also when it is read back, and whatever shows a
 * record meets only finite figures.
 */
interface Figures {
  boolean finite();

  static @Nullable Double orAbsent(@Nullable Double figure) {
    return figure != null && Double.isFinite(figure) ? figure : null;
  }

  static <T extends Figures> @Nullable T orAbsent(@Nullable T part) {
    return part != null && part.finite() ? part : null;
  }

  /** Those that exist. A list that is absent from a record's JSON is empty. */
  static <T extends Figures> List<T> orAbsent(@Nullable List<T> parts) {
    List<T> finite = new ArrayList<>(Objects.requireNonNullElse(parts, List.of()));
    finite.removeIf(part -> !part.finite());
    return List.copyOf(finite);
  }

  static Map<String, Double> orAbsent(@Nullable Map<String, Double> figures) {
    if (figures == null || figures.values().stream().allMatch(Double::isFinite)) {
      return Objects.requireNonNullElse(figures, Map.of());
    }
    Map<String, Double> finite = new LinkedHashMap<>(figures);
    finite.values().removeIf(figure -> !Double.isFinite(figure));
    return finite;
  }
}
