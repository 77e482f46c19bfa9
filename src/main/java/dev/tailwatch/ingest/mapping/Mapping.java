package dev.tailwatch.ingest.mapping;

import dev.tailwatch.ingest.mapping.FieldPath.Root;
import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.Glob;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An input's settings laid over its preset, with every path parsed.
 *
 * @param timeRequired whether a message without its time is rejected; if not, it takes the record's
 * @param attributeSets see {@link Defaults}
 */
public record Mapping(
    @Nullable FieldPath records,
    List<FieldPath> series,
    List<FieldPath> values,
    FieldPath time,
    boolean timeRequired,
    List<Condition> filter,
    Set<String> attributeSets) {

  /** The text at a path must match one of the choices or, if negated, none. */
  record Condition(FieldPath path, boolean negated, List<Glob> choices) {
    static Condition parse(String path, String wanted) {
      boolean negated = wanted.startsWith("!");
      return new Condition(
          single("filter", path, Root.MESSAGE, Root.KEY, Root.TOPIC),
          negated,
          Arrays.stream(wanted.substring(negated ? 1 : 0).split("\\|", -1))
              .map(c -> Glob.withStar(c.strip()))
              .toList());
    }

    boolean accepts(@Nullable String text) {
      for (Glob choice : choices) {
        if (text != null && choice.matches(text)) {
          return !negated;
        }
      }
      return negated;
    }
  }

  /**
   * The paths and the filter that a format or a preset supplies where the input gives none.
   *
   * @param attributeSets the fields that hold attributes. A path goes on into one with a single
   *     name, dots and all. In a series' name that is a label, which a message may lack
   */
  public record Defaults(
      @Nullable String records,
      List<String> series,
      String value,
      String time,
      Map<String, String> filter,
      Set<String> attributeSets) {
    /** Without attributes. */
    public Defaults(
        @Nullable String records,
        List<String> series,
        String value,
        String time,
        Map<String, String> filter) {
      this(records, series, value, time, filter, Set.of());
    }

    /** The path with the dots in an attribute's name escaped. */
    private String spelled(String path) {
      String[] parts = path.split("\\.", 2);
      return parts.length == 2 && attributeSets.contains(parts[0])
          ? parts[0] + '.' + parts[1].replaceAll("\\\\?\\.", "\\\\.")
          : path;
    }

    /** The fields {@code value} and {@code time}, in a series that these paths name. */
    public static Defaults namedBy(String... series) {
      return new Defaults(null, List.of(series), "value", "time", Map.of());
    }

    /** Influx's points, as Telegraf writes them in JSON, at the path {@code records}. */
    public static Defaults influx(@Nullable String records) {
      return new Defaults(
          records, List.of("name", "$field", "tags"), "fields.*", "timestamp", Map.of());
    }
  }

  /**
   * Throws {@link IllegalArgumentException}, starting with the setting's key, if one is unusable.
   */
  public static Mapping of(
      Defaults base,
      @Nullable String records,
      List<String> series,
      List<String> values,
      @Nullable String time,
      Map<String, String> filter) {
    String recordsPath = records == null ? base.records() : records;
    Map<String, String> conditions = new TreeMap<>(base.filter());
    conditions.putAll(filter);
    List<FieldPath> valuePaths =
        (values.isEmpty() ? List.of(base.value()) : values)
            .stream()
                .distinct()
                .map(path -> FieldPath.parse("value", base.spelled(path), Root.MESSAGE))
                .toList();
    List<FieldPath> name = new ArrayList<>();
    for (String path : series.isEmpty() ? base.series() : series) {
      name.add(namePart(base.spelled(path)));
    }
    boolean several = valuePaths.size() > 1 || valuePaths.get(0).wildcard() != null;
    if (several && name.stream().noneMatch(path -> path.root() == Root.FIELD)) {
      name.add(namePart("$field"));
    }
    return new Mapping(
        recordsPath == null
            ? null
            : single("records", recordsPath.replaceFirst("\\[\\*]$", ""), Root.MESSAGE),
        List.copyOf(name),
        valuePaths,
        single("time", time == null ? base.time() : time, Root.MESSAGE, Root.TIMESTAMP),
        time != null,
        conditions.entrySet().stream()
            .map(e -> Condition.parse(base.spelled(e.getKey()), e.getValue()))
            .toList(),
        base.attributeSets());
  }

  boolean isAttribute(FieldPath path) {
    return path.root() == Root.MESSAGE
        && path.steps().size() == 2
        && attributeSets.contains(path.steps().get(0));
  }

  /** The paths of the series that give words of its name, and no attributes. */
  public List<String> wordPaths() {
    return series.stream()
        .filter(path -> !isAttribute(path) && !attributeSets.contains(path.toString()))
        .map(FieldPath::toString)
        .toList();
  }

  public boolean namedByKeyAlone() {
    return series.size() == 1 && series.get(0).isRawKey();
  }

  /** Whether a message that is only a number is the value. */
  boolean takesBareValues() {
    return values.size() == 1 && values.get(0).toString().equals("value");
  }

  /** Whether this is the mapping of the default input record. */
  public boolean isPlain() {
    return takesDefaultRecord() && records == null && !timeRequired && filter.isEmpty();
  }

  /** Whether series, value and time are looked for where the default input record has them. */
  public boolean takesDefaultRecord() {
    return namedByKeyAlone() && takesBareValues() && time.toString().equals("time");
  }

  /** Whether the key has to be decoded, for the fields in it. */
  public boolean readsInsideKey() {
    return Stream.concat(series.stream(), filter.stream().map(Condition::path))
        .anyMatch(path -> path.root() == Root.KEY && !path.isRawKey());
  }

  private static FieldPath namePart(String path) {
    return path.equals("$key.*")
        ? FieldPath.parse("series", path, Root.KEY)
        : single("series", path, Root.MESSAGE, Root.KEY, Root.TOPIC, Root.FIELD);
  }

  private static FieldPath single(String setting, String text, Root... allowed) {
    FieldPath path = FieldPath.parse(setting, text, allowed);
    if (path.wildcard() != null) {
      throw new IllegalArgumentException(
          setting + " holds " + Excerpt.quoted(text) + ", but * cannot be used there");
    }
    return path;
  }
}
