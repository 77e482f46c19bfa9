package dev.tailwatch.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Needs;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Baseline;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.NoiseKind;
import dev.tailwatch.process.Rhythm;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small slices of the studies behind docs/seasons.md and docs/incidents.md. */
class RealFeedsSliceTest {
  private static Incidents.Scores score(String set) {
    return Incidents.score(Labelled.in(Needs.shared("data/incidents/" + set)), "tail=both");
  }

  @Test
  void theLabelledIncidentsAreFound() {
    assertThat(score("web").f1()).isGreaterThanOrEqualTo(0.81);
    assertThat(score("cloud").f1()).isGreaterThanOrEqualTo(0.58);
    assertThat(score("nab").nab()).isGreaterThanOrEqualTo(61);
  }

  @ParameterizedTest
  @CsvSource({
    "TAIL_HEAVINESS, student:4, 'student:2,scale=0.813'",
    "CLUSTERING, frechet:0.25, 'max-ar:0.5,0.25'"
  })
  void aShiftIsFoundBehindASeason(Alert.Kind kind, String from, String to) {
    // With fewer runs, chance alone often takes the ratio of two medians past its bound.
    Seasons study = new Seasons(60, 1);
    Seasons.Case seasonal = new Seasons.Case(60, Rhythm.WEEKENDS, NoiseKind.MULTIPLIES);

    double with = Seasons.median(Arrays.stream(study.delays(seasonal, kind, from, to)));

    assertThat(with)
        .isLessThanOrEqualTo(
            1.3 * Seasons.median(Arrays.stream(study.delays(seasonal.plain(), kind, from, to))))
        .isFinite();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"student:2", "max-ar:0.5", "garch:0.08,0.9,df=6", "ar:0.9", "negative-binomial"})
  void aHealthySeriesWithAClockIsLeftAloneAndStaysQuiet(String model) {
    Feed feed =
        Feed.plain(60, 1, "estimate.every=1440").run(Model.parse(model).stream(1), 8 * 7 * 1440);

    assertThat(feed.estimates)
        .allMatch(estimate -> estimate.baseline().kind() == Baseline.Kind.NONE);
    List<Alert.Severity> calls = feed.firing.stream().map(Alert::severity).toList();
    assertThat(calls).filteredOn(Alert.Severity.WARNING::equals).hasSizeLessThanOrEqualTo(14);
    assertThat(calls).filteredOn(Alert.Severity.CRITICAL::equals).hasSizeLessThanOrEqualTo(2);
  }
}
