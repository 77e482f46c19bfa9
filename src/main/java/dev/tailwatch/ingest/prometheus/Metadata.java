package dev.tailwatch.ingest.prometheus;

import dev.tailwatch.model.Reading;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The types that a server has given its metrics, apart from their samples. It need not last: a
 * series keeps the type once one of its samples has borne it. For any thread.
 */
public final class Metadata {
  /** A large server has some ten thousand names. Those beyond this go by name and behaviour. */
  private static final int MOST_METRICS = 100_000;

  private static final int LONGEST_NAME = 256;

  /** By their numbers in both versions of remote write. */
  private static final List<String> TYPES =
      List.of(
          "unknown",
          "counter",
          "gauge",
          "histogram",
          "gaugehistogram",
          "summary",
          "info",
          "stateset");

  private final Map<String, String> types = new ConcurrentHashMap<>();

  static String type(int number) {
    return TYPES.get(number >= 0 && number < TYPES.size() ? number : 0);
  }

  /** A name to which two targets give different types has none. */
  void add(String metric, String type) {
    boolean fits = types.size() < MOST_METRICS && metric.length() <= LONGEST_NAME;
    if (fits && TYPES.indexOf(type) > 0) {
      types.merge(metric, type, (one, other) -> one.equals(other) ? one : type(0));
    }
  }

  String typeOf(String metric) {
    return types.getOrDefault(metric, type(0));
  }

  /** What a number is, in a series of that metric and type. */
  static Reading reading(String metric, String type) {
    return switch (type) {
      case "counter" -> metric.endsWith("_created") ? Reading.GAUGE_SAMPLE : Reading.COUNTER_SAMPLE;
      case "gauge", "info", "stateset" -> Reading.GAUGE_SAMPLE;
      // The sum, the count and the buckets go by their names.
      case "summary" -> metric.matches(".*_(sum|count)") ? Reading.SAMPLE : Reading.GAUGE_SAMPLE;
      default -> Reading.SAMPLE;
    };
  }

  /** Whether a series of that metric and type holds native histograms, and not a classic part. */
  static boolean isNative(String metric, String type) {
    return type.endsWith("histogram") && !metric.matches(".*_(g?sum|g?count|bucket|created)");
  }
}
