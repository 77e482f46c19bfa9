package dev.tailwatch.ingest.otlp;

import static io.opentelemetry.proto.metrics.v1.AggregationTemporality.AGGREGATION_TEMPORALITY_CUMULATIVE;
import static io.opentelemetry.proto.metrics.v1.AggregationTemporality.AGGREGATION_TEMPORALITY_DELTA;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Delivery;
import dev.tailwatch.ingest.mapping.LogicalValues;
import dev.tailwatch.ingest.mapping.Mapping;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Quantile;
import dev.tailwatch.model.Reading;
import io.opentelemetry.proto.metrics.v1.AggregationTemporality;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.MetricsData;
import io.opentelemetry.proto.metrics.v1.ResourceMetrics;
import io.opentelemetry.proto.metrics.v1.ScopeMetrics;
import io.opentelemetry.proto.metrics.v1.Sum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Gives of each data point what it tells of its own interval, and says in the name what that is: a
 * value, a {@code .rate}, a {@code .max}, a {@code .mean} or a quantile. It keeps nothing from one
 * record to the next. For one thread.
 */
public final class MetricReader {
  public static final Mapping.Defaults DEFAULTS =
      new Mapping.Defaults(
          null,
          List.of("measure", "sender", "attributes"),
          "value",
          "time",
          Map.of(),
          Set.of("attributes", "resource"));

  /**
   * Resource attributes that describe a sender but do not tell it from another. All others stay in
   * the name, since two senders' running totals must not be mixed.
   */
  private static final Pattern DESCRIPTIVE =
      Pattern.compile(
          "(telemetry|os|process\\.runtime|host\\.cpu|host\\.image|container\\.image)\\..*"
              + "|(process|container)\\.command.*|process\\.(executable\\.path|owner|parent_pid)"
              + "|host\\.(arch|ip|mac|type)|service\\.version|k8s\\.pod\\.start_time");

  private static final String RATE = ".rate";
  private static final String MEAN = ".mean";
  private static final String MAX = ".max";

  private final Payloads payloads;

  /** If names do not tell a histogram's measures apart, it has only its mean or its maximum. */
  private final boolean namedByMeasure;

  /** What is watched of a point; {@code suffix} follows the metric's name. */
  private record Measure(String suffix, double value, Reading reading) {}

  /** {@code series} holds the paths of the name; none for the default. */
  public MetricReader(Limits limits, List<String> series) {
    namedByMeasure = series.isEmpty() || series.contains("measure");
    payloads = new Payloads(limits);
  }

  /** Passes on one message for each measure of each data point. */
  public void read(byte[] value, Delivery delivery, Consumer<JsonNode> messages) throws Unreadable {
    MetricsData.Builder data = MetricsData.newBuilder();
    payloads.read(value, data);
    boolean any = false;
    for (ResourceMetrics sender : data.getResourceMetricsList()) {
      ObjectNode resource = Attributes.of(sender.getResource().getAttributesList());
      ObjectNode shared = JsonNodeFactory.instance.objectNode();
      shared.put("service", Attributes.service(resource));
      shared.set("resource", resource);
      shared.set("sender", identifying(resource));
      for (ScopeMetrics scope : sender.getScopeMetricsList()) {
        shared.put("scope", scope.getScope().getName());
        for (Metric metric : scope.getMetricsList()) {
          any = true;
          read(metric, shared, delivery, messages);
        }
      }
    }
    if (!any) {
      delivery.skip(Reason.FILTERED);
    }
  }

  private void read(
      Metric metric, ObjectNode shared, Delivery delivery, Consumer<JsonNode> messages) {
    List<DataPoint> points = DataPoint.of(metric);
    if (points.isEmpty()) {
      delivery.skip(Reason.UNUSABLE);
    }
    Map<String, String> names = new HashMap<>();
    for (DataPoint point : points) {
      delivery.item();
      List<Measure> measures = measures(metric, point);
      if (measures.isEmpty() || point.isStale()) {
        delivery.skip(point.isStale() ? Reason.STALE : Reason.UNUSABLE);
      }
      ObjectNode attributes = Attributes.of(point.attributes());
      for (Measure measure : measures) {
        ObjectNode message = JsonNodeFactory.instance.objectNode().setAll(shared);
        message.set("attributes", attributes);
        message
            .put("name", metric.getName())
            .put("measure", names.computeIfAbsent(measure.suffix(), metric.getName()::concat))
            .put("unit", metric.getUnit())
            .put("value", measure.value())
            .putPOJO("time", new LogicalValues.Moment(point.timeNanos() / 1000));
        delivery.expect(measure.reading());
        messages.accept(message);
      }
    }
  }

  private static ObjectNode identifying(ObjectNode resource) {
    ObjectNode kept = JsonNodeFactory.instance.objectNode();
    for (Map.Entry<String, JsonNode> attribute : resource.properties()) {
      if (!DESCRIPTIVE.matcher(attribute.getKey()).matches()) {
        kept.set(attribute.getKey(), attribute.getValue());
      }
    }
    return kept;
  }

  /** None if the point tells nothing. */
  private List<Measure> measures(Metric metric, DataPoint point) {
    if (point.timeNanos() <= 0 || point.startNanos() < 0) {
      return List.of();
    }
    if (point.isStale()) {
      return suffixes(metric).map(suffix -> new Measure(suffix, 0, Reading.END)).toList();
    }
    Double value = point.value();
    return switch (metric.getDataCase()) {
      case GAUGE -> value == null ? List.of() : List.of(new Measure("", value, Reading.LEVEL));
      case SUM -> value == null ? List.of() : sum(point, value, metric.getSum());
      case HISTOGRAM -> histogram(point, metric.getHistogram().getAggregationTemporality());
      case EXPONENTIAL_HISTOGRAM ->
          histogram(point, metric.getExponentialHistogram().getAggregationTemporality());
      case SUMMARY -> histogram(point, AGGREGATION_TEMPORALITY_CUMULATIVE);
      case DATA_NOT_SET -> List.of();
    };
  }

  /** Those of all the series that a metric may have. */
  private static Stream<String> suffixes(Metric metric) {
    if (metric.hasGauge() || metric.hasSum()) {
      return Stream.of(metric.hasGauge() || isLevel(metric.getSum()) ? "" : RATE);
    }
    return Stream.concat(
        Stream.of(MEAN, MAX, RATE), Stream.of(Quantile.values()).map(Quantile::suffix));
  }

  private static boolean isLevel(Sum sum) {
    return sum.getAggregationTemporality() == AGGREGATION_TEMPORALITY_CUMULATIVE
        && !sum.getIsMonotonic();
  }

  private static List<Measure> sum(DataPoint point, double value, Sum sum) {
    return isLevel(sum)
        ? List.of(new Measure("", value, Reading.LEVEL))
        : rate(point, value, sum.getAggregationTemporality());
  }

  private static List<Measure> rate(
      DataPoint point, double value, AggregationTemporality temporality) {
    long startMicros = point.startNanos() / 1000;
    if (temporality == AGGREGATION_TEMPORALITY_CUMULATIVE) {
      return List.of(new Measure(RATE, value, Reading.counter(startMicros)));
    }
    long nanos = point.timeNanos() - point.startNanos();
    return temporality == AGGREGATION_TEMPORALITY_DELTA && point.startNanos() > 0 && nanos > 0
        ? List.of(new Measure(RATE, value / ((double) nanos / 1e9), Reading.delta(startMicros)))
        : List.of();
  }

  /** A cumulative maximum is that of the sender's whole life, and says nothing of the interval. */
  private List<Measure> histogram(DataPoint point, AggregationTemporality temporality) {
    boolean cumulative = temporality == AGGREGATION_TEMPORALITY_CUMULATIVE;
    long count = point.count();
    if (count < 0 || !(cumulative || temporality == AGGREGATION_TEMPORALITY_DELTA)) {
      return List.of();
    }
    List<Measure> measures = new ArrayList<>();
    long startMicros = point.startNanos() / 1000;
    Double sum = point.value();
    if (cumulative && sum != null) {
      measures.add(new Measure(MEAN, sum, Reading.sum(startMicros, count)));
    } else if (!cumulative && count > 0 && point.max() != null) {
      measures.add(new Measure(MAX, point.max(), Reading.LEVEL));
    } else if (!cumulative && count > 0 && sum != null) {
      measures.add(new Measure(MEAN, sum / (double) count, Reading.mean(count)));
    }
    if (namedByMeasure) {
      measures.addAll(rate(point, (double) count, temporality));
    }
    Histogram buckets = point.buckets();
    if (namedByMeasure && buckets != null && (buckets.count() > 0 || count == 0)) {
      Reading.Kind kind = cumulative ? Reading.Kind.HISTOGRAM : Reading.Kind.DELTA_HISTOGRAM;
      Reading whole = Reading.of(kind, startMicros, buckets);
      for (Quantile quantile : Quantile.values()) {
        measures.add(new Measure(quantile.suffix(), 0, whole.forQuantile(quantile)));
      }
    }
    return measures;
  }
}
