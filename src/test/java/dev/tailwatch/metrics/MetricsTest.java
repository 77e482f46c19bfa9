package dev.tailwatch.metrics;

import static dev.tailwatch.StagedFleet.series;
import static dev.tailwatch.StagedFleet.warmingUp;
import static dev.tailwatch.model.Alert.Severity.CRITICAL;
import static dev.tailwatch.model.Alert.Severity.WARNING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.StagedFleet;
import dev.tailwatch.evt.cluster.ExtremalIndexEstimator;
import dev.tailwatch.evt.tail.TailIndexEstimator;
import dev.tailwatch.model.Fleet;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MetricsTest {
  private final StagedFleet fleet = new StagedFleet();
  private final Metrics metrics =
      new Metrics(
          new MetricsSettings(3),
          fleet,
          Clock.fixed(StagedFleet.NOW.plusSeconds(90), ZoneOffset.UTC));

  @AfterEach
  void close() {
    metrics.close();
  }

  private List<String> lines(String containing) {
    return metrics.scrape().lines().filter(line -> line.contains(containing)).toList();
  }

  @Test
  void exportsTheWorstGroupsCountsThemAllAndMarksTheirMembers() {
    List.of("a", "b", "c").forEach(host -> fleet.put(StagedFleet.group(host, 0.5, null)));
    fleet.put(StagedFleet.group("z", 2.5, WARNING));
    fleet.put(series("cpu{host=z}", 0.3, WARNING)).put(series("alone", 0.3, WARNING));

    assertThat(lines("group=\"{host=z}\""))
        .containsExactlyInAnyOrder(
            "tailwatch_group_score{group=\"{host=z}\"} 2.5",
            "tailwatch_group_members{group=\"{host=z}\"} 7.0",
            "tailwatch_incident_firing{group=\"{host=z}\",severity=\"warning\"} 1.0");
    assertThat(lines("tailwatch_group_score{")).hasSize(3);
    assertThat(lines("tailwatch_series_grouped{"))
        .containsExactly("tailwatch_series_grouped{series=\"cpu{host=z}\"} 1.0");
    assertThat(metrics.scrape().lines())
        .contains(
            "tailwatch_groups 4.0",
            "tailwatch_firing_incidents{severity=\"warning\"} 1.0",
            "tailwatch_firing_incidents{severity=\"critical\"} 0.0");
  }

  @Test
  void exportsEachFigureOfASeriesInItsOwnSign() {
    fleet.put(series("btc", 0.31, WARNING));

    assertThat(lines("series=\"btc\""))
        .map(line -> line.replace("series=\"btc\",", "").replaceAll(",?tail=\"lower\"", ""))
        .map(line -> line.replace("tailwatch_", "").replace("\"", ""))
        .containsExactlyInAnyOrder(
            "tail_index{estimator=headline} 0.31",
            "tail_index{estimator=hill} 0.35",
            "tail_index{estimator=moment} 0.28",
            "tail_index_low{} 0.05",
            "tail_index_high{} 0.95",
            "extremal_index{estimator=headline} 0.62",
            "extremal_index{estimator=runs} 0.55",
            "extremal_index{estimator=intervals} 0.6",
            "extremal_index_low{} 0.51",
            "extremal_index_high{} 0.73",
            "mean_cluster_size{} 1.6",
            "threshold{} -0.0123",
            "risk_quantile{probability=0.001} -0.041",
            "risk_quantile{probability=0.0001} -0.09",
            "expected_shortfall{probability=0.001} -0.06",
            "return_level{period=10000} -0.08",
            "largest_return_period_observations{} 7000.0",
            "baseline{kind=daily} 1.0",
            "baseline_expected{} 0.002",
            "baseline_rare_level{probability=0.001} -0.02",
            "forecast_quantile{probability=0.01} -0.03",
            "forecast_expected_shortfall{probability=0.01} -0.04",
            "forecast_volatility{} 0.011",
            "forecast_breaches{} 6.0",
            "forecast_zone{} 1.0",
            "window_observations{} 5000.0",
            "series_status{status=ok} 1.0",
            "last_observation_age_seconds{} 90.0",
            "alert_firing{direction=up,kind=tail_heaviness,severity=warning} 1.0");
  }

  @Test
  void everyEstimatorIsExportedUnderItsOwnIndex() {
    Map<String, Double> values = new HashMap<>();
    Stream.of(TailIndexEstimator.values()).forEach(each -> values.put(each.toString(), 0.25));
    Stream.of(ExtremalIndexEstimator.values()).forEach(each -> values.put(each.toString(), 0.75));
    fleet.put(series("btc", 0.31, values));

    assertThat(lines("tailwatch_tail_index{"))
        .filteredOn(line -> line.endsWith(" 0.25"))
        .hasSameSizeAs(TailIndexEstimator.values());
    assertThat(lines("tailwatch_extremal_index{"))
        .filteredOn(line -> line.endsWith(" 0.75"))
        .hasSameSizeAs(ExtremalIndexEstimator.values());
  }

  @Test
  void aFigureThatDoesNotExistHasNoSample() {
    fleet.put(warmingUp("new"));

    assertThat(lines("series=\"new\""))
        .map(line -> line.substring(0, line.indexOf('{')))
        .containsExactlyInAnyOrder(
            "tailwatch_series_status",
            "tailwatch_window_observations",
            "tailwatch_last_observation_age_seconds");
  }

  @Test
  void theCapKeepsTheMostAlarmingAndCountsTheRest() {
    fleet.put(warmingUp("new")).put(series("calm", 0.2)).put(series("heavy", 0.9));
    fleet.put(series("warned", 0.3, WARNING)).put(series("paging", 0.1, CRITICAL));

    assertThat(lines("tailwatch_series_status{"))
        .map(line -> line.replaceAll(".*series=\"(\\w+)\".*", "$1"))
        .containsExactlyInAnyOrder("paging", "warned", "heavy");
    assertThat(lines("tailwatch_"))
        .contains(
            "tailwatch_unexported_series 2.0",
            "tailwatch_series{status=\"ok\"} 4.0",
            "tailwatch_series{status=\"warming_up\"} 1.0");
  }

  @Test
  void firingAlertsAreCountedPastTheCap() {
    for (int i = 0; i < 5; i++) {
      fleet.put(series("s" + i, 0.3, CRITICAL));
    }

    assertThat(lines("tailwatch_alert_firing{")).hasSize(3);
    assertThat(lines("tailwatch_firing_alerts{"))
        .contains(
            "tailwatch_firing_alerts{kind=\"tail_heaviness\",severity=\"critical\"} 5.0",
            "tailwatch_firing_alerts{kind=\"clustering\",severity=\"critical\"} 0.0");
  }

  @Test
  void gaugesLeaveWithTheirSeriesAndComeBackWithIt() {
    fleet.put(series("btc", 0.31));
    List<String> before = lines("btc");
    assertThat(before).isNotEmpty();

    fleet.clear();
    assertThat(lines("btc")).isEmpty();

    fleet.put(series("btc", 0.31));
    assertThat(lines("btc")).isEqualTo(before);
  }

  @Test
  void twoAlertsWithTheSameLabelsDoNotFailTheScrape() {
    fleet.put(series("btc", 0.31, WARNING, WARNING));

    assertThat(lines("tailwatch_alert_firing{")).singleElement().asString().endsWith(" 1.0");
  }

  @Test
  void aNameCannotBreakOutOfItsLabel() {
    fleet.put(warmingUp("é\"} 1\nforged{a=\"\\"));

    assertThat(lines("tailwatch_window_observations{"))
        .containsExactly(
            "tailwatch_window_observations"
                + "{series=\"é\\\"} 1\\nforged{a=\\\"\\\\\",tail=\"lower\"} 100.0");
  }

  @Test
  void showsReadinessTheJvmAndWhatOthersRegister() {
    metrics.registry().counter("tailwatch.records").increment(7);
    assertThat(lines("tailwatch_")).contains("tailwatch_ready 1.0", "tailwatch_records_total 7.0");
    assertThat(lines("jvm_memory_used_bytes{")).isNotEmpty();

    fleet.become(Fleet.Health.RESTORING);
    assertThat(lines("tailwatch_")).contains("tailwatch_ready 0.0");
  }
}
