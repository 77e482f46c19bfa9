package dev.tailwatch.metrics;

import dev.tailwatch.evt.cluster.ExtremalIndexEstimator;
import dev.tailwatch.evt.tail.TailIndexEstimator;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Foremost;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.SeriesSummary;
import dev.tailwatch.model.WorstFirst;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the fleet into gauges at each scrape. Nothing is kept, so no gauge outlives its series. */
final class FleetCollector implements MultiCollector {
  private static final String HEADLINE = "headline";

  /** A record lists the estimators of both indices together. A name in both fails here. */
  private static final Map<String, GaugeFamily> INDEX_OF_ESTIMATOR =
      Stream.concat(
              Stream.of(TailIndexEstimator.values())
                  .map(each -> Map.entry(each.toString(), GaugeFamily.TAIL_INDEX)),
              Stream.of(ExtremalIndexEstimator.values())
                  .map(each -> Map.entry(each.toString(), GaugeFamily.EXTREMAL_INDEX)))
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  private final MetricsSettings settings;
  private final Fleet fleet;
  private final Clock clock;

  FleetCollector(MetricsSettings settings, Fleet fleet, Clock clock) {
    this.settings = settings;
    this.fleet = fleet;
    this.clock = clock;
  }

  @Override
  public MetricSnapshots collect() {
    List<SeriesSummary> all = fleet.summaries();
    List<SeriesSummary> exported = Foremost.of(all, WorstFirst.ORDER, settings.maxSeries());
    Gauges gauges = new Gauges();
    gauges.set(GaugeFamily.READY, Labels.EMPTY, fleet.health() == Fleet.Health.READY ? 1.0 : 0.0);
    gauges.set(GaugeFamily.UNEXPORTED_SERIES, Labels.EMPTY, (double) all.size() - exported.size());
    count(all, gauges);
    long now = clock.millis();
    exported.forEach(summary -> export(summary, now, gauges));
    exported.stream()
        .map(summary -> summary.estimate().series())
        .filter(fleet::isSpokenFor)
        .forEach(name -> gauges.set(GaugeFamily.SERIES_GROUPED, Labels.of("series", name), 1.0));
    exportGroups(fleet.groups(), gauges);
    return gauges.snapshots();
  }

  private void exportGroups(List<GroupSummary> all, Gauges gauges) {
    gauges.set(GaugeFamily.GROUPS, Labels.EMPTY, (double) all.size());
    for (Alert.Severity severity : Alert.Severity.values()) {
      long firing =
          all.stream()
              .map(GroupSummary::firing)
              .filter(incident -> incident != null && incident.severity() == severity)
              .count();
      gauges.set(
          GaugeFamily.FIRING_INCIDENTS, Labels.of("severity", word(severity)), (double) firing);
    }
    for (GroupSummary summary : Foremost.of(all, GroupSummary.WORST_FIRST, settings.maxSeries())) {
      Labels group = Labels.of("group", summary.group());
      gauges.set(GaugeFamily.GROUP_SCORE, group, summary.score());
      gauges.set(GaugeFamily.GROUP_MEMBERS, group, (double) summary.size());
      Incident firing = summary.firing();
      if (firing != null) {
        gauges.set(
            GaugeFamily.INCIDENT_FIRING, group.add("severity", word(firing.severity())), 1.0);
      }
    }
  }

  private static void count(List<SeriesSummary> all, Gauges gauges) {
    Map<Estimate.Status, Double> statuses = new EnumMap<>(Estimate.Status.class);
    for (Alert.Kind kind : Alert.Kind.values()) {
      for (Alert.Severity severity : Alert.Severity.values()) {
        gauges.set(GaugeFamily.FIRING_ALERTS, labels(kind, severity), 0.0);
      }
    }
    for (SeriesSummary summary : all) {
      statuses.merge(summary.estimate().status(), 1.0, Double::sum);
      for (Alert alert : summary.firing()) {
        gauges.increment(GaugeFamily.FIRING_ALERTS, labels(alert.kind(), alert.severity()));
      }
    }
    for (Estimate.Status status : Estimate.Status.values()) {
      gauges.set(
          GaugeFamily.SERIES,
          Labels.of("status", word(status)),
          statuses.getOrDefault(status, 0.0));
    }
  }

  private static void export(SeriesSummary summary, long nowMillis, Gauges gauges) {
    Estimate estimate = summary.estimate();
    Labels series = Labels.of("series", estimate.series(), "tail", word(estimate.tail()));
    gauges.set(GaugeFamily.SERIES_STATUS, series.add("status", word(estimate.status())), 1.0);
    gauges.set(GaugeFamily.WINDOW_OBSERVATIONS, series, (double) estimate.n());
    gauges.set(
        GaugeFamily.LAST_OBSERVATION_AGE_SECONDS,
        series,
        Math.max(0, nowMillis - summary.freshAt().toEpochMilli()) / 1000.0);
    for (Alert alert : summary.firing()) {
      Labels identity =
          series
              .merge(labels(alert.kind(), alert.severity()))
              .add("direction", word(alert.direction()));
      gauges.set(GaugeFamily.ALERT_FIRING, identity, 1.0);
    }
    exportIndices(estimate, series, gauges);
    exportRisk(estimate, series, gauges);
    Baseline baseline = estimate.baseline();
    if (baseline != null) {
      exportBaseline(baseline, series, gauges);
    }
    Forecast forecast = estimate.forecast();
    if (forecast != null) {
      exportForecast(forecast, series, gauges);
    }
  }

  private static void exportForecast(Forecast forecast, Labels series, Gauges gauges) {
    gauges.set(GaugeFamily.FORECAST_VOLATILITY, series, forecast.volatility());
    for (Forecast.Level level : forecast.risk()) {
      Labels labels = series.add("probability", plain(level.probability()));
      gauges.set(GaugeFamily.FORECAST_QUANTILE, labels, level.quantile());
      gauges.set(GaugeFamily.FORECAST_EXPECTED_SHORTFALL, labels, level.expectedShortfall());
    }
    Forecast.Score score = forecast.score();
    if (score != null) {
      gauges.set(GaugeFamily.FORECAST_BREACHES, series, (double) score.breaches());
      double zone =
          switch (score.zone()) {
            case GREEN -> 0;
            case YELLOW -> 1;
            case RED -> 2;
          };
      gauges.set(GaugeFamily.FORECAST_ZONE, series, zone);
    }
  }

  private static void exportBaseline(Baseline baseline, Labels series, Gauges gauges) {
    gauges.set(GaugeFamily.BASELINE, series.add("kind", word(baseline.kind())), 1.0);
    gauges.set(GaugeFamily.BASELINE_EXPECTED, series, baseline.expected());
    for (Baseline.Level level : baseline.risk()) {
      gauges.set(
          GaugeFamily.BASELINE_RARE_LEVEL,
          series.add("probability", plain(level.probability())),
          level.quantile());
    }
  }

  private static void exportIndices(Estimate estimate, Labels series, Gauges gauges) {
    Estimate.Index gamma = estimate.tailIndex();
    if (gamma != null) {
      gauges.set(GaugeFamily.TAIL_INDEX, series.add("estimator", HEADLINE), gamma.value());
      gauges.set(GaugeFamily.TAIL_INDEX_LOW, series, gamma.low());
      gauges.set(GaugeFamily.TAIL_INDEX_HIGH, series, gamma.high());
    }
    Estimate.Index theta = estimate.extremalIndex();
    if (theta != null) {
      gauges.set(GaugeFamily.EXTREMAL_INDEX, series.add("estimator", HEADLINE), theta.value());
      gauges.set(GaugeFamily.EXTREMAL_INDEX_LOW, series, theta.low());
      gauges.set(GaugeFamily.EXTREMAL_INDEX_HIGH, series, theta.high());
    }
    INDEX_OF_ESTIMATOR.forEach(
        (name, index) -> {
          Double value = estimate.estimators().get(name);
          if (value != null) {
            gauges.set(index, series.add("estimator", name), value);
          }
        });
  }

  private static void exportRisk(Estimate estimate, Labels series, Gauges gauges) {
    gauges.set(GaugeFamily.MEAN_CLUSTER_SIZE, series, estimate.meanClusterSize());
    Double threshold = estimate.threshold();
    if (threshold != null) {
      gauges.set(GaugeFamily.THRESHOLD, series, estimate.tail().signed(threshold));
    }
    Estimate.ReturnLevel largest = estimate.largest();
    if (largest != null) {
      gauges.set(GaugeFamily.LARGEST_RETURN_PERIOD_OBSERVATIONS, series, largest.period());
    }
    for (Estimate.Risk risk : estimate.risk()) {
      Labels labels = series.add("probability", plain(risk.probability()));
      gauges.set(GaugeFamily.RISK_QUANTILE, labels, risk.quantile());
      gauges.set(GaugeFamily.EXPECTED_SHORTFALL, labels, risk.expectedShortfall());
    }
    for (Estimate.ReturnLevel level : estimate.returnLevels()) {
      gauges.set(
          GaugeFamily.RETURN_LEVEL, series.add("period", plain(level.period())), level.level());
    }
  }

  private static Labels labels(Alert.Kind kind, Alert.Severity severity) {
    return Labels.of("kind", word(kind), "severity", word(severity));
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** 0.0001 and 10000 as a person would type them into a query, not 1.0E-4 and 10000.0. */
  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** The samples of one scrape, keyed by labels: a duplicate would fail the whole scrape. */
  private static final class Gauges {
    private final Map<GaugeFamily, Map<Labels, Double>> samples = new EnumMap<>(GaugeFamily.class);

    void set(GaugeFamily family, Labels labels, @Nullable Double value) {
      if (value != null && Double.isFinite(value)) {
        of(family).put(labels, value);
      }
    }

    void increment(GaugeFamily family, Labels labels) {
      of(family).merge(labels, 1.0, Double::sum);
    }

    private Map<Labels, Double> of(GaugeFamily family) {
      return samples.computeIfAbsent(family, unused -> new HashMap<>());
    }

    MetricSnapshots snapshots() {
      MetricSnapshots.Builder all = MetricSnapshots.builder();
      samples.forEach(
          (family, points) -> {
            GaugeSnapshot.Builder gauge =
                GaugeSnapshot.builder().name("tailwatch_" + word(family)).help(family.help);
            points.forEach(
                (labels, value) ->
                    gauge.dataPoint(new GaugeDataPointSnapshot(value, labels, null)));
            all.metricSnapshot(gauge.build());
          });
      return all.build();
    }
  }
}
