package dev.tailwatch.web;

import io.javalin.http.Context;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP side of Prometheus remote write 1.0 and 2.0. A sender tries again after a 5xx, and drops
 * the request after a 4xx.
 */
public final class RemoteWriteRoute {
  public static final String PATH = "/api/v1/write";

  private final Admission admission;
  private final Receiver receiver;
  private final Consumer<Reply> replied;

  /** Takes a compressed body, on any thread. */
  public interface Receiver {
    /** The version is 1 or 2. */
    Reply receive(byte[] body, int version) throws Refusal;
  }

  /** An HTTP status, with the cause if it is a refusal, and how much was accepted. */
  public record Reply(int status, String cause, int samples, int histograms, int exemplars) {
    public Reply(int status, String cause) {
      this(status, cause, 0, 0, 0);
    }
  }

  /**
   * Makes the route.
   *
   * @param replied told of every reply
   */
  public RemoteWriteRoute(Admission admission, Receiver receiver, Consumer<Reply> replied) {
    this.admission = admission;
    this.receiver = receiver;
    this.replied = replied;
  }

  void handle(Context request) throws InterruptedException {
    Reply reply = reply(request);
    replied.accept(reply);
    Admission.answer(request, reply.status());
    if (reply.status() != 415) {
      Map.of("Samples", reply.samples, "Histograms", reply.histograms, "Exemplars", reply.exemplars)
          .forEach(
              (what, count) ->
                  request.header(
                      "X-Prometheus-Remote-Write-" + what + "-Written", String.valueOf(count)));
    }

    if (!reply.cause().isEmpty()) {
      // Prometheus logs the first line of a refusal.
      request.contentType("text/plain; charset=utf-8").result(reply.cause() + "\n");
    }
  }

  private Reply reply(Context request) throws InterruptedException {
    String type = request.header("Content-Type");
    int version =
        fits(type, "application/x-protobuf(;proto=prometheus\\.writerequest)?")
            ? 1
            : fits(type, "application/x-protobuf;proto=io\\.prometheus\\.write\\.v2\\.request")
                ? 2
                : 0;
    if (version == 0 || !fits(request.header("Content-Encoding"), "snappy")) {
      return new Reply(
          415,
          "only remote write 1.0 and 2.0 are taken: Content-Encoding: snappy, and Content-Type:"
              + " application/x-protobuf, for 2.0 with ;proto=io.prometheus.write.v2.Request");
    }
    try {
      return admission.admit(
          request,
          "lower the sender's max_samples_per_send",
          body -> receiver.receive(body, version));
    } catch (Refusal refusal) {
      return new Reply(refusal.status(), refusal.getMessage());
    }
  }

  /** As in Prometheus itself, a header that is left out is taken to be right. */
  private static boolean fits(@Nullable String header, String regex) {
    return header == null || header.replaceAll("[ \"]", "").toLowerCase(Locale.ROOT).matches(regex);
  }
}
