package dev.tailwatch.ingest.record;

import com.sun.net.httpserver.HttpServer;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.Meter;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanId;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.TraceId;
import io.opentelemetry.context.Context;
import io.opentelemetry.exporter.logging.otlp.internal.metrics.OtlpStdoutMetricExporter;
import io.opentelemetry.exporter.logging.otlp.internal.traces.OtlpStdoutSpanExporter;
import io.opentelemetry.exporter.otlp.http.metrics.OtlpHttpMetricExporter;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.common.Clock;
import io.opentelemetry.sdk.metrics.Aggregation;
import io.opentelemetry.sdk.metrics.InstrumentSelector;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.metrics.View;
import io.opentelemetry.sdk.metrics.export.AggregationTemporalitySelector;
import io.opentelemetry.sdk.metrics.export.PeriodicMetricReader;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.IdGenerator;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/**
 * A service instrumented with the real OpenTelemetry SDK, on a clock of its own. Its exporters'
 * requests are the messages that the Collector puts in a Kafka record.
 */
public final class OtelSdk implements AutoCloseable {
  public static final Instant START = Instant.parse("2024-12-31T12:00:00Z");

  private static final Duration NEVER = Duration.ofDays(1);

  /** The Kafka exporter's two. */
  public enum Encoding {
    PROTO,
    JSON
  }

  private final ByteArrayOutputStream exported = new ByteArrayOutputStream();
  private final HttpServer collector;
  private final SdkTracerProvider traces;
  private final SpanExporter spanExporter;
  private final List<SpanData> ended = new ArrayList<>();
  private final SdkMeterProvider metrics;
  private volatile Instant now;

  /** The service "shop", whose metrics are cumulative. */
  public OtelSdk(Encoding encoding) throws IOException {
    this(encoding, AggregationTemporalitySelector.alwaysCumulative());
  }

  public OtelSdk(Encoding encoding, AggregationTemporalitySelector temporality) throws IOException {
    this(encoding, temporality, START);
  }

  public OtelSdk(Encoding encoding, AggregationTemporalitySelector temporality, Instant start)
      throws IOException {
    now = start;
    collector = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    collector.createContext(
        "/",
        exchange -> {
          exchange.getRequestBody().transferTo(exported);
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    collector.start();
    String url = "http://127.0.0.1:" + collector.getAddress().getPort() + "/";
    boolean json = encoding == Encoding.JSON;
    Resource resource =
        Resource.getDefault().toBuilder()
            .putAll(
                Attributes.builder()
                    .put("service.name", "shop")
                    .put("host.name", "a")
                    .put("os.type", "linux")
                    .build())
            .build();
    traces =
        SdkTracerProvider.builder()
            .setResource(resource)
            .setIdGenerator(seededIds())
            .addSpanProcessor(keeper())
            .build();
    spanExporter =
        json
            ? OtlpStdoutSpanExporter.builder().setOutput(exported).build()
            : OtlpHttpSpanExporter.builder().setEndpoint(url).build();
    metrics =
        SdkMeterProvider.builder()
            .setResource(resource)
            .setClock(clock())
            .registerView(
                InstrumentSelector.builder().setName("exponential").build(),
                View.builder()
                    .setAggregation(Aggregation.base2ExponentialBucketHistogram())
                    .build())
            .registerMetricReader(
                PeriodicMetricReader.builder(
                        json
                            ? OtlpStdoutMetricExporter.builder()
                                .setOutput(exported)
                                .setAggregationTemporalitySelector(temporality)
                                .build()
                            : OtlpHttpMetricExporter.builder()
                                .setEndpoint(url)
                                .setAggregationTemporalitySelector(temporality)
                                .build())
                    .setInterval(NEVER)
                    .build())
            .build();
  }

  /**
   * In place of the SDK's batch processor, where a flush that closely follows another can return
   * before it has exported anything.
   */
  private SpanProcessor keeper() {
    return new SpanProcessor() {
      @Override
      public boolean isStartRequired() {
        return false;
      }

      @Override
      public void onStart(Context parent, ReadWriteSpan span) {}

      @Override
      public boolean isEndRequired() {
        return true;
      }

      @Override
      public void onEnd(ReadableSpan span) {
        ended.add(span.toSpanData());
      }
    };
  }

  private static IdGenerator seededIds() {
    Random random = new Random(1);
    return new IdGenerator() {
      @Override
      public String generateSpanId() {
        return SpanId.fromLong(random.nextLong());
      }

      @Override
      public String generateTraceId() {
        return TraceId.fromLongs(random.nextLong(), random.nextLong());
      }
    };
  }

  private Clock clock() {
    return new Clock() {
      @Override
      public long now() {
        return TimeUnit.MILLISECONDS.toNanos(now.toEpochMilli());
      }

      @Override
      public long nanoTime() {
        return now();
      }
    };
  }

  public SpanBuilder span(String name, SpanKind kind) {
    return traces.get("test").spanBuilder(name).setSpanKind(kind);
  }

  /** Runs a span that ends so many seconds after {@link #START}. */
  public static void end(SpanBuilder span, int second, double millis) {
    Instant end = START.plusSeconds(second);
    span.setStartTimestamp(end.minusNanos(Math.round(1e6 * millis))).startSpan().end(end);
  }

  public Meter meter() {
    return metrics.get("test");
  }

  /** The spans that ended since the last call, as one record. */
  public byte[] spans() {
    spanExporter.export(List.copyOf(ended)).join(1, TimeUnit.MINUTES);
    ended.clear();
    return take();
  }

  /** The metrics ten seconds on, as one record. */
  public byte[] metrics() {
    now = now.plusSeconds(10);
    metrics.forceFlush().join(1, TimeUnit.MINUTES);
    return take();
  }

  private byte[] take() {
    byte[] bytes = exported.toByteArray();
    exported.reset();
    return bytes;
  }

  @Override
  public void close() {
    now = now.plusSeconds(10);
    traces.close();
    spanExporter.close();
    metrics.close();
    collector.stop(0);
  }
}
