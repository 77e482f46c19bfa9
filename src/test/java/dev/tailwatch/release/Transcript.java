package dev.tailwatch.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.monitor.StoredSeries;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * All that a monitor shows of a stored series, as JSON: what is {@code listed} without opening it,
 * its details once {@code opened}, the {@code estimates} and {@code alerts} of the rest of its
 * story, and its details when that has {@code ended}.
 */
final class Transcript {
  private static final ObjectMapper JSON = RecordJson.mapper();

  /** Few digits and few bands keep the files small. */
  private static final MathContext DIGITS = new MathContext(7);

  private static final int BAND_EVERY = 25;
  private static final int RESTART_EVERY = 700;

  private Transcript() {}

  /**
   * Opens a fixture, and goes on with its story.
   *
   * @param restarting whether to save and load again at once, after one value, and then now and
   *     again. A save writes only what changed, so old and new pages may lie side by side.
   */
  static JsonNode of(SeriesFixture fixture, boolean restarting) {
    String[] settings = fixture.story().settings();
    Recorder store = fixture.store();
    ObjectNode all = JSON.createObjectNode();
    all.set("listed", listed(store));
    SeriesMonitor monitor = store.monitor(settings);
    monitor.load(store);
    if (restarting) {
      monitor.save(store, all.at("/listed/saved_at").asLong());
      all.set("listed", listed(store));
      monitor = store.monitor(settings);
      monitor.load(store);
    }
    all.set("opened", details(monitor));

    List<Story.Input> inputs = fixture.story().after();
    for (int i = 0; i < inputs.size(); i++) {
      inputs.get(i).sendTo(monitor);
      if (restarting && i % RESTART_EVERY == 0) {
        monitor = store.restart(monitor, settings);
      }
    }
    all.set("estimates", JSON.valueToTree(store.estimates));
    ObjectNode alerts = all.putObject("alerts");
    List.of("event", "shift", "limit", "silence").forEach(alerts::putArray);
    for (Alert alert : store.alerts) {
      ObjectNode record = JSON.valueToTree(alert);
      alerts.withArray(source(alert)).add(record.<ObjectNode>without("summary"));
    }
    all.put("late", store.late).put("first_skips", store.warnings.toString());
    ArrayNode ended = details(monitor);
    for (JsonNode tail : ended) {
      ((ObjectNode) tail).remove("alerts");
      tail.withObject("/summary").remove(List.of("estimate", "firing"));
    }
    all.set("ended", ended);
    return rounded(all);
  }

  /** Each value under its path, such as {@code estimates[3].k}, and each array's {@code length}. */
  static Map<String, JsonNode> leaves(JsonNode transcript) {
    Map<String, JsonNode> leaves = new LinkedHashMap<>();
    transcript.properties().forEach(part -> addLeaves(part.getKey(), part.getValue(), leaves));
    return leaves;
  }

  private static void addLeaves(String path, JsonNode node, Map<String, JsonNode> leaves) {
    if (node.isObject()) {
      node.properties()
          .forEach(field -> addLeaves(path + "." + field.getKey(), field.getValue(), leaves));
    } else if (node.isArray()) {
      leaves.put(path + ".length", JSON.getNodeFactory().numberNode(node.size()));
      for (int i = 0; i < node.size(); i++) {
        addLeaves(path + "[" + i + "]", node.get(i), leaves);
      }
    } else {
      leaves.put(path, node);
    }
  }

  /** Which of the detectors raised an alert. */
  static String source(Alert alert) {
    if (alert.kind() == Alert.Kind.EXTREME_EVENT) {
      return "event";
    }
    return alert.kind() == Alert.Kind.NO_DATA
        ? "silence"
        : alert.limit() == null ? "shift" : "limit";
  }

  private static ObjectNode listed(Recorder store) {
    StoredSeries stored = StoredSeries.read(store);
    return JSON.createObjectNode()
        .put("saved_at", stored.savedAtMillis())
        .put("holding", stored.holding())
        .put("behind", stored.behind())
        .set("summaries", JSON.valueToTree(stored.summaries()));
  }

  private static ArrayNode details(SeriesMonitor monitor) {
    ArrayNode tails = JSON.createArrayNode();
    for (SeriesDetail detail : monitor.details()) {
      ObjectNode tail = tails.addObject();
      tail.putObject("window")
          .put("size", detail.values().length)
          .put("hash_of_times", Arrays.hashCode(detail.timesMicros()))
          .put("hash_of_values", Arrays.hashCode(detail.values()));
      tail.set("summary", JSON.valueToTree(detail.summary()));
      tail.set("history", JSON.valueToTree(detail.history()));
      tail.set("alerts", JSON.valueToTree(detail.alerts()));
      tail.set("forecasts", JSON.valueToTree(detail.forecasts()));
      int bands = detail.bands().size();
      tail.set(
          "bands",
          JSON.valueToTree(
              IntStream.range(0, bands)
                  .filter(i -> (bands - 1 - i) % BAND_EVERY == 0)
                  .mapToObj(detail.bands()::get)
                  .toList()));
    }
    return tails;
  }

  private static JsonNode rounded(JsonNode node) {
    if (node instanceof ObjectNode object) {
      object.properties().forEach(field -> field.setValue(rounded(field.getValue())));
    } else if (node instanceof ArrayNode array) {
      IntStream.range(0, array.size()).forEach(i -> array.set(i, rounded(array.get(i))));
    } else if (node.isFloatingPointNumber()) {
      double value = node.doubleValue();
      return Double.isFinite(value)
          ? DoubleNode.valueOf(new BigDecimal(value, DIGITS).doubleValue())
          : JSON.getNodeFactory().textNode(Double.toString(value));
    }
    return node;
  }
}
