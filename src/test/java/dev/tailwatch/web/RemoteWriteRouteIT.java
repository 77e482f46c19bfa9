package dev.tailwatch.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Given;
import dev.tailwatch.StagedFleet;
import dev.tailwatch.web.RemoteWriteRoute.Reply;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RemoteWriteRouteIT {
  @Test
  void aRequestTooManyIsToldThatTheServiceIsBusyAndWhenToComeBack() {
    CompletableFuture<Reply> delivered = new CompletableFuture<>();
    // The eight that got in wait until the ninth has been answered.
    RemoteWriteRoute route =
        new RemoteWriteRoute(
            new Admission(100),
            (body, version) -> delivered.join(),
            reply -> delivered.complete(new Reply(204, "")));
    HttpSettings http = Given.settings("http.port=0").service().http();
    try (WebServer server = WebServer.start(http, new StagedFleet(), () -> "", route, null)) {
      HttpClient client = HttpClient.newHttpClient();
      HttpRequest write =
          HttpRequest.newBuilder(
                  URI.create("http://127.0.0.1:" + server.port() + RemoteWriteRoute.PATH))
              .timeout(Duration.ofMinutes(1))
              .POST(HttpRequest.BodyPublishers.ofString("x"))
              .build();

      List<CompletableFuture<HttpResponse<String>>> pending =
          Stream.generate(() -> client.sendAsync(write, HttpResponse.BodyHandlers.ofString()))
              .limit(9)
              .toList();

      assertThat(pending.stream().map(CompletableFuture::join))
          .filteredOn(answer -> answer.statusCode() != 204)
          .singleElement()
          .satisfies(
              answer -> {
                assertThat(answer.statusCode()).isEqualTo(503);
                assertThat(answer.headers().firstValue("Retry-After")).contains("5");
                assertThat(answer.body()).startsWith("Tailwatch is busy").doesNotContain("Kafka");
              });
    }
  }
}
