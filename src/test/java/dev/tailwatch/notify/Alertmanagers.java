package dev.tailwatch.notify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.tailwatch.Launched;
import dev.tailwatch.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;

/** Starts real Alertmanagers, and asks them what is active. */
final class Alertmanagers {
  private Alertmanagers() {}

  /** Passes what is posted under a path of a server on to an Alertmanager. */
  static void proxy(HttpServer server, String path, String url) {
    HttpClient client = HttpClient.newHttpClient();
    server.createContext(
        path,
        exchange -> {
          HttpRequest request =
              HttpRequest.newBuilder(
                      URI.create(url + exchange.getRequestURI().getPath().substring(path.length())))
                  .header("Content-Type", "application/json")
                  .POST(
                      HttpRequest.BodyPublishers.ofByteArray(
                          exchange.getRequestBody().readAllBytes()))
                  .build();
          exchange.sendResponseHeaders(
              client
                  .sendAsync(request, HttpResponse.BodyHandlers.discarding())
                  .handle((response, down) -> down == null ? response.statusCode() : 502)
                  .join(),
              -1);
          exchange.close();
        });
  }

  static Launched start(Path folder, String url) throws IOException {
    Path home = Files.createTempDirectory(folder, "alertmanager");
    Files.writeString(
        home.resolve("config.yml"), "route: {receiver: nobody}\nreceivers: [{name: nobody}]\n");
    Launched alertmanager =
        Launched.program(
            home,
            Needs.program("prometheus-alertmanager").toString(),
            "--config.file=config.yml",
            "--storage.path=data",
            "--cluster.listen-address=",
            "--web.listen-address=" + URI.create(url).getAuthority());
    await()
        .atMost(Launched.PATIENCE)
        .ignoreException(ConnectException.class)
        .until(() -> active(url).isArray());
    return alertmanager;
  }

  static JsonNode active(String url) throws IOException {
    try (InputStream body = URI.create(url + "/api/v2/alerts").toURL().openStream()) {
      return new ObjectMapper().readTree(body);
    }
  }

  static JsonNode active(String url, String id) throws IOException {
    return active(url)
        .valueStream()
        .filter(it -> it.at("/labels/id").asText().equals(id))
        .findAny()
        .orElseThrow();
  }

  static void awaitActive(String url, String... ids) {
    await()
        .atMost(Launched.PATIENCE)
        .ignoreException(ConnectException.class)
        .untilAsserted(
            () -> assertThat(active(url).findValuesAsText("id")).containsExactlyInAnyOrder(ids));
  }
}
