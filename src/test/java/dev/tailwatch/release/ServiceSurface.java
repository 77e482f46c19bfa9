package dev.tailwatch.release;

import static dev.tailwatch.release.Deployment.SERIES;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** What a running service shows, as the lines that are frozen. Of its series, one is looked at. */
record ServiceSurface(Deployment deployment) {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"[^\"]*\"");
  private static final List<String> REQUESTS =
      List.of(
          "GET /",
          "GET /api/detail?series=absent",
          "GET /api/detail?series=s",
          "GET /api/detail?series=s&tail=upper&local=true",
          "GET /api/series",
          "GET /api/series?limit=many",
          "GET /api/series?q=s&show=firing&sort=tail_index&offset=0&limit=1&local=true",
          "GET /api/series?show=degenerate",
          "GET /api/series?show=warming_up",
          "GET /api/series?sort=extremal_index&show=ok",
          "GET /api/series?sort=name&show=light_tail",
          "GET /api/series?sort=worst&show=all",
          "GET /health/live",
          "GET /health/ready",
          "GET /metrics",
          "HEAD /health/live",
          "HEAD /health/ready",
          "POST /api/v1/write");

  /** A line for each request's status and type, and for each field of its answer. */
  Set<String> routes() {
    Set<String> lines = new TreeSet<>();
    for (String request : REQUESTS) {
      String route = request.split(" ")[1];
      HttpResponse<String> reply = ask(request.split(" ")[0], route);
      String type = reply.headers().firstValue("Content-Type").orElse("").split(";")[0];
      lines.add(request + " " + reply.statusCode() + (reply.body().isEmpty() ? "" : " " + type));
      if (type.equals("application/json") && !reply.body().isEmpty()) {
        JsonNode body = Fields.json(reply.body());
        if (body.path("series") instanceof ArrayNode rows) {
          rows.removeIf(row -> !row.path("series").asText().equals(SERIES));
        }
        lines.addAll(Fields.of(route.split("\\?")[0] + " ", body));
      }
    }
    return lines;
  }

  /** A line for each metric's type, and for each value of each of its labels. */
  Set<String> metrics() {
    ask("POST", "/api/v1/write");
    Set<String> lines = new TreeSet<>();
    for (String line : ask("GET", "/metrics").body().lines().toList()) {
      if (line.startsWith("# TYPE tailwatch_")) {
        lines.add(line.substring("# TYPE ".length()));
      } else if (line.startsWith("tailwatch_")
          && (!line.contains("series=") || line.contains("series=\"" + SERIES + "\""))) {
        LABEL
            .matcher(line)
            .results()
            .forEach(label -> lines.add(line.split("\\{")[0] + " " + label.group()));
      }
    }
    return lines;
  }

  Set<String> rejected() {
    deployment.send(Deployment.INPUT, SERIES, "oops");
    return Fields.of(
        "rejected", deployment.read("tailwatch.rejected", all -> !all.isEmpty()).get(0));
  }

  /** What is posted is Snappy's form of a request without samples. */
  private HttpResponse<String> ask(String method, String route) {
    byte[] body = new byte[method.equals("POST") ? 1 : 0];
    return HTTP.sendAsync(
            HttpRequest.newBuilder(URI.create(deployment.service.url() + route.substring(1)))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .build(),
            HttpResponse.BodyHandlers.ofString())
        .join();
  }
}
