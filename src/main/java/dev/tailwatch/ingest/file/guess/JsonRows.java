package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.file.cell.Cells;
import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.layout.JsonExport.Part;
import dev.tailwatch.ingest.file.layout.JsonExport.Run;
import dev.tailwatch.ingest.file.layout.JsonValue;
import dev.tailwatch.ingest.file.layout.JsonValue.Cell;
import dev.tailwatch.ingest.file.layout.JsonValue.Fields;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows inside a JSON value by their times: a list of objects or arrays that each hold
 * one, or a list of times with other lists of its length beside it.
 */
final class JsonRows {
  /** Lists are judged by so many items, of which most must agree. */
  private static final int SAMPLE = 20;

  private static final long FIRST_LIKELY = Times.date(1990, 1, 1);
  private static final long LAST_LIKELY = Times.date(2100, 1, 1);

  // The value's cells and lists by path, with those of the objects in it.
  private final Map<String, String> labels;
  private final Map<String, List<JsonValue>> lists = new LinkedHashMap<>();

  private JsonRows(JsonValue value, Map<String, String> around) {
    labels = new LinkedHashMap<>(around);
    add("", value);
  }

  private void add(String path, JsonValue value) {
    value.fields().forEach((name, field) -> add(JsonValue.join(path, name), field));
    List<JsonValue> items = value.items();
    if (value instanceof Cell) {
      labels.put(path, value.text());
    } else if (items.size() == 1 && items.get(0) instanceof Fields only && !hasTime(only)) {
      add(path, only);
    } else if (areColumns(items)) {
      for (int i = 0; i < items.size(); i++) {
        add(JsonValue.join(path, String.valueOf(i + 1)), items.get(i));
      }
    } else if (!items.isEmpty()) {
      lists.put(path, items);
    }
  }

  /** Every run of rows with times in a value, in the document's order. */
  static List<Run> withTimes(JsonValue value, Map<String, String> around) {
    JsonRows flat = new JsonRows(value, around);
    List<Run> found = new ArrayList<>();
    String times = flat.listOfTimes();
    int timed = times == null ? 0 : flat.lists.getOrDefault(times, List.of()).size();
    if (times != null) {
      found.add(flat.sideBySide(timed, times));
    }
    flat.lists.forEach(
        (path, items) -> {
          if (items.get(0) instanceof Cell || items.size() == timed) {
            return;
          }
          if (areRows(items)) {
            found.add(new Run(flat.labels, path, List.of(flat.part("value", items))));
          } else {
            items.forEach(item -> found.addAll(withTimes(item, flat.labels)));
          }
        });
    return found;
  }

  /** For a document without times: its longest list, with those of the same length. */
  static List<Run> longest(JsonValue value) {
    JsonRows flat = new JsonRows(value, Map.of());
    int size = flat.lists.values().stream().mapToInt(List::size).max().orElse(0);
    return size > 1 ? List.of(flat.sideBySide(size, null)) : List.of();
  }

  /** Whether a text is a date, or a number that could well be an epoch time. */
  static boolean mayBeTime(String text) {
    long time = EpochUnit.AUTO.toMicros(Decimals.parse(text));
    return (time >= FIRST_LIKELY && time < LAST_LIKELY) || Cells.kind(text) == Kind.DATE;
  }

  /** Whether a value is an object with a time outside its lists. */
  static boolean hasTime(JsonValue object) {
    for (Map.Entry<String, JsonValue> field : object.fields().entrySet()) {
      String text = field.getValue().text();
      if (Cells.kind(text) == Kind.DATE
          || (mayBeTime(text) && suggestsTime(field.getKey()))
          || hasTime(field.getValue())) {
        return !holdsTimes(object) || NameHint.TIME.fits(field.getKey());
      }
    }
    return false;
  }

  /** Whether there are lists with times in a value, so that a date beside them is no row's. */
  private static boolean holdsTimes(JsonValue value) {
    return value.fields().values().stream().anyMatch(JsonRows::holdsTimes)
        || (value.items().size() > 1 && (areTimes(value.items()) || areRows(value.items())));
  }

  /** A list of times with others beside it: the first so named, or else the first in order. */
  private @Nullable String listOfTimes() {
    String found = null;
    for (Map.Entry<String, List<JsonValue>> list : lists.entrySet()) {
      List<JsonValue> items = list.getValue();
      if (areTimes(items) && ofSize(items.size()).size() > 1) {
        if (suggestsTime(lastStep(list.getKey()))) {
          return list.getKey();
        }
        found = found == null && items.size() > 1 && runsOneWay(items) ? list.getKey() : found;
      }
    }
    return found;
  }

  private Map<String, List<JsonValue>> ofSize(int size) {
    Map<String, List<JsonValue>> found = new LinkedHashMap<>(lists);
    found.values().removeIf(items -> items.size() != size);
    return found;
  }

  /**
   * The lists of one size as columns, each named by the last step of its path if that is enough.
   */
  private Run sideBySide(int size, @Nullable String times) {
    Map<String, List<JsonValue>> beside = ofSize(size);
    List<String> steps = beside.keySet().stream().map(JsonRows::lastStep).toList();
    List<Part> parts = new ArrayList<>();
    beside.forEach(
        (path, items) -> {
          String name = Collections.frequency(steps, lastStep(path)) == 1 ? lastStep(path) : path;
          parts.add(part(path.equals(times) && !NameHint.TIME.fits(name) ? "time" : name, items));
        });
    return new Run(labels, "", parts);
  }

  /** Arrays take their columns' names from a list of as many texts beside them, if there is one. */
  private Part part(String name, List<JsonValue> items) {
    int width = items.get(0).items().size();
    for (List<JsonValue> names : lists.values()) {
      if (names.size() == width
          && names.stream().allMatch(each -> Cells.kind(each.text()) == Kind.TEXT)) {
        return new Part(name, names.stream().map(JsonValue::text).toList(), items);
      }
    }
    int time = positionOfTime(items);
    boolean oneValue = width == (time < 0 ? 1 : 2);
    IntFunction<String> column = i -> i == time ? "time" : oneValue ? "value" : "" + (i + 1);
    return new Part(name, IntStream.range(0, width).mapToObj(column).toList(), items);
  }

  private static boolean areRows(List<JsonValue> items) {
    return positionOfTime(items) >= 0 || most(items, JsonRows::hasTime);
  }

  /** As in {@code [[t1, t2, t3], [v1, v2, v3]]}. */
  private static boolean areColumns(List<JsonValue> items) {
    List<JsonValue> first = items.size() > 1 ? items.get(0).items() : List.of();
    return first.size() > items.size() && areTimes(first) && runsOneWay(first);
  }

  /** Where each array of a list has its time, or -1. Large values look like times, but wander. */
  private static int positionOfTime(List<JsonValue> rows) {
    int width = rows.get(0).items().size();
    return IntStream.range(0, width > 1 ? width : 0)
        .filter(position -> areTimes(column(rows, position)))
        .boxed()
        .min(Comparator.comparing(position -> !runsOneWay(column(rows, position))))
        .orElse(-1);
  }

  private static List<JsonValue> column(List<JsonValue> rows, int position) {
    return rows.stream()
        .limit(SAMPLE)
        .map(row -> position < row.items().size() ? row.items().get(position) : row)
        .toList();
  }

  private static boolean areTimes(List<JsonValue> items) {
    return most(items, item -> mayBeTime(item.text()));
  }

  /** Dates count as in order, since they cannot be mistaken for values. */
  private static boolean runsOneWay(List<JsonValue> items) {
    double[] numbers =
        items.stream().limit(SAMPLE).mapToDouble(item -> Decimals.parse(item.text())).toArray();
    return IntStream.range(1, numbers.length).noneMatch(i -> numbers[i] <= numbers[i - 1])
        || IntStream.range(1, numbers.length).noneMatch(i -> numbers[i] >= numbers[i - 1]);
  }

  private static boolean most(List<JsonValue> items, Predicate<JsonValue> test) {
    return 2 * items.stream().limit(SAMPLE).filter(test).count() > Math.min(items.size(), SAMPLE);
  }

  private static boolean suggestsTime(String name) {
    return NameHint.MENTIONS_TIME.fits(NameHint.plain(name).replaceFirst("(?<=\\w{3})s$", ""));
  }

  static String lastStep(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }
}
