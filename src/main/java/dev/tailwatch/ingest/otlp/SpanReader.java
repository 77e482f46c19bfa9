package dev.tailwatch.ingest.otlp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Delivery;
import dev.tailwatch.ingest.mapping.LogicalValues;
import dev.tailwatch.ingest.mapping.Mapping;
import dev.tailwatch.ingest.mapping.Unreadable;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Gives each span's duration in milliseconds, at the time when it ended. For one thread. */
public final class SpanReader {
  /** The spans that a service's callers wait for. */
  public static final Mapping.Defaults DEFAULTS =
      new Mapping.Defaults(
          null,
          List.of("service", "name"),
          "duration_ms",
          "time",
          Map.of("kind", "server|consumer"),
          Set.of("attributes", "resource"));

  /** Begins the names of span series, by which they are given their grace. */
  public static final String PREFIX = "span.";

  /**
   * The SDKs send ended spans every 5 s, and the Collector's first retry comes after up to 7.5 s.
   * The rest is for its batching, and for clocks that differ.
   */
  public static final Duration GRACE = Duration.ofSeconds(15);

  private final Payloads payloads;

  public SpanReader(Limits limits) {
    payloads = new Payloads(limits);
  }

  /** Passes on one message for each span. */
  public void read(byte[] value, Delivery delivery, Consumer<JsonNode> messages) throws Unreadable {
    TracesData.Builder traces = TracesData.newBuilder();
    payloads.read(value, traces);
    boolean any = false;
    for (ResourceSpans sender : traces.getResourceSpansList()) {
      ObjectNode resource = Attributes.of(sender.getResource().getAttributesList());
      for (ScopeSpans scope : sender.getScopeSpansList()) {
        for (Span span : scope.getSpansList()) {
          any = true;
          delivery.item();
          if (span.getStartTimeUnixNano() <= 0
              || span.getEndTimeUnixNano() < span.getStartTimeUnixNano()) {
            delivery.skip(Reason.UNUSABLE);
          } else {
            messages.accept(message(span, resource).put("scope", scope.getScope().getName()));
          }
        }
      }
    }
    if (!any) {
      delivery.skip(Reason.FILTERED);
    }
  }

  private static ObjectNode message(Span span, ObjectNode resource) {
    ObjectNode message = JsonNodeFactory.instance.objectNode();
    message.set("resource", resource);
    message.set("attributes", Attributes.of(span.getAttributesList()));
    return message
        .put("service", Attributes.service(resource))
        .put("name", span.getName().isEmpty() ? "unknown" : span.getName())
        .put("kind", kind(span))
        .put("status", status(span))
        .put(
            "duration_ms", (double) (span.getEndTimeUnixNano() - span.getStartTimeUnixNano()) / 1e6)
        .putPOJO("time", new LogicalValues.Moment(span.getEndTimeUnixNano() / 1000));
  }

  private static String kind(Span span) {
    return switch (span.getKind()) {
      case SPAN_KIND_SERVER -> "server";
      case SPAN_KIND_CONSUMER -> "consumer";
      case SPAN_KIND_CLIENT -> "client";
      case SPAN_KIND_PRODUCER -> "producer";
      case SPAN_KIND_INTERNAL, SPAN_KIND_UNSPECIFIED, UNRECOGNIZED -> "internal";
    };
  }

  private static String status(Span span) {
    return switch (span.getStatus().getCode()) {
      case STATUS_CODE_OK -> "ok";
      case STATUS_CODE_ERROR -> "error";
      case STATUS_CODE_UNSET, UNRECOGNIZED -> "unset";
    };
  }
}
