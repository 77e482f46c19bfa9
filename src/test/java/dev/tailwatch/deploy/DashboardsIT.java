package dev.tailwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.Given;
import dev.tailwatch.Launched;
import dev.tailwatch.Needs;
import dev.tailwatch.config.ServiceSettings;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.streams.ObservationProducer;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The demo, scraped by a real Prometheus and delivering to a real Alertmanager, set up as shipped.
 */
class DashboardsIT {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+):(raw|regex)}|\\$(\\w+)");
  private static final String AWKWARD = "get{url=\"/a?b=[1]&c=\\\"it's\\\" (x|y)+$\"}";
  private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.+), (\\w+)\\)");
  private static final List<Launched> STARTED = new ArrayList<>();

  @TempDir private static Path folder;
  private static Launched demo;
  private static String prometheus;
  private static String alertmanager;

  @BeforeAll
  static void start() throws IOException {
    alertmanager = "127.0.0.1:" + Launched.freePort();
    serve(
        "prometheus-alertmanager",
        "--config.file=" + Path.of("deploy/alertmanager/alertmanager.yml").toAbsolutePath(),
        "--storage.path=alertmanager",
        "--cluster.listen-address=",
        "--web.listen-address=" + alertmanager);
    demo =
        Launched.tailwatch(
            Map.of("TAILWATCH_NOTIFY_ALERTMANAGER_URLS", "http://" + alertmanager),
            "demo",
            "--port=0",
            "--broker-port=0");
    STARTED.add(demo);
    ServiceSettings service = Given.settings("kafka.bootstrap=" + demo.bootstrap()).service();
    try (ObservationProducer producer =
        new ObservationProducer(service.kafka(), service.topics())) {
      for (double value : Given.shifting(500, 1)) {
        producer.accept(new Observation(AWKWARD, Micros.of(Instant.now()), value));
      }
    }
    Path shipped = Path.of("deploy/prometheus").toAbsolutePath();
    Files.writeString(
        folder.resolve("prometheus.yml"),
        Files.readString(shipped.resolve("prometheus.yml"))
            .replace("tailwatch:8080", URI.create(demo.url()).getAuthority())
            .replace("alertmanager:9093", alertmanager)
            .replace(": 10s", ": 3s")
            .replaceAll("\\w+\\.rules\\.yml", Matcher.quoteReplacement(shipped + "/") + "$0"));
    prometheus = "127.0.0.1:" + Launched.freePort();
    serve(
        "prometheus",
        "--config.file=prometheus.yml",
        "--storage.tsdb.path=prometheus",
        "--web.listen-address=" + prometheus);
    eventually(() -> assertThat(history("tailwatch_alert_firing")).isNotEmpty());
  }

  @AfterAll
  static void stop() {
    STARTED.forEach(Launched::close);
  }

  @Test
  void everyDashboardQueryReturnsData() throws IOException {
    List<JsonNode> dashboards = Dashboards.all();
    assertThat(dashboards).hasSize(3);
    for (JsonNode dashboard : dashboards) {
      Map<String, String> variables = variables(dashboard);
      List<JsonNode> targets = dashboard.findParents("expr");
      assertThat(targets).hasSizeGreaterThan(dashboard.get("panels").size());
      for (JsonNode target : targets) {
        String query = interpolate(target.get("expr").asText(), variables);
        eventually(() -> assertThat(numbers(target, query)).as(query).isNotEmpty());
      }
    }
  }

  @Test
  void aNameWithQuotesAndBackslashesSelectsItsSeriesAlone() throws IOException {
    Map<String, String> picked = Map.of("series", AWKWARD);
    Set<String> matchers = new TreeSet<>();
    for (JsonNode dashboard : Dashboards.all()) {
      for (String query : dashboard.findValuesAsText("expr")) {
        Pattern.compile("series=~?(.).*?\\1")
            .matcher(query)
            .results()
            .forEach(found -> matchers.add(found.group()));
      }
    }

    assertThat(matchers).hasSize(2);
    for (String matcher : matchers) {
      String query = interpolate("tailwatch_series_status{" + matcher + "}", picked);
      eventually(() -> assertThat(history(query).findValuesAsText("series")).containsOnly(AWKWARD));
    }
  }

  @Test
  void everyMetricThatARuleReadsExists() throws IOException {
    JsonNode rules = get(prometheus, "/api/v1/rules").get("data");
    assertThat(rules.findValuesAsText("health")).isNotEmpty().doesNotContain("err");
    Pattern.compile("(?<!:)\\btailwatch_\\w+")
        .matcher(String.join(" ", rules.findValuesAsText("query")))
        .results()
        .forEach(name -> eventually(() -> assertThat(history(name.group())).isNotEmpty()));
  }

  @Test
  void aChangeReachesAlertmanagerOnce() throws IOException {
    eventually(
        () -> assertThat(get(alertmanager, "/api/v2/alerts").findValues("series")).isNotEmpty());
    // A rule that was going to fire has done so two evaluations after the scrape that it reads.
    eventually(
        () -> assertThat(history("count_over_time(tailwatch_alert_firing[1m]) > 2")).isNotEmpty());

    assertThat(history("ALERTS{alertstate=\"firing\"}")).isEmpty();
    assertThat(get(alertmanager, "/api/v2/alerts").findValues("labels"))
        .allMatch(labels -> labels.has("id"));
  }

  @Test
  void aGroupReachesAlertmanagerAsAnIncidentAndItsMembersDoNot() throws IOException {
    demo.awaitOutput("\\{service=payments}  incident: ");
    eventually(
        () -> assertThat(history("tailwatch_alert_firing{series=~'.*payments.*'}")).isNotEmpty());
    eventually(
        () ->
            assertThat(get(alertmanager, "/api/v2/alerts").findValues("labels"))
                .filteredOn(labels -> labels.path("service").asText().equals("payments"))
                .map(labels -> labels.get("alertname").asText())
                .containsOnly("TailwatchIncident"));
    assertThat(demo.output()).doesNotContain("{service=payments}  extreme_event");
  }

  @Test
  void promtoolFindsNoFaultInOurMetricsAndTheDocsListThem() throws Exception {
    String ours =
        demo.get("metrics")
            .body()
            .lines()
            .filter(line -> line.matches("(# \\w+ )?tailwatch_.*"))
            .collect(Collectors.joining("\n", "", "\n"));

    assertThat(ours).contains("tailwatch_tail_index{", "tailwatch_records_total");
    assertThat(Program.feed(ours, "promtool", "check", "metrics").succeeded()).isBlank();
    assertThat(Files.readString(Path.of("docs/metrics.md")))
        .contains(
            Pattern.compile("# TYPE (\\w+)")
                .matcher(ours)
                .results()
                .map(name -> "`" + name.group(1) + "`")
                .toList());
  }

  /**
   * Resolves each variable by its own query, as Grafana does, picking a series that has alerted.
   */
  private static Map<String, String> variables(JsonNode dashboard) throws IOException {
    Map<String, String> values = new HashMap<>(Map.of("__rate_interval", "1m", "__range", "30m"));
    JsonNode alerted = history("tailwatch_alert_firing").at("/0/metric");
    for (JsonNode variable : dashboard.at("/templating/list")) {
      if (variable.get("type").asText().equals("query")) {
        Matcher query = LABEL_VALUES.matcher(interpolate(variable.get("query").asText(), values));
        assertThat(query.matches()).as(variable.toString()).isTrue();
        String pick = alerted.get(query.group(2)).asText();
        assertThat(history(query.group(1)).findValuesAsText(query.group(2))).contains(pick);
        values.put(variable.get("name").asText(), variable.path("allValue").asText(pick));
      }
    }
    return values;
  }

  /**
   * As Grafana does. Its default format leaves quotes as they are, so only its own variables may
   * use that; and it never escapes the value that stands for "All".
   */
  private static String interpolate(String query, Map<String, String> variables) {
    return VARIABLE
        .matcher(query)
        .replaceAll(
            found -> {
              String name = found.group(1) == null ? found.group(3) : found.group(1);
              assertThat(variables).as(query).containsKey(name);
              assertThat(found.group(1) != null || name.startsWith("__"))
                  .as("a format in %s", query)
                  .isTrue();
              String value = variables.get(name);
              return Matcher.quoteReplacement(
                  "regex".equals(found.group(2)) && !value.equals(".*")
                      ? value.replaceAll("[\\\\^$*+?.()|\\[\\]{}/]", "\\\\$0")
                      : value);
            });
  }

  /** What a panel would draw. NaN is no data. */
  private static List<String> numbers(JsonNode target, String query) throws IOException {
    List<JsonNode> samples = new ArrayList<>();
    if (target.path("instant").asBoolean()) {
      samples.addAll(ask("query?", query).findValues("value"));
    } else {
      history(query).findValues("values").forEach(values -> values.forEach(samples::add));
    }
    return samples.stream().map(at -> at.get(1).asText()).filter(n -> !n.equals("NaN")).toList();
  }

  private static JsonNode history(String query) throws IOException {
    long now = Instant.now().getEpochSecond();
    return ask("query_range?step=2&start=" + (now - 600) + "&end=" + now + "&", query);
  }

  private static JsonNode ask(String route, String query) throws IOException {
    String encoded = URLEncoder.encode(query, StandardCharsets.UTF_8);
    return get(prometheus, "/api/v1/" + route + "query=" + encoded).at("/data/result");
  }

  private static JsonNode get(String server, String target) throws IOException {
    try (var body = URI.create("http://" + server + target).toURL().openStream()) {
      return Dashboards.JSON.readTree(body);
    }
  }

  private static void serve(String program, String... arguments) {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, Needs.program(program).toString());
    STARTED.add(Launched.program(folder, command.toArray(String[]::new)));
  }

  private static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(Launched.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptionsInstanceOf(IOException.class)
        .untilAsserted(assertion);
  }
}
