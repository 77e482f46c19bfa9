package dev.tailwatch.web;

import io.javalin.http.Context;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP side of Prometheus remote write 1.0 and 2.0. A sender tries again after a 5xx, and drops
 * the request after a 4xx.
 */
public final class RemoteWriteRoute {
  public static final String PATH = "/api/v1/write";

  /** Bounds the memory of requests in progress. One takes about as long as Kafka does to answer. */
  private static final int AT_ONCE = 8;

  private static final int QUEUE_SECONDS = 2;

  /** The longest pause that Prometheus makes by itself. */
  private static final String RETRY_SECONDS = "5";

  private final Semaphore turns = new Semaphore(AT_ONCE, true);
  private final int mostBytes;
  private final Receiver receiver;
  private final Consumer<Reply> replied;

  /** Takes a compressed body, on any thread. */
  public interface Receiver {
    /** The version is 1 or 2. */
    Reply receive(byte[] body, int version);
  }

  /** An HTTP status, with the cause if it is a refusal, and how much was accepted. */
  public record Reply(int status, String cause, int samples, int histograms, int exemplars) {
    public Reply(int status, String cause) {
      this(status, cause, 0, 0, 0);
    }

    /** Not 429, after which Prometheus drops the samples unless it is told otherwise. */
    public static Reply busy(String why) {
      return new Reply(503, "Tailwatch is busy: " + why + "; try again");
    }
  }

  /**
   * Makes the route.
   *
   * @param receiver is given bodies of at most {@code mostBytes}
   * @param replied told of every reply
   */
  public RemoteWriteRoute(int mostBytes, Receiver receiver, Consumer<Reply> replied) {
    this.mostBytes = mostBytes;
    this.receiver = receiver;
    this.replied = replied;
  }

  void handle(Context request) throws InterruptedException {
    Reply reply = reply(request);
    replied.accept(reply);
    request.status(reply.status());
    if (reply.status() != 415) {
      Map.of("Samples", reply.samples, "Histograms", reply.histograms, "Exemplars", reply.exemplars)
          .forEach(
              (what, count) ->
                  request.header(
                      "X-Prometheus-Remote-Write-" + what + "-Written", String.valueOf(count)));
    }
    if (reply.status() == 503) {
      request.header("Retry-After", RETRY_SECONDS);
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
    if (request.req().getContentLengthLong() > mostBytes) {
      return tooLarge();
    }
    if (!turns.tryAcquire(QUEUE_SECONDS, TimeUnit.SECONDS)) {
      return Reply.busy("it takes " + AT_ONCE + " requests at once");
    }
    try {
      byte[] body = request.req().getInputStream().readNBytes(mostBytes + 1);
      return body.length > mostBytes ? tooLarge() : receiver.receive(body, version);
    } catch (IOException e) {
      return new Reply(503, "the request's body was cut off");
    } finally {
      turns.release();
    }
  }

  /** As in Prometheus itself, a header that is left out is taken to be right. */
  private static boolean fits(@Nullable String header, String regex) {
    return header == null || header.replaceAll("[ \"]", "").toLowerCase(Locale.ROOT).matches(regex);
  }

  private Reply tooLarge() {
    return new Reply(
        413,
        "the request has over "
            + mostBytes
            + " bytes (limits.record_bytes); lower the sender's max_samples_per_send");
  }
}
