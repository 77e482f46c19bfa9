package dev.tailwatch.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.Secret;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An address that takes JSON by POST. Only its host and port are ever logged. */
final class Endpoint {
  private static final Logger LOG = LoggerFactory.getLogger(Endpoint.class);
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Set<Integer> BAD_CONTENT = Set.of(400, 413, 422);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(PATIENCE).build();
  private final HttpRequest.Builder request;
  private final String name;
  private boolean failing;

  /** A user and password in the address become basic authentication. */
  Endpoint(String url, Map<String, Secret> headers) {
    URI uri = URI.create(url);
    name = uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
    request = HttpRequest.newBuilder(uri).header("Content-Type", "application/json");
    if (uri.getUserInfo() != null) {
      request.setHeader(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(uri.getUserInfo().getBytes(UTF_8)));
    }
    headers.forEach((header, value) -> request.setHeader(header, value.reveal()));
  }

  String name() {
    return name;
  }

  Outcome post(byte[] json) throws InterruptedException {
    CompletableFuture<HttpResponse<Void>> response =
        client.sendAsync(
            request.copy().POST(HttpRequest.BodyPublishers.ofByteArray(json)).build(),
            HttpResponse.BodyHandlers.discarding());
    int status;
    try {
      status = response.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS).statusCode();
    } catch (ExecutionException | TimeoutException e) {
      response.cancel(true);
      return retry("does not answer");
    }
    if (BAD_CONTENT.contains(status)) {
      LOG.warn("{} refused an alert with HTTP {}; it is still on its topic", name, status);
      return Outcome.REFUSED;
    }
    if (status / 100 != 2) {
      return retry("answers HTTP " + status);
    }
    if (failing) {
      LOG.warn("{} takes alerts again", name);
      failing = false;
    }
    return Outcome.DELIVERED;
  }

  private Outcome retry(String trouble) {
    if (!failing) {
      LOG.warn("{} {}; its alerts wait on their topic", name, trouble);
      failing = true;
    }
    return Outcome.RETRIED;
  }
}
