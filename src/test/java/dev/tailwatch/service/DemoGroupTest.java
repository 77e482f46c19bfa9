package dev.tailwatch.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Given;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.Micros;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.stage.SpillFile;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoGroupTest {
  @ParameterizedTest
  @ValueSource(strings = {"2025-03-03T09:14:07Z", "2025-08-10T23:59:58Z"})
  void theStagedIncidentIsOneThatNamesSeveralMembersWithinHalfAMinute(Instant start)
      throws IOException {
    Settings settings = Given.settings("groups=" + DemoGroup.SETTING);
    List<Incident> incidents = new ArrayList<>();
    try (SpillFile spill = new SpillFile()) {
      Replay replay =
          new Replay(
              settings::forSeries,
              settings.plan(),
              spill,
              record -> {
                if (record instanceof Incident incident && incident.time().isAfter(start)) {
                  incidents.add(incident);
                }
              });
      long end = Micros.of(start.plus(Duration.ofHours(1)));
      new DemoGroup(Micros.of(start)).upTo(end, replay::observe, story -> {});
      replay.finish(true);
    }

    // It may escalate on the way.
    assertThat(incidents).map(Incident::since).containsOnly(incidents.get(0).since());
    assertThat(incidents).map(Incident::resolution).containsOnlyOnce(Alert.Resolution.RETURNED);
    assertThat(incidents.get(0).time()).isBefore(start.plusSeconds(30));
    assertThat(incidents.get(0).members())
        .map(member -> member.series().replace(DemoGroup.NAME, ""))
        .contains("db_wait_ms", "queue_length", "latency_ms");
  }
}
