package dev.tailwatch.ingest.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.text.Excerpt;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.SSLHandshakeException;

/** Asks a Prometheus server, and asks again after a failure that may pass. */
public final class Server {
  private static final int ATTEMPTS = 5;
  private static final int CONNECT_MILLIS = 10_000;

  /** Longer than the two minutes after which Prometheus gives a query up, and says so. */
  private static final int READ_MILLIS = 150_000;

  private static final int LONGEST_RETRY_AFTER_SECONDS = 60;

  /** Proxies may refuse a longer address. */
  private static final int LONGEST_GET = 2000;

  private static final int ERROR_BYTES = 64 << 10;
  private static final Set<Integer> PASSING = Set.of(408, 429, 500, 502, 503, 504);

  private final String url;
  private final Credentials credentials;
  private final Duration firstPause;
  private final Consumer<String> notes;

  /** A failure that may pass. */
  private static final class Busy extends IOException {
    private static final long serialVersionUID = 1;
    final int seconds;

    Busy(String message, int seconds) {
      super(message);
      this.seconds = seconds;
    }
  }

  /**
   * Checks the address, but does not connect yet.
   *
   * @param firstPause before the first retry; each later one is twice as long
   * @param notes told of each retry
   */
  public Server(String url, Credentials credentials, Duration firstPause, Consumer<String> notes) {
    this.url = checked(url);
    this.credentials = credentials;
    this.firstPause = firstPause;
    this.notes = notes;
  }

  private static String checked(String url) {
    if (url.contains("@")) {
      throw new BadInputException(
          "--prometheus takes no password, since flags show in the process list; set "
              + Credentials.USERNAME
              + " and "
              + Credentials.PASSWORD);
    }
    String whole = url.contains("://") ? url : "http://" + url;
    try {
      URI address = new URI(whole);
      if (whole.matches("https?://[^?#]+")
          && address.getAuthority() != null
          && address.getPort() <= 65_535) {
        return whole.replaceFirst("(/api/v1(/query(_range)?)?|/graph|/query)?/*$", "");
      }
    } catch (URISyntaxException e) {
      // The example below tells more than the parser would.
    }
    throw new BadInputException(
        "--prometheus must be an address such as http://localhost:9090, not "
            + Excerpt.quoted(url));
  }

  @Override
  public String toString() {
    return "Prometheus at " + url;
  }

  /**
   * The answer, which may be the server's refusal of a query.
   *
   * @param form the parameters, URL-encoded
   * @throws BadInputException if the address or the credentials are wrong
   * @throws IOException if the last attempt failed too, or {@link Answer.TooLarge}
   */
  Answer ask(String path, String form, long mostValues) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return askOnce(path, form, mostValues);
      } catch (Answer.TooLarge e) {
        throw e;
      } catch (UnknownHostException e) {
        throw new BadInputException(this + ": the host is unknown", e);
      } catch (SSLHandshakeException e) {
        throw new BadInputException(
            this
                + ": TLS failed ("
                + e.getMessage()
                + "); for a private authority, put -Djavax.net.ssl.trustStore=FILE in JAVA_OPTS",
            e);
      } catch (IOException e) {
        String cause = Excerpt.of(String.valueOf(e.getMessage()), 300);
        if (attempt == ATTEMPTS) {
          throw new IOException(this + " failed " + ATTEMPTS + " times: " + cause, e);
        }
        notes.accept(this + " failed (" + cause + "); trying again.");
        pause(
            Math.max(
                firstPause.toMillis() << (attempt - 1),
                e instanceof Busy busy ? 1000L * busy.seconds : 0));
      }
    }
  }

  private static void pause(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  private Answer askOnce(String path, String form, long mostValues) throws IOException {
    HttpURLConnection http = send(path, form);
    int status = http.getResponseCode();
    try (InputStream body = body(http)) {
      return status == 200 ? Answer.read(body, mostValues) : refusal(http, status, body);
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          url
              + path
              + " does not answer as Prometheus does; check the address, and whether a sign-in page"
              + " is in the way",
          e);
    }
  }

  /** Unlike {@code HttpClient}, this can time out in the middle of a body. */
  private HttpURLConnection send(String path, String form) throws IOException {
    boolean post = form.length() > LONGEST_GET;
    URI address = URI.create(url + path + (post || form.isEmpty() ? "" : "?" + form));
    HttpURLConnection http = (HttpURLConnection) address.toURL().openConnection();
    http.setConnectTimeout(CONNECT_MILLIS);
    http.setReadTimeout(READ_MILLIS);
    http.setInstanceFollowRedirects(false);
    http.setRequestProperty("Accept", "application/json");
    http.setRequestProperty("Accept-Encoding", "gzip");
    credentials.headers().forEach((name, value) -> http.setRequestProperty(name, value.reveal()));
    if (post) {
      http.setDoOutput(true);
      try (OutputStream out = http.getOutputStream()) {
        out.write(form.getBytes(UTF_8));
      }
    }
    return http;
  }

  private static InputStream body(HttpURLConnection http) throws IOException {
    InputStream raw = http.getResponseCode() < 400 ? http.getInputStream() : http.getErrorStream();
    if (raw == null) {
      return InputStream.nullInputStream();
    }
    return "gzip".equals(http.getContentEncoding()) ? new GZIPInputStream(raw, 1 << 16) : raw;
  }

  /** Returns only what the server itself says of the query. */
  private Answer refusal(HttpURLConnection http, int status, InputStream body) throws IOException {
    if (status / 100 == 3) {
      throw new BadInputException(
          this
              + " redirects to "
              + Excerpt.of(String.valueOf(http.getHeaderField("Location")).split("\\?", 2)[0], 200)
              + "; give --prometheus the address at which it answers");
    }
    boolean denied = status == 401 || status == 403;
    byte[] bytes = body.readNBytes(ERROR_BYTES);
    String said;
    try {
      Answer answer = Answer.read(new ByteArrayInputStream(bytes), ERROR_BYTES);
      if (answer.status.equals("error")
          && !denied
          && (!PASSING.contains(status) || answer.errorType.equals("timeout"))) {
        return answer;
      }
      said = answer.error;
    } catch (IOException e) {
      said = new String(bytes, UTF_8).strip();
    }
    said = credentials.hiddenIn(said);
    String cause =
        "HTTP "
            + status
            + (said.isEmpty() || said.startsWith("<") ? "" : ": " + Excerpt.of(said, 250));
    if (denied) {
      throw new BadInputException(
          this + " denied access (" + cause + "); " + credentials.advice(said));
    }
    if (PASSING.contains(status)) {
      throw new Busy(
          cause, Math.min(LONGEST_RETRY_AFTER_SECONDS, http.getHeaderFieldInt("Retry-After", 0)));
    }
    throw new BadInputException(
        this
            + " answered "
            + cause
            + (status == 404 ? "; give --prometheus the address up to, but without, /api/v1" : ""));
  }
}
