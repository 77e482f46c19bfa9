package dev.tailwatch.ingest.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.tailwatch.Given;
import dev.tailwatch.config.Settings;
import dev.tailwatch.config.SettingsLoader;
import dev.tailwatch.ingest.Mutations;
import dev.tailwatch.ingest.record.OtelSdk.Encoding;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.Meter;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.proto.trace.v1.TracesData;
import io.opentelemetry.sdk.metrics.export.AggregationTemporalitySelector;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OtlpTest {
  private static final String LABELS = "{host.name=a,service.name=shop} 2024-12-31T12:00:10Z ";

  private static Feed spans() {
    return new Feed().preset(Preset.OTLP_SPANS);
  }

  private static Feed metrics() {
    return new Feed().preset(Preset.OTLP_METRICS);
  }

  private static List<String> decode(Feed feed, byte[] record) {
    return Feed.decode(feed.decoder(), null, record);
  }

  private static byte[] someSpans(Encoding encoding) throws IOException {
    try (OtelSdk sdk = new OtelSdk(encoding)) {
      OtelSdk.end(
          sdk.span("GET /cart", SpanKind.SERVER).setAttribute("http.response.status_code", 200),
          1,
          12.5);
      OtelSdk.end(sdk.span("SELECT", SpanKind.CLIENT), 2, 3);
      OtelSdk.end(sdk.span("render", SpanKind.INTERNAL), 3, 4);
      OtelSdk.end(sdk.span("orders process", SpanKind.CONSUMER), 4, 0.000_25);
      return sdk.spans();
    }
  }

  private static byte[] someMetrics(Encoding encoding, AggregationTemporalitySelector temporality)
      throws IOException {
    try (OtelSdk sdk = new OtelSdk(encoding, temporality)) {
      Meter meter = sdk.meter();
      meter.gaugeBuilder("heat").build().set(21.5, Attributes.builder().put("room", 7).build());
      meter.counterBuilder("orders").build().add(50);
      meter.upDownCounterBuilder("queue").build().add(-3);
      for (double value : new double[] {2, 9, 4}) {
        meter.histogramBuilder("latency").build().record(value);
        meter.histogramBuilder("exponential").build().record(2 * value);
      }
      return sdk.metrics();
    }
  }

  @ParameterizedTest
  @EnumSource
  void serverAndConsumerSpansGiveTheirDurationsWhenTheyEnd(Encoding encoding) throws IOException {
    assertThat(decode(spans(), someSpans(encoding)))
        .containsExactly(
            "span.shop.GET /cart 2024-12-31T12:00:01Z 12.5",
            "skipped filtered",
            "skipped filtered",
            "span.shop.orders process 2024-12-31T12:00:04Z 2.5E-4");
  }

  @Test
  void attributesAreLabelsThatASpanMayLack() throws IOException {
    Feed feed =
        spans().series("service", "attributes.http.response.status_code", "resource.host\\.name");

    assertThat(decode(feed, someSpans(Encoding.PROTO)))
        .contains(
            "span.shop{host.name=a,http.response.status_code=200} 2024-12-31T12:00:01Z 12.5",
            "span.shop{host.name=a} 2024-12-31T12:00:04Z 2.5E-4");
  }

  @ParameterizedTest
  @CsvSource({"kind, client, SELECT", "attributes.http.response.status_code, 2*, GET /cart"})
  void aFilterChoosesSpans(String path, String wanted, String name) throws IOException {
    Settings settings =
        Given.settings("inputs.0.preset=otlp_spans", "inputs.0.filter." + path + "=" + wanted);

    assertThat(Feed.decode(ExampleConfigTest.decoderOf(settings), null, someSpans(Encoding.JSON)))
        .filteredOn(event -> !event.equals("skipped filtered"))
        .singleElement()
        .asString()
        .startsWith("span.shop." + name);
  }

  @ParameterizedTest
  @EnumSource
  void deltasGiveRatesMaximaAndQuantiles(Encoding encoding) throws IOException {
    assertThat(
            decode(
                metrics(), someMetrics(encoding, AggregationTemporalitySelector.deltaPreferred())))
        .containsExactlyInAnyOrder(
            "heat{host.name=a,room=7,service.name=shop} 2024-12-31T12:00:10Z 21.5",
            "orders.rate" + LABELS + "5.0",
            "queue" + LABELS + "-3.0",
            "latency.max" + LABELS + "9.0",
            "latency.rate" + LABELS + "0.3",
            "latency.p50" + LABELS + "DELTA_HISTOGRAM",
            "latency.p99" + LABELS + "DELTA_HISTOGRAM",
            "exponential.rate" + LABELS + "0.3",
            "exponential.p50" + LABELS + "DELTA_HISTOGRAM",
            "exponential.p99" + LABELS + "DELTA_HISTOGRAM",
            "exponential.max" + LABELS + "18.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'histogram':{'aggregationTemporality':1,'dataPoints':[{TIME,'count':'4','sum':10}]} | m.mean 2.5
          'histogram':{'aggregationTemporality':1,'dataPoints':[{TIME,'count':0,'max':0}]}    | skipped unusable
          'histogram':{'aggregationTemporality':2,'dataPoints':[{TIME,'count':4,'max':9}]}    | m.rate 4.0
          'summary':{'dataPoints':[{TIME,'count':4,'sum':10}]}                                | m.mean 10.0, m.rate 4.0
          'sum':{'isMonotonic':true,'dataPoints':[{TIME,'asInt':'1'}]}                        | skipped unusable
          'sum':{'aggregationTemporality':1,'dataPoints':[{TIME,'asInt':'1'}]}                | skipped unusable
          'gauge':{'dataPoints':[{TIME,'asDouble':0,'flags':1}]}                              | skipped stale, m END
          'gauge':{'dataPoints':[{TIME,'asDouble':'NaN'}]}                                    | skipped nan
          'gauge':{'dataPoints':[{TIME,'asInt':0,'newField':[1]}]}                            | m 0.0
          'gauge':{'dataPoints':[{TIME}]}                                                     | skipped unusable
          'gauge':{'dataPoints':[{'asInt':1}]}                                                | skipped unusable
          'gauge':{'dataPoints':[{TIME,'asInt':'x'}]}                                         | rejected malformed
          'unit':'s'                                                                          | skipped unusable
          """)
  void pointsThatTheSdkDoesNotMake(String data, String expected) {
    String record =
        "{'resourceMetrics':[{'scopeMetrics':[{'metrics':[{'name':'m',"
            + data.replace("TIME", "'timeUnixNano':'1000000000'")
            + "}]}]}]}";

    assertThat(Feed.brief(decode(metrics(), Feed.bytes(record))))
        .map(event -> event.replace(" 1970-01-01T00:00:01Z", ""))
        .containsExactly(expected.split(", "));
  }

  @Test
  void aNameWithoutTheMeasureGetsOnlyOneOfAHistogram() throws IOException {
    byte[] record = someMetrics(Encoding.PROTO, AggregationTemporalitySelector.deltaPreferred());

    assertThat(decode(metrics().series("name").filter("name", "latency"), record))
        .filteredOn(event -> !event.equals("skipped filtered"))
        .containsExactly("latency 2024-12-31T12:00:10Z 9.0");
  }

  @Test
  void aSpanThatEndsBeforeItStartsIsSkipped() {
    String record =
        "{'resourceSpans':[{'scopeSpans':[{'spans':[{'kind':2,'startTimeUnixNano':9,'endTimeUnixNano':8}]}]}]}";

    assertThat(decode(spans(), Feed.bytes(record))).containsExactly("skipped unusable");
  }

  @Test
  void protobufThatBeginsLikeJsonAndJsonThatBeginsLikeProtobufAreToldApart() throws IOException {
    TracesData.Builder traces = TracesData.newBuilder();
    traces
        .addResourceSpansBuilder()
        .addScopeSpansBuilder()
        .addSpansBuilder()
        .setKindValue(2)
        .setStartTimeUnixNano(1)
        .setEndTimeUnixNano(1_000_001)
        .setName("x".repeat(97));
    byte[] protobuf = traces.build().toByteArray();
    byte[] json = ("\n" + new String(someSpans(Encoding.JSON), UTF_8)).getBytes(UTF_8);

    assertThat(protobuf).startsWith('\n', '{');
    assertThat(decode(spans(), protobuf)).singleElement().asString().endsWith(" 1.0");
    assertThat(decode(spans(), json)).hasSize(4);
  }

  @ParameterizedTest
  @EnumSource
  void theOtherSignalIsRejectedWithAHint(Encoding encoding) throws IOException {
    List<String> events = new ArrayList<>(decode(metrics(), someSpans(encoding)));
    events.addAll(
        decode(spans(), someMetrics(encoding, AggregationTemporalitySelector.deltaPreferred())));

    assertThat(events)
        .hasSize(2)
        .allMatch(event -> event.matches("rejected malformed: .*preset.*"));
  }

  @Test
  void jsonKeepsToTheLimitOnDepth() {
    assertThat(Feed.brief(decode(spans(), Feed.bytes("{'a':" + "[".repeat(100_000)))))
        .containsExactly("rejected too_deep");
  }

  @Test
  void spanSeriesAloneGetAGraceUnlessOneIsSet() {
    String spans = "inputs.0.preset=otlp_spans";
    Settings usual = Given.settings(spans, "overrides.0.match=*.b", "overrides.0.window.size=200");

    assertThat(usual.forSeries("span.a").grace()).hasSeconds(15);
    assertThat(usual.forSeries("span.b").grace()).hasSeconds(15);
    assertThat(usual.forSeries("span.b").window().size()).isEqualTo(200);
    assertThat(usual.forSeries("other.b").grace()).isZero();
    assertThat(Given.settings(spans, "inputs.0.prefix=x").forSeries("xa").grace()).hasSeconds(15);
    assertThat(Given.settings(spans, "grace=0s").forSeries("span.a").grace())
        .isEqualTo(Duration.ZERO);
  }

  @Test
  void theExampleReadsBothSignals() throws IOException {
    Settings settings = SettingsLoader.load(Path.of("config", "opentelemetry.yml"));
    RecordDecoder forMetrics =
        RecordDecoder.of(settings.inputs().get(1), settings.limits(), () -> false);

    assertThat(Feed.decode(ExampleConfigTest.decoderOf(settings), null, someSpans(Encoding.PROTO)))
        .isEqualTo(decode(spans(), someSpans(Encoding.PROTO)));
    assertThat(
            Feed.decode(
                forMetrics,
                null,
                someMetrics(Encoding.PROTO, AggregationTemporalitySelector.deltaPreferred())))
        .contains("orders.rate" + LABELS + "5.0");
  }

  @ParameterizedTest
  @EnumSource
  void noDamageToAGoodRecordMakesADecoderThrowOrHang(Encoding encoding) throws IOException {
    List<byte[]> samples =
        List.of(
            someSpans(encoding),
            someMetrics(encoding, AggregationTemporalitySelector.deltaPreferred()),
            someMetrics(encoding, AggregationTemporalitySelector.alwaysCumulative()));
    List<RecordDecoder> decoders = List.of(spans().decoder(), metrics().decoder());
    Random random = new Random(15);
    assertTimeoutPreemptively(
        Mutations.HANG,
        () -> {
          for (int i = 0; i < 6000; i++) {
            byte[] sample = samples.get(i % samples.size());
            byte[] damaged =
                i % 2 == 0 ? Mutations.of(sample, random) : Mutations.inPlace(sample, random);
            decoders.forEach(
                decoder -> DecoderPropertiesTest.assertSound(Feed.decode(decoder, null, damaged)));
          }
        });
  }
}
