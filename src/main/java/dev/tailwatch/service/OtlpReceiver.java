package dev.tailwatch.service;

import dev.tailwatch.config.ServiceSettings;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.ingest.record.Format;
import dev.tailwatch.ingest.record.OtlpRequest;
import dev.tailwatch.web.OtlpRoute;
import dev.tailwatch.web.OtlpRoute.Signal;
import dev.tailwatch.web.Refusal;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/** Reads the requests of OTLP over HTTP for the {@link Inlet}, and counts what passes. */
final class OtlpReceiver implements OtlpRoute.Receiver {
  private static final String TAKEN = "taken";

  private final Inlet inlet;
  private final MeterRegistry registry;
  private final OtlpRequest.Reader metrics;
  private final OtlpRequest.Reader traces;

  OtlpReceiver(Inlet inlet, ServiceSettings service, MeterRegistry registry) {
    this.inlet = inlet;
    this.registry = registry;
    metrics = new OtlpRequest.Reader(service.mappingOf(Format.OTLP_METRICS), service.limits());
    traces = new OtlpRequest.Reader(service.mappingOf(Format.OTLP_SPANS), service.limits());
    // Prometheus cannot see the first increase of a counter that starts at one.
    for (Signal signal : Signal.values()) {
      List.of(200, 400, 413, 415, 503).forEach(status -> requests(signal, status));
      values(signal, TAKEN);
    }
  }

  @Override
  public OtlpRoute.Taken receive(Signal signal, byte[] body, boolean gzip) throws Refusal {
    OtlpRequest request = read(signal, body, gzip);
    inlet.deliver(request.observations());
    values(signal, TAKEN).increment(request.observations().size());
    request
        .leftOut()
        .forEach((reason, count) -> values(signal, reason.toString()).increment(count));
    return new OtlpRoute.Taken(request.rejected(), request.cause());
  }

  /** One at a time, since a request takes many times its size while it is read. */
  private synchronized OtlpRequest read(Signal signal, byte[] body, boolean gzip) throws Refusal {
    try {
      return (signal == Signal.TRACES ? traces : metrics)
          .read(body, gzip, System.currentTimeMillis());
    } catch (Unreadable e) {
      throw Inlet.refusal(e);
    }
  }

  @Override
  public void answered(Signal signal, int status, String cause) {
    requests(signal, status).increment();
    inlet.log("a request to " + signal.path(), status, cause);
  }

  private Counter requests(Signal signal, int status) {
    return Counter.builder("tailwatch.otlp.requests")
        .description("Requests of OTLP over HTTP, by the status of the answer")
        .tags("signal", signal.toString(), "code", String.valueOf(status))
        .register(registry);
  }

  private Counter values(Signal signal, String outcome) {
    return Counter.builder("tailwatch.otlp.values")
        .description("Values of OTLP over HTTP: taken, or the reason why not")
        .tags("signal", signal.toString(), "outcome", outcome)
        .register(registry);
  }
}
