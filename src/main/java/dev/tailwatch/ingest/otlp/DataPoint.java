package dev.tailwatch.ingest.otlp;

import dev.tailwatch.model.Histogram;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.metrics.v1.DataPointFlags;
import io.opentelemetry.proto.metrics.v1.ExponentialHistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.opentelemetry.proto.metrics.v1.SummaryDataPoint;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What OTLP's four types of data point, which share no interface, have in common.
 *
 * @param value the number, or the sum of a histogram or summary; null if the sender left it out
 * @param buckets null if the point has none that make a histogram
 */
record DataPoint(
    List<KeyValue> attributes,
    long startNanos,
    long timeNanos,
    int flags,
    @Nullable Double value,
    long count,
    @Nullable Double max,
    @Nullable Histogram buckets) {
  /** An SDK's usual limit is 160. */
  private static final int MOST_BUCKETS = 20_000;

  static List<DataPoint> of(Metric metric) {
    return switch (metric.getDataCase()) {
      case GAUGE -> metric.getGauge().getDataPointsList().stream().map(DataPoint::of).toList();
      case SUM -> metric.getSum().getDataPointsList().stream().map(DataPoint::of).toList();
      case HISTOGRAM ->
          metric.getHistogram().getDataPointsList().stream().map(DataPoint::of).toList();
      case EXPONENTIAL_HISTOGRAM ->
          metric.getExponentialHistogram().getDataPointsList().stream().map(DataPoint::of).toList();
      case SUMMARY -> metric.getSummary().getDataPointsList().stream().map(DataPoint::of).toList();
      case DATA_NOT_SET -> List.of();
    };
  }

  private static DataPoint of(NumberDataPoint point) {
    Double value =
        switch (point.getValueCase()) {
          case AS_DOUBLE -> point.getAsDouble();
          case AS_INT -> (double) point.getAsInt();
          case VALUE_NOT_SET -> null;
        };
    return new DataPoint(
        point.getAttributesList(),
        point.getStartTimeUnixNano(),
        point.getTimeUnixNano(),
        point.getFlags(),
        value,
        0,
        null,
        null);
  }

  private static DataPoint of(HistogramDataPoint point) {
    return new DataPoint(
        point.getAttributesList(),
        point.getStartTimeUnixNano(),
        point.getTimeUnixNano(),
        point.getFlags(),
        point.hasSum() ? point.getSum() : null,
        point.getCount(),
        point.hasMax() ? point.getMax() : null,
        usable(
            point.getBucketCountsCount() + point.getExplicitBoundsCount(),
            () ->
                Histogram.explicit(
                    point.getExplicitBoundsList().stream().mapToDouble(each -> each).toArray(),
                    point.getBucketCountsList().stream().mapToDouble(each -> each).toArray())));
  }

  private static DataPoint of(ExponentialHistogramDataPoint point) {
    return new DataPoint(
        point.getAttributesList(),
        point.getStartTimeUnixNano(),
        point.getTimeUnixNano(),
        point.getFlags(),
        point.hasSum() ? point.getSum() : null,
        point.getCount(),
        point.hasMax() ? point.getMax() : null,
        usable(
            point.getNegative().getBucketCountsCount() + point.getPositive().getBucketCountsCount(),
            () ->
                Histogram.exponential(
                    point.getScale(),
                    byIndex(point.getNegative()),
                    point.getZeroThreshold(),
                    (double) point.getZeroCount(),
                    byIndex(point.getPositive()))));
  }

  private static DataPoint of(SummaryDataPoint point) {
    return new DataPoint(
        point.getAttributesList(),
        point.getStartTimeUnixNano(),
        point.getTimeUnixNano(),
        point.getFlags(),
        point.getSum(),
        point.getCount(),
        null,
        null);
  }

  private static @Nullable Histogram usable(int size, Supplier<Histogram> histogram) {
    try {
      return size > MOST_BUCKETS ? null : histogram.get();
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** OpenTelemetry numbers a bucket by its lower bound, and {@link Histogram} by its upper. */
  private static Map<Long, Double> byIndex(ExponentialHistogramDataPoint.Buckets buckets) {
    Map<Long, Double> counts = new TreeMap<>();
    for (int i = 0; i < buckets.getBucketCountsCount(); i++) {
      counts.put(1L + buckets.getOffset() + i, (double) buckets.getBucketCounts(i));
    }
    return counts;
  }

  /** Whether the point only marks the end of its series. */
  boolean isStale() {
    return (flags & DataPointFlags.DATA_POINT_FLAGS_NO_RECORDED_VALUE_MASK_VALUE) != 0;
  }
}
