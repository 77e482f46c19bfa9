package dev.tailwatch.web;

import io.javalin.http.Context;
import java.io.IOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Bounds the requests that bring data, whatever their protocol: in size, and in number at once. */
public final class Admission {
  /** Bounds the memory of requests in progress. One takes about as long as Kafka does to answer. */
  private static final int AT_ONCE = 8;

  private static final int QUEUE_SECONDS = 2;

  /** The longest pause that Prometheus makes by itself. */
  private static final String RETRY_SECONDS = "5";

  private final Semaphore turns = new Semaphore(AT_ONCE, true);
  private final int mostBytes;

  interface BodyReader<T> {
    T read(byte[] body) throws Refusal;
  }

  /** For bodies of at most {@code mostBytes}, as they are sent. */
  public Admission(int mostBytes) {
    this.mostBytes = mostBytes;
  }

  /**
   * Waits for a turn, which lasts until the reader is done with the body.
   *
   * @param remedy how this protocol's senders make their requests smaller
   */
  <T> T admit(Context request, String remedy, BodyReader<T> reader)
      throws Refusal, InterruptedException {
    checkSize(request.req().getContentLengthLong(), remedy);
    if (!turns.tryAcquire(QUEUE_SECONDS, TimeUnit.SECONDS)) {
      throw Refusal.busy("it takes " + AT_ONCE + " requests at once");
    }
    try {
      byte[] body = request.req().getInputStream().readNBytes(mostBytes + 1);
      checkSize(body.length, remedy);
      return reader.read(body);
    } catch (IOException e) {
      throw new Refusal(503, "the request's body was cut off");
    } finally {
      turns.release();
    }
  }

  private void checkSize(long bytes, String remedy) throws Refusal {
    if (bytes > mostBytes) {
      throw new Refusal(
          413, "the request has over " + mostBytes + " bytes (limits.record_bytes); " + remedy);
    }
  }

  /** Sets an answer's status, and when to come back if it is one after which senders do. */
  static void answer(Context request, int status) {
    request.status(status);
    if (status == 503) {
      request.header("Retry-After", RETRY_SECONDS);
    }
  }
}
