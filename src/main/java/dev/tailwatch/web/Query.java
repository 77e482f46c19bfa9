package dev.tailwatch.web;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.WorstFirst;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which series a listing shows.
 *
 * @param search words that a name must all contain, ignoring case
 */
record Query(String search, Show show, Sort sort, int offset, int limit) {
  static final Query ALL = new Query("", Show.ALL, Sort.WORST, 0, Integer.MAX_VALUE);

  enum Show {
    ALL,
    FIRING,
    OK,
    WARMING_UP,
    LIGHT_TAIL,
    DEGENERATE;

    boolean selects(SeriesSummary summary) {
      return switch (this) {
        case ALL -> true;
        case FIRING -> !summary.firing().isEmpty();
        default -> summary.estimate().status().name().equals(name());
      };
    }
  }

  enum Sort {
    WORST,
    NAME,
    TAIL_INDEX,
    EXTREMAL_INDEX
  }

  /** Reads the query parameters; throws {@link BadInputException} for one that makes no sense. */
  static Query parse(Function<String, @Nullable String> parameters) {
    String search = parameters.apply("q");
    return new Query(
        search == null ? "" : search,
        choice("show", parameters.apply("show"), ALL.show),
        choice("sort", parameters.apply("sort"), ALL.sort),
        count("offset", parameters.apply("offset"), ALL.offset),
        count("limit", parameters.apply("limit"), ALL.limit));
  }

  static <E extends Enum<E>> E choice(String name, @Nullable String text, E fallback) {
    if (text == null) {
      return fallback;
    }
    E[] choices = fallback.getDeclaringClass().getEnumConstants();
    for (E choice : choices) {
      if (word(choice).equals(text)) {
        return choice;
      }
    }
    String words = String.join(", ", Arrays.stream(choices).map(Query::word).toList());
    throw new BadInputException(name + " must be one of " + words + ", not \"" + text + "\"");
  }

  private static int count(String name, @Nullable String text, int fallback) {
    if (text == null) {
      return fallback;
    }
    if (!text.matches("[0-9]{1,18}")) {
      throw new BadInputException(name + " must be a whole number from 0, not \"" + text + "\"");
    }
    return (int) Math.min(Long.parseLong(text), Integer.MAX_VALUE);
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  /** What each instance must give so that the page that was asked for is among the answers. */
  Query fromTheTop() {
    return new Query(search, show, sort, 0, (int) Math.min((long) offset + limit, ALL.limit));
  }

  String parameters() {
    return String.join(
        "&",
        "q=" + encode(search),
        "show=" + word(show),
        "sort=" + word(sort),
        "offset=" + offset,
        "limit=" + limit);
  }

  Predicate<SeriesSummary> filter() {
    Predicate<String> named = names();
    return summary -> show.selects(summary) && named.test(summary.estimate().series());
  }

  Predicate<String> names() {
    if (search.isBlank()) {
      return name -> true;
    }
    List<String> words = List.of(search.toLowerCase(Locale.ROOT).split("\\s+", -1));
    return name -> words.stream().allMatch(name.toLowerCase(Locale.ROOT)::contains);
  }

  Comparator<SeriesSummary> order() {
    Comparator<SeriesSummary> byName =
        Comparator.comparing(
                (SeriesSummary summary) -> summary.estimate().series(),
                String.CASE_INSENSITIVE_ORDER)
            .thenComparing(summary -> summary.estimate().series())
            .thenComparing(summary -> summary.estimate().tail());
    return switch (sort) {
      case WORST -> WorstFirst.ORDER;
      case NAME -> byName;
      case TAIL_INDEX -> byIndex(Estimate::tailIndex, -1).thenComparing(byName);
      case EXTREMAL_INDEX -> byIndex(Estimate::extremalIndex, 1).thenComparing(byName);
    };
  }

  /** Ascending in the index times {@code sign}; series without the index come last. */
  private static Comparator<SeriesSummary> byIndex(
      Function<Estimate, Estimate.@Nullable Index> field, int sign) {
    return Comparator.comparingDouble(
        summary -> {
          Estimate.Index index = field.apply(summary.estimate());
          return index == null ? Double.POSITIVE_INFINITY : sign * index.value();
        });
  }
}
