package dev.tailwatch.service;

import static dev.tailwatch.ingest.record.OtlpRequestTest.gzip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.UnknownFieldSet;
import dev.tailwatch.Launched;
import dev.tailwatch.ingest.record.OtelSdk;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.LongCounter;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.exporter.otlp.http.metrics.OtlpHttpMetricExporter;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.proto.collector.metrics.v1.ExportMetricsServiceResponse;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.metrics.export.PeriodicMetricReader;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real OpenTelemetry SDK, and requests that it would not send, against a running service. */
class OtlpIT {
  private static final String BEARER = "Bearer s3cret";
  private static final String PROTOBUF = "application/x-protobuf";
  private static final String JSON = "application/json";
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final Resource SHOP = Resource.builder().put("service.name", "till").build();

  @TempDir static Path folder;
  private static Launched tailwatch;

  @BeforeAll
  static void start() {
    tailwatch =
        Launched.tailwatch(
            Map.of("TAILWATCH_HTTP_TOKEN", "s3cret"),
            "run",
            "--embedded=" + folder,
            "--broker-port=0",
            "--port=0",
            "--set=http.otlp=true",
            "--set=grace=0s",
            "--set=topics.partitions=1",
            "--set=limits.record_bytes=100000");
    tailwatch.awaitOutput("Tailwatch is running");
  }

  @AfterAll
  static void stop() {
    tailwatch.kill();
  }

  private static HttpRequest.Builder to(String path) {
    return HttpRequest.newBuilder(URI.create(tailwatch.url() + path))
        .header("Authorization", BEARER);
  }

  private static HttpResponse<byte[]> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray()).join();
  }

  private static HttpRequest.Builder post(String path, String type, byte[] body) {
    return to(path).header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofByteArray(body));
  }

  private static JsonNode json(HttpResponse<byte[]> answer) throws IOException {
    return new ObjectMapper().readTree(answer.body());
  }

  private static JsonNode awaitRow(String words, int observations) throws IOException {
    HttpRequest.Builder ask = to("api/series?q=" + words);
    await()
        .atMost(Launched.PATIENCE)
        .until(() -> json(send(ask)).at("/series/0/seq").asInt() >= observations);
    return json(send(ask)).at("/series/0");
  }

  @Test
  void theSdksSpansBecomeASeriesWithLabels() throws IOException {
    OtlpHttpSpanExporter exporter =
        OtlpHttpSpanExporter.builder()
            .setEndpoint(tailwatch.url() + "v1/traces")
            .addHeader("Authorization", BEARER)
            .setCompression("gzip")
            .build();
    try (SdkTracerProvider traces =
        SdkTracerProvider.builder()
            .setResource(SHOP)
            .addSpanProcessor(BatchSpanProcessor.builder(exporter).build())
            .build()) {
      for (int i = 0; i < 1000; i++) {
        traces.get("test").spanBuilder("GET /cart").setSpanKind(SpanKind.SERVER).startSpan().end();
      }
    }

    JsonNode row = awaitRow("span.till", 1000);
    assertThat(row.get("seq").asInt()).isEqualTo(1000);
    assertThat(row.get("labels"))
        .hasToString("{\"service.name\":\"till\",\"span.name\":\"GET /cart\"}");
  }

  @Test
  void theSdksRunningTotalIsWatchedAsARate() throws IOException {
    OtlpHttpMetricExporter exporter =
        OtlpHttpMetricExporter.builder()
            .setEndpoint(tailwatch.url() + "v1/metrics")
            .addHeader("Authorization", BEARER)
            .build();
    try (SdkMeterProvider metrics =
        SdkMeterProvider.builder()
            .setResource(SHOP)
            .registerMetricReader(
                PeriodicMetricReader.builder(exporter).setInterval(Duration.ofMillis(100)).build())
            .build()) {
      LongCounter orders = metrics.get("test").counterBuilder("orders").build();
      orders.add(7, Attributes.of(AttributeKey.stringKey("team"), "payments"));

      assertThat(awaitRow("orders.rate", 3).at("/labels/team").asText()).isEqualTo("payments");
    }
    // The total stays at 7.
    String name = "orders.rate%7Bservice.name=till,team=payments%7D";
    assertThat(json(send(to("api/detail?series=" + name))).at("/observations/value"))
        .isNotEmpty()
        .allMatch(value -> value.asDouble() == 0);
  }

  @Test
  void partialSuccessIsToldInTheRequestsEncoding() throws IOException {
    try (OtelSdk text = new OtelSdk(OtelSdk.Encoding.JSON);
        OtelSdk binary = new OtelSdk(OtelSdk.Encoding.PROTO)) {
      OtelSdk.end(text.span("good", SpanKind.SERVER), 1, 5);
      OtelSdk.end(text.span("backwards", SpanKind.SERVER), 1, -5);
      binary
          .meter()
          .gaugeBuilder("load")
          .build()
          .set(1, Attributes.of(AttributeKey.stringKey("long"), "x".repeat(1100)));

      HttpResponse<byte[]> spans =
          send(
              post("v1/traces", JSON + "; charset=utf-8", gzip(text.spans()))
                  .header("Content-Encoding", "gzip"));
      HttpResponse<byte[]> points = send(post("v1/metrics", PROTOBUF, binary.metrics()));

      assertThat(spans.statusCode()).isEqualTo(points.statusCode()).isEqualTo(200);
      assertThat(json(spans).at("/partialSuccess/rejectedSpans").textValue()).isEqualTo("1");
      assertThat(
              ExportMetricsServiceResponse.parseFrom(points.body())
                  .getPartialSuccess()
                  .getRejectedDataPoints())
          .isEqualTo(1);
      assertThat(awaitRow("span.shop", 1).get("series").asText()).isEqualTo("span.shop.good");
    }
  }

  @Test
  void anEmptyRequestSucceeds() {
    HttpResponse<byte[]> binary = send(post("v1/metrics", PROTOBUF, new byte[0]));

    assertThat(binary.statusCode()).isEqualTo(200);
    assertThat(binary.body()).isEmpty();
    assertThat(binary.headers().firstValue("Content-Type")).contains(PROTOBUF);
    assertThat(send(post("v1/traces", JSON, "{}".getBytes(UTF_8))).body())
        .asString()
        .isEqualTo("{}");
  }

  @ParameterizedTest
  @CsvSource({
    "400, Accept, */*, 10, not resourceSpans",
    "400, Content-Encoding, gzip, 10, not whole gzip",
    "401, Authorization, Bearer other, 10, http.token",
    "413, Accept, */*, 100001, limits.record_bytes",
    "415, Content-Encoding, zstd, 10, must be gzip"
  })
  void aFailureIsAStatusMessageInTheRequestsEncoding(
      int status, String header, String value, int bytes, String words) throws IOException {
    byte[] junk = "?".repeat(bytes).getBytes(UTF_8);

    HttpResponse<byte[]> binary = send(post("v1/traces", PROTOBUF, junk).setHeader(header, value));
    HttpResponse<byte[]> text = send(post("v1/traces", JSON, junk).setHeader(header, value));

    assertThat(binary.statusCode()).isEqualTo(text.statusCode()).isEqualTo(status);
    assertThat(json(text).get("message").asText())
        .contains(words)
        .isEqualTo(
            UnknownFieldSet.parseFrom(binary.body())
                .getField(2)
                .getLengthDelimitedList()
                .get(0)
                .toStringUtf8());
  }
}
