package dev.tailwatch.web;

import static dev.tailwatch.StagedFleet.group;
import static dev.tailwatch.StagedFleet.series;
import static dev.tailwatch.StagedFleet.warmingUp;
import static dev.tailwatch.model.Alert.Severity.CRITICAL;
import static dev.tailwatch.model.Alert.Severity.WARNING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.StagedFleet;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Diagnostics;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Secret;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.Skip;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebServerIT {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final String ODD_NAME = "eu/api ?a=b&c#%2F+é<b>\n";

  private final List<WebServer> servers = new ArrayList<>();
  private final StagedFleet fleet = new StagedFleet();

  @AfterEach
  void stop() {
    servers.forEach(WebServer::close);
  }

  private int start(Fleet fleet, @Nullable String token) {
    Secret secret = token == null ? null : new Secret(token);
    servers.add(
        WebServer.start(new HttpSettings("127.0.0.1", 0, secret, null), fleet, () -> "é 1"));
    return servers.get(servers.size() - 1).port();
  }

  private static HttpResponse<String> send(
      int port, String method, String target, String body, String... headers) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + target))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (headers.length > 0) {
      request.headers(headers);
    }
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private static HttpResponse<String> get(int port, String target, String... headers)
      throws Exception {
    return send(port, "GET", target, "", headers);
  }

  private static JsonNode json(int port, String target, String... headers) throws Exception {
    return RecordJson.mapper().readTree(get(port, target, headers).body());
  }

  private static List<String> names(JsonNode listing) {
    return listing.get("series").valueStream().map(row -> row.get("series").asText()).toList();
  }

  private static SeriesDetail detail(String name) {
    Diagnostics.Paths paths =
        new Diagnostics.Paths(new int[] {1, 2}, Map.of("hill", new double[] {Double.NaN, 0.5}), 2);
    return new SeriesDetail(
        series(name, 0.3),
        new long[] {1, 2},
        new double[] {0.5, -4},
        List.of(),
        List.of(),
        new Diagnostics("Heavy.", paths, paths, List.of(), List.of()),
        List.of(),
        List.of());
  }

  @Test
  void remoteWriteAndOtlpAreOffUnlessAskedFor() throws Exception {
    HttpResponse<String> answer = send(start(fleet, null), "POST", "/api/v1/write", "");

    assertThat(answer.statusCode()).isEqualTo(404);
    assertThat(answer.body()).contains("http.remote_write");
    assertThat(send(start(fleet, null), "POST", "/v1/traces", "").body()).contains("http.otlp");
  }

  @Test
  void listsEverySeriesWorstFirstWithItsRecords() throws Exception {
    fleet.put(warmingUp("new")).put(series("calm", 0.2)).put(series("heavy", 0.9));
    fleet.put(series("warned", 0.3, WARNING)).put(series("paging", 0.1, CRITICAL));

    JsonNode listing = json(start(fleet, null), "/api/series");

    assertThat(names(listing)).containsExactly("paging", "warned", "heavy", "calm", "new");
    assertThat(listing.at("/series/0/estimate").toString())
        .isEqualTo(new String(RecordJson.write(series("paging", 0.1).estimate())));
    assertThat(listing.at("/series/0/firing/0/severity").asText()).isEqualTo("critical");
    assertThat(listing.at("/series/2/firing").toString()).isEqualTo("[]");
    assertThat(listing.at("/counts/firing").asInt()).isEqualTo(2);
  }

  @Test
  void aRowCountsItsSkippedValuesAndAPeerCanReadThem() throws Exception {
    fleet.put(series("px", 0.2).with(Map.of(Skip.COUNTER_FELL, 3L), StagedFleet.NOW));

    JsonNode listing = json(start(fleet, null), "/api/series");

    assertThat(listing.at("/series/0/skipped").toString()).isEqualTo("{\"counter_fell\":3}");
    assertThat(RecordJson.mapper().treeToValue(listing, Listing.class).series().get(0).skipped())
        .isEqualTo(Map.of(Skip.COUNTER_FELL, 3L));
  }

  @Test
  void rowsAndTheirAlertsCarryLabels() throws Exception {
    fleet.put(series("m{teamName=a}", 0.3, WARNING)).put(detail("d{b=2}"));
    int port = start(fleet, null);

    JsonNode row = json(port, "/api/series").at("/series/0");

    assertThat(row.get("labels"))
        .hasToString("{\"teamName\":\"a\"}")
        .isEqualTo(row.at("/firing/0/labels"));
    assertThat(json(port, "/api/detail?series=d%7Bb=2%7D").at("/labels/b").asText()).isEqualTo("2");
  }

  @Test
  void searchesFiltersSortsAndPages() throws Exception {
    fleet.put(series("eu/API", 0.2)).put(series("us/api", 0.4)).put(warmingUp("eu/db"));
    int port = start(fleet, null);

    assertThat(names(json(port, "/api/series?q=api+EU"))).containsExactly("eu/API");
    assertThat(names(json(port, "/api/series?show=warming_up"))).containsExactly("eu/db");
    JsonNode page = json(port, "/api/series?sort=name&offset=1&limit=1");
    assertThat(names(page)).containsExactly("eu/db");
    assertThat(page.get("matching").asInt()).isEqualTo(3);
    assertThat(names(json(port, "/api/series?offset=1"))).containsExactly("eu/API", "eu/db");
  }

  @ParameterizedTest
  @CsvSource({
    "GET, /api/series?limit=-1, 400, limit must be a whole number",
    "GET, /api/series?sort=size, 400, sort must be one of worst",
    "GET, /api/detail, 400, series is missing",
    "GET, /api/detail?series=a&tail=left, 400, tail must be one of upper",
    "GET, /api/detail?series=a, 404, no series",
    "GET, /api/nothing, 404, not found",
    "POST, /api/series, 405, Not Allowed",
    "DELETE, /api/detail?series=a, 405, Not Allowed"
  })
  void refusesWithTheCause(String method, String target, int status, String cause)
      throws Exception {
    HttpResponse<String> response = send(start(fleet, null), method, target, "");

    assertThat(response.statusCode()).isEqualTo(status);
    assertThat(RecordJson.mapper().readTree(response.body()).get("error").asText()).contains(cause);
  }

  @Test
  void aDetailHasPositionsAndNullsForWhatIsUndefined() throws Exception {
    JsonNode detail =
        json(
            start(fleet.put(detail(ODD_NAME)), null),
            "/api/detail?series=" + Query.encode(ODD_NAME));

    assertThat(detail.get("series").asText()).isEqualTo(ODD_NAME);
    assertThat(detail.at("/observations/seq").toString()).isEqualTo("[12499,12500]");
    assertThat(detail.at("/paths/tail_index/estimators/hill").toString()).isEqualTo("[null,0.5]");
  }

  @Test
  void anyInstanceAnswersForAll() throws Exception {
    StagedFleet other = new StagedFleet().put(detail(ODD_NAME)).put(series("b", 0.1, WARNING));
    fleet.put(series("a", 0.9)).put(series("c", 0.2));
    int here = start(fleet, "sesame");
    fleet.meet(start(other, "sesame"));
    other.meet(here);
    String[] token = {"Authorization", "Bearer sesame"};

    JsonNode page = json(here, "/api/series?offset=1&limit=2", token);
    assertThat(names(page)).containsExactly("a", ODD_NAME);
    assertThat(page.get("matching").asInt()).isEqualTo(4);
    assertThat(page.at("/counts/all").asInt()).isEqualTo(4);
    assertThat(page.get("instances").asInt()).isEqualTo(2);
    assertThat(names(json(here, "/api/series?local=true", token))).containsExactly("a", "c");
    String detail = "/api/detail?tail=lower&series=" + Query.encode(ODD_NAME);
    assertThat(json(here, detail, token).get("verdict").asText()).isEqualTo("Heavy.");
    assertThat(get(here, "/api/detail?series=none", token).statusCode()).isEqualTo(404);
  }

  @Test
  void anyInstanceAnswersForAllGroups() throws Exception {
    StagedFleet other = new StagedFleet().put(group(ODD_NAME, 3, CRITICAL, "cpu"));
    other.put(group("a", 0.1, null));
    fleet.put(group("a", 0.1, null)).put(group("b", 1.5, WARNING)).meet(start(other, null));
    int here = start(fleet, null);
    String odd = group(ODD_NAME, 3, null).group();

    JsonNode all = json(here, "/api/groups");
    assertThat(all.get("groups").valueStream().map(row -> row.get("group").asText()))
        .containsExactly(odd, "{host=b}", "{host=a}");
    assertThat(all.get("count").asInt()).isEqualTo(3);
    assertThat(all.at("/groups/0/firing/members/0/series").asText()).isEqualTo("cpu");
    JsonNode page = json(here, "/api/groups?show=firing&offset=1");
    assertThat(page.get("groups").findValuesAsText("score")).containsOnly("1.5");
    assertThat(page.get("matching").asInt()).isEqualTo(2);
    assertThat(json(here, "/api/groups?q=none").get("groups")).hasToString("[]");
    assertThat(get(here, "/api/groups?show=ok").statusCode()).isEqualTo(400);

    JsonNode one = json(here, "/api/group?group=" + Query.encode(odd));
    assertThat(one.at("/history/score")).hasToString("[3.0]");
    assertThat(one.at("/incidents/0/type").asText()).isEqualTo("incident");
    assertThat(get(here, "/api/group?group=none").statusCode()).isEqualTo(404);
  }

  @Test
  void aSeriesInTheMiddleOfAMoveIsListedOnce() throws Exception {
    fleet.put(warmingUp("a")).meet(start(new StagedFleet().put(series("a", 0.3)), null));

    JsonNode listing = json(start(fleet, null), "/api/series");

    assertThat(names(listing)).containsExactly("a");
    assertThat(listing.at("/series/0/seq").asLong()).isEqualTo(12_500);
  }

  @Test
  void namesTheInstancesWhoseSeriesAreMissing() throws Exception {
    int here = start(fleet.put(series("a", 0.3)), null);
    int locked = start(new StagedFleet(), "sesame");
    int stopped = start(new StagedFleet(), null);
    servers.remove(2).close();
    fleet.meet(locked);
    fleet.meet(stopped);

    JsonNode listing = json(here, "/api/series");

    assertThat(names(listing)).containsExactly("a");
    assertThat(listing.get("unreachable"))
        .map(JsonNode::asText)
        .containsExactly(
            "127.0.0.1:" + locked + " has another http.token",
            "127.0.0.1:" + stopped + " does not answer");
    assertThat(get(here, "/api/detail?series=b").statusCode()).isEqualTo(503);
  }

  @ParameterizedTest
  @CsvSource({
    "STARTING, 200, 503",
    "RESTORING, 200, 503",
    "WAITING, 200, 503",
    "READY, 200, 200",
    "FAILED, 503, 503"
  })
  void healthNeedsNoToken(Fleet.Health health, int live, int ready) throws Exception {
    fleet.become(health);
    int port = start(fleet, "sesame");

    assertThat(get(port, "/health/live").statusCode()).isEqualTo(live);
    assertThat(get(port, "/health/ready").statusCode()).isEqualTo(ready);
    assertThat(send(port, "HEAD", "/health/ready", "").statusCode()).isEqualTo(ready);
  }

  @Test
  void theTokenGuardsPageApiAndMetrics() throws Exception {
    int port = start(fleet.put(detail("private")), "sesame");

    for (String target :
        List.of("/", "/api/series", "/api/series/", "/api/detail?series=private", "/metrics")) {
      HttpResponse<String> refused = get(port, target, "Authorization", "Bearer sesam");
      assertThat(refused.statusCode()).as(target).isEqualTo(401);
      assertThat(refused.body()).doesNotContain("private", "sesame");
      assertThat(get(port, target).statusCode()).as(target).isEqualTo(401);
      assertThat(get(port, target, "Authorization", "Bearer sesame").statusCode()).isEqualTo(200);
    }
    assertThat(get(port, "/metrics", "Authorization", "bearer sesame").body()).isEqualTo("é 1");
  }

  @Test
  void signingInGivesACookieThatIsNotTheToken() throws Exception {
    int port = start(fleet, "sesame");
    String[] form = {"Content-Type", "application/x-www-form-urlencoded"};

    HttpResponse<String> wrong = send(port, "POST", "/", "token=barley", form);
    assertThat(wrong.statusCode()).isEqualTo(401);
    assertThat(wrong.headers().firstValue("Set-Cookie")).isEmpty();

    HttpResponse<String> right = send(port, "POST", "/?series=a", "token=sesame", form);
    assertThat(right.headers().firstValue("Location")).hasValue("./?series=a");
    String cookie = right.headers().firstValue("Set-Cookie").orElseThrow();
    assertThat(cookie).contains("HttpOnly").doesNotContain("sesame");
    assertThat(get(port, "/api/series", "Cookie", cookie.replaceAll(";.*", "")).statusCode())
        .isEqualTo(200);
  }

  @Test
  void aPortInUseIsOneLine() {
    int port = start(fleet, null);

    assertThatThrownBy(
            () -> WebServer.start(new HttpSettings("127.0.0.1", port, null, null), fleet, () -> ""))
        .isInstanceOf(BadInputException.class)
        .hasMessage(
            "cannot listen on 127.0.0.1:%d: the port is in use; choose another with --port or"
                + " http.port",
            port);
  }
}
