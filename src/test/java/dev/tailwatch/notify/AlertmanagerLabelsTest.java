package dev.tailwatch.notify;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.tailwatch.config.Scalars;
import java.io.File;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AlertmanagerLabelsTest {
  @Test
  void noLabelIsLostAndValidNamesKeepTheirPlace() {
    Map<String, String> ofSeries =
        Map.of("id", "1", "exported_id", "2", "a.b", "3", "a_b", "4", "5xx", "5", "", "6");

    assertThat(AlertmanagerLabels.join(Map.of("id", "own"), ofSeries))
        .hasToString(
            "{_=6, _5xx=5, a_b=4, exported_a_b=3, exported_exported_id=1, exported_id=2, id=own}");
  }

  /** Otherwise a short alert that joins a group ends before Alertmanager looks at that again. */
  @Test
  void theShippedRoutingLooksAtAGroupWithinTheHold() throws IOException {
    JsonNode route =
        new YAMLMapper().readTree(new File("deploy/alertmanager/alertmanager.yml")).get("route");

    assertThat(Scalars.duration(route.path("group_wait").asText("30s")))
        .isLessThan(NotifySettings.DEFAULTS.alertmanager().hold());
    assertThat(Scalars.duration(route.path("group_interval").asText("5m")))
        .isLessThan(NotifySettings.DEFAULTS.alertmanager().hold());
  }
}
