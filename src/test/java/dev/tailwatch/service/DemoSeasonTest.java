package dev.tailwatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoSeasonTest {
  @ParameterizedTest
  @ValueSource(strings = {"2025-03-04T00:05:00Z", "2025-03-08T11:20:07Z", "2025-03-10T23:59:50Z"})
  void theIncidentIsWrongOnlyForItsHourAndAlertsWheneverTheDemoStarts(Instant start) {
    List<Observation> sent = new ArrayList<>();
    new DemoSeason(Micros.of(start)).upTo(Micros.of(start.plusSeconds(120)), sent::add, line -> {});
    Recorder said = new Recorder();
    SeriesMonitor monitor = said.monitor();

    sent.forEach(each -> monitor.observe(each.timeMicros(), each.value()));

    double incident = sent.get(sent.size() - 1).value();
    assertThat(sent.stream().filter(each -> each.value() > incident).count())
        .isGreaterThan(sent.size() / 10);
    assertThat(said.alerts)
        .filteredOn(alert -> alert.state() == Alert.State.FIRING)
        .filteredOn(alert -> alert.time().isAfter(start.minusSeconds(3600)))
        .isNotEmpty()
        .allMatch(alert -> alert.kind() == Alert.Kind.EXTREME_EVENT && alert.time().isAfter(start));
  }
}
