package dev.tailwatch.ingest.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.Given;
import dev.tailwatch.config.ServiceSettings;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.model.Observation;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

public class OtlpRequestTest {
  private static final long NOW = OtelSdk.START.toEpochMilli();

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static OtlpRequest.Reader reader(Format format, String... settings) {
    ServiceSettings service = Given.settings(settings).service();
    return new OtlpRequest.Reader(service.mappingOf(format), service.limits());
  }

  @ParameterizedTest
  @EnumSource
  void faultySpansAreCountedAndFilteredOnesAreNot(OtelSdk.Encoding encoding) throws Exception {
    try (OtelSdk sdk = new OtelSdk(encoding)) {
      OtelSdk.end(sdk.span("good", SpanKind.SERVER), 1, 5);
      OtelSdk.end(sdk.span("x".repeat(1100), SpanKind.SERVER), 1, 5);
      OtelSdk.end(sdk.span("next week", SpanKind.SERVER), 604_800, 5);
      OtelSdk.end(sdk.span("backwards", SpanKind.SERVER), 1, -5);
      OtelSdk.end(sdk.span("health", SpanKind.SERVER), 1, 5);

      OtlpRequest request =
          reader(
                  Format.OTLP_SPANS,
                  "inputs=[{topics: t, preset: otlp_spans, filter: {name: '!health'}}]")
              .read(gzip(sdk.spans()), true, NOW);

      assertThat(request.observations()).map(Observation::series).containsExactly("span.shop.good");
      assertThat(request.rejected()).isEqualTo(3);
      assertThat(request.cause()).contains("limits.name_length");
      assertThat(request.leftOut()).containsEntry(Reason.FILTERED, 1);
    }
  }

  @Test
  void aDataPointThatGivesSeveralValuesIsRejectedOnce() throws Exception {
    try (OtelSdk sdk = new OtelSdk(OtelSdk.Encoding.PROTO)) {
      sdk.meter().histogramBuilder("latency").build().record(3);

      OtlpRequest request = reader(Format.OTLP_METRICS).read(sdk.metrics(), false, 0);

      assertThat(request.rejected()).isEqualTo(1);
      assertThat(request.cause()).contains("limits.future");
    }
  }

  @Test
  void aRequestMayInflateBeyondARecordButNotIntoMoreObjects() throws Exception {
    OtlpRequest.Reader reader = reader(Format.OTLP_SPANS, "limits.record_bytes=1000");
    Span wordy = Span.newBuilder().setTraceState("x".repeat(100)).build();
    byte[] cut = Arrays.copyOf(spans(wordy, 40), 30);
    byte[] json = gzip(("{\"resourceSpans\":[" + "{},".repeat(1000) + "{}]}").getBytes(UTF_8));

    assertThat(reader.read(spans(wordy, 40), true, NOW).rejected()).isEqualTo(40);
    assertRefused(reader, spans(wordy, 60), Reason.TOO_LARGE, "5000 bytes");
    assertRefused(reader, spans(Span.getDefaultInstance(), 1000), Reason.TOO_LARGE, "500 objects");
    assertRefused(reader, json, Reason.TOO_LARGE, "500 objects");
    assertRefused(reader, cut, Reason.MALFORMED, "gzip");
  }

  private static byte[] spans(Span span, int copies) throws IOException {
    ScopeSpans.Builder scope =
        ScopeSpans.newBuilder().addAllSpans(Collections.nCopies(copies, span));
    return gzip(
        TracesData.newBuilder()
            .addResourceSpans(ResourceSpans.newBuilder().addScopeSpans(scope))
            .build()
            .toByteArray());
  }

  private static void assertRefused(
      OtlpRequest.Reader reader, byte[] body, Reason reason, String words) {
    assertThatThrownBy(() -> reader.read(body, true, NOW))
        .isInstanceOfSatisfying(
            Unreadable.class,
            refusal -> {
              assertThat(refusal.reason()).isEqualTo(reason);
              assertThat(refusal.detail()).contains(words);
            });
  }
}
