package dev.tailwatch.ingest.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tailwatch.Given;
import dev.tailwatch.config.SettingsLoader;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Mutations;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the real server of PrometheusIT cannot be made to do: fail, warn and overflow. */
class HistoryTest {
  private static final String PAGE =
      """
      {"status":"success","warnings":["partial\\u001b response"],"infos":null,"data":{"resultType":"matrix","result":[
       {"metric":{"job":"a"},"values":[[1,"1.5"],[2.5,"NaN"],[3,"+Inf"]],"histograms":[[4,{"count":"3","buckets":[[0,"1","2","3"]]}]]}]}}\
      """;

  private record Reply(int status, String body) {}

  private final Queue<Reply> staged = new ConcurrentLinkedQueue<>();
  private final List<String> authorizations = new CopyOnWriteArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<Observation> read = new ArrayList<>();
  private HttpServer http;
  private Map<String, String> environment = Map.of();

  /** One series is there from the start, and these from second 500. Each value is its time. */
  private volatile int lateSeries;

  @BeforeEach
  void start() throws IOException {
    http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    http.createContext("/api/v1/query_range", this::answer);
    http.start();
  }

  @AfterEach
  void stop() {
    http.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    authorizations.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
    Reply reply =
        staged.isEmpty()
            ? new Reply(200, matrix(exchange.getRequestURI().getQuery()))
            : staged.remove();
    exchange.sendResponseHeaders(reply.status(), 0);
    try (exchange) {
      exchange.getResponseBody().write(reply.body().getBytes(UTF_8));
    }
  }

  private String matrix(String form) {
    Map<String, String> asked =
        Arrays.stream(form.split("&"))
            .map(pair -> pair.split("="))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    return IntStream.rangeClosed(0, lateSeries)
        .mapToObj(
            series ->
                LongStream.rangeClosed(
                        Long.parseLong(asked.get("start")), Long.parseLong(asked.get("end")))
                    .filter(time -> series == 0 || time >= 500)
                    .mapToObj(time -> "[" + time + ",\"" + time + "\"]")
                    .collect(
                        Collectors.joining(
                            ",", "{\"metric\":{\"n\":\"" + series + "\"},\"values\":[", "]}")))
        .filter(series -> !series.endsWith("[]}"))
        .collect(Collectors.joining(",", "{\"status\":\"success\",\"data\":{\"result\":[", "]}}"));
  }

  private void read(int seconds, long mostValues) throws IOException {
    Server server =
        new Server(
            "127.0.0.1:" + http.getAddress().getPort() + "/",
            Credentials.from(environment),
            Duration.ZERO,
            notes::add);
    new History(
            server,
            new History.Query("x", 1, 1000L * seconds, 1000, null),
            Limits.DEFAULTS,
            notes::add)
        .read(mostValues, done -> {}, read::add);
  }

  private List<Double> values(String series) {
    return read.stream()
        .filter(each -> each.series().equals(series))
        .map(Observation::value)
        .toList();
  }

  private static List<Double> from(int first, int last) {
    return IntStream.rangeClosed(first, last).asDoubleStream().boxed().toList();
  }

  @Test
  void pagesShrinkWhenSeriesAppearAndNothingIsLostOrRepeated() throws IOException {
    lateSeries = 20;

    read(1000, 4000);

    assertThat(values("x{n=0}")).isEqualTo(from(1, 1000));
    assertThat(values("x{n=20}")).isEqualTo(from(500, 1000));
    assertThat(read).extracting(Observation::timeMicros).isSorted();
    assertThat(authorizations.size()).as("requests").isGreaterThan(read.size() / 4000 + 2);
  }

  @Test
  void moreSeriesThanFitAreRefused() {
    lateSeries = 20;

    assertThatThrownBy(() -> read(1000, 500)).hasMessageContaining("too many series");
  }

  @Test
  void passingFailuresAndACutAnswerAreRetried() throws IOException {
    staged.addAll(
        List.of(
            new Reply(503, "Service Unavailable"),
            new Reply(429, ""),
            new Reply(200, PAGE.substring(0, PAGE.indexOf("[2.5"))),
            new Reply(
                503,
                "{\"status\":\"error\",\"errorType\":\"timeout\",\"error\":\"query timed out\"}")));

    read(100, 4000);

    assertThat(read).extracting(Observation::value).isEqualTo(from(1, 100));
    assertThat(notes).filteredOn(note -> note.contains("trying again")).hasSize(3);
  }

  @Test
  void aFailureThatLastsEndsWithItsCause() {
    IntStream.range(0, 5).forEach(i -> staged.add(new Reply(502, "no upstream")));

    assertThatThrownBy(() -> read(100, 4000))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("failed 5 times: HTTP 502: no upstream");
  }

  @ParameterizedTest
  @CsvSource({
    "401, '', TAILWATCH_PROMETHEUS_TOKEN",
    "404, '', /api/v1",
    "302, '', redirects",
    "200, <html>, sign-in page",
    "200, {}, does not answer as Prometheus does"
  })
  void aWrongAddressOrNoAccessIsNotRetried(int status, String body, String hint) {
    staged.add(new Reply(status, body));

    assertThatThrownBy(() -> read(100, 4000))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(hint);
    assertThat(authorizations).hasSize(1);
  }

  @Test
  void warningsAreShownOnceAndWhatIsNoNumberIsCounted() throws IOException {
    staged.addAll(List.of(new Reply(200, PAGE), new Reply(200, PAGE)));

    read(300, 4000);

    assertThat(values("x{job=a}")).containsExactly(1.5, 3.0, 1.5, 3.0);
    assertThat(notes)
        .containsOnlyOnce("Prometheus warns: partial? response")
        .anyMatch(note -> note.startsWith("Skipped 4 values"));
    assertThat(read.get(1).reading().histogram().quantile(0.5)).isEqualTo(1.5);
  }

  @Test
  void samplesBearTheServersTypesAndASeriesThatStoppedHasEnded() throws IOException {
    Map.of(
            "metadata",
            "{'x':[{'type':'counter','help':'h'}],'y':[{'type':'gauge'}]}",
            "query",
            "{'result':[{'metric':{'__name__':'x'},'values':[[1,'1']]},"
                + "{'metric':{'__name__':'y'},'values':[[900,'1']]}]}")
        .forEach(
            (path, data) ->
                http.createContext(
                    "/api/v1/" + path,
                    exchange -> {
                      String body = "{'status':'success','data':" + data + "}";
                      staged.add(new Reply(200, body.replace('\'', '"')));
                      answer(exchange);
                    }));

    read(10, 4000);

    assertThat(read)
        .map(each -> each.series() + " " + each.reading().kind())
        .containsExactly("x COUNTER_SAMPLE", "y GAUGE_SAMPLE", "x END");
  }

  @Test
  void aPartialAnswerGetsAWarning() throws IOException {
    staged.add(new Reply(200, PAGE.replace("\"infos\":null", "\"isPartial\":true")));

    read(10, 4000);

    assertThat(notes).anyMatch(note -> note.contains("warns: the answer is partial"));
  }

  @Test
  void aDenialHasTheServersWordsAndTheVariableThatFitsThem() {
    environment = Map.of(Credentials.TOKEN, "s3cret");
    staged.add(new Reply(401, "no org id\n"));
    staged.add(new Reply(403, "{\"status\":\"error\",\"error\":\"s3cret has expired\"}"));

    assertThatThrownBy(() -> read(10, 4000))
        .hasMessageEndingWith("(HTTP 401: no org id); set TAILWATCH_PROMETHEUS_TENANT");
    assertThatThrownBy(() -> read(10, 4000))
        .hasMessageContaining("(HTTP 403: *** has expired); check TAILWATCH_PROMETHEUS_TOKEN");
  }

  @Test
  void credentialsComeFromTheEnvironmentWhichTheSettingsLeaveAlone() throws IOException {
    environment = Map.of(Credentials.TOKEN, "s3cret\n");
    read(10, 4000);
    environment = Map.of(Credentials.USERNAME, "me", Credentials.PASSWORD, "pass word");
    read(10, 4000);

    assertThat(authorizations).containsExactly("Bearer s3cret", "Basic bWU6cGFzcyB3b3Jk");
    assertThat(SettingsLoader.load(null, environment, Map.of()).service())
        .isEqualTo(Given.settings().service());
  }

  @Test
  void noDamageToAGoodAnswerMakesItsReaderThrowOrHang() {
    Random random = new Random(15);
    int[] outcomes = new int[2];
    assertTimeoutPreemptively(
        Mutations.HANG,
        () -> {
          for (int i = 0; i < 20_000; i++) {
            try {
              Answer answer =
                  Answer.read(
                      new ByteArrayInputStream(Mutations.of(PAGE.getBytes(UTF_8), random)), 1000);
              answer.series.forEach(Samples::name);
              outcomes[0]++;
            } catch (IOException e) {
              outcomes[1]++;
            }
          }
        });

    assertThat(Math.min(outcomes[0], outcomes[1]))
        .as("the rarer of read and refused")
        .isGreaterThan(1000);
  }
}
