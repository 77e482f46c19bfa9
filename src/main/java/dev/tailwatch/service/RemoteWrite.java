package dev.tailwatch.service;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.ingest.prometheus.Metadata;
import dev.tailwatch.ingest.prometheus.WriteRequest;
import dev.tailwatch.web.Admission;
import dev.tailwatch.web.Refusal;
import dev.tailwatch.web.RemoteWriteRoute;
import dev.tailwatch.web.RemoteWriteRoute.Reply;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/** Reads the requests of remote write for the {@link Inlet}, and counts what passes. */
final class RemoteWrite {
  private static final String TAKEN = "taken";

  private final Inlet inlet;
  private final Limits limits;
  private final MeterRegistry registry;
  private final Metadata metadata = new Metadata();

  RemoteWrite(Inlet inlet, Limits limits, MeterRegistry registry) {
    this.inlet = inlet;
    this.limits = limits;
    this.registry = registry;
    // Prometheus cannot see the first increase of a counter that starts at one.
    List.of(204, 400, 413, 415, 503).forEach(this::requests);
    samples(TAKEN);
  }

  RemoteWriteRoute route(Admission admission) {
    return new RemoteWriteRoute(admission, this::receive, this::replied);
  }

  private Reply receive(byte[] body, int version) throws Refusal {
    WriteRequest request;
    try {
      request = WriteRequest.read(body, version, metadata, limits, System.currentTimeMillis());
    } catch (Unreadable e) {
      throw Inlet.refusal(e);
    }
    inlet.deliver(request.observations());
    samples(TAKEN)
        .increment(request.observations().size() - request.leftOut().getOrDefault(Reason.STALE, 0));
    request.leftOut().forEach((reason, count) -> samples(reason.toString()).increment(count));
    String problem = request.problem();
    return new Reply(
        problem == null ? 204 : 400,
        problem == null ? "" : problem + "; the request's usable samples were taken",
        request.samples(),
        request.histograms(),
        request.exemplars());
  }

  private void replied(Reply reply) {
    requests(reply.status()).increment();
    inlet.log("a remote write", reply.status(), reply.cause());
  }

  private Counter requests(int status) {
    return Counter.builder("tailwatch.remote.write.requests")
        .description("Requests of remote write, by the status of the answer")
        .tag("code", String.valueOf(status))
        .register(registry);
  }

  private Counter samples(String outcome) {
    return Counter.builder("tailwatch.remote.write.samples")
        .description("Samples of remote write: taken, or the reason why not")
        .tag("outcome", outcome)
        .register(registry);
  }
}
