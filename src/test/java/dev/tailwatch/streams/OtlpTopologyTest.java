package dev.tailwatch.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailwatch.ingest.record.OtelSdk;
import dev.tailwatch.model.Quantile;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Skip;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.api.metrics.LongCounter;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.sdk.metrics.export.AggregationTemporalitySelector;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** From the SDK's payloads to the windows, with nothing set but the preset. */
class OtlpTopologyTest {
  @TempDir Path folder;

  private Driven driven(String preset) {
    return new Driven(folder, "inputs.0.topics=otlp", "inputs.0.preset=" + preset);
  }

  @ParameterizedTest
  @EnumSource
  void theOverlappingBatchesOfTwoReplicasArePutInOrder(OtelSdk.Encoding encoding)
      throws IOException {
    try (Driven driven = driven("otlp_spans");
        OtelSdk sdk = new OtelSdk(encoding)) {
      for (int from = 0; from < 60; from += 10) {
        for (int replica = 1; replica >= 0; replica--) {
          for (int second = from + replica; second < from + 10; second += 2) {
            OtelSdk.end(sdk.span("GET /", SpanKind.SERVER), second, second);
          }
          driven.send("otlp", null, sdk.spans());
        }
      }
      driven.pass(Duration.ofSeconds(20));

      assertThat(driven.window("span.shop.GET /"))
          .containsExactly(IntStream.range(0, 60).asDoubleStream().toArray());
      assertThat(driven.count("late.observations")).isZero();
    }
  }

  /** The sender restarts half way, and every record comes twice. */
  @ParameterizedTest
  @CsvSource({"latency, false", "latency, true", "exponential, false", "exponential, true"})
  void aHistogramOfEitherKindGivesQuantilesAndARate(String name, boolean delta) throws IOException {
    String labels = "{host.name=a,service.name=shop}";
    try (Driven driven = driven("otlp_metrics")) {
      for (int life = 0; life < 2; life++) {
        try (OtelSdk sdk =
            new OtelSdk(
                OtelSdk.Encoding.PROTO,
                delta
                    ? AggregationTemporalitySelector.deltaPreferred()
                    : AggregationTemporalitySelector.alwaysCumulative(),
                OtelSdk.START.plusSeconds(30L * life))) {
          DoubleHistogram latency = sdk.meter().histogramBuilder(name).build();
          for (int scale : new int[] {1, 1, 10}) {
            IntStream.rangeClosed(1, 1000).forEach(i -> latency.record(scale * i / 10.0));
            byte[] record = sdk.metrics();
            driven.send("otlp", null, record);
            driven.send("otlp", null, record);
          }
        }
      }
      driven.pass(Duration.ofSeconds(20));

      int from = delta ? 0 : 1;
      double[] scales = Arrays.copyOfRange(new double[] {1, 1, 10, 1, 1, 10}, from, 6);
      assertThat(driven.window(name + ".rate" + labels)).hasSize(6 - from).containsOnly(100);
      for (Quantile quantile : Quantile.values()) {
        double[] found = driven.window(name + quantile.suffix() + labels);
        assertThat(found).hasSameSizeAs(scales);
        for (int i = 0; i < found.length; i++) {
          assertThat(found[i]).isCloseTo(100 * quantile.share() * scales[i], withinPercentage(4));
        }
      }
    }
  }

  @Test
  void aPointWithoutARecordedValueEndsAllTheSeriesOfItsMetric() {
    String record =
        "{'resourceMetrics':[{'scopeMetrics':[{'metrics':[{'name':'m','histogram':"
            + "{'aggregationTemporality':1,'dataPoints':[{'startTimeUnixNano':1000,%s}]}}]}]}]}";
    try (Driven driven = driven("otlp_metrics")) {
      for (String point :
          List.of(
              "'timeUnixNano':9000,'count':500,'max':3,'explicitBounds':[5],'bucketCounts':[500,0]",
              "'timeUnixNano':19000,'flags':1")) {
        driven.send("otlp", null, record.formatted(point).replace('\'', '"').getBytes(UTF_8));
      }
      driven.pass(Duration.ofSeconds(3));
      assertThat(driven.summaries())
          .map(summary -> summary.estimate().series())
          .containsOnly("m.max", "m.rate", "m.p50", "m.p99");
      IntStream.range(0, 50).forEach(i -> driven.pass(Duration.ofSeconds(3)));

      assertThat(driven.summaries()).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void cumulativeMetricsGiveRatesAndMeansOnceEach(OtelSdk.Encoding encoding) throws IOException {
    try (Driven driven = driven("otlp_metrics");
        OtelSdk sdk = new OtelSdk(encoding)) {
      LongCounter orders = sdk.meter().counterBuilder("orders").build();
      DoubleHistogram latency = sdk.meter().histogramBuilder("latency").build();
      for (int value : new int[] {900, 20, 70, 40}) {
        orders.add(value);
        latency.record(value - 5);
        latency.record(value + 5);
        byte[] record = sdk.metrics();
        driven.send("otlp", null, record);
        driven.send("otlp", null, record);
      }
      driven.pass(Duration.ofSeconds(20));

      assertThat(driven.window("orders.rate{host.name=a,service.name=shop}"))
          .containsExactly(2, 7, 4);
      assertThat(driven.window("latency.mean{host.name=a,service.name=shop}"))
          .containsExactly(20, 70, 40);
      assertThat(driven.summaries())
          .filteredOn(summary -> summary.estimate().series().startsWith("orders"))
          .extracting(SeriesSummary::skipped)
          .containsOnly(Map.of(Skip.REPEATED, 4L));
    }
  }
}
