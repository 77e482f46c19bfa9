package dev.tailwatch.config;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads single values from text. A bad one throws {@link IllegalArgumentException}: "must be …".
 */
public final class Scalars {
  private static final Pattern SPAN = Pattern.compile("(\\d{1,12}(?:\\.\\d+)?) ?(ms|s|m|h|d|w)");
  private static final Map<String, Long> UNIT_MILLIS =
      Map.of(
          "ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L, "w", 604_800_000L);
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private Scalars() {}

  static Object parse(Class<?> type, String text) throws ReflectiveOperationException {
    if (type == String.class) {
      return text;
    }
    if (type == int.class || type == Integer.class) {
      return (int) whole(text, Integer.MAX_VALUE);
    }
    if (type == long.class || type == Long.class) {
      return whole(text, Long.MAX_VALUE);
    }
    if (type == double.class || type == Double.class) {
      return number(text, "a number").doubleValue();
    }
    if (type == boolean.class || type == Boolean.class) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "true", "on", "yes" -> true;
        case "false", "off", "no" -> false;
        default -> throw expected("true or false", text);
      };
    }
    if (type == Duration.class) {
      return duration(text);
    }
    Optional<Method> parser = SettingTypes.parser(type);
    return parser.isPresent()
        ? parser.get().invoke(null, text)
        : choice(type.getEnumConstants(), text);
  }

  private static BigDecimal number(String text, String wanted) {
    if (!text.matches("[-+]?(\\d[\\d_]{0,40}\\.?|\\.\\d)\\d{0,40}([eE][-+]?\\d{1,2})?")) {
      throw expected(wanted, text);
    }
    return new BigDecimal(text.replace("_", ""));
  }

  private static long whole(String text, long most) {
    BigDecimal number = number(text, "a whole number");
    if (number.stripTrailingZeros().scale() > 0) {
      throw expected("a whole number", text);
    }
    if (number.abs().compareTo(BigDecimal.valueOf(most)) > 0) {
      throw expected("at most " + most, text);
    }
    return number.longValue();
  }

  /** Such as 500ms, 30s, 5m, 2h or 7d. */
  public static Duration duration(String text) {
    Matcher span = SPAN.matcher(text.equals("0") || text.equals("off") ? "0s" : text);
    if (!span.matches()) {
      throw expected("a duration such as 500ms, 30s, 5m, 2h or 7d", text);
    }
    double millis =
        Double.parseDouble(span.group(1)) * requireNonNull(UNIT_MILLIS.get(span.group(2)));
    if (millis > (double) LONGEST.toMillis()) {
      throw expected("at most " + LONGEST.toDays() + "d", text);
    }
    return Duration.ofMillis(Math.round(millis));
  }

  /** In the largest unit that divides it, up to days. */
  static String text(Duration duration) {
    long millis = duration.toMillis();
    for (String unit : List.of("d", "h", "m", "s")) {
      long size = requireNonNull(UNIT_MILLIS.get(unit));
      if (millis >= size && millis % size == 0) {
        return millis / size + unit;
      }
    }
    return millis == 0 ? "0s" : millis + "ms";
  }

  private static Object choice(Object[] constants, String text) {
    List<String> names = new ArrayList<>();
    for (Object constant : constants) {
      if (((Enum<?>) constant).name().equalsIgnoreCase(text.replace('-', '_'))) {
        return constant;
      }
      names.add(constant.toString().toLowerCase(Locale.ROOT));
    }
    throw expected("one of " + String.join(", ", names), text);
  }

  private static IllegalArgumentException expected(String wanted, String text) {
    return new IllegalArgumentException("must be " + wanted + ", not \"" + text + "\"");
  }
}
