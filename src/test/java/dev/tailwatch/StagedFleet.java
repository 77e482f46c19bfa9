package dev.tailwatch;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.GroupLog;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.Tail;
import dev.tailwatch.text.LabelledName;
import dev.tailwatch.text.Labelling;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A fleet that holds what a test puts in it, without Kafka. */
public final class StagedFleet implements Fleet {
  public static final Instant NOW = Instant.parse("2024-03-05T19:55:00Z");

  private static final ObjectMapper JSON = RecordJson.mapper();

  private final Map<List<Object>, SeriesSummary> summaries = new ConcurrentHashMap<>();
  private final Map<List<Object>, SeriesDetail> details = new ConcurrentHashMap<>();
  private final Map<String, GroupSummary> groups = new ConcurrentHashMap<>();
  private final Map<String, GroupLog> logs = new ConcurrentHashMap<>();
  private final List<URI> peers = new CopyOnWriteArrayList<>();
  private volatile Health health = Health.READY;

  /** A lower tail with the given index, and a firing alert of each given severity. */
  public static SeriesSummary series(String name, double gamma, Alert.Severity... firing) {
    return series(
        name, gamma, Map.of("hill", 0.35, "moment", 0.28, "runs", 0.55, "intervals", 0.6), firing);
  }

  /** The same with other values of the single estimators. */
  public static SeriesSummary series(
      String name, double gamma, Map<String, Double> estimators, Alert.Severity... firing) {
    Estimate estimate =
        record(
            Estimate.class,
            name,
            """
            "trigger": "count", "status": "ok", "n": 5000, "k": 250, "threshold": 0.0123,
            "tail_index": {"value": %s, "low": 0.05, "high": 0.95, "estimator": "corrected_hill"},
            "extremal_index": {"value": 0.62, "low": 0.51, "high": 0.73, "estimator": "runs"},
            "estimators": %s,
            "risk": [{"probability": 0.001, "quantile": -0.041, "expected_shortfall": -0.06},
                     {"probability": 0.0001, "quantile": -0.09}],
            "return_levels": [{"period": 10000, "level": -0.08}], "mean_cluster_size": 1.6,
            "largest": {"period": 7000, "level": -0.07},
            "baseline": {"kind": "daily", "expected": 0.002, "swing": {"low": 0.001, "high": 0.004},
                         "risk": [{"probability": 0.001, "quantile": -0.02}]},
            "forecast": {"method": "filtered", "volatility": 0.011,
                         "risk": [{"probability": 0.01, "quantile": -0.03, "expected_shortfall": -0.04}],
                         "score": {"forecasts": 250, "breaches": 6, "zone": "yellow"}}
            """
                .formatted(gamma, JSON.valueToTree(new TreeMap<>(estimators)).toString()));
    List<Alert> alerts = List.of(firing).stream().map(severity -> alert(name, severity)).toList();
    return new SeriesSummary(estimate, alerts, estimate.seq(), NOW);
  }

  public static SeriesSummary warmingUp(String name) {
    String fields =
        """
        "trigger": "time", "status": "warming_up", "reason": "too few", "needed": 400, "n": 100
        """;
    return new SeriesSummary(record(Estimate.class, name, fields), List.of(), 100, NOW);
  }

  /**
   * The group of a host, with an incident if it has a severity, in which the members moved down.
   */
  public static GroupSummary group(
      String host, double score, Alert.@Nullable Severity severity, String... members) {
    Map<String, String> labels = Map.of("host", host);
    String name = new LabelledName("", labels).toString();
    List<Incident.Member> moved =
        Stream.of(members)
            .map(it -> new Incident.Member(it, Tail.LOWER, 0.5, 3.0, 11.5, NOW, List.of()))
            .toList();
    Incident firing =
        severity == null
            ? null
            : new Incident(
                "i1",
                name,
                labels,
                Alert.State.FIRING,
                NOW,
                NOW,
                severity,
                host + " moved.",
                moved,
                moved.size(),
                7,
                score,
                null);
    return new GroupSummary(name, labels, NOW, 7, score, firing);
  }

  private static Alert alert(String series, Alert.Severity severity) {
    return record(
        Alert.class,
        series,
        """
        "id": "a1", "kind": "tail_heaviness", "state": "firing", "direction": "up",
        "severity": "%s", "since": "2024-03-05T02:10:00Z", "summary": "The tail became heavier."
        """
            .formatted(severity));
  }

  private static <T extends Record> T record(Class<T> type, String series, String fields) {
    try {
      ObjectNode json = JSON.createObjectNode().put("series", series).put("tail", "lower");
      json.put("time", NOW.toString()).put("seq", 12_500);
      return JSON.treeToValue(JSON.readerForUpdating(json).readTree("{" + fields + "}"), type);
    } catch (IOException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public StagedFleet put(SeriesSummary summary) {
    summaries.put(key(summary), summary);
    return this;
  }

  public StagedFleet put(SeriesDetail detail) {
    details.put(key(detail.summary()), detail);
    return put(detail.summary());
  }

  /** Gives a group its next tick. */
  public StagedFleet put(GroupSummary tick) {
    GroupSummary before = groups.put(tick.group(), tick);
    GroupLog log = logs.computeIfAbsent(tick.group(), name -> GroupLog.ofRecentTicks());
    log.add(tick);
    if (tick.firing() != null && (before == null || before.firing() == null)) {
      log.add(tick.firing());
    }
    return this;
  }

  /** As when every partition moves away. */
  public void clear() {
    summaries.clear();
    details.clear();
    groups.clear();
    logs.clear();
  }

  public void become(Health health) {
    this.health = health;
  }

  public void meet(int loopbackPort) {
    peers.add(URI.create("http://127.0.0.1:" + loopbackPort));
  }

  private static List<Object> key(SeriesSummary summary) {
    return List.of(summary.estimate().series(), summary.estimate().tail());
  }

  @Override
  public List<SeriesSummary> summaries() {
    return List.copyOf(summaries.values());
  }

  @Override
  public Optional<SeriesDetail> detail(String series, Tail tail) {
    return Optional.ofNullable(details.get(List.of(series, tail)));
  }

  @Override
  public List<GroupSummary> groups() {
    return List.copyOf(groups.values());
  }

  @Override
  public GroupLog.Past pastOf(String group) {
    return logs.getOrDefault(group, GroupLog.ofRecentTicks()).past();
  }

  /** Each group speaks for the series that have its labels. */
  @Override
  public boolean isSpokenFor(String series) {
    return groups.values().stream()
        .anyMatch(group -> labels(series).entrySet().containsAll(group.labels().entrySet()));
  }

  @Override
  public List<URI> peers() {
    return List.copyOf(peers);
  }

  @Override
  public Health health() {
    return health;
  }

  @Override
  public Map<String, String> labels(String series) {
    return Labelling.BRACES.of(series);
  }
}
