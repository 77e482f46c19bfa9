package dev.tailwatch.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.tailwatch.model.RecordJson;
import io.javalin.http.Context;
import io.opentelemetry.proto.collector.trace.v1.ExportTracePartialSuccess;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceResponse;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/** The HTTP side of OTLP. Each answer is in the encoding of its request. */
public final class OtlpRoute {
  private static final String PROTOBUF = "application/x-protobuf";
  private static final String JSON = "application/json";

  /** The number of {@code message} in {@code google.rpc.Status}. */
  private static final int STATUS_MESSAGE = 2;

  private final Admission admission;
  private final Receiver receiver;

  /** What a request holds. */
  public enum Signal {
    METRICS("rejectedDataPoints"),
    TRACES("rejectedSpans");

    private final String rejectedField;

    Signal(String rejectedField) {
      this.rejectedField = rejectedField;
    }

    public String path() {
      return "/v1/" + this;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A request was taken, but for so many spans or data points; {@code cause} is empty if none. */
  public record Taken(int rejected, String cause) {}

  /** Called on any thread. */
  public interface Receiver {
    Taken receive(Signal signal, byte[] body, boolean gzip) throws Refusal;

    /** Told of every answer; {@code cause} is empty if all was taken. */
    void answered(Signal signal, int status, String cause);
  }

  public OtlpRoute(Admission admission, Receiver receiver) {
    this.admission = admission;
    this.receiver = receiver;
  }

  static boolean serves(Context request) {
    return Arrays.stream(Signal.values()).anyMatch(signal -> signal.path().equals(request.path()));
  }

  void handle(Signal signal, Context request) throws InterruptedException {
    try {
      Taken taken = take(signal, request);
      receiver.answered(signal, 200, taken.cause);
      succeed(request, signal, taken);
    } catch (Refusal refusal) {
      receiver.answered(signal, refusal.status(), refusal.getMessage());
      refuse(request, refusal.status(), refusal.getMessage());
    }
  }

  private Taken take(Signal signal, Context request) throws Refusal, InterruptedException {
    String encoding = header(request, "Content-Encoding");
    if (!Set.of(PROTOBUF, JSON).contains(header(request, "Content-Type"))) {
      throw new Refusal(415, "Content-Type must be " + PROTOBUF + " or " + JSON);
    }
    if (!Set.of("", "identity", "gzip").contains(encoding)) {
      throw new Refusal(415, "Content-Encoding must be gzip, or be left out");
    }
    return admission.admit(
        request,
        "send smaller batches, or compress them with gzip",
        body -> receiver.receive(signal, body, encoding.equals("gzip")));
  }

  private static void succeed(Context request, Signal signal, Taken taken) {
    ObjectNode json = Json.object();
    // On the wire, the response for metrics is the same as that for traces.
    ExportTraceServiceResponse.Builder protobuf = ExportTraceServiceResponse.newBuilder();
    if (taken.rejected > 0) {
      json.putObject("partialSuccess")
          .put(signal.rejectedField, String.valueOf(taken.rejected))
          .put("errorMessage", taken.cause);
      protobuf.setPartialSuccess(
          ExportTracePartialSuccess.newBuilder()
              .setRejectedSpans(taken.rejected)
              .setErrorMessage(taken.cause));
    }
    answer(request, 200, json, protobuf.build().toByteArray());
  }

  /** Answers with a {@code google.rpc.Status}, as OTLP asks of every failure. */
  static void refuse(Context request, int status, String cause) {
    UnknownFieldSet.Field message =
        UnknownFieldSet.Field.newBuilder()
            .addLengthDelimited(ByteString.copyFromUtf8(cause))
            .build();
    answer(
        request,
        status,
        Json.object().put("message", cause),
        UnknownFieldSet.newBuilder().addField(STATUS_MESSAGE, message).build().toByteArray());
  }

  private static void answer(Context request, int status, ObjectNode json, byte[] protobuf) {
    boolean binary = header(request, "Content-Type").equals(PROTOBUF);
    Admission.answer(request, status);
    request
        .contentType(binary ? PROTOBUF : JSON)
        .result(binary ? protobuf : RecordJson.write(json));
  }

  /** In lower case and without parameters; empty if it is missing. */
  private static String header(Context request, String name) {
    String value = Objects.requireNonNullElse(request.header(name), "");
    return value.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
  }
}
