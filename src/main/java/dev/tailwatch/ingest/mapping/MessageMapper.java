package dev.tailwatch.ingest.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.tailwatch.ingest.Decimals;
import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.ingest.mapping.FieldPath.Root;
import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.Glob;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the messages in a decoded record, and the series, time and values of each. */
public final class MessageMapper {
  private static final int LONGEST_TIME = 100;

  /** A node, with the objects around it, in which series, time and filter are looked up in turn. */
  private record Scope(JsonNode node, @Nullable Scope outer, JsonNode key, Delivery delivery) {
    Scope enter(JsonNode inner) {
      return new Scope(inner, this, key, delivery);
    }
  }

  private record Value(String field, JsonNode node) {}

  private final Mapping mapping;
  private final Naming naming;
  private final EpochUnit unit;
  private final Limits limits;
  private final BiConsumer<JsonNode, String> named;
  private final List<String> fieldNames;
  private final Set<List<String>> notValues = new HashSet<>();

  /** {@code named} is told each series that a message gave a value to. */
  public MessageMapper(
      Mapping mapping,
      Naming naming,
      EpochUnit unit,
      Limits limits,
      BiConsumer<JsonNode, String> named) {
    this.named = named;
    this.mapping = mapping;
    this.naming = naming;
    this.unit = unit;
    this.limits = limits;
    this.fieldNames = fieldNames(mapping.values());
    notValues.add(mapping.time().steps());
    mapping.series().stream()
        .filter(path -> path.root() == Root.MESSAGE)
        .forEach(path -> notValues.add(path.steps()));
  }

  /** Each value's last step, or its whole path where two last steps are the same. */
  private static List<String> fieldNames(List<FieldPath> values) {
    List<String> lastSteps =
        values.stream()
            .map(p -> p.wildcard() != null ? "*" : p.steps().get(p.steps().size() - 1))
            .toList();
    List<String> names = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      String last = lastSteps.get(i);
      String whole = String.join(".", values.get(i).steps());
      if (values.get(i).wildcard() != null) {
        boolean oneParent =
            values.stream()
                .allMatch(p -> p.wildcard() == null || String.join(".", p.steps()).equals(whole));
        names.add(oneParent || whole.isEmpty() ? "" : whole + ".");
      } else {
        names.add(lastSteps.indexOf(last) == lastSteps.lastIndexOf(last) ? last : whole);
      }
    }
    return names;
  }

  /** A bad message rejects the record, but the good ones beside it are still delivered. */
  public void map(JsonNode document, JsonNode key, Delivery delivery) {
    descend(new Scope(document, null, key, delivery), 0);
  }

  /** Follows the records path as far as it leads, and goes through every array on the way. */
  private void descend(Scope scope, int step) {
    JsonNode node = scope.node();
    FieldPath records = mapping.records();
    boolean onPath = records != null && step < records.steps().size();
    boolean indexed = (records != null && onPath) ? records.isIndex(step) : isRow(node);
    if (node.isArray() && !indexed) {
      if (node.isEmpty()) {
        scope.delivery().skip(Reason.FILTERED);
      }
      for (JsonNode element : node) {
        descend(new Scope(element, scope.outer(), scope.key(), scope.delivery()), step);
      }
    } else if (records != null && onPath && !records.step(node, step).isMissingNode()) {
      descend(scope.enter(records.step(node, step)), step + 1);
    } else {
      try {
        message(scope);
      } catch (Unreadable e) {
        scope.delivery().reject(e);
      }
    }
  }

  /** Whether an array is one message with numbered fields, such as {@code [time, value]}. */
  private boolean isRow(JsonNode node) {
    return mapping.values().get(0).startsWithIndex() && !node.path(0).isArray();
  }

  private void message(Scope scope) throws Unreadable {
    Delivery delivery = scope.delivery();
    if (!passesFilter(scope)) {
      delivery.skip(Reason.FILTERED);
      return;
    }
    SeriesName name = null;
    long time = Times.INVALID;
    for (Value value : values(scope)) {
      double number = delivery.needsValue() ? number(value, delivery) : 0;
      if (Double.isNaN(number)) {
        continue;
      }
      if (name == null) {
        name = name(scope);
        time = time(scope);
      }
      try {
        String series = naming.finish(name, value.field());
        delivery.observe(series, time, number);
        named.accept(scope.node(), series);
      } catch (Unreadable e) {
        delivery.reject(e);
      }
    }
  }

  private boolean passesFilter(Scope scope) {
    for (Mapping.Condition condition : mapping.filter()) {
      String text;
      try {
        JsonNode node = find(condition.path(), scope);
        text = isText(node) && node.asText().length() <= limits.nameLength() ? node.asText() : null;
      } catch (Unreadable e) {
        text = null;
      }
      if (!condition.accepts(text)) {
        return false;
      }
    }
    return true;
  }

  private List<Value> values(Scope scope) throws Unreadable {
    JsonNode message = scope.node();
    if (message.isNull() || (message.isValueNode() && mapping.takesBareValues())) {
      return List.of(new Value("value", message));
    }
    List<Value> values = new ArrayList<>();
    boolean found = false;
    for (int i = 0; i < fieldNames.size(); i++) {
      FieldPath path = mapping.values().get(i);
      JsonNode node = path.find(message);
      Glob wildcard = path.wildcard();
      found |= wildcard == null ? !node.isMissingNode() : node.isObject();
      if (wildcard == null) {
        values.add(new Value(fieldNames.get(i), node));
        continue;
      }
      for (Map.Entry<String, JsonNode> field : node.properties()) {
        boolean numeric = field.getValue().isNumber() || field.getValue().isNull();
        if (numeric && wildcard.matches(field.getKey()) && isValue(path, field.getKey(), i)) {
          values.add(new Value(fieldNames.get(i) + field.getKey(), field.getValue()));
        }
      }
    }
    if (!found) {
      throw new Unreadable(
          Reason.NO_VALUE,
          "the message has no "
              + Excerpt.list(mapping.values().stream().map(FieldPath::toString).toList())
              + ": set the input's value, or a filter for other types of message");
    }
    if (values.isEmpty()) {
      scope.delivery().skip(Reason.FILTERED);
    }
    return values;
  }

  /**
   * Whether a wildcard should take a field: not if it is the time, in the name, or taken already.
   */
  private boolean isValue(FieldPath parent, String field, int position) {
    List<String> steps = new ArrayList<>(parent.steps());
    steps.add(field);
    for (int i = 0; i < mapping.values().size(); i++) {
      FieldPath other = mapping.values().get(i);
      Glob wildcard = other.wildcard();
      if (wildcard == null
          ? other.steps().equals(steps)
          : i < position && other.steps().equals(parent.steps()) && wildcard.matches(field)) {
        return false;
      }
    }
    return !notValues.contains(steps);
  }

  /** The value's number; NaN once the delivery has been told why there is none. */
  private static double number(Value value, Delivery delivery) {
    JsonNode node = value.node();
    String text = node.isTextual() ? node.asText().strip() : "";
    double number = node.isNumber() ? node.doubleValue() : Decimals.parse(text);
    if (!Double.isNaN(number)) {
      return number;
    }
    Reason skipped =
        node.isNumber()
            ? Reason.NAN
            : node.isNull() || node.isMissingNode() || node.isTextual()
                ? Decimals.standIn(text)
                : null;
    if (skipped != null) {
      delivery.skip(skipped);
    } else {
      delivery.reject(
          new Unreadable(
              Reason.BAD_VALUE,
              Excerpt.quoted(value.field())
                  + " holds "
                  + describe(node)
                  + ", which is not a number"));
    }
    return Double.NaN;
  }

  private long time(Scope scope) throws Unreadable {
    FieldPath path = mapping.time();
    JsonNode node = find(path, scope);
    if (node.isMissingNode() || node.isNull()) {
      if (mapping.timeRequired() && path.root() != Root.TIMESTAMP) {
        throw new Unreadable(
            Reason.BAD_TIME, "the message has no time at " + Excerpt.quoted(path.toString()));
      }
      return scope.delivery().recordTime();
    }
    long time = Times.INVALID;
    if (node instanceof POJONode pojo && pojo.getPojo() instanceof LogicalValues.Moment moment) {
      time = moment.micros();
    } else if (node.isIntegralNumber() && node.canConvertToLong()) {
      time = unit.toMicros(node.longValue());
    } else if (node.isNumber()) {
      time = unit.toMicros(node.doubleValue());
    } else if (node.isTextual() && node.asText().length() <= LONGEST_TIME) {
      time = Times.parse(node.asText(), unit);
    }
    if (time == Times.INVALID) {
      throw new Unreadable(
          Reason.BAD_TIME,
          Excerpt.quoted(path.toString())
              + " holds "
              + describe(node)
              + ", which is neither ISO 8601 nor an epoch time in the years 1 to 9999");
    }
    return time;
  }

  private SeriesName name(Scope scope) throws Unreadable {
    SeriesName name = naming.begin();
    for (FieldPath path : mapping.series()) {
      JsonNode node = find(path, scope);
      if (path.root() == Root.FIELD) {
        name.addField();
      } else if (mapping.isAttribute(path)) {
        name.addLabel(path.steps().get(1), node.asText());
      } else if (node.isObject()) {
        addObject(name, node, path, scope.delivery());
      } else if (isText(node) && !node.asText().isEmpty()) {
        name.addWord(node.asText());
      } else if (!isOptionalLabels(path, node)) {
        throw noSeries(path);
      }
      if (name.length() > 2 * limits.nameLength()) {
        throw scope.delivery().nameTooLong();
      }
    }
    if (name.of("x").isEmpty()) {
      throw noSeries(mapping.series().get(0));
    }
    return name;
  }

  /** Producers leave out a set of labels that is empty. */
  private static boolean isOptionalLabels(FieldPath path, JsonNode node) {
    return (node.isMissingNode() || node.isNull())
        && (path.toString().equals("tags") || path.toString().equals("labels"));
  }

  /** The fields of {@code $key.*} become words; those of any other object, labels. */
  private void addObject(SeriesName name, JsonNode object, FieldPath path, Delivery delivery)
      throws Unreadable {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      JsonNode value = field.getValue();
      if (!isText(value) && !value.isNull()) {
        throw noSeries(path);
      }
      if (path.wildcard() != null) {
        name.addWord(value.asText());
      } else {
        name.addLabel(field.getKey(), value.isNull() ? "" : value.asText());
      }
      if (name.length() > 2 * limits.nameLength()) {
        throw delivery.nameTooLong();
      }
    }
  }

  private static Unreadable noSeries(FieldPath path) {
    return new Unreadable(
        Reason.NO_SERIES,
        "there is no text at "
            + Excerpt.quoted(path.toString())
            + " to name the series: see the input's series");
  }

  private static JsonNode find(FieldPath path, Scope scope) throws Unreadable {
    return switch (path.root()) {
      case KEY ->
          path.isRawKey() ? TextNode.valueOf(scope.delivery().key()) : path.find(scope.key());
      case TOPIC -> TextNode.valueOf(scope.delivery().topic());
      case TIMESTAMP, FIELD -> MissingNode.getInstance();
      case MESSAGE -> {
        JsonNode found = path.find(scope.node());
        for (Scope outer = scope.outer();
            outer != null && found.isMissingNode();
            outer = outer.outer()) {
          found = path.find(outer.node());
        }
        yield found;
      }
    };
  }

  private static boolean isText(JsonNode node) {
    return node.isTextual() || node.isNumber() || node.isBoolean();
  }

  private static String describe(JsonNode node) {
    if (isText(node)) {
      return Excerpt.quoted(node.asText());
    }
    return node.isObject()
        ? "an object"
        : node.isArray() ? "an array" : node.isPojo() ? "a timestamp" : "bytes";
  }
}
