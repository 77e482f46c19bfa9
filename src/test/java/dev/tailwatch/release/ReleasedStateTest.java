package dev.tailwatch.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Band;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A series that a release stored opens whole: today's monitor goes on as the release's did. */
@ParameterizedClass(name = "{0}, saved again: {1}")
@MethodSource("cases")
class ReleasedStateTest {
  /** Transcripts have seven digits, of which a processor's own logarithm may move the last. */
  private static final double TOLERANCE = 2e-6;

  private static final Map<List<Object>, Map<Aspect, List<String>>> DIFFERENCES =
      new ConcurrentHashMap<>();

  /** These go on with a step or a burst that the releases' shift detector dated otherwise. */
  private static final Set<Story> WITH_LATER_STEPS =
      Set.of(Story.RATE, Story.EDGES, Story.INCIDENT);

  private final SeriesFixture fixture;
  private final boolean savedAgain;
  private final Recorder store;

  ReleasedStateTest(SeriesFixture fixture, boolean savedAgain) {
    this.fixture = fixture;
    this.savedAgain = savedAgain;
    store = fixture.store();
  }

  static Stream<Arguments> cases() {
    return SeriesFixture.all().stream()
        .flatMap(each -> Stream.of(Arguments.of(each, false), Arguments.of(each, true)));
  }

  @Test
  void theWindowTheHeldValuesAndTheSkipsAreTheSame() {
    assertSame(Aspect.WINDOW);
  }

  @Test
  void theStoredEstimateHistoryAlertsAndForecastsAreTheSame() {
    assertSame(Aspect.STORED_RECORDS);
  }

  @Test
  void theSeasonIsTheSame() {
    assertSame(Aspect.SEASON);
  }

  @Test
  void laterPointEstimatesAreTheSame() {
    assertSame(Aspect.POINT_ESTIMATES);
  }

  @Test
  void laterIntervalsOfRiskAreTheSame() {
    assertSame(Aspect.RISK_INTERVALS);
  }

  /** Levels may differ, but not what is ordinary: the stored peaks are the same. */
  @Test
  void whatWasLearntOfExtremeEventsIsKept() {
    JsonNode released = fixture.transcript().path("opened");
    List<SeriesDetail> details = open().details();
    for (int tail = 0; tail < details.size(); tail++) {
      JsonNode bands = released.path(tail).path("bands");
      JsonNode then = bands.path(bands.size() - 1);
      List<Band> today = details.get(tail).bands();
      Band now = today.get(today.size() - 1);
      // Release 0.1.0 stored no peaks, and the step came after the last fit of 0.2.0.
      if (fixture.release().version().equals("0.1.0") || fixture.story() == Story.STEP) {
        assertThat(details.get(tail).summary().armedIn() == 0)
            .isEqualTo(Double.isFinite(now.ordinary()));
        continue;
      }
      assertThat(Double.isNaN(now.ordinary())).isEqualTo(!then.path("ordinary").isNumber());
      if (!Double.isNaN(now.ordinary())) {
        assertThat(now.ordinary() - now.expected())
            .isCloseTo(
                then.path("ordinary").asDouble() - then.path("expected").asDouble(),
                withinPercentage(25));
      }
    }
  }

  /** Those of γ and θ come from another method than in 0.2.0, and are not compared. */
  @Test
  void laterShiftsOfTheLevelAreTheSame() {
    assertSame(Aspect.SHIFT_ALERTS);
  }

  @Test
  void laterLimitAlertsAreTheSame() {
    assertSame(Aspect.LIMIT_ALERTS);
  }

  @Test
  void laterSilenceAlertsAreTheSame() {
    assertSame(Aspect.SILENCE_ALERTS);
  }

  /** This holds whatever the detectors become: each story leaves its alerts ample time to end. */
  @Test
  void eachFiringAlertResolvesOnceUnderItsIdAsTheStoryGoesOn() {
    SeriesMonitor monitor = open();

    fixture.story().after().forEach(input -> input.sendTo(monitor));

    List<String> firing = fixture.firingIds();
    assertThat(store.alerts)
        .filteredOn(alert -> firing.contains(alert.id()))
        .allMatch(alert -> alert.state() == Alert.State.RESOLVED)
        .noneMatch(alert -> alert.resolution() == Alert.Resolution.DISABLED)
        .map(Alert::id)
        .containsExactlyInAnyOrderElementsOf(firing);
  }

  @Test
  void expiringResolvesEachFiringAlertAndLeavesNoPage() {
    open().expire(store);

    assertThat(store.alerts)
        .allMatch(alert -> alert.resolution() == Alert.Resolution.EXPIRED)
        .map(Alert::id)
        .containsExactlyInAnyOrderElementsOf(fixture.firingIds());
    assertThat(store.pages.keySet()).map(Integer::toHexString).isEmpty();
  }

  private SeriesMonitor open() {
    SeriesMonitor monitor = store.monitor(fixture.story().settings());
    monitor.load(store);
    return savedAgain ? store.restart(monitor, fixture.story().settings()) : monitor;
  }

  private void assertSame(Aspect aspect) {
    List<String> differences =
        DIFFERENCES
            .computeIfAbsent(List.of(fixture, savedAgain), unused -> differences())
            .getOrDefault(aspect, List.of());
    assertThat(differences.stream().limit(10))
        .as("%s, saved again: %s; the first of %d", fixture, savedAgain, differences.size())
        .isEmpty();
  }

  /** Today's records may have more fields. */
  private Map<Aspect, List<String>> differences() {
    Map<String, JsonNode> today =
        Transcript.leaves(withoutShapes(Transcript.of(fixture, savedAgain)));
    Map<Aspect, List<String>> differences = new EnumMap<>(Aspect.class);
    Map<String, JsonNode> released = Transcript.leaves(withoutShapes(fixture.transcript()));
    released.forEach(
        (path, then) -> {
          JsonNode now = today.get(path);
          if ((now == null || !agree(then, now))
              && !isLightNoMore(path, released, today)
              && !restsOnLaterSteps(path)) {
            differences
                .computeIfAbsent(Aspect.of(path), unused -> new ArrayList<>())
                .add(path + " was " + then + ", is " + now);
          }
        });
    return differences;
  }

  private boolean restsOnLaterSteps(String path) {
    Set<Aspect> ofEstimates = Set.of(Aspect.SEASON, Aspect.POINT_ESTIMATES, Aspect.RISK_INTERVALS);
    return WITH_LATER_STEPS.contains(fixture.story())
        && ((ofEstimates.contains(Aspect.of(path))
                && path.matches("(estimates|ended...\\.history).*"))
            || path.matches("alerts\\.limit.*\\.after"));
  }

  /** A later estimate loses the status light_tail and its reason if its interval is too wide. */
  private static boolean isLightNoMore(
      String path, Map<String, JsonNode> released, Map<String, JsonNode> today) {
    if (!path.matches("estimates\\[\\d+]\\.(status|reason)")) {
      return false;
    }
    String estimate = path.substring(0, path.indexOf('.'));
    return released.get(estimate + ".status").asText().equals("light_tail")
        && today.get(estimate + ".status").asText().equals("ok");
  }

  private static JsonNode withoutShapes(JsonNode transcript) {
    JsonNode copy = transcript.deepCopy();
    for (Iterator<JsonNode> shifts = copy.at("/alerts/shift").iterator(); shifts.hasNext(); ) {
      if (!shifts.next().path("kind").asText().equals("tail_level")) {
        shifts.remove();
      }
    }
    return copy;
  }

  private static boolean agree(JsonNode then, JsonNode now) {
    return then.isDouble() && now.isNumber()
        ? Math.abs(now.doubleValue() - then.doubleValue())
            <= TOLERANCE * Math.abs(then.doubleValue())
        : then.toString().equals(now.toString());
  }
}
